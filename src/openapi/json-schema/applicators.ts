// The subschemas that a single schema applies to a value, to one of its keys, or to an item.
import { isObject } from '../json.js';
import type { Place } from '../place.js';
import { closure, listedBy, listsValues, propertyOf, subschemasOf } from '../schemas.js';
import type { Source } from '../source.js';
import { BASES, BRANCHES, CONDITIONAL, ITEMS, KEY_NAMES, OTHER_KEYS, REFERENCE, UNION } from '../traits.js';
import { keywordIn, roleOf, spellingsOf } from './keywords.js';

const NONE: readonly Place[] = [];

/** The schemas that hold for every value that this one describes: its `$ref` and its `allOf`. */
export function basesOf(source: Source, schema: Place): readonly Place[] {
  const target = source.target(schema);
  const members = schema.has(BASES) ? subschemasOf(schema, 'base') : NONE;
  return target ? [target, ...members] : members;
}

/** A schema, and all that it is built on. */
export function withBases(source: Source, schemas: Iterable<Place>): Place[] {
  return [...closure(schemas, (schema) => basesOf(source, schema))];
}

/** The members of each of a schema's unions. */
export function unionsOf(schema: Place): (readonly Place[])[] {
  const unions: (readonly Place[])[] = [];
  if (!schema.has(UNION)) return unions;
  for (const key in schema.fields) {
    const members = roleOf(key) === 'union' ? schema.entries(key) : NONE;
    if (members.length > 0) unions.push(members);
  }
  return unions;
}

/** `then`, `else` and the dependent schemas. */
export function conditionalsOf(schema: Place): readonly Place[] {
  return schema.has(CONDITIONAL) ? subschemasOf(schema, 'conditional').filter(({ value }) => isObject(value)) : NONE;
}

/** The schemas that hold for some of a schema's values: the members of its unions, and its conditional schemas. */
export function branchesOf(schema: Place): readonly Place[] {
  return schema.has(BRANCHES) ? NONE.concat(...unionsOf(schema), conditionalsOf(schema)) : NONE;
}

/** The schemas that list the values of a property of some schemas; without a name, of those schemas themselves. */
export function listingsOf(source: Source, schemas: Iterable<Place>, name: string | undefined): Place[] {
  const declarations = name === undefined ? schemas : [...schemas].flatMap((schema) => propertyOf(schema, name) ?? []);
  return withBases(source, declarations).filter(listsValues);
}

/** The values that a schema lists, or else the first of its bases that lists any. */
export function valuesOf(source: Source, schema: Place): readonly unknown[] | undefined {
  if (listsValues(schema)) return listedBy(schema.fields);
  if (schema.type.name !== 'schema' || !schema.has(REFERENCE | BASES)) return undefined;
  const [listing] = listingsOf(source, [schema], undefined);
  return listing && listedBy(listing.fields);
}

const REST_OF_KEYS = spellingsOf('additionalProperties', 'unevaluatedProperties');
const REST_OF_ITEMS = spellingsOf('items', 'additionalItems', 'unevaluatedItems');

/** The first of these keywords that a schema has, unless it is a tuple. It may be `true` or `false`. */
function firstOf(schema: Place, keywords: readonly string[]): Place | undefined {
  for (const key of keywords) {
    const subschema = schema.child(key);
    if (subschema && !Array.isArray(subschema.value)) return subschema;
  }
  return undefined;
}

/** The schema for the keys that neither `properties` nor a pattern names. */
export function restOfKeys(schema: Place): Place | undefined {
  return schema.has(OTHER_KEYS) ? firstOf(schema, REST_OF_KEYS) : undefined;
}

/** Whether a schema has a subschema for keys that `properties` does not name. `true` and `false` do not count. */
export function hasKeySchemas(schema: Place): boolean {
  const subschemas = schema.has(OTHER_KEYS | KEY_NAMES) ? subschemasOf(schema, 'otherKeys', 'keyNames') : NONE;
  return subschemas.some(({ value }) => isObject(value));
}

/** The schema for the items behind a tuple, or for all items where there is none. */
export function restOfItems(schema: Place): Place | undefined {
  return schema.has(ITEMS) ? firstOf(schema, REST_OF_ITEMS) : undefined;
}

/** The schemas for a key that `properties` does not list. */
export function undeclared(schema: Place, name: string): readonly Place[] {
  if (!schema.has(OTHER_KEYS)) return NONE;
  const patterns = schema.keywordEntries('patternProperties').filter(({ key }) => matchesPattern(String(key), name));
  if (patterns.length > 0) return patterns;
  const rest = restOfKeys(schema);
  return isObject(rest?.value) ? [rest] : NONE;
}

export function matchesPattern(pattern: string, text: string): boolean {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags).test(text);
    } catch {
      // Not valid with these flags. A pattern that we cannot read at all is taken to match.
    }
  }
  return true;
}

/** The list of the schemas for the first items, if a schema has one. */
export function tupleOf(schema: Place): Place | undefined {
  if (!schema.has(ITEMS)) return undefined;
  return Array.isArray(keywordIn(schema.fields, 'items')) ? schema.keyword('items') : schema.keyword('prefixItems');
}

export function itemSchemas(schema: Place, index: number): readonly Place[] {
  const item = tupleOf(schema)?.child(index) ?? restOfItems(schema);
  return isObject(item?.value) ? [item] : NONE;
}

/** Whether some schemas declare a property as `readOnly` or `writeOnly`. It is then required only in one direction. */
export function isOneWay(source: Source, schemas: readonly Place[], name: string): boolean {
  const declarations = withBases(
    source,
    schemas.flatMap((schema) => propertyOf(schema, name) ?? []),
  );
  return declarations.some(({ fields }) => fields.readOnly === true || fields.writeOnly === true);
}
