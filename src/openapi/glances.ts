// Quick looks at plain values, by which the reader of a unit leaves most of them alone.
import { LIMITS } from '../limits.js';
import { isExtensionKey, isObject, type JsonObject } from './json.js';
import { keywordOf } from './json-schema/keywords.js';
import { BASES, BRANCHES, CONDITION, KEY_NAMES, REFERENCE, SAMPLE, traitOf, traitsOf, UNION } from './traits.js';

/** Whether a schema has subschemas for its own value or its keys, or anything beside a `$ref`. */
export function combines(fields: JsonObject, traits: number): boolean {
  if (traits & (BASES | BRANCHES | CONDITION | KEY_NAMES)) return true;
  if (traits & REFERENCE) for (const key in fields) if (keywordOf(key) !== '$ref') return true;
  return false;
}

/**
 * True for a schema that says nothing about properties, and has one `$ref` among subschemas that say nothing either:
 * `{ anyOf: [{ $ref }, { type: 'null' }] }`. Its values lose what its target loses, and nothing else.
 */
export function onlyWraps(fields: JsonObject, traits: number): boolean {
  if (traits & ~(REFERENCE | BASES | UNION | SAMPLE)) return false;
  let references = traits & REFERENCE ? 1 : 0;
  for (const key in fields) {
    const members = fields[key];
    if (!Array.isArray(members) || key === 'type') continue;
    // Any other list may name properties, as `x-propertyOrder` does.
    if (!(traitOf(key) & (BASES | UNION))) return false;
    for (const member of members) {
      const memberTraits = isObject(member) ? traitsOf(member) : 0;
      if (memberTraits === REFERENCE) references++;
      else if (memberTraits !== 0) return false;
    }
  }
  return references <= 1;
}

/** True for a key that starts with x or X, a space, a control character, or one beyond ASCII. */
export function mayBeMarker(key: string): boolean {
  const first = key.charCodeAt(0);
  return (first | 32) === 120 || first < 33 || first > 126;
}

/** Most examples hold no `$ref`, and are no unit. */
export function holdsReference(data: object, depth: number): boolean {
  if (depth >= LIMITS.depth || typeof (data as JsonObject).$ref === 'string') return true;
  const values: unknown[] = Array.isArray(data) ? data : Object.values(data);
  for (let i = 0; i < values.length; i++) {
    const inner = values[i];
    if (typeof inner === 'object' && inner !== null && holdsReference(inner, depth + 1)) return true;
  }
  return false;
}

/** Nor are most extensions, which hold no `$ref`, pointer, marker or marked passage. */
export function holdsKeywords(extension: object, depth: number): boolean {
  if (depth >= LIMITS.depth) return true;
  for (const key in extension) {
    const inner = (extension as JsonObject)[key];
    if (isExtensionKey(key)) return true;
    if (typeof inner === 'string') {
      if (key === '$ref' || inner.startsWith('#/') || mayHoldPassage(key, inner)) return true;
    } else if (typeof inner === 'object' && inner !== null && holdsKeywords(inner, depth + 1)) {
      return true;
    }
  }
  return false;
}

/** True for a `description` or a `summary` with the start of a comment in it: HTML's, or protobuf's. */
export function mayHoldPassage(key: string, text: unknown): text is string {
  if ((key !== 'description' && key !== 'summary') || typeof text !== 'string') return false;
  return text.includes('--') && (text.includes('<!--') || text.includes('(--'));
}
