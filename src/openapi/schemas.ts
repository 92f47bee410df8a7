// How schemas relate to each other, apart from any rule.
import type { PartKind } from '../kinds.js';
import { isExtensionKey, isObject, isString, valueText, type JsonObject } from './json.js';
import type { KeywordRole } from './json-schema/keyword-table.js';
import { keywordIn, keywordOf, KEYWORDS, keywordsWhere, roleOf, spellingsOf } from './json-schema/keywords.js';
import type { Place } from './place.js';
import {
  APPLICATORS,
  BASES,
  BRANCHES,
  CONDITION,
  KEY_NAMES,
  NAMES,
  PROPERTIES,
  REFERENCE,
  SAMPLE,
  traitOf,
  traitsOf,
  UNION,
  VALUES,
} from './traits.js';

/** All that can be reached from some places, themselves included. Depth first, so that a cyclic object is found soon. */
export function closure<T extends object>(start: Iterable<T>, next: (place: T) => readonly T[]): Set<T> {
  const found = new Set<T>();
  const stack = [...start].reverse();
  for (let place = stack.pop(); place; place = stack.pop()) {
    if (found.has(place)) continue;
    found.add(place);
    for (const other of next(place)) stack.push(other);
  }
  return found;
}

const NONE: readonly Place[] = [];
const NO_PROPERTIES: JsonObject = Object.freeze({});

/** The subschemas under a schema's keywords with one of these roles, in the order in which they are written. */
export function subschemasOf(schema: Place, ...roles: KeywordRole[]): readonly Place[] {
  if (!schema.has(APPLICATORS)) return NONE;
  const found: Place[] = [];
  for (const key in schema.fields) {
    const keyword = KEYWORDS.get(key);
    if (!keyword || !roles.includes(keyword.role)) continue;
    const value = schema.fields[key];
    // Older drafts write a tuple as a list under `items`.
    const isSingle = keyword.holds === 'schema' && !Array.isArray(value);
    for (const subschema of isSingle ? [schema.enter(key, value)] : schema.entries(key)) found.push(subschema);
  }
  return found;
}

/** A schema's `properties`, as it is written. */
export function propertiesIn(schema: Place): JsonObject {
  const properties = schema.has(PROPERTIES) ? keywordIn(schema.fields, 'properties') : undefined;
  return isObject(properties) ? properties : NO_PROPERTIES;
}

export function declares(schema: Place, name: string): boolean {
  return Object.hasOwn(propertiesIn(schema), name);
}

export function propertyOf(schema: Place, name: string): Place | undefined {
  return declares(schema, name) ? schema.keyword('properties')?.child(name) : undefined;
}

/** Up to this many names are looked up one by one. With more, it is cheaper to go through the schema's own. */
const FEW_NAMES = 8;

/** A schema's declarations of some properties. */
export function declarationsIn(schema: Place, names: ReadonlySet<string> | ReadonlyMap<string, unknown>): Place[] {
  const candidates = names.size <= FEW_NAMES ? [...names.keys()] : Object.keys(propertiesIn(schema));
  return candidates.map((name) => (names.has(name) ? propertyOf(schema, name) : undefined)).filter((one) => !!one);
}

/** True for a member of `allOf`. */
export function isBase({ parent }: Place): boolean {
  return parent?.type.name === 'members' && roleOf(parent.key) === 'base';
}

export function isProperty(place: Place): boolean {
  return place.parent?.type.name === 'properties';
}

/** The schema that a subschema, or one of a schema's keywords, is written in. */
export function schemaOf(part: Place): Place {
  return part.parent?.closest(({ type }) => type.shape === 'object') ?? part;
}

/** The name of the property that a schema's discriminator reads. Swagger 2.0 writes just that name. */
export function discriminatorName({ fields: { discriminator } }: Place): string | undefined {
  const name = isObject(discriminator) ? discriminator.propertyName : discriminator;
  return typeof name === 'string' ? name : undefined;
}

const SUBSTANCE = keywordsWhere(({ role }) => ['item', 'values', 'base', 'union'].includes(role));

/** True for a member that describes no value of its own: `{ type: 'null' }` in a union, `{ description }` in `allOf`. */
export function isFiller(member: Place): boolean {
  const { fields } = member;
  if (member.has(REFERENCE | PROPERTIES)) return false;
  if (isNull(fields)) return true;
  const isMap = isObject(keywordIn(fields, 'additionalProperties'));
  return isBase(member) && !isMap && SUBSTANCE.every((key) => fields[key] === undefined);
}

/** True for a member of a union that refers to null, or to the empty string as Django's `BlankEnum` is. */
export function standsForNothing(member: Place, target: Place): boolean {
  if (member === target || isBase(member) || member.has(PROPERTIES)) return false;
  const isBlank = listedBy(target.fields)?.every((value) => value === '') ?? false;
  return !target.has(APPLICATORS) && (isBlank || isNull(target.fields));
}

/** The schema that an inline member of `allOf` is a piece of. */
export function ownerOf(schema: Place): Place {
  return isBase(schema) ? ownerOf(schemaOf(schema)) : schema;
}

/** Whether a `$ref` uses a schema for itself, rather than as the base of a child. */
export function usesForItself(holder: Place): boolean {
  // A component that is only an alias is used as its own users use it.
  if (holder.isComponent) return false;
  const owner = ownerOf(holder);
  if (owner === holder) return true;
  if (owner.isComponent || owner.has(PROPERTIES)) return false;
  return subschemasOf(owner, 'base').every((other) => other === holder || isFiller(other));
}

const NOTES = new Set(['title', 'description', 'deprecated', ...spellingsOf('example', 'default')]);

/** 3.0 has no null type, so generators write `{ nullable: true }`, some with `type: object`. */
function isNull(fields: JsonObject): boolean {
  const { type, nullable } = fields;
  if (String(type) === 'null' || listedBy(fields)?.every((value) => value === null)) return true;
  const isNote = (key: string): boolean => NOTES.has(key) || isExtensionKey(key);
  const rest = nullable === true ? Object.keys(fields).filter((key) => key !== 'nullable' && !isNote(key)) : undefined;
  return rest?.every((key) => key === 'type' && type === 'object') ?? false;
}

/** The keywords by which a schema that defines no property still constrains an object. */
const ON_KEYS = keywordsWhere(
  ({ role, holds }) => role === 'names' || role === 'condition' || (holds === 'schemaMap' && role !== 'definition'),
);

/** True for a member of `allOf` that only says something about its owner, as `{ description }` beside a `$ref` does. */
export function isAnnotation(member: Place): boolean {
  const { parent, fields } = member;
  const isMember = isBase(member) && parent?.size !== 1;
  return isMember && isFiller(member) && !listedBy(fields) && ON_KEYS.every((key) => fields[key] === undefined);
}

/** The values that a schema's `enum` or `const` allows. */
export function listedBy(fields: JsonObject): readonly unknown[] | undefined {
  const values = keywordIn(fields, 'enum');
  if (Array.isArray(values)) return values;
  const constant = keywordIn(fields, 'const');
  return constant === undefined ? undefined : [constant];
}

/** The names in a schema's `required`. */
export function requiredBy(schema: Place): readonly string[] {
  const required = schema.has(NAMES) ? keywordIn(schema.fields, 'required') : undefined;
  if (!Array.isArray(required)) return [];
  return required.every(isString) ? required : required.map(valueText);
}

/** True for a schema with an `enum` or a `const`. */
export function listsValues(schema: Place): boolean {
  return schema.has(VALUES) && listedBy(schema.fields) !== undefined;
}

/** What `explain` calls a part. */
export function kindAt(place: Place): PartKind {
  return isProperty(place) ? 'property' : place.type.name;
}

/** Whether a schema has subschemas for its own value or its keys, or anything beside a `$ref`. */
export function combines(fields: JsonObject, traits: number): boolean {
  if (traits & (BASES | BRANCHES | CONDITION | KEY_NAMES)) return true;
  if (traits & REFERENCE) for (const key in fields) if (keywordOf(key) !== '$ref') return true;
  return false;
}

/**
 * True for a schema that says nothing about properties, and has one `$ref` among subschemas that say nothing either:
 * `{ anyOf: [{ $ref }, { type: 'null' }] }`. Its values lose what its target loses, and nothing else.
 */
export function onlyWraps(fields: JsonObject, traits: number): boolean {
  if (traits & ~(REFERENCE | BASES | UNION | SAMPLE)) return false;
  let references = traits & REFERENCE ? 1 : 0;
  for (const key in fields) {
    const members = fields[key];
    if (!Array.isArray(members) || key === 'type') continue;
    // Any other list may name properties, as `x-propertyOrder` does.
    if (!(traitOf(key) & (BASES | UNION))) return false;
    for (const member of members) {
      const memberTraits = isObject(member) ? traitsOf(member) : 0;
      if (memberTraits === REFERENCE) references++;
      else if (memberTraits !== 0) return false;
    }
  }
  return references <= 1;
}
