// The JSON Schema keywords that filtering has to know. Code asks for a role or for a standard name (keywords.ts), and
// never reads a schema's key directly. So a new keyword that behaves like a known one is one row of `OTHER_SPELLINGS`.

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

export interface Behaviour {
  readonly role: KeywordRole;
  /** The form of its value: a schema, a list or a map of schemas, a URI, data, or a list or a map of data. */
  readonly holds: 'schema' | 'schemaList' | 'schemaMap' | 'uri' | 'data' | 'dataEntries';
  /** Its keys are the names of properties, on whose presence its entries depend. */
  readonly dependent?: true;
}

export const STANDARD_KEYWORDS = {
  $ref: { role: 'reference', holds: 'uri' },
  $dynamicRef: { role: 'reference', holds: 'uri' },
  allOf: { role: 'base', holds: 'schemaList' },
  oneOf: { role: 'union', holds: 'schemaList' },
  anyOf: { role: 'union', holds: 'schemaList' },
  not: { role: 'condition', holds: 'schema' },
  if: { role: 'condition', holds: 'schema' },
  then: { role: 'conditional', holds: 'schema' },
  else: { role: 'conditional', holds: 'schema' },
  required: { role: 'names', holds: 'data' },
  dependentRequired: { role: 'names', holds: 'data', dependent: true },
  dependentSchemas: { role: 'conditional', holds: 'schemaMap', dependent: true },
  dependencies: { role: 'conditional', holds: 'schemaMap', dependent: true },
  properties: { role: 'property', holds: 'schemaMap' },
  patternProperties: { role: 'otherKeys', holds: 'schemaMap' },
  additionalProperties: { role: 'otherKeys', holds: 'schema' },
  unevaluatedProperties: { role: 'otherKeys', holds: 'schema' },
  propertyNames: { role: 'keyNames', holds: 'schema' },
  prefixItems: { role: 'item', holds: 'schemaList' },
  items: { role: 'item', holds: 'schema' },
  additionalItems: { role: 'item', holds: 'schema' },
  unevaluatedItems: { role: 'item', holds: 'schema' },
  contains: { role: 'item', holds: 'schema' },
  contentSchema: { role: 'content', holds: 'schema' },
  $defs: { role: 'definition', holds: 'schemaMap' },
  definitions: { role: 'definition', holds: 'schemaMap' },
  enum: { role: 'values', holds: 'dataEntries' },
  const: { role: 'values', holds: 'data' },
  default: { role: 'sample', holds: 'data' },
  example: { role: 'sample', holds: 'data' },
  examples: { role: 'sample', holds: 'dataEntries' },
  minProperties: { role: 'count', holds: 'data' },
  minItems: { role: 'count', holds: 'data' },
} satisfies Record<string, Behaviour>;

export type KeywordName = keyof typeof STANDARD_KEYWORDS;

/** Each behaves like the standard keyword beside it. */
export const OTHER_SPELLINGS: Record<string, KeywordName> = {
  // Swagger 2.0 has no unions, so its generators write them as extensions. No validator holds a value to one member.
  'x-oneOf': 'anyOf',
  'x-anyOf': 'anyOf',
  'x-example': 'example',
  'x-examples': 'examples',
};
