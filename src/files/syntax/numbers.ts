// Decides what each number that a parser kept with its digits is: a version, an ordinary number, or one to keep exact.
import { isCollection, isObject, setOwn, type JsonObject } from '../../openapi/json.js';
import { MarkerKeys } from '../../rules/marker-names.js';
import { VERSION_KINDS } from '../../rules/markers.js';
import type { Rules } from '../../rules/types.js';
import { ExactNumber, isOnlyRespelled } from './exact-number.js';

export interface NumberOptions {
  readonly markers?: Rules['markers'];
  /** Keep the spelling of all numbers, `1.0` too: for a value that is only going to be written again. */
  readonly verbatim?: boolean | undefined;
  /** It is a rules or config file, where `version` is a rule. */
  readonly settings?: boolean | undefined;
}

/** Edits a freshly parsed value in place. An unquoted `1.10` is the version "1.10" wherever a version is meant. */
export function settleNumbers(root: unknown, { markers, verbatim, settings }: NumberOptions): void {
  if (!isObject(root)) return;
  const renamed = settings ? markerNamesIn(root) : [markers];
  const kinds = new Map([undefined, ...renamed].flatMap((names) => [...new MarkerKeys(names).kinds]));
  const respelled: [holder: JsonObject, key: string][] = [];
  const visit = (holder: JsonObject): void => {
    for (const key in holder) {
      const value = holder[key];
      if (typeof value !== 'object' || value === null) continue;
      const kind = kinds.get(key);
      if (
        kind === 'group' ||
        (kind && VERSION_KINDS.includes(kind)) ||
        (settings && (key === 'version' || key === 'versionOrder' || key === 'versions'))
      )
        setOwn(holder, key, asVersions(value));
      else if (isCollection(value)) visit(value as JsonObject);
      else if (value instanceof ExactNumber && isOnlyRespelled(value)) respelled.push([holder, key]);
    }
  };
  for (const [holder, key] of [
    [root, 'swagger'],
    [root, 'openapi'],
    [root.info, 'version'],
  ] as const) {
    if (isObject(holder) && (typeof holder[key] === 'number' || holder[key] instanceof Number))
      holder[key] = String(holder[key]);
  }
  // The filter reads an exact number as a version by its digits, so where all are kept there is nothing to settle.
  if (!verbatim) visit(root);
  // Last, since an alias may have shared the same list with a version marker.
  for (const [holder, key] of respelled) setOwn(holder, key, Number(holder[key]));
}

function asVersions(value: unknown): unknown {
  if (value instanceof ExactNumber) return String(value);
  if (Array.isArray(value)) return value.map(asVersions);
  return isObject(value) && value.version instanceof ExactNumber ? { ...value, version: String(value.version) } : value;
}

/** The `markers` rules of a settings file that has not been validated yet. */
function markerNamesIn(settings: JsonObject): Rules['markers'][] {
  const documents = isObject(settings.documents) ? Object.values(settings.documents) : [];
  const rules = [
    settings,
    settings.rules,
    ...documents.map((document) => (isObject(document) ? document.rules : undefined)),
  ];
  return rules.flatMap((one) => (isObject(one) && isObject(one.markers) ? [one.markers] : []));
}
