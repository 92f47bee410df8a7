// Most schemas are plain: no reference, no extension, nothing that rules could act on. An example needs no look beside them.
import { LIMITS } from '../limits.js';
import { isExtensionKey, type JsonObject } from './json.js';

/** True when a schema holds only scalars, lists of scalars, and `properties` and `items` that are plain in turn. */
export function isPlainSchema(schema: unknown, depth: number): boolean {
  if (typeof schema !== 'object' || schema === null) return true;
  if (depth >= LIMITS.depth - 2 || Array.isArray(schema)) return false;
  for (const key in schema) {
    const value = (schema as JsonObject)[key];
    if (key.charCodeAt(0) === 36 || key === 'discriminator' || isExtensionKey(key)) return false;
    if (typeof value !== 'object' || value === null) continue;
    const plain =
      key === 'items'
        ? isPlainSchema(value, depth + 1)
        : key === 'properties'
          ? arePlain(value, depth + 2)
          : areScalars(value);
    if (!plain) return false;
  }
  return true;
}

function arePlain(properties: object, depth: number): boolean {
  for (const name in properties) {
    if (name === '$ref' || !isPlainSchema((properties as JsonObject)[name], depth)) return false;
  }
  return true;
}

function areScalars(list: object): boolean {
  if (!Array.isArray(list)) return false;
  for (const item of list) if (typeof item === 'object' && item !== null) return false;
  return true;
}

/** True when a `$ref` or a discriminator stands anywhere in a value. */
export function holdsReference(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const isEdge = (key: string): boolean => key === '$ref' || key === '$dynamicRef' || key === 'discriminator';
  return (
    depth >= LIMITS.depth ||
    Object.entries(value).some(([key, inner]) => isEdge(key) || holdsReference(inner, depth + 1))
  );
}
