// Quick looks at plain values, by which the reader of a unit leaves most of them alone.
import { LIMITS } from '../limits.js';
import { isExtensionKey, isObject, type JsonObject } from './json.js';
import { BASES, BRANCHES, CONDITION, KEY_NAMES, REFERENCE, SAMPLE, traitOf, traitsOf, UNION } from './traits.js';

/** The usual keywords of a schema that has no subschema. */
const LEAF_KEYWORDS = new Set([
  ...['type', 'format', 'title', 'nullable', 'example', 'default', 'readOnly', 'writeOnly', 'deprecated'],
  ...['minimum', 'maximum', 'minLength', 'maxLength', 'pattern', 'uniqueItems'],
]);

/** Two properties in three are like `{ type: string, example: a }`. They hold no site. */
export function isLeaf(schema: object): boolean {
  for (const key in schema) {
    const value = (schema as JsonObject)[key];
    if (typeof value === 'object') {
      if (key !== 'enum' || !Array.isArray(value) || holdsKeywords(value, false, 0)) return false;
    } else if (key === 'description') {
      if (typeof value !== 'string' || value.includes('--')) return false;
    } else if (key !== 'type' && !LEAF_KEYWORDS.has(key)) {
      return false;
    }
  }
  return true;
}

/** Whether a schema has subschemas for its own value or its keys, or anything beside a `$ref`. */
export function combines(fields: JsonObject, traits: number): boolean {
  if (traits & (BASES | BRANCHES | CONDITION | KEY_NAMES)) return true;
  if (traits & REFERENCE) for (const key in fields) if (key !== '$ref') return true;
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

/** Most examples and extensions hold no `$ref`, pointer or marker, and are no unit. */
export function holdsKeywords(value: object, isExtension: boolean, depth: number): boolean {
  if (depth >= LIMITS.depth) return true;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const item: unknown = value[i];
      if (typeof item !== 'object') {
        if (isExtension && isPointer(item)) return true;
      } else if (item !== null && holdsKeywords(item, isExtension, depth + 1)) return true;
    }
    return false;
  }
  for (const key in value) {
    const inner = (value as JsonObject)[key];
    if (typeof inner === 'object' && inner !== null && holdsKeywords(inner, isExtension, depth + 1)) return true;
    if (key === '$ref' && typeof inner === 'string') return true;
    if (!isExtension) continue;
    if (isExtensionKey(key) || (typeof inner === 'string' && (isPointer(inner) || mayHoldPassage(key, inner))))
      return true;
  }
  return false;
}

function isPointer(value: unknown): boolean {
  return typeof value === 'string' && value.startsWith('#/');
}

/** True for a `description` or a `summary` with the start of a comment in it: HTML's, or protobuf's. */
export function mayHoldPassage(key: string, text: unknown): text is string {
  if ((key !== 'description' && key !== 'summary') || typeof text !== 'string') return false;
  return text.includes('--') && (text.includes('<!--') || text.includes('(--'));
}
