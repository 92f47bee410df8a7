import { SieveError } from '../../errors.js';
import type { PartKind } from '../../kinds.js';
import { DocumentIndex } from '../../openapi/document-index.js';
import type { Place } from '../../openapi/place.js';
import type { View } from '../../pipeline/run.js';
import type { Reason } from '../../rules/judge.js';
import { RULES_SCHEMA } from '../../rules/schema.js';
import type { Rules } from '../../rules/types.js';
import { validate } from '../../rules/validate.js';
import { viewOf } from '../view.js';
import { Chains } from './chains.js';
import { partsNamed, type NamedPart } from './parts.js';

/** Why one part is shown or hidden. */
export interface Answer {
  /** A JSON Pointer to the part in the input. */
  pointer: string;
  /** What it is, as in `explain`. */
  kind: PartKind;
  /** Whether it is in the filtered document. */
  shown: boolean;
  /** For a hidden part, the rule or the marker, as in `explain`. */
  reason?: string;
  /** The `when`, function, convention or overlay action behind that. */
  entry?: string;
  /**
   * Pointers. For a shown part, a shortest way to it from an operation, or from whatever else keeps it. For a hidden
   * one, the way from it to the part that was decided on.
   */
  chain: string[];
}

/** An {@link Answer}, with places for its pointers. */
export interface Finding extends NamedPart {
  /** Nothing when it is shown. */
  readonly reason?: Reason;
  readonly chain: readonly Place[];
}

/**
 * Tells why each part of this name is shown or hidden. The name may be `GET /orders`, a path, an operationId, a tag, a
 * component, `Order.total`, a parameter, an enum value or a pointer. `strict` has no effect here.
 *
 * @throws {@link SieveError} `invalid-options`, with the nearest names, if no part has this one.
 * @example
 * const [{ shown, chain }] = why(document, 'Supplier', { audiences: ['partner'] });
 */
export function why(document: object, name: string, rules: Rules = {}): Answer[] {
  if (typeof name !== 'string') throw new SieveError('invalid-options', 'The second argument of why must be a name.');
  validate(rules, RULES_SCHEMA, 'rules');
  return findingsOn(viewOf(new DocumentIndex(document), rules), name).map(toAnswer);
}

export function findingsOn(view: View, name: string): Finding[] {
  const chains = new Chains(view);
  return partsNamed(view.subject.index, name).map((part) =>
    view.shows(part.place) ? { ...part, chain: chains.to(part.place) } : { ...part, ...chains.from(part.place) },
  );
}

export function toAnswer({ place, kind, reason, chain }: Finding): Answer {
  return {
    pointer: place.pointer,
    kind,
    shown: !reason,
    ...(reason && { reason: reason.rule }),
    ...(reason?.entry && { entry: reason.entry }),
    chain: chain.map(({ pointer }) => pointer),
  };
}
