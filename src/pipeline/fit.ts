// A rough test of whether a value belongs to a schema: enough to tell the members of a union apart, and no validator.
import { asList, isObject, valueText, type JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { basesOf, closure, propertyOf } from '../openapi/schemas.js';
import type { Source } from '../openapi/source.js';

/** 0: it cannot be. 1: nothing speaks against it. 2: and the schema knows some of its keys, or lists it. */
export function fitOf(source: Source, schema: Place, value: unknown): 0 | 1 | 2 {
  if (value === undefined) return 0;
  let knows = false;
  for (const part of closure([schema], (one) => basesOf(source, one))) {
    const { fields } = part;
    if (!hasType(fields, value) || !isListed(fields, value)) return 0;
    knows ||= fields.enum !== undefined || fields.const !== undefined;
    if (!isObject(value)) continue;
    if (Array.isArray(fields.required) && fields.required.some((name) => !Object.hasOwn(value, String(name)))) return 0;
    for (const name in value) {
      const property = propertyOf(part, name);
      if (property && !isListed(source.deref(property).fields, value[name])) return 0;
      knows ||= property !== undefined;
    }
  }
  return knows ? 2 : 1;
}

function hasType({ type, nullable, properties, items }: JsonObject, value: unknown): boolean {
  const types = asList(type ?? (properties ? 'object' : items ? 'array' : undefined));
  if (types.length === 0 || (value === null && nullable)) return true;
  if (value === null || Array.isArray(value)) return types.includes(value === null ? 'null' : 'array');
  if (typeof value === 'number' || value instanceof Number)
    return types.includes('number') || types.includes('integer');
  return types.includes(value instanceof Date ? 'string' : typeof value);
}

function isListed(fields: JsonObject, value: unknown): boolean {
  const allowed = fields.const === undefined ? fields.enum : [fields.const];
  if (!Array.isArray(allowed) || value === null) return true;
  const text = valueText(value);
  return allowed.some((one) => valueText(one) === text);
}
