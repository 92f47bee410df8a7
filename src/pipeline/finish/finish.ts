// The last step that changes a document. Every way out takes it, and `check` then reads just what leaves.
import type { Warning } from '../../errors.js';
import type { JsonObject } from '../../openapi/json.js';
import type { Outcome } from '../reach/outcome.js';
import { withOverrides, type OverridesFor } from './overrides.js';

/** A document, and what the steps so far have to tell of it. */
export interface Finished {
  readonly document: JsonObject;
  readonly warnings: readonly Warning[];
}

export function finish({ subject }: Outcome, built: JsonObject, overrides: OverridesFor | undefined): Finished {
  return overrides ? withOverrides(subject, built, overrides(built)) : { document: built, warnings: [] };
}
