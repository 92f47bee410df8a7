// Which kinds of keyword an object has, as bits. Documents hold thousands of object shapes, and on those, asking for
// each keyword in turn is far slower than one loop over the keys.
import { isExtensionKey, isObject, type JsonObject } from './json.js';
import type { KeywordName, KeywordRole } from './json-schema/keyword-table.js';
import { KEYWORDS } from './json-schema/keywords.js';

export const REFERENCE = 1 << 0;
export const BASES = 1 << 1;
export const UNION = 1 << 2;
export const CONDITIONAL = 1 << 3;
export const CONDITION = 1 << 4;
export const PROPERTIES = 1 << 5;
export const OTHER_KEYS = 1 << 6;
export const KEY_NAMES = 1 << 7;
export const ITEMS = 1 << 8;
export const CONTENT = 1 << 9;
export const NAMES = 1 << 10;
export const VALUES = 1 << 11;
export const SAMPLE = 1 << 12;
export const COUNT = 1 << 13;
export const DISCRIMINATOR = 1 << 14;
export const IDENTITY = 1 << 15;
export const DYNAMIC = 1 << 16;
export const EXTENSION = 1 << 17;
/** A keyword whose entries depend on the presence of a key. */
export const DEPENDENT = 1 << 18;
/** A keyword that judges the items of an array together, or by their position. */
export const ALL_ITEMS = 1 << 19;
export const ENCODING = 1 << 20;
export const CALLBACKS = 1 << 21;
/** Azure's `x-ms-examples`. */
export const EXCHANGES = 1 << 22;

/** Subschemas that apply to some of a schema's values. */
export const BRANCHES = UNION | CONDITIONAL;
/** Subschemas for what lies inside a value. */
export const CHILDREN = PROPERTIES | OTHER_KEYS | KEY_NAMES | ITEMS | CONTENT;
/** Subschemas for the value itself, or for its keys. */
export const COMBINING = REFERENCE | BASES | BRANCHES | CONDITION | KEY_NAMES;
/** A string is no value of a schema with any of these. It is JSON, XML or a query in text. */
export const STRUCTURE = CHILDREN | BASES;
/** Keywords that judge a value as a whole, so that any change inside it may turn it invalid. */
export const JUDGES_WHOLE = BRANCHES | CONDITION | DEPENDENT | COUNT | VALUES | ALL_ITEMS;
/** Any way to a subschema. */
export const APPLICATORS = REFERENCE | BASES | BRANCHES | CONDITION | CHILDREN;

const BY_ROLE: Record<KeywordRole, number> = {
  reference: REFERENCE,
  base: BASES,
  union: UNION,
  conditional: CONDITIONAL,
  condition: CONDITION,
  property: PROPERTIES,
  otherKeys: OTHER_KEYS,
  keyNames: KEY_NAMES,
  item: ITEMS,
  content: CONTENT,
  definition: 0,
  names: NAMES,
  values: VALUES,
  sample: SAMPLE,
  count: COUNT,
};

const BY_NAME: Partial<Record<KeywordName, number>> = {
  $dynamicRef: DYNAMIC,
  contains: ALL_ITEMS,
  prefixItems: ALL_ITEMS,
};

const TRAITS_BY_KEY = new Map([
  ...[...KEYWORDS].map(
    ([key, { name, role, dependent }]) =>
      [key, BY_ROLE[role] | (BY_NAME[name] ?? 0) | (dependent ? DEPENDENT : 0)] as const,
  ),
  ['uniqueItems', ALL_ITEMS],
  ['discriminator', DISCRIMINATOR],
  ['encoding', ENCODING],
  ['prefixEncoding', ENCODING],
  ['itemEncoding', ENCODING],
  ['callbacks', CALLBACKS],
  ['x-ms-examples', EXCHANGES],
  ['$id', IDENTITY],
]);

export function traitOf(key: string): number {
  return TRAITS_BY_KEY.get(key) ?? 0;
}

export function traitsOf(fields: JsonObject): number {
  let traits = 0;
  for (const key in fields) traits |= traitOf(key) | (isExtensionKey(key) ? EXTENSION : 0);
  return traits;
}

/** `Place.has`, for a value that needs no place. */
export function hasTraits(value: unknown, traits: number): boolean {
  return isObject(value) && (traitsOf(value) & traits) !== 0;
}
