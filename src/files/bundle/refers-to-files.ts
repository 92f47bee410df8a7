import { isObject, type JsonObject } from '../../openapi/json.js';
import { isExternal } from '../../openapi/source.js';

/** Tells a file from a component's name, in a discriminator's mapping. */
export const FILE_NAME = /\.(json|ya?ml)(#|$)|\//i;

/** Whether anything in a value can lead to another file. */
export function refersToFiles(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value)) return value.some(refersToFiles);
  for (const key in value) {
    const inner = (value as JsonObject)[key];
    if (typeof inner === 'string') {
      if ((key === '$ref' || key === 'operationRef' || key === 'defaultMapping') && isExternal(inner)) return true;
    } else if (
      key === 'mapping' &&
      isObject(inner) &&
      Object.values(inner).some((to) => isExternal(String(to)) && FILE_NAME.test(String(to)))
    ) {
      return true;
    } else if (refersToFiles(inner)) {
      return true;
    }
  }
  return false;
}
