// How schemas relate to each other, apart from any rule.
import { isExtensionKey, isObject, valueText, type JsonObject } from './json.js';
import type { Place } from './place.js';
import type { Source } from './source.js';
import { BASES, BRANCHES, PROPERTIES, REFERENCE } from './traits.js';

const NONE: readonly Place[] = [];

export const UNIONS = ['oneOf', 'anyOf', 'x-oneOf', 'x-anyOf'] as const;
const UNION_KEYS = new Set<string>(UNIONS);

/** The schemas that hold for every value that this one describes: its `$ref` and its `allOf`. */
export function basesOf(source: Source, schema: Place): readonly Place[] {
  const target = source.target(schema);
  const members = schema.has(BASES) ? schema.entries('allOf') : NONE;
  return target ? [target, ...members] : members;
}

/** The schemas that hold for some of its values: each union as a list, and each conditional branch alone. */
export function branchesOf(schema: Place): (readonly Place[])[] {
  const groups: (readonly Place[])[] = [];
  if (!schema.has(BRANCHES)) return groups;
  for (const key in schema.fields)
    if (UNION_KEYS.has(key) && schema.entries(key).length > 0) groups.push(schema.entries(key));
  for (const conditional of conditionalsOf(schema)) groups.push([conditional]);
  return groups;
}

export function conditionalsOf(schema: Place): Place[] {
  const found: Place[] = [];
  for (const key in schema.fields) {
    if (key === 'then' || key === 'else') found.push(schema.enter(key, schema.fields[key]));
    else if (key === 'dependentSchemas' || key === 'dependencies') found.push(...schema.entries(key));
  }
  return found.filter(({ value }) => isObject(value));
}

/** All that can be reached from some places, themselves included. Depth first, so that a cyclic object is found soon. */
export function closure<T extends object>(start: Iterable<T>, next: (place: T) => Iterable<T>): Set<T> {
  const found = new Set<T>();
  const stack = [...start].reverse();
  for (let place = stack.pop(); place; place = stack.pop()) {
    if (found.has(place)) continue;
    found.add(place);
    for (const other of next(place)) stack.push(other);
  }
  return found;
}

export function propertyOf(schema: Place, name: string): Place | undefined {
  if (!schema.has(PROPERTIES)) return undefined;
  const { properties } = schema.fields;
  if (!isObject(properties) || !Object.hasOwn(properties, name)) return undefined;
  return schema.enter('properties', properties).enter(name, properties[name]);
}

export function isProperty(place: Place): boolean {
  return place.parent?.type.name === 'properties';
}

/** The name of the property that a schema's discriminator reads. Swagger 2.0 writes just that name. */
export function discriminatorName({ fields: { discriminator } }: Place): string | undefined {
  const name = isObject(discriminator) ? discriminator.propertyName : discriminator;
  return typeof name === 'string' ? name : undefined;
}

const SUBSTANCE = ['items', 'prefixItems', 'enum', 'const', 'allOf', ...UNIONS];

/** True for a member that describes no value of its own: `{ type: 'null' }` in a union, `{ description }` in `allOf`. */
export function isFiller(member: Place): boolean {
  const { fields } = member;
  if (member.has(REFERENCE | PROPERTIES)) return false;
  if (isNull(fields)) return true;
  const inAllOf = member.parent?.key === 'allOf';
  return inAllOf && !isObject(fields.additionalProperties) && SUBSTANCE.every((key) => fields[key] === undefined);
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

const ON_KEYS = ['required', 'not', 'if', 'dependentRequired', 'dependentSchemas', 'dependencies', 'patternProperties'];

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
export function requiredBy({ fields: { required } }: Place): string[] {
  return Array.isArray(required) ? required.map(valueText) : [];
}

/** The schemas that list the values of a property of some schemas; without a name, of those schemas themselves. */
export function listingsOf(source: Source, parts: Iterable<Place>, name: string | undefined): Place[] {
  const definitions = name === undefined ? parts : [...parts].flatMap((part) => propertyOf(part, name) ?? []);
  return [...closure(definitions, (part) => basesOf(source, part))].filter(({ fields }) => listedBy(fields));
}

/** What `explain` calls a part. */
export function kindAt(place: Place): string {
  return isProperty(place) ? 'property' : place.type.name;
}
