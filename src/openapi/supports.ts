// What a part cannot do without. This table is the whole of how hiding spreads upwards.
import { isObject } from './json.js';
import type { Place } from './place.js';
import { roleOf } from './json-schema/keywords.js';
import { isFiller, standsForNothing } from './schemas.js';
import type { Source } from './source.js';
import { BASES, ITEMS, OTHER_KEYS, PROPERTIES, REFERENCE, UNION } from './traits.js';

/** Sets of other parts. When every member of one set is hidden, so is the part that they support. */
export type Supports = (readonly Place[])[];

/** A schema that has none of these traits stands on nothing. */
export const SUPPORTED = REFERENCE | BASES | UNION | ITEMS | OTHER_KEYS;

export function supportsOf(source: Source, place: Place): Supports | undefined {
  const { fields } = place;
  const target = source.target(place);
  let groups: Supports | undefined = target && [[target]];
  switch (place.type.name) {
    case 'schema':
      if (place.has(ITEMS)) groups = single(place, 'items', fields.items, groups);
      if (isWrapper(place)) groups = add(wrapped(source, place), groups);
      break;
    case 'parameter':
    case 'header':
      groups = single(place, 'schema', fields.schema, groups);
      groups = single(place, 'items', fields.items, groups);
      groups = add(place.entries('content'), groups);
      break;
    case 'mediaType':
      groups = single(place, 'schema', fields.schema, groups);
      groups = single(place, 'itemSchema', fields.itemSchema, groups);
      break;
    case 'requestBody':
      groups = add(place.entries('content'), groups);
      break;
    case 'callback':
      groups = add(
        place.children().filter(({ type, value }) => type.name === 'pathItem' && isObject(value)),
        groups,
      );
      break;
    case 'securityRequirement':
      for (const name in fields) {
        const scheme = source.resolveName(name, 'securityScheme', place);
        if (scheme) groups = add([scheme], groups);
      }
      break;
  }
  return groups;
}

/** The `items` of a schema that stands on nothing else. Components are left out, since they may form a circle. */
export function itemsOfInlineList(schema: Place): Place | undefined {
  const isList = (schema.traits & SUPPORTED) === ITEMS && !schema.isComponent;
  const items = isList ? schema.fields.items : undefined;
  return isObject(items) ? schema.enter('items', items) : undefined;
}

/** True for a member that describes no value of its own, wherever that is written. */
export function isEmptyMember(source: Source, member: Place): boolean {
  return isFiller(member) || standsForNothing(member, source.deref(member));
}

function add(group: readonly Place[], groups: Supports | undefined): Supports | undefined {
  if (group.length > 0) (groups ??= []).push(group);
  return groups;
}

function single(place: Place, key: string, value: unknown, groups: Supports | undefined): Supports | undefined {
  return isObject(value) ? add([place.enter(key, value)], groups) : groups;
}

/** A schema with no properties of its own is only as much as the schemas that it combines. */
function isWrapper(schema: Place): boolean {
  const { fields } = schema;
  if (schema.has(REFERENCE) || (schema.has(ITEMS) && isObject(fields.items))) return false;
  return !schema.has(PROPERTIES) || !isObject(fields.properties) || Object.keys(fields.properties).length === 0;
}

function wrapped(source: Source, schema: Place): Place[] {
  const members: Place[] = [];
  for (const key in schema.fields) {
    if (roleOf(key) !== 'base' && roleOf(key) !== 'union') continue;
    const written = schema.entries(key).filter((member) => !isFiller(member));
    const substantial = written.filter((member) => !isEmptyMember(source, member));
    // A union of nothing but such references goes with them.
    for (const member of substantial.length > 0 ? substantial : written) members.push(member);
  }
  if (!schema.has(OTHER_KEYS | ITEMS)) return members;
  const values = schema.child('additionalProperties');
  return [
    ...members,
    ...schema.entries('patternProperties'),
    ...schema.entries('prefixItems'),
    ...(values && Object.keys(values.fields).length > 0 ? [values] : []),
  ];
}
