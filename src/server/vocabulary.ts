// The names that a document can tell readers apart by. Any other role or flag makes no difference to a view.
import { LIMITS } from '../limits.js';
import { asList, isCollection, isExtensionKey, isObject, valueText, type JsonObject } from '../openapi/json.js';
import { MarkerKeys } from '../rules/marker-names.js';
import { parseVersions, VERSION_KINDS } from '../rules/markers.js';
import { markersOfMarks } from '../rules/marks.js';
import { namesIn, parseRequirement } from '../rules/requirements.js';
import type { MarkerKind, Rules } from '../rules/types.js';

export type Vocabulary = Record<
  'roles' | 'policies' | 'featureFlags' | 'audience' | 'versions' | 'scopes',
  Set<string>
>;

/**
 * Reads every key that looks like a marker or like `security`, without regard to where it stands. A name too many
 * only costs a cache entry; a name too few would hand one reader's view to another.
 */
export function vocabularyOf(document: object, allRules: readonly Rules[]): Vocabulary {
  const found: Vocabulary = {
    roles: new Set(),
    policies: new Set(),
    featureFlags: new Set(),
    audience: new Set(),
    versions: new Set(),
    scopes: new Set(),
  };
  const note = (kind: MarkerKind, value: unknown): void => {
    if (VERSION_KINDS.includes(kind)) for (const name of parseVersions(value) ?? []) found.versions.add(name);
    else if (kind === 'enumVisibility') visit(value, 0);
    else if (kind in found)
      for (const name of namesIn(parseRequirement(value, 'any'))) found[kind as keyof Vocabulary].add(name);
  };
  const kinds = allRules.map(({ markers }) => new MarkerKeys(markers).kinds);
  const seen = new Set<unknown>();
  const visit = (value: unknown, depth: number): void => {
    if (!isCollection(value) || depth > LIMITS.depth) return;
    // Only a document that contains itself gets this deep; remembering from here on is enough to end its circles.
    if (depth > 24 && seen.size === seen.add(value).size) return;
    for (const key in value) {
      const inner = (value as JsonObject)[key];
      if (key === 'security') {
        for (const alternative of asList(inner).filter(isObject)) {
          for (const scope of Object.values(alternative).flatMap(asList)) found.scopes.add(valueText(scope));
        }
      } else if (isExtensionKey(key)) {
        for (const kind of kinds.map((names) => names.get(key)))
          if (kind && kind !== 'enumVisibility') note(kind, inner);
      }
      visit(inner, depth + 1);
    }
  };
  visit(document, 0);
  for (const rules of allRules)
    for (const [, markers] of markersOfMarks(rules)) for (const { kind, value } of markers) note(kind, value);
  return found;
}
