import type { PartKind } from '../../kinds.js';
import { withBases } from '../../openapi/json-schema/applicators.js';
import { noteOn } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import { closure, isProperty, kindAt, ownerOf, schemaOf } from '../../openapi/schemas.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import { isReached } from '../reach/reached.js';

/** One part of the input that is not in the output. */
export interface Removal {
  /** A JSON Pointer into the input. */
  pointer: string;
  /** What it was: `operation`, `property`, `schema`, `enumValue`, … */
  kind: PartKind;
  /** The rule or marker behind it: `exclude`, `x-internal`, `mark`, `unreachable`, … */
  reason: string;
  /** The `when`, function, convention or overlay action behind it: `mark[0] when {"deprecated":true}`, `convention fern`. */
  entry?: string;
  /** For a knock-on loss, the pointer of the part that took it along. */
  cause?: string;
  /** For a property that one child hides in a shared base, the pointers of the other children, which lose it too. */
  affects?: string[];
}

export function kindOf({ place, kind }: Loss): PartKind {
  return kind ?? kindAt(place);
}

/** A copy for `within` that goes whole takes nothing from the input, unless a mark hid it. */
export function isOfInput({ place, reason }: Loss): boolean {
  return reason.rule !== 'unreachable' || !noteOn(place.fields, 'copyOf');
}

export function removals(outcome: Outcome, all: readonly Loss[]): Removal[] {
  const losses = all.filter((loss) => !liesInLostPart(outcome, loss));
  return losses.map((loss) => {
    const { rule, entry, cause } = loss.reason;
    const affects = othersAffected(outcome, loss).map(({ pointer }) => pointer);
    const removal = { pointer: loss.place.pointer, kind: kindOf(loss), reason: rule, ...(entry && { entry }) };
    return { ...removal, ...(cause && { cause: cause.pointer }), ...(affects.length > 0 && { affects }) };
  });
}

/** A part may have been looked into before another member of its group turned out to hide it. */
function liesInLostPart({ implied, reached }: Outcome, { place }: Loss): boolean {
  if (implied.size === 0 || !place.parent) return false;
  const isUnreached = implied.has(place) && !isReached(reached, place.parent);
  return isUnreached || place.parent.closest((above) => implied.has(above)) !== undefined;
}

function othersAffected({ subject, reached, implied }: Outcome, { place, reason }: Loss): Place[] {
  if (!implied.has(place) || !isProperty(place) || place.closest(({ original }) => !!original)) return [];
  const childrenOf = (base: Place): readonly Place[] => subject.index.inheritance.childrenOf(base);
  const asked = (child: Place): boolean =>
    reason.cause
      ? !!reason.cause.closest((above) => above === child)
      : subject.rulebook.judge.marks.forInherited(child, place).length > 0;
  const others = (base: Place): Place[] =>
    childrenOf(base).filter((child) => reached.units.has(child) && !asked(child));
  const base = ownerOf(schemaOf(place));
  // What a child takes over from its own base, its children were never going to have.
  const isInherited = reason.cause && withBases(subject.index.source, [base]).includes(schemaOf(reason.cause));
  return isInherited ? [] : [...closure(others(base), others)];
}
