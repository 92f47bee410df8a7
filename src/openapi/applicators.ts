// Which of a schema's subschemas apply to one key or one item of a value.
import { isObject } from './json.js';
import type { Place } from './place.js';
import { REST } from './traits.js';

/** The schemas for a key that `properties` does not list. */
export function undeclared(schema: Place, name: string): Place[] {
  if (!schema.has(REST)) return [];
  const patterns = schema.entries('patternProperties').filter(({ key }) => matchesPattern(String(key), name));
  if (patterns.length > 0) return patterns;
  const rest = schema.child('additionalProperties') ?? schema.child('unevaluatedProperties');
  return isObject(rest?.value) ? [rest] : [];
}

function matchesPattern(pattern: string, name: string): boolean {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags).test(name);
    } catch {
      // Not valid with these flags. A pattern that we cannot read at all is taken to match.
    }
  }
  return true;
}

export function itemSchemas(schema: Place, index: number): Place[] {
  const items = schema.child('items');
  const tuple = Array.isArray(items?.value) ? items : schema.child('prefixItems');
  const rest =
    (tuple === items ? undefined : items) ?? schema.child('additionalItems') ?? schema.child('unevaluatedItems');
  const item = tuple?.child(index) ?? rest;
  return isObject(item?.value) ? [item] : [];
}
