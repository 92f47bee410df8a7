// Hints about names that the rules and the description do not have in common. Each is most likely a typo.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { MARKERS } from '../../rules/markers.js';
import { flagsOn, hasName, readerOf, type NamedFact } from '../../rules/reader.js';
import { namesIn, parseRequirement, type Requirement } from '../../rules/requirements.js';
import { editDistance, suggest } from '../../rules/suggest.js';
import type { Rules } from '../../rules/types.js';
import { compareVersions, positionIn } from '../../rules/versions.js';
import { markersAnywhere, vocabularyOf } from '../../rules/vocabulary.js';

const NOUNS: Record<NamedFact, string> = { roles: 'role', policies: 'policy', audiences: 'audience', features: 'flag' };

export function nameHints(index: DocumentIndex, rules: Rules, warnings: readonly Warning[]): string[] {
  return [
    ...unknownToMarkers(index, rules, warnings),
    ...unknownToSecurity(index, rules),
    ...unknownVersion(index, rules),
    ...typosUnderNot(index, rules),
  ];
}

const withAdvice = (message: string, name: string, known: readonly string[]): string =>
  known.length > 0 ? `${message} ${suggest(name, known)}` : message;

function givenIn({ viewer, audiences = [], features }: Rules): Record<NamedFact, readonly string[]> {
  return { roles: viewer?.roles ?? [], policies: viewer?.policies ?? [], audiences, features: [...flagsOn(features)] };
}

function unknownToMarkers(index: DocumentIndex, rules: Rules, warnings: readonly Warning[]): string[] {
  const isWarned = (name: string): boolean =>
    warnings.some((one) => one.code === 'misspelled-name' && one.name === name);
  return (Object.entries(givenIn(rules)) as [NamedFact, string[]][]).flatMap(([fact, given]) => {
    if (given.length === 0) return [];
    const vocabulary = vocabularyOf(index, [rules]);
    const meetsSecurity = fact === 'roles' || fact === 'policies';
    const known = [...(vocabulary.get(fact) ?? []), ...((meetsSecurity && vocabulary.get('scopes')) || [])];
    const named = readerOf({ audiences: known, features: known, viewer: { roles: known, policies: known } });
    const unknown = given.filter((name) => !hasName(named, fact, name) && !isWarned(name));
    return unknown.map((name) => withAdvice(`No marker names the ${NOUNS[fact]} "${name}".`, name, known));
  });
}

function unknownToSecurity(index: DocumentIndex, rules: Rules): string[] {
  return (['scopes', 'schemes'] as const).flatMap((fact) => {
    const given = rules.viewer?.[fact] ?? [];
    const known = given.length > 0 ? [...(vocabularyOf(index, [rules]).get(fact) ?? [])] : [];
    const unknown = given.filter(
      (name) => !known.includes(name) && !known.includes(name.replace(/[^/]*$/, '.default')),
    );
    return unknown.map((name) =>
      withAdvice(`No security requirement names the ${fact.slice(0, -1)} "${name}".`, name, known),
    );
  });
}

/** Under `x-version-added: v2`, no marker has to name v1 or v3. */
function unknownVersion(index: DocumentIndex, rules: Rules): string[] {
  const { version, versionOrder } = readerOf(rules);
  if (version === undefined || positionIn(versionOrder, version) >= 0) return [];
  const markers = markersAnywhere(index, rules).filter(({ kind }) => MARKERS[kind].reads?.fact === 'version');
  const known = [...new Set(markers.flatMap(({ kind, value }) => MARKERS[kind].reads?.names(value) ?? []))];
  if (known.length === 0) {
    const rule = `{ operations: '/**/${version}/**', set: { x-versions: ${version} } }`;
    return [
      `No marker names a version, so "${version}" hides nothing. Use include, or for each version an entry of mark such as ${rule}.`,
    ];
  }
  const majorOf = (name: string): number => Number(/\d+/.exec(name)?.[0]);
  const isPlausible = (name: string): boolean =>
    compareVersions(name, version) !== undefined &&
    majorOf(version) <= majorOf(name) + 1 &&
    !markers.some(({ kind }) => kind === 'versions');
  const isKnown = known.some((name) => compareVersions(name, version) === 0 || isPlausible(name));
  return isKnown ? [] : [`No marker names the version "${version}". They name ${known.join(', ')}.`];
}

/** A typo under `not` lets in the reader whom it was meant to keep out. */
function typosUnderNot(index: DocumentIndex, rules: Rules): string[] {
  const given = givenIn(rules);
  if (Object.values(given).every(({ length }) => length === 0)) return [];
  const reader = readerOf(rules);
  return markersAnywhere(index, rules).flatMap(({ kind, value, reason }) => {
    const fact = MARKERS[kind].reads?.fact as NamedFact;
    if (!(fact in NOUNS) || rules.names?.[fact]) return [];
    return namesUnderNot(parseRequirement(value, 'any')).flatMap((name) => {
      const isNear = (own: string): boolean =>
        editDistance(own.toLowerCase(), name.toLowerCase()) <= Math.min(2, name.length / 4);
      const meant = hasName(reader, fact, name) ? undefined : given[fact].find(isNear);
      const advice = `If that is a typo, list your ${fact} in the rule names.${fact}, and such a part is hidden.`;
      return meant === undefined
        ? []
        : `${reason} keeps out "${name}", but not this reader, who has "${meant}". ${advice}`;
    });
  });
}

function namesUnderNot(requirement: Requirement | undefined): string[] {
  if (typeof requirement !== 'object') return [];
  return requirement.mode === 'not' ? namesIn(requirement) : requirement.parts.flatMap(namesUnderNot);
}

/** The audiences that markers name and that none of a config's documents has. Parts for those are in no document. */
export function audiencesWithoutDocument(index: DocumentIndex, allRules: readonly Rules[]): string[] {
  const served = [...new Set(allRules.flatMap(({ audiences = [] }) => audiences))];
  if (served.length === 0 || allRules.some(({ reveal }) => reveal?.includes('audience'))) return [];
  const reader = readerOf({ audiences: served });
  const idle = [...(vocabularyOf(index, allRules).get('audiences') ?? [])].filter(
    (name) => !hasName(reader, 'audiences', name),
  );
  return idle.map((name) =>
    withAdvice(`A marker names the audience "${name}", which no document has in its rule audiences.`, name, served),
  );
}
