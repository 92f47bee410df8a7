// What people call the parts of a description: `GET /orders ?debug`, `Order.status = legacy`.
import { isCollection, valueText } from '../openapi/json.js';
import { keywordIn, keywordOf, spellingsOf } from '../openapi/json-schema/keywords.js';
import { parameterLabel } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import { isBase, isProperty } from '../openapi/schemas.js';
import type { Source } from '../openapi/source.js';
import { tagName } from '../openapi/tag-index.js';

/** Steps that say nothing that the next does not. */
const SILENT = new Set<unknown>([
  ...spellingsOf('definitions', 'properties', 'enum', 'allOf'),
  'components',
  'schemas',
  'paths',
  'webhooks',
  'x-ms-paths',
  'parameters',
  'responses',
  'content',
  'schema',
  'additionalOperations',
  'x-oai-additionalOperations',
  'value',
  'tags',
  'servers',
]);

export function nameOf(source: Source, place: Place): string {
  const { parent, type, key, value, fields } = place;
  if (!parent) return '';
  if (type.name === 'operation') return `${String(key).toUpperCase()} ${nameOf(source, parent)}`;
  const above = nameOf(source, parent);
  const after = (text: string): string => (above ? `${above} ${text}` : text);
  if (type.name === 'parameter') return after(parameterLabel(source, place));
  if (type.name === 'tag') return after(tagName(place));
  if (type.name === 'server') return after(valueText(fields.url));
  if (isProperty(place) || (parent.type.opaque && typeof key === 'string')) return `${above}.${key}`;
  if (keywordOf(parent.key) === 'required' && parent.parent)
    return `${nameOf(source, parent.parent)}.${valueText(value)}`;
  if (keywordOf(parent.key) === 'enum' && !isCollection(value)) return `${above} = ${valueText(value)}`;
  if (typeof key !== 'number') {
    if (keywordOf(key) === 'items') return `${above}[]`;
    return SILENT.has(key) && parent.type.shape === 'object' && isCollection(value)
      ? above
      : after(key === 'requestBody' ? 'body' : key);
  }
  const target = source.target(place);
  if (target) return after(isBase(place) ? `base ${nameOf(source, target)}` : nameOf(source, target));
  if (!isCollection(value)) return after(valueText(value));
  const label = fields.title ?? fields.name ?? keywordIn(fields, 'const') ?? fields.lang;
  if (isBase(place)) return above;
  if (type.name === 'securityRequirement') return after(Object.keys(fields).join(' + '));
  return label === undefined ? `${above}[${key}]` : after(valueText(label));
}
