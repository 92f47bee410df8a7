// What `filter`, `explain` and `split` do with an index: check the rules, make the views, and heed `strict`.
import { SieveError, type FilePosition, type Warning } from '../errors.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { noteOn } from '../openapi/notes.js';
import type { Removal } from '../pipeline/check/removals.js';
import { failOnWarnings } from '../pipeline/check/strict.js';
import { RULES_SCHEMA, SPLIT_SCHEMA } from '../rules/schema.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import type { Hint } from './hints/hint.js';
import { hintsFor } from './hints/hints.js';
import { splitIndex, type SplitDocument } from './split.js';
import { viewOf } from './view.js';

/** What `explain` returns. */
export interface Explanation<T> {
  /** The filtered document, as `filter` returns it. */
  document: T;
  /** Each part of the input that is not in the output, with the reason. */
  removed: Removal[];
  /** What the author should look at: a mask that matches nothing, a hidden name in a text. */
  warnings: Warning[];
  /** Advice that fails nothing, such as for a role that no marker names. It is worked out when it is first read. */
  readonly hints: Hint[];
}

export function filterIndex<T>(index: DocumentIndex, rules: Rules): T {
  validate(rules, RULES_SCHEMA, 'rules');
  const view = viewOf(index, rules);
  if (rules.strict) failIfAny(index, view.warnings());
  return view.document as T;
}

export function explainIndex<T>(index: DocumentIndex, rules: Rules): Explanation<T> {
  validate(rules, RULES_SCHEMA, 'rules');
  const view = viewOf(index, rules);
  const warnings = view.warnings();
  if (rules.strict) failIfAny(index, warnings);
  let hints: Hint[] | undefined;
  return {
    document: view.document as T,
    removed: view.removed(),
    warnings,
    get hints() {
      return (hints ??= hintsFor(index, rules, warnings, [view]));
    },
  };
}

export function splitChecked<T>(index: DocumentIndex, options: SplitOptions, rules: Rules): SplitDocument<T>[] {
  validate(options, SPLIT_SCHEMA, 'options');
  validate(rules, RULES_SCHEMA, 'rules');
  const { documents, warnings } = splitIndex(index, options, rules, { warn: rules.strict === true });
  failIfAny(index, warnings);
  return documents.map(({ name, title, document }) => ({ name, title, document: document as T }));
}

/** A document that `readDocument` has read knows where its parts are written. */
function failIfAny({ source }: DocumentIndex, warnings: readonly Warning[]): void {
  const placed = warnings.filter(({ pointer }) => pointer !== '');
  const locate = placed.length > 0 ? noteOn(source.root.fields, 'locate') : undefined;
  const positions = locate?.(placed.map(({ pointer }) => pointer)) ?? [];
  const byWarning = new Map<Warning, FilePosition | undefined>(placed.map((one, i) => [one, positions[i]]));
  failOnWarnings(warnings.map((one) => ({ ...one, ...byWarning.get(one) })));
}

/** Gives a fault of such a document its file and line. */
export function placingFaults<T>(document: object, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SieveError) || !error.pointer || /^(strict|invalid-(rules|options))$/.test(error.code))
      throw error;
    const [position] = noteOn(document, 'locate')?.([error.pointer]) ?? [];
    throw position ? new SieveError(error.code, error.message, { pointer: error.pointer, ...position }) : error;
  }
}
