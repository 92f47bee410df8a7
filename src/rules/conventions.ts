// Other tools' markers, as a table. Each row says which of ours it amounts to.
import { isObject, valueAt, type JsonObject } from '../openapi/json.js';
import type { Marker } from './markers.js';
import type { Convention, MarkerKind } from './types.js';

export interface VendorMarker {
  readonly convention: Convention;
  readonly key: string;
  /** It is only these fields of the extension, each given by the keys that lead to it. The rest of that stays. */
  readonly fields?: readonly (readonly string[])[];
  readonly kind: MarkerKind;
  /** Where its value is not in our grammar. Nothing when it restricts nobody. */
  readonly translate?: (value: unknown) => Pick<Marker, 'value' | 'takes' | 'sparesAnonymous'> | undefined;
}

export const VENDOR_MARKERS: readonly VendorMarker[] = [
  { convention: 'fern', key: 'x-fern-ignore', kind: 'internal' },
  { convention: 'fern', key: 'x-fern-audiences', kind: 'audience' },
  { convention: 'mintlify', key: 'x-excluded', kind: 'internal' },
  {
    convention: 'mintlify',
    key: 'x-mint',
    fields: [['groups'], ['metadata', 'groups']],
    kind: 'roles',
    translate: pageGroups,
  },
  { convention: 'mintlify', key: 'x-mint-enum', kind: 'enumVisibility', translate: groupsByValue },
  { convention: 'readme', key: 'x-readme', fields: [['internal']], kind: 'internal' },
  { convention: 'redocly', key: 'x-rbac', kind: 'roles', translate: readingTeams },
  { convention: 'scalar', key: 'x-scalar-ignore', kind: 'internal' },
];

/** Google's marker is no extension, but a kind of comment in a text (passages.ts). */
export const CONVENTIONS = [
  ...new Set<Convention>([...VENDOR_MARKERS.map(({ convention }) => convention), 'google']),
].sort();

/** What a vendor's extension, which has this value, says. */
export function readVendorMarker(row: VendorMarker, extension: unknown): Marker | undefined {
  const { convention, key, fields = [[]], kind, translate } = row;
  const values = fields.map((keys) => valueAt(extension, keys));
  if (values.every((value) => value === undefined)) return undefined;
  const said = translate ? translate(extension) : { value: values[0] };
  return said && { ...said, kind, reason: key, entry: `convention ${convention}` };
}

/** `metadata` is the page's frontmatter. Its `groups` restrict the page unless it is `public`. */
function pageGroups(mint: unknown): Pick<Marker, 'value'> | undefined {
  const isPublic = valueAt(mint, ['metadata', 'public']) === true;
  const lists = [valueAt(mint, ['groups']), isPublic ? undefined : valueAt(mint, ['metadata', 'groups'])];
  const [first, second] = lists.filter((groups) => groups !== undefined);
  if (first === undefined) return undefined;
  return { value: second === undefined ? first : { all: [{ any: first }, { any: second }] } };
}

function groupsByValue(value: unknown): Pick<Marker, 'value' | 'takes'> {
  const entry = ([name, groups]: [string, unknown]): [string, JsonObject] => [name, { 'x-mint': { groups } }];
  return {
    value: isObject(value) ? Object.fromEntries(Object.entries(value).map(entry)) : null,
    takes: 'a map from the values of the enum beside it to groups',
  };
}

/** `{ team: role }`, where any role but `none` may read. `*` is every team that is not named, the two built-in ones too. */
function readingTeams(roles: unknown): Pick<Marker, 'value' | 'takes' | 'sparesAnonymous'> | undefined {
  if (!isObject(roles) || !Object.values(roles).every((role) => typeof role === 'string'))
    return { value: null, takes: 'a map from teams to roles' };
  const reads = new Map(Object.entries(roles).map(([team, role]) => [team, !/^\s*(none)?\s*$/i.test(role as string)]));
  const teams = [...reads.keys()].filter((team) => !['anonymous', 'authenticated', '*'].includes(team));
  const sparesAnonymous = reads.get('anonymous') ?? reads.get('*') ?? false;
  const others = reads.get('authenticated') ?? reads.get('*') ?? sparesAnonymous;
  const barred = reads.get('authenticated') ? [] : teams.filter((team) => !reads.get(team));
  if (others && barred.length === 0) return sparesAnonymous ? undefined : { value: [] };
  const named = teams.filter((team) => reads.get(team));
  return { value: { any: others ? [...named, { not: barred }] : named }, sparesAnonymous };
}
