// The markers, as a table. A new restriction is one more row.
import { asList, isObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { parseGroups } from './groups.js';
import { hasName, parseBoolean, type NamedFact, type Reader } from './reader.js';
import { isMet, namesIn, parseRequirement, type Mode, type Requirement } from './requirements.js';
import type { MarkerKind } from './types.js';
import { compareByOrder, compareVersions, versionText } from './versions.js';

/** `malformed` and `incomparable` hide the part, with a warning. */
export type MarkerVerdict = boolean | 'malformed' | 'incomparable';

export interface MarkerDefinition {
  /** Its usual name. */
  readonly name: string;
  /** The shape that it takes, for messages. */
  readonly takes: string;
  /** Whether this reader may see a part that carries the value. */
  readonly shows: (value: unknown, reader: Reader) => MarkerVerdict;
  /** The fact about a reader that it looks up names in, and the names that a value asks for. */
  readonly reads?: { readonly fact: keyof Reader; readonly names: (value: unknown) => readonly string[] };
  /** It is about who has signed in, so `x-anonymous` lifts it. */
  readonly personal?: true;
}

/** A marker on one part, from the document or from the `mark` rule. */
export interface Marker {
  readonly kind: MarkerKind;
  readonly value: unknown;
  /** What `explain` gives as the reason: the key as written, or `mark`. */
  readonly reason: string;
  /** The `when`, function, convention or overlay action that it has come from. */
  readonly entry?: string | undefined;
  /** The shape that it takes, where that is a vendor's. */
  readonly takes?: string;
  /** It is only about readers who have signed in. */
  readonly sparesAnonymous?: boolean;
  /** For a mark with `within`, the operations and components in which it counts. */
  readonly scope?: ReadonlySet<Place>;
}

/** A marker is not given the reader's names unless it says which it reads: the server's cache key is made of those. */
function define<T, R = Pick<Reader, 'internal' | 'version' | 'versionOrder' | 'authenticated'>>(
  name: string,
  takes: string,
  parse: (value: unknown) => T | undefined,
  shows: (parsed: T, reader: R) => MarkerVerdict = () => true,
): MarkerDefinition {
  return {
    name,
    takes,
    shows: (value, reader) => {
      const parsed = parse(value);
      return parsed === undefined ? 'malformed' : shows(parsed, reader as R);
    },
  };
}

const BOOLEAN = 'true or false';
const NAMES = 'a name, a list of names, or { any }, { all } or { not }';

function names(name: string, mode: Mode, fact: NamedFact): MarkerDefinition {
  const parse = (value: unknown): Requirement | undefined => parseRequirement(value, mode);
  const shows = (requirement: Requirement, reader: Reader): boolean =>
    isMet(requirement, (one) => hasName(reader, fact, one));
  return { ...define(name, NAMES, parse, shows), reads: { fact, names: (value) => namesIn(parse(value)) } };
}

/** Such a marker always asks for a sign-in: signing out must not get anyone past `{ not: contractor }`. */
function personal(definition: MarkerDefinition): MarkerDefinition {
  const shows = (value: unknown, reader: Reader): MarkerVerdict => {
    const outcome = (Array.isArray(value) && value.length === 0) || definition.shows(value, reader);
    return outcome === true ? reader.authenticated : outcome;
  };
  return { ...definition, shows, personal: true };
}

export function parseVersions(value: unknown): string[] | undefined {
  if (value === null) return undefined;
  const versions = (typeof value === 'string' ? value.split(',') : asList(value)).map(versionText);
  return versions.every((version) => version !== undefined) ? versions : undefined;
}

function listed(name: string, wanted: boolean): MarkerDefinition {
  return define(name, 'a version or a list of versions', parseVersions, (versions, { version }) => {
    return version === undefined || versions.some((one) => compareVersions(one, version) === 0) === wanted;
  });
}

function bound(name: string, shows: (order: number) => boolean): MarkerDefinition {
  return define(name, 'one version', versionText, (limit, { version, versionOrder }) => {
    if (version === undefined) return true;
    const order = compareByOrder(versionOrder, version, limit);
    return order === undefined ? 'incomparable' : shows(order);
  });
}

function versioned(definition: MarkerDefinition): MarkerDefinition {
  return { ...definition, reads: { fact: 'version', names: (value) => parseVersions(value) ?? [] } };
}

function parseEnumVisibility(value: unknown): unknown {
  return isObject(value) ? value : undefined;
}

export const MARKERS: Readonly<Record<MarkerKind, MarkerDefinition>> = {
  internal: define('x-internal', BOOLEAN, parseBoolean, (internal, reader) => !internal || reader.internal),
  audience: names('x-audience', 'any', 'audiences'),
  roles: personal(names('x-roles', 'any', 'roles')),
  policies: personal(names('x-policies', 'all', 'policies')),
  featureFlags: names('x-feature-flags', 'all', 'features'),
  versions: versioned(listed('x-versions', true)),
  hiddenIn: versioned(listed('x-hidden-in', false)),
  versionAdded: versioned(bound('x-version-added', (order) => order >= 0)),
  versionRemoved: versioned(bound('x-version-removed', (order) => order < 0)),
  anonymous: define('x-anonymous', BOOLEAN, parseBoolean),
  public: define('x-public', BOOLEAN, parseBoolean),
  group: define('x-group', 'a name, a list, or { name, version, title, description, position }', parseGroups),
  enumVisibility: define(
    'x-enum-visibility',
    'a map from the values of the enum beside it to markers',
    parseEnumVisibility,
  ),
};

export const MARKER_KINDS = Object.keys(MARKERS) as MarkerKind[];
/** The markers that neither show nor hide a part. */
export const HIDING_NOTHING: readonly MarkerKind[] = ['anonymous', 'public', 'group', 'enumVisibility'];
export const RESTRICTION_KINDS = [...MARKER_KINDS.filter((kind) => !HIDING_NOTHING.includes(kind)), 'security'];
export const VERSION_KINDS: readonly MarkerKind[] = ['versions', 'hiddenIn', 'versionAdded', 'versionRemoved'];

/** Whether some markers say `x-anonymous: true` or `x-public: true`; nothing when they do not say. False wins. */
export function declares(markers: readonly Marker[], kind: 'anonymous' | 'public'): boolean | undefined {
  let said: boolean | undefined;
  for (const marker of markers) if (marker.kind === kind) said = said !== false && parseBoolean(marker.value) === true;
  return said;
}
