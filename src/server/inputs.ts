// What is looked up anew for every request.
import { DocumentIndex } from '../openapi/document-index.js';
import { remember } from '../openapi/json.js';
import { flagsOn, overrideFlags } from '../rules/reader.js';
import { FEATURES_SCHEMA, READER_RULES_SCHEMA } from '../rules/schema.js';
import { validate } from '../rules/validate.js';
import type { GivenViewer } from './auth/authenticator.js';
import { report, type AppUser, type Incoming } from './exchange.js';
import type { DocsOptions, ReaderRules, SharedOptions } from './options.js';
import { REMOTE, type Remote } from './remote.js';

/** The handlers and guards of one document object share its index. */
let indexes = new WeakMap<object, DocumentIndex>();

/**
 * Gives what `derive` makes of the current document, and calls it once for each document object.
 *
 * @param waits Whether a request that starts the revalidation of a remote document waits for its end.
 */
export function currentDocument<T>(
  { document, onError }: SharedOptions,
  derive: (index: DocumentIndex) => T,
  waits = true,
): (incoming: Incoming) => T | Promise<T> {
  // A document may have been edited since an earlier handler read it, and a new handler must see that.
  indexes = new WeakMap();
  const derived = new WeakMap<object, T>();
  const make = (current: object): T => derive(remember(indexes, current, () => new DocumentIndex(current)));
  if (typeof document !== 'function') return () => remember(derived, document, make);
  const remote = (document as { [REMOTE]?: Remote })[REMOTE];
  return async (incoming) => {
    const current: object = await (remote ? remote((error) => report(error, incoming, onError), waits) : document());
    return remember(derived, current, make);
  };
}

/** Gives the flags that are on, in lower case: the `features` option laid over the `features` rule. */
export function currentFlags({
  features = [],
  rules,
}: SharedOptions): (incoming: Incoming, viewer: GivenViewer | null) => Set<string> | Promise<Set<string>> {
  const base = flagsOn(rules?.features);
  if (typeof features !== 'function') {
    const fixed = overrideFlags(base, features);
    return () => fixed;
  }
  return async (incoming, viewer) => {
    const flags = await features(incoming.request(), viewer as AppUser | null, incoming.context);
    validate(flags, FEATURES_SCHEMA, 'rules', '/features');
    return overrideFlags(base, flags);
  };
}

export async function readerRules(
  { rulesFor }: DocsOptions,
  incoming: Incoming,
  viewer: GivenViewer | null,
): Promise<ReaderRules | undefined> {
  if (!rulesFor) return undefined;
  const rules = (await rulesFor(viewer as AppUser | null, incoming.request(), incoming.context)) ?? {};
  validate(rules, READER_RULES_SCHEMA, 'rules', '/rulesFor');
  // The caller may go on to edit its list, while a view is yet to be made from it.
  const { audiences, ...others } = rules as ReaderRules;
  return { ...others, audiences: audiences?.slice() };
}
