// The JSON Schema keywords that filtering has to know, as a table. Every list of keywords is derived from it.

/** What a keyword's subschemas apply to, or what else the keyword is for. */
export type KeywordRole =
  /** The same value, always, through a reference. */
  | 'reference'
  /** The same value, always. */
  | 'base'
  /** The same value, as one of several branches. */
  | 'union'
  /** The same value, when a condition holds. */
  | 'conditional'
  /** The same value, but only to test it: a valid value need not match. */
  | 'condition'
  /** The value under a key that it names. */
  | 'property'
  /** The values under the other keys. */
  | 'otherKeys'
  /** The keys themselves. */
  | 'keyNames'
  /** The items of an array. */
  | 'item'
  /** What a string holds once it is decoded. */
  | 'content'
  /** Nothing, until a reference leads there. */
  | 'definition'
  /** It names properties, and defines none. */
  | 'names'
  /** It lists the values that are allowed. */
  | 'values'
  /** It holds an instance, or several. */
  | 'sample'
  /** It counts keys or items. */
  | 'count';

export interface Keyword {
  readonly role: KeywordRole;
  /** The form of its value: a schema, a list or a map of schemas, a URI, data, or a list or a map of data. */
  readonly holds: 'schema' | 'schemaList' | 'schemaMap' | 'uri' | 'data' | 'dataEntries';
  /** Its keys are the names of properties, on whose presence its entries depend. */
  readonly dependent?: true;
}

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map<string, Keyword>([
  ['$ref', { role: 'reference', holds: 'uri' }],
  ['$dynamicRef', { role: 'reference', holds: 'uri' }],
  ['allOf', { role: 'base', holds: 'schemaList' }],
  ['oneOf', { role: 'union', holds: 'schemaList' }],
  ['anyOf', { role: 'union', holds: 'schemaList' }],
  // Swagger 2.0 has no unions, so its generators write them as extensions.
  ['x-oneOf', { role: 'union', holds: 'schemaList' }],
  ['x-anyOf', { role: 'union', holds: 'schemaList' }],
  ['not', { role: 'condition', holds: 'schema' }],
  ['if', { role: 'condition', holds: 'schema' }],
  ['then', { role: 'conditional', holds: 'schema' }],
  ['else', { role: 'conditional', holds: 'schema' }],
  ['required', { role: 'names', holds: 'data' }],
  ['dependentRequired', { role: 'names', holds: 'data', dependent: true }],
  ['dependentSchemas', { role: 'conditional', holds: 'schemaMap', dependent: true }],
  ['dependencies', { role: 'conditional', holds: 'schemaMap', dependent: true }],
  ['properties', { role: 'property', holds: 'schemaMap' }],
  ['patternProperties', { role: 'otherKeys', holds: 'schemaMap' }],
  ['additionalProperties', { role: 'otherKeys', holds: 'schema' }],
  ['unevaluatedProperties', { role: 'otherKeys', holds: 'schema' }],
  ['propertyNames', { role: 'keyNames', holds: 'schema' }],
  ['prefixItems', { role: 'item', holds: 'schemaList' }],
  ['items', { role: 'item', holds: 'schema' }],
  ['additionalItems', { role: 'item', holds: 'schema' }],
  ['unevaluatedItems', { role: 'item', holds: 'schema' }],
  ['contains', { role: 'item', holds: 'schema' }],
  ['contentSchema', { role: 'content', holds: 'schema' }],
  ['$defs', { role: 'definition', holds: 'schemaMap' }],
  ['definitions', { role: 'definition', holds: 'schemaMap' }],
  ['enum', { role: 'values', holds: 'dataEntries' }],
  ['const', { role: 'values', holds: 'data' }],
  ['default', { role: 'sample', holds: 'data' }],
  ['example', { role: 'sample', holds: 'data' }],
  ['x-example', { role: 'sample', holds: 'data' }],
  ['examples', { role: 'sample', holds: 'dataEntries' }],
  ['x-examples', { role: 'sample', holds: 'dataEntries' }],
  ['minProperties', { role: 'count', holds: 'data' }],
  ['minItems', { role: 'count', holds: 'data' }],
]);

/** The keywords that pass a test, in the table's order. */
export function keywordsWhere(test: (keyword: Keyword) => boolean): string[] {
  return [...KEYWORDS].filter(([, keyword]) => test(keyword)).map(([name]) => name);
}

/** The keywords that have one of these roles. */
export function keywordsFor(...roles: KeywordRole[]): string[] {
  return keywordsWhere(({ role }) => roles.includes(role));
}

export function roleOf(key: string | number): KeywordRole | undefined {
  return KEYWORDS.get(key as string)?.role;
}

export const UNIONS = keywordsFor('union');
export const DEPENDENTS = keywordsWhere(({ dependent }) => dependent === true);
