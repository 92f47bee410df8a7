// How schemas relate to each other, apart from any rule.
import { isExtensionKey, isObject, isString, valueText, type JsonObject } from './json.js';
import { keywordsFor, keywordsWhere } from './json-schema/keywords.js';
import type { Place } from './place.js';
import { APPLICATORS, NAMES, PROPERTIES, REFERENCE, VALUES } from './traits.js';

/** All that can be reached from some places, themselves included. Depth first, so that a cyclic object is found soon. */
export function closure<T extends object>(start: Iterable<T>, next: (place: T) => readonly T[]): Set<T> {
  const found = new Set<T>();
  const stack = [...start].reverse();
  const push = (other: T): unknown => stack.push(other);
  for (let place = stack.pop(); place; place = stack.pop()) {
    if (found.has(place)) continue;
    found.add(place);
    next(place).forEach(push);
  }
  return found;
}

export function declares(schema: Place, name: string): boolean {
  const properties = schema.has(PROPERTIES) ? schema.fields.properties : undefined;
  return isObject(properties) && Object.hasOwn(properties, name);
}

export function propertyOf(schema: Place, name: string): Place | undefined {
  if (!schema.has(PROPERTIES)) return undefined;
  const { properties } = schema.fields;
  if (!isObject(properties) || !Object.hasOwn(properties, name)) return undefined;
  return schema.enter('properties', properties).enter(name, properties[name]);
}

/** Up to this many names are looked up one by one. With more, it is cheaper to go through the schema's own. */
const FEW_NAMES = 8;

/** A schema's declarations of some properties. */
export function declarationsIn(schema: Place, names: ReadonlySet<string> | ReadonlyMap<string, unknown>): Place[] {
  const found: Place[] = [];
  const properties = schema.has(PROPERTIES) ? schema.fields.properties : undefined;
  if (!isObject(properties)) return found;
  for (const name of names.size <= FEW_NAMES ? names.keys() : Object.keys(properties)) {
    const declaration = names.has(name) ? propertyOf(schema, name) : undefined;
    if (declaration) found.push(declaration);
  }
  return found;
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

const SUBSTANCE = keywordsFor('item', 'values', 'base', 'union');

/** True for a member that describes no value of its own: `{ type: 'null' }` in a union, `{ description }` in `allOf`. */
export function isFiller(member: Place): boolean {
  const { fields } = member;
  if (member.has(REFERENCE | PROPERTIES)) return false;
  if (isNull(fields)) return true;
  const inAllOf = member.parent?.key === 'allOf';
  return inAllOf && !isObject(fields.additionalProperties) && SUBSTANCE.every((key) => fields[key] === undefined);
}

/** True for a member of a union that refers to null, or to the empty string as Django's `BlankEnum` is. */
export function standsForNothing(member: Place, target: Place): boolean {
  if (member === target || member.parent?.key === 'allOf' || member.has(PROPERTIES)) return false;
  const isBlank = listedBy(target.fields)?.every((value) => value === '') ?? false;
  return !target.has(APPLICATORS) && (isBlank || isNull(target.fields));
}

/** The schema that an inline member of `allOf` is a piece of. */
export function ownerOf(schema: Place): Place {
  const list = schema.parent;
  return list?.key === 'allOf' && list.type.name === 'members' && list.parent ? ownerOf(list.parent) : schema;
}

/** Whether a `$ref` uses a schema for itself, rather than as the base of a child. */
export function usesForItself(holder: Place): boolean {
  // A component that is only an alias is used as its own users use it.
  if (holder.isComponent) return false;
  const owner = ownerOf(holder);
  if (owner === holder) return true;
  if (owner.isComponent || owner.fields.properties) return false;
  return owner.entries('allOf').every((other) => other === holder || isFiller(other));
}

const NOTES = new Set(['title', 'description', 'example', 'default', 'deprecated']);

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
  const isMember = parent?.key === 'allOf' && parent.type.name === 'members' && parent.size > 1;
  return isMember && isFiller(member) && !listedBy(fields) && ON_KEYS.every((key) => fields[key] === undefined);
}

/** The values that a schema's `enum` or `const` allows. */
export function listedBy(fields: JsonObject): readonly unknown[] | undefined {
  return Array.isArray(fields.enum) ? fields.enum : fields.const === undefined ? undefined : [fields.const];
}

/** The names in a schema's `required`. */
export function requiredBy(schema: Place): readonly string[] {
  const required = schema.has(NAMES) ? schema.fields.required : undefined;
  if (!Array.isArray(required)) return [];
  return required.every(isString) ? required : required.map(valueText);
}

/** True for a schema with an `enum` or a `const`. */
export function listsValues(schema: Place): boolean {
  return schema.has(VALUES) && listedBy(schema.fields) !== undefined;
}

/** What `explain` calls a part. */
export function kindAt(place: Place): string {
  return isProperty(place) ? 'property' : place.type.name;
}
