// What is looked up anew for every request.
import { dialectOf } from '../openapi/dialect.js';
import { flagsOn, overrideFlags } from '../rules/reader.js';
import { FEATURES_SCHEMA } from '../rules/schema.js';
import type { Viewer } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import type { Incoming } from './exchange.js';
import type { SharedOptions } from './options.js';

/** Gives what `prepare` makes of the current document, and calls it once for each document object. */
export function currentDocument<T>(
  { document }: SharedOptions,
  prepare: (document: object) => T,
): () => T | Promise<T> {
  const prepared = new WeakMap<object, T>();
  const lookUp = (current: object): T => {
    let result = prepared.get(current);
    if (result === undefined) {
      dialectOf(current);
      prepared.set(current, (result = prepare(current)));
    }
    return result;
  };
  return typeof document === 'function' ? async () => lookUp((await document()) as object) : () => lookUp(document);
}

/** Gives the flags that are on, in lower case: the `features` option laid over the `features` rule. */
export function currentFlags({
  features = [],
  rules,
}: SharedOptions): (incoming: Incoming, viewer: Viewer | null) => Set<string> | Promise<Set<string>> {
  const base = flagsOn(rules?.features);
  if (typeof features !== 'function') {
    const fixed = overrideFlags(base, features);
    return () => fixed;
  }
  return async (incoming, viewer) => {
    const flags = await features(incoming.request(), viewer);
    validate(flags, FEATURES_SCHEMA, 'rules', '/features');
    return overrideFlags(base, flags);
  };
}
