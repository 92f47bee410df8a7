// What a named document, or a group of a `split`, says of itself. Its texts may have passages like any other.
import type { Warning } from '../../errors.js';
import { mayHoldPassage } from '../../openapi/data-scans.js';
import { isObject, type JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { withoutPassages } from '../mend/text/passages.js';
import type { Subject } from '../subject.js';
import type { Finished } from './finish.js';

export interface Overrides {
  /** Laid over the description's `info`. */
  readonly info: JsonObject;
}

/** It is given the filtered document. */
export type OverridesFor = (document: JsonObject) => Overrides;

export function withOverrides(subject: Subject, document: JsonObject, overrides: Overrides): Finished {
  const { root } = subject.index.source;
  const warnings: Warning[] = [];
  const cut = (value: unknown, place: Place): unknown => {
    if (Array.isArray(value)) return value.map((item) => cut(item, place));
    if (isObject(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [key, cut(inner, place.child(key) ?? place)]),
      );
    if (!mayHoldPassage(value)) return value;
    const result = withoutPassages(subject, value, place);
    warnings.push(...result.warnings);
    return result.text;
  };

  const given = Object.entries(overrides.info).filter(([, value]) => value !== undefined);
  const own = cut(Object.fromEntries(given), root.child('info') ?? root) as JsonObject;
  const info = { ...(isObject(document.info) && document.info), ...own };
  return { document: given.length > 0 ? { ...document, info } : document, warnings };
}
