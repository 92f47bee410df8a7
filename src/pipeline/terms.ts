// What all stages are given, and the form in which they tell of what has to go.
import type { Warning, WarningCode } from '../errors.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import type { Once } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Reason } from '../rules/judge.js';
import type { Rulebook } from '../rules/rulebook.js';

/** A description and one reader's rules. The documents of a `split` by tag or group share one. */
export interface Subject {
  readonly index: DocumentIndex;
  readonly rulebook: Rulebook;
  /** False only in the test which shows that no shortcut changes a result. docs/architecture.md lists them. */
  readonly shortcuts: boolean;
  /** Keeps what holds for all views of this subject. */
  readonly once: Once<Subject>;
  /** Whether the input uses a component before any filtering. The first call reads all of it. */
  wasReached(component: Place): boolean;
}

/** A part of the input that is not in the output. */
export interface Loss {
  readonly place: Place;
  readonly reason: Reason;
  /** What `explain` calls it, where its type does not say. */
  readonly kind?: string | undefined;
  /** It is an entry of a list or map of plain data, which goes too if that was its last. */
  readonly collapses?: boolean;
  /** What stands in its place, where something must. */
  readonly filler?: false;
}

export function warning(code: WarningCode, place: Place | undefined, message: string, name?: string): Warning {
  return { code, pointer: place?.pointer ?? '', message, ...(name !== undefined && { name }) };
}
