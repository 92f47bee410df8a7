// How schemas relate to each other, apart from any rule.
import { isObject } from './json.js';
import type { Place } from './place.js';
import type { Source } from './source.js';
import { BASES, BRANCHES, PROPERTIES, REFERENCE } from './traits.js';

const NONE: readonly Place[] = [];

export const UNIONS = ['oneOf', 'anyOf', 'x-oneOf', 'x-anyOf'] as const;

/** The schemas that hold for every value that this one describes: its `$ref` and its `allOf`. */
export function basesOf(source: Source, schema: Place): readonly Place[] {
  const target = source.target(schema);
  const members = schema.has(BASES) ? schema.entries('allOf') : NONE;
  return target ? [target, ...members] : members;
}

/** The schemas that hold for some of its values: each union as a list, and each conditional branch alone. */
export function branchesOf(schema: Place): (readonly Place[])[] {
  if (!schema.has(BRANCHES)) return [];
  return [...UNIONS.map((keyword) => schema.entries(keyword)), ...conditionalsOf(schema).map((one) => [one])].filter(
    (group) => group.length > 0,
  );
}

export function conditionalsOf(schema: Place): Place[] {
  const dependents = [...schema.entries('dependentSchemas'), ...schema.entries('dependencies')];
  return [schema.child('then'), schema.child('else'), ...dependents].filter((one): one is Place =>
    isObject(one?.value),
  );
}

/** All that can be reached from some places, themselves included. Depth first, so that a cyclic object is found soon. */
export function closure(start: Iterable<Place>, next: (place: Place) => Iterable<Place>): Set<Place> {
  const found = new Set<Place>();
  const stack = [...start].reverse();
  for (let place = stack.pop(); place; place = stack.pop()) {
    if (found.has(place)) continue;
    found.add(place);
    for (const other of next(place)) stack.push(other);
  }
  return found;
}

export function propertyOf(schema: Place, name: string): Place | undefined {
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
  if (fields.type === 'null' || (Array.isArray(fields.enum) && fields.enum.every((value) => value === null)))
    return true;
  const inAllOf = member.parent?.key === 'allOf';
  return inAllOf && !isObject(fields.additionalProperties) && SUBSTANCE.every((key) => fields[key] === undefined);
}
