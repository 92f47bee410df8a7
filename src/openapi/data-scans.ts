// Looks into examples, extensions and texts, to tell the few that filtering has to know from the many that it need not.
import { LIMITS } from '../limits.js';
import { isExtensionKey, type JsonObject } from './json.js';

/** Whether an example holds a `$ref`. */
export function holdsReference(data: object, depth: number): boolean {
  if (depth >= LIMITS.depth || typeof (data as JsonObject).$ref === 'string') return true;
  const values: unknown[] = Array.isArray(data) ? data : Object.values(data);
  return values.some((inner) => typeof inner === 'object' && inner !== null && holdsReference(inner, depth + 1));
}

/** Whether an extension holds a `$ref`, a pointer, a marker or a marked passage. */
export function holdsKeywords(extension: object, depth: number): boolean {
  if (depth >= LIMITS.depth) return true;
  for (const key in extension) {
    const inner = (extension as JsonObject)[key];
    if (isExtensionKey(key)) return true;
    if (typeof inner === 'string') {
      if (key === '$ref' || inner.startsWith('#/') || mayHoldPassage(inner)) return true;
    } else if (typeof inner === 'object' && inner !== null && holdsKeywords(inner, depth + 1)) {
      return true;
    }
  }
  return false;
}

/** True for a string with a piece of a comment in it: HTML's, or protobuf's. */
export function mayHoldPassage(text: unknown): text is string {
  if (typeof text !== 'string' || !text.includes('--')) return false;
  return text.includes('<!--') || text.includes('(--') || text.includes('--)');
}
