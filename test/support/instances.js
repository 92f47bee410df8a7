// Builds a value from what a schema declares, hidden parts included. Where its keywords agree, the value is valid.
import { lookUp } from './oracle.js';

const MAX_DEPTH = 5;
const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** A function that picks from lists, in an order that the seed fixes. */
export function picker(seed) {
  let state = Math.abs(seed) % 2147483646 || 1;
  return (list) => {
    state = (state * 48271) % 2147483647;
    return list[Math.floor(state / 7) % list.length];
  };
}

export function instanceOf(document, schema, pick, depth = 0) {
  if (!isMap(schema) || depth > MAX_DEPTH) return undefined;
  const inner = (subschema) => instanceOf(document, subschema, pick, depth + 1);
  if (schema.const !== undefined) return schema.const;
  if (schema.enum) return pick(schema.enum);
  if (schema.type === 'string') return 'text';
  if (schema.type === 'array') {
    const items = [...(schema.prefixItems ?? []), schema.items, schema.items, schema.unevaluatedItems, schema.contains];
    const values = items.filter(isMap).map(inner);
    return values.includes(undefined) ? [] : values;
  }
  const reference = schema.$ref ?? schema.$dynamicRef;
  const union = schema.oneOf ?? schema.anyOf ?? schema['x-oneOf'] ?? schema['x-anyOf'];
  const members = [reference && lookUp(document, reference), ...(schema.allOf ?? []), union && pick(union)];
  const parts = members.filter(isMap).map(inner);
  if (schema.type !== 'object' && !schema.properties && !parts.every(isMap)) return parts.at(-1);
  const declared = { ...schema.properties, z1: schema.patternProperties?.['^z'] ?? schema.additionalProperties };
  const own = Object.entries(declared).map(([name, subschema]) => [name, inner(subschema)]);
  return Object.assign({}, ...parts.filter(isMap), Object.fromEntries(own.filter(([, value]) => value !== undefined)));
}
