// What markers and `security` ask for, in words. A sentence here has no full stop, since a badge has none.
import type { Place } from '../../../openapi/place.js';
import { namesListed } from '../../../rules/access.js';
import { parseVersions, type Marker } from '../../../rules/markers.js';
import { parseBoolean } from '../../../rules/reader.js';
import { isMet, parseRequirement, type Mode, type Requirement } from '../../../rules/requirements.js';
import type { MarkerKind } from '../../../rules/types.js';
import { compareByOrder } from '../../../rules/versions.js';

/** Writes a name from the document so that it stays text. */
export type Quote = (name: string) => string;

interface Noun {
  readonly one: string;
  readonly many: string;
  /** What a plain list means. */
  readonly mode: Mode;
}

const NOUNS: Partial<Record<MarkerKind, Noun>> = {
  roles: { one: 'role', many: 'roles', mode: 'any' },
  policies: { one: 'policy', many: 'policies', mode: 'all' },
  audience: { one: 'audience', many: 'audiences', mode: 'any' },
  featureFlags: { one: 'feature flag', many: 'feature flags', mode: 'all' },
};

/** All of the sentences hold. */
export function sentencesFor(markers: readonly Marker[], versionOrder: readonly string[], quote: Quote): string[] {
  const versionOf = ({ value }: Marker): string => parseVersions(value)?.[0] ?? '';
  // Of two bounds, the narrower says it all.
  const isOutdone = (marker: Marker): boolean => {
    const sign = marker.kind === 'versionAdded' ? 1 : marker.kind === 'versionRemoved' ? -1 : 0;
    const orderTo = (other: Marker): number => compareByOrder(versionOrder, versionOf(other), versionOf(marker)) ?? 0;
    return markers.some((other) => other.kind === marker.kind && sign * orderTo(other) > 0);
  };
  return [
    ...new Set(markers.filter((marker) => !isOutdone(marker)).flatMap((marker) => sentenceFor(marker, quote) ?? [])),
  ];
}

function sentenceFor({ kind, value, sparesAnonymous }: Marker, quote: Quote): string | undefined {
  if (kind === 'internal') return parseBoolean(value) ? 'Internal' : undefined;
  const noun = NOUNS[kind];
  if (noun) {
    const requirement = parseRequirement(value, noun.mode);
    const isPersonal = kind === 'roles' || kind === 'policies';
    if (requirement === undefined) return undefined;
    const phrase =
      isPersonal && Array.isArray(value) && value.length === 0 ? true : phraseOf(requirement, noun, quote, false);
    if (phrase === false) return 'Not available to anyone';
    if (phrase === true) return isPersonal ? 'Requires a sign-in' : undefined;
    if (sparesAnonymous) return `Once signed in, requires ${phrase}`;
    return isPersonal && isMet(requirement, () => false) ? `Requires a sign-in, and ${phrase}` : `Requires ${phrase}`;
  }
  const versions = parseVersions(value)?.map(quote) ?? [];
  if (kind === 'versions') return versions.length > 0 ? `Only in ${joined(versions, 'and')}` : 'In no version';
  if (versions.length === 0) return undefined;
  if (kind === 'hiddenIn') return `Not in ${joined(versions, 'or')}`;
  return `${kind === 'versionAdded' ? 'Since' : 'Removed in'} ${versions.join(', ')}`;
}

/**
 * `the role admin or support`, `the roles a and b`, `(the role a or b) and not the role c`. A requirement that does
 * not depend on the reader gives true or false.
 */
function phraseOf(requirement: Requirement, noun: Noun, quote: Quote, isInner: boolean): string | boolean {
  const { mode, parts } = flattened(requirement);
  const [only] = parts;
  if (mode === 'not') {
    const inner = phraseOf(only ?? '', noun, quote, true);
    return typeof inner === 'boolean' ? !inner : `not ${inner}`;
  }
  if (only === undefined) return mode === 'all';
  if (parts.length === 1)
    return typeof only === 'string' ? `the ${noun.one} ${quote(only)}` : phraseOf(only, noun, quote, isInner);
  const word = mode === 'any' ? 'or' : 'and';
  const phrases = parts.map((part) => phraseOf(part, noun, quote, true));
  if (phrases.includes(mode === 'any')) return mode === 'any';
  const open = phrases.filter((phrase) => typeof phrase === 'string');
  if (open.length < 2) return open[0] ?? mode === 'all';
  const areNames = parts.every((part) => typeof part === 'string');
  const text = areNames
    ? `the ${mode === 'any' ? noun.one : noun.many} ${joined(parts.map(quote), word)}`
    : open.join(` ${word} `);
  return isInner ? `(${text})` : text;
}

/** `"a, b"` in a list of the same mode is two more entries of that list. */
function flattened(requirement: Requirement): Exclude<Requirement, string> {
  if (typeof requirement === 'string') return { mode: 'all', parts: [requirement] };
  const { mode } = requirement;
  if (mode === 'not') return requirement;
  const parts = requirement.parts.map(flattened);
  const merges = (part: (typeof parts)[number]): boolean =>
    part.mode === mode || (part.mode !== 'not' && part.parts.length === 1);
  return { mode, parts: parts.flatMap((part) => (merges(part) ? part.parts : [part])) };
}

/** @param alternatives Those of the filtered document, so that no hidden scheme is named. */
export function sentenceForSecurity(alternatives: readonly Place[], mode: Mode | undefined, quote: Quote): string {
  const schemeOf = ([scheme, list]: [string, unknown]): string => {
    const names = namesListed(list).map(quote);
    return quote(scheme) + (names.length > 0 ? ` (${joined(names, mode === 'any' ? 'or' : 'and')})` : '');
  };
  const ways = alternatives.map(({ fields }) => Object.entries(fields).map(schemeOf).join(' and '));
  return `Requires a sign-in with ${[...new Set(ways)].join(', or with ')}`;
}

function joined(words: readonly string[], last: string): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}` : words.join();
}
