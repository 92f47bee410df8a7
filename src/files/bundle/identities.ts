// `$id` in a file: it gives a schema an address of its own, and changes what the references in it start from.
import { pathToFileURL } from 'node:url';
import { isCollection, isObject, type JsonObject } from '../../openapi/json.js';

export interface Identities {
  /** The keys of each schema with an `$id`, by its address. */
  readonly byAddress: ReadonlyMap<string, readonly string[]>;
  /** The address that the references in a part start from. */
  baseAt(keys: readonly string[]): string;
}

export function identitiesIn(root: unknown, path: string): Identities {
  const byAddress = new Map<string, string[]>();
  const home = pathToFileURL(path).href;
  const enter = (value: unknown, base: string): string =>
    isObject(value) && typeof value.$id === 'string' && !value.$id.startsWith('#') && URL.canParse(value.$id, base)
      ? new URL(value.$id, base).href.replace(/#.*/, '')
      : base;
  const visit = (value: unknown, keys: string[], outer: string): void => {
    if (!isCollection(value)) return;
    const base = enter(value, outer);
    if (base !== outer && !byAddress.has(base)) byAddress.set(base, keys);
    for (const [key, inner] of Object.entries(value)) if (isCollection(inner)) visit(inner, [...keys, key], base);
  };
  visit(root, [], home);
  return {
    byAddress,
    baseAt(keys) {
      let value = root;
      return keys.reduce(
        (base, key) => enter((value = (value as JsonObject | undefined)?.[key]), base),
        enter(root, home),
      );
    },
  };
}
