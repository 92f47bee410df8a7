// How the surface spells the parts of a description. Lock files hold these lines, so a change here is a new lock format.
import { isCollection, isObject, valueText } from '../../openapi/json.js';
import { keywordOf, roleOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { isProperty } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { tagName } from '../../openapi/tag-index.js';
import { ANY_METHOD } from '../../openapi/types.js';

const ODD = /^$|^->$|[\s"\p{C}]/u;
const ODD_IN_PROPERTY = /^$|[\s"\p{C}.[\]*]/u;
const LIKE_JSON = /^(true$|false$|null$|[-\d[{])/;

/** A name as it is, or in quotes where it could be misread. Either way it is one line, with nothing invisible in it. */
export function quoted(name: unknown, odd = ODD): string {
  const text = valueText(name);
  return odd.test(text) ? visible(JSON.stringify(text)) : text;
}

function visible(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/(?! )[\s\p{Cc}\p{Cf}]/gu, (char) => char.split('').map(escaped).join(''));
}

export function valueLabel(value: unknown): string {
  if (typeof value === 'string') return quoted(value, LIKE_JSON.test(value) ? /^/ : ODD);
  const inOrder = (_: string, inner: unknown): unknown =>
    isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1))) : inner;
  return isCollection(value) ? visible(JSON.stringify(value, inOrder)) : quoted(value);
}

export const propertyStep = (name: unknown): string => `.${quoted(name, ODD_IN_PROPERTY)}`;

export function routeLabel({ key, parent }: Place): string {
  return parent?.type.name === 'webhooks' ? `webhook ${quoted(key)}` : quoted(key);
}

export const methodLabel = (key: unknown): string => (key === ANY_METHOD ? 'ANY' : quoted(String(key).toUpperCase()));

/** `Order.items[]`, `GET /orders 200`, `parameter Limit`. Nothing in it depends on the order of keys or of members. */
export function labelOf(source: Source, place: Place): string {
  const { parent, type, key } = place;
  if (!parent) return '';
  if (place.isTopLevel) return type.name === 'schema' ? quoted(key) : `${type.name} ${quoted(key)}`;
  const item = type.name === 'operation' ? parent.closest((above) => above.type.name === 'pathItem') : undefined;
  if (item?.depth === 2) return `${methodLabel(key)} ${routeLabel(item)}`;
  return joined(labelOf(source, parent), stepTo(source, place));
}

/** A label may end in a space, which sets a schema's first step apart: `application/json .id`. */
export function joined(label: string, step: string): string {
  if (label === '') return step.trimStart();
  return step[0] === ' ' && label.endsWith(' ') ? label + step.slice(1) : label + step;
}

/** What a part adds to the label of its parent. */
export function stepTo(source: Source, place: Place): string {
  const { type, key, fields, value, parent } = place;
  if (!parent) return '';
  if (parent.type.opaque || type.opaque) return ` ${quoted(key)}`;
  if (isProperty(place)) return propertyStep(key);
  switch (type.name) {
    case 'schema':
      return schemaStep(place, parent);
    case 'parameter': {
      const { in: location = 'parameter', name = fields.$ref } = source.deref(place).fields;
      if (location === 'body') return ' body';
      if (location === 'path') return ` {${quoted(name)}}`;
      return location === 'query' ? ` ?${quoted(name)}` : ` ${quoted(location)} ${quoted(name)}`;
    }
    case 'mediaType':
      return typeof key === 'number' ? ` ${parent.key} ${quoted(value)}` : ` ${quoted(key)}`;
    case 'requestBody':
      return ' body';
    case 'response':
    case 'pathItem':
      return ` ${quoted(key)}`;
    case 'operation':
      return ` ${methodLabel(key)}`;
    case 'header':
    case 'callback':
      return ` ${type.name} ${quoted(key)}`;
    case 'encoding':
      return ` ${propertyStep(key)}`;
    case 'server':
      return ` server ${quoted(fields.url)}`;
    case 'serverVariable':
      return ` {${quoted(key)}}`;
    case 'tag':
      return ` tag ${quoted(tagName(place))}`;
    default:
      return '';
  }
}

/** Members, conditions and the like describe their owner's value, and add nothing. */
function schemaStep({ key, isComponent }: Place, parent: Place): string {
  if (isComponent) return ` $defs ${quoted(key)}`;
  if (key === 'schema' && parent.type.shape === 'object') return ' ';
  if (key === 'itemSchema') return ' []';
  if (parent.type.name === 'tuple') return `[${key}]`;
  if (parent.type.shape === 'map') return keywordOf(parent.key) === 'patternProperties' ? `.*${quoted(key, /^/)}` : '';
  const role = roleOf(key);
  if (role === 'item') return '[]';
  return role === 'otherKeys' || role === 'keyNames' ? '.*' : '';
}
