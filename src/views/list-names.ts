import { DocumentIndex } from '../openapi/document-index.js';
import { scopesIn } from '../rules/access.js';
import { MARKERS } from '../rules/markers.js';
import type { Reader } from '../rules/reader.js';
import { RULES_SCHEMA } from '../rules/schema.js';
import type { Rules } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import { compareVersions, positionIn } from '../rules/versions.js';
import { markersIn } from '../rules/vocabulary.js';

/** What {@link listNames} returns. Each list is sorted. */
export interface Names {
  /** From `x-roles`. */
  roles: string[];
  /** From `x-policies`. */
  policies: string[];
  /** From `security`. */
  scopes: string[];
  /** From `x-audience`. */
  audiences: string[];
  /** From `x-feature-flags`. */
  features: string[];
  /** From the version markers, oldest first. */
  versions: string[];
}

/**
 * The names that the markers and `security` ask for, each as it is spelled. Of the rules, `mark`, `markers`,
 * `conventions` and `versionOrder` count.
 *
 * @throws {@link SieveError} if the document or the rules are invalid.
 * @example
 * expect(listNames(document).roles).toEqual(['admin', 'support']);
 */
export function listNames(document: object, rules: Rules = {}): Names {
  validate(rules, RULES_SCHEMA, 'rules');
  const index = new DocumentIndex(document);
  const markers = markersIn(index, rules);
  const sorted = (names: readonly string[]): string[] => [...new Set(names)].sort();
  const askedOf = (fact: keyof Reader): string[] =>
    sorted(
      markers.flatMap(({ kind, value }) =>
        MARKERS[kind].reads?.fact === fact ? MARKERS[kind].reads.names(value) : [],
      ),
    );
  const secured = [index.source.root, ...index.operations.all.map(({ place }) => place)];
  const order = (rules.versionOrder ?? []).map(String);
  const byAge = (a: string, b: string): number =>
    positionIn(order, a) - positionIn(order, b) ||
    (compareVersions(a, b) ?? a.localeCompare(b, 'en', { numeric: true }));
  return {
    roles: askedOf('roles'),
    policies: askedOf('policies'),
    scopes: sorted(secured.flatMap((place) => place.entries('security')).flatMap(({ fields }) => scopesIn(fields))),
    audiences: askedOf('audiences'),
    features: askedOf('features'),
    versions: askedOf('version').sort(byAge),
  };
}
