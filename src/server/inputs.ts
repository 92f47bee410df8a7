// What is looked up anew for every request.
import { DocumentIndex } from '../openapi/document-index.js';
import { remember } from '../openapi/json.js';
import { flagsOn, overrideFlags } from '../rules/reader.js';
import { FEATURES_SCHEMA } from '../rules/schema.js';
import type { Viewer } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import type { Incoming } from './exchange.js';
import type { SharedOptions } from './options.js';

/** The handlers and guards of one document object share its index. */
let indexes = new WeakMap<object, DocumentIndex>();

/** Gives what `derive` makes of the current document, and calls it once for each document object. */
export function currentDocument<T>({ document }: SharedOptions, derive: (index: DocumentIndex) => T): () => Promise<T> {
  // A document may have been edited since an earlier handler read it, and a new handler must see that.
  indexes = new WeakMap();
  const derived = new WeakMap<object, T>();
  const make = (current: object): T => derive(remember(indexes, current, () => new DocumentIndex(current)));
  return async () => {
    const current: object = typeof document === 'function' ? await document() : document;
    return remember(derived, current, make);
  };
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
