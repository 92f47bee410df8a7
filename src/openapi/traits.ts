// Which kinds of keyword an object has, as bits. Documents hold thousands of object shapes, and on those, asking for
// each keyword in turn is far slower than one loop over the keys.
import { isExtensionKey, type JsonObject } from './json.js';

export const REFERENCE = 1;
export const EXTENSION = 2;
export const BASES = 4;
export const BRANCHES = 8;
export const CONDITION = 16;
export const ITEMS = 32;
export const PROPERTIES = 64;
/** Schemas for the keys or items that are not listed by name. */
export const REST = 128;
export const ENUM = 256;
export const SAMPLE = 512;
export const DISCRIMINATOR = 1024;
export const IDENTITY = 2048;
export const DYNAMIC = 4096;

const BY_KEY = new Map(
  Object.entries({
    [REFERENCE]: ['$ref'],
    [BASES]: ['allOf'],
    [BRANCHES]: ['oneOf', 'anyOf', 'x-oneOf', 'x-anyOf', 'then', 'else', 'dependentSchemas', 'dependencies'],
    [CONDITION]: ['not', 'if'],
    [ITEMS]: ['items'],
    [PROPERTIES]: ['properties'],
    [REST]: [
      'additionalProperties',
      'patternProperties',
      'unevaluatedProperties',
      'propertyNames',
      'prefixItems',
      'contains',
      'contentSchema',
    ],
    [ENUM]: ['enum'],
    [SAMPLE]: ['example', 'examples', 'x-example', 'x-examples', 'default', 'const'],
    [DISCRIMINATOR]: ['discriminator'],
    [IDENTITY]: ['$id'],
  }).flatMap(([trait, keys]) => keys.map((key) => [key, Number(trait)] as const)),
);

BY_KEY.set('$dynamicRef', REFERENCE | DYNAMIC);

export function traitOf(key: string): number {
  return BY_KEY.get(key) ?? 0;
}

export function traitsOf(fields: JsonObject): number {
  let traits = 0;
  for (const key in fields) traits |= traitOf(key) | (isExtensionKey(key) ? EXTENSION : 0);
  return traits;
}
