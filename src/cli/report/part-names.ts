// What people call the parts of a description: `GET /orders ?debug`, `Order.status = legacy`.
import { isCollection, valueText } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { isProperty } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { tagName } from '../../openapi/tag-index.js';
import { parameterLabel } from '../../openapi/operations.js';

/** Steps that say nothing that the next does not. */
const SILENT = new Set<unknown>([
  'components',
  'definitions',
  'schemas',
  'paths',
  'webhooks',
  'x-ms-paths',
  'properties',
  'parameters',
  'responses',
  'content',
  'schema',
  'additionalOperations',
  'x-oai-additionalOperations',
  'enum',
  'allOf',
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
  if (parent.key === 'required' && parent.parent) return `${nameOf(source, parent.parent)}.${valueText(value)}`;
  if (parent.key === 'enum' && !isCollection(value)) return `${above} = ${valueText(value)}`;
  if (typeof key !== 'number') {
    if (key === 'items') return `${above}[]`;
    return SILENT.has(key) && parent.type.shape === 'object' && isCollection(value)
      ? above
      : after(key === 'requestBody' ? 'body' : key);
  }
  const target = source.target(place);
  if (target) return after(parent.key === 'allOf' ? `base ${nameOf(source, target)}` : nameOf(source, target));
  if (!isCollection(value)) return after(valueText(value));
  const label = fields.title ?? fields.name ?? fields.const ?? fields.lang;
  if (parent.key === 'allOf') return above;
  if (type.name === 'securityRequirement') return after(Object.keys(fields).join(' + '));
  return label === undefined ? `${above}[${key}]` : after(valueText(label));
}
