// What a part cannot do without. This table is the whole of how hiding spreads upwards.
import { asList, isObject } from './json.js';
import { keywordIn, roleOf } from './json-schema/keywords.js';
import type { Place } from './place.js';
import { isFiller, propertiesIn, standsForNothing } from './schemas.js';
import type { Source } from './source.js';
import { BASES, ITEMS, OTHER_KEYS, REFERENCE, UNION } from './traits.js';

/** Sets of other parts. When every member of one set is hidden, so is the part that they support. */
export type Supports = (readonly Place[])[];

/** A schema that has none of these traits stands on nothing. */
export const SUPPORTED = REFERENCE | BASES | UNION | ITEMS | OTHER_KEYS;

export function supportsOf(source: Source, place: Place): Supports | undefined {
  const target = source.target(place);
  const supports = [asList(target), ...bySubparts(source, place)].filter((parts) => parts.length > 0);
  return supports.length > 0 ? supports : undefined;
}

function bySubparts(source: Source, place: Place): Supports {
  const alone = (part: Place | undefined): Place[] => (isObject(part?.value) ? [part] : []);
  switch (place.type.name) {
    case 'schema':
      return [place.has(ITEMS) ? alone(place.keyword('items')) : [], isWrapper(place) ? wrapped(source, place) : []];
    case 'parameter':
    case 'header':
      return [alone(place.child('schema')), alone(place.keyword('items')), place.entries('content')];
    case 'mediaType':
      return [alone(place.child('schema')), alone(place.child('itemSchema'))];
    case 'requestBody':
      return [place.entries('content')];
    case 'callback':
      return [place.children().filter(({ type, value }) => type.name === 'pathItem' && isObject(value))];
    case 'securityRequirement':
      return Object.keys(place.fields).map((name) => asList(source.resolveName(name, 'securityScheme', place)));
    default:
      return [];
  }
}

/** The `items` of a schema that stands on nothing else. Components are left out, since they may form a circle. */
export function itemsOfInlineList(schema: Place): Place | undefined {
  const isList = (schema.traits & SUPPORTED) === ITEMS && !schema.isComponent;
  const items = isList ? keywordIn(schema.fields, 'items') : undefined;
  return isObject(items) ? schema.keyword('items') : undefined;
}

/** True for a member that describes no value of its own, wherever that is written. */
export function isEmptyMember(source: Source, member: Place): boolean {
  return isFiller(member) || standsForNothing(member, source.deref(member));
}

/** A schema with no properties of its own is only as much as the schemas that it combines. */
function isWrapper(schema: Place): boolean {
  if (schema.has(REFERENCE) || isObject(schema.keyword('items')?.value)) return false;
  return Object.keys(propertiesIn(schema)).length === 0;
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
  const values = schema.keyword('additionalProperties');
  return [
    ...members,
    ...schema.keywordEntries('patternProperties'),
    ...schema.keywordEntries('prefixItems'),
    ...(values && Object.keys(values.fields).length > 0 ? [values] : []),
  ];
}
