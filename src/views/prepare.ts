import { DocumentIndex } from '../openapi/document-index.js';
import { RULES_SCHEMA } from '../rules/schema.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import { explainIndex, filterIndex, placingFaults, splitChecked, type Explanation } from './checked.js';
import { keyMaker } from './keys.js';
import type { SplitDocument } from './split.js';

/** A description that has been read once. Its methods give what the functions of the same names do. */
export interface Prepared<T> {
  /** Returns the document that a reader may see. It throws as {@link filter} does. */
  filter(rules?: Rules): T;
  /** Also returns what was removed, and the warnings. It throws as {@link explain} does. */
  explain(rules?: Rules): Explanation<T>;
  /** Returns one document for each group, version, tag or audience. It throws as {@link split} does. */
  split(options: SplitOptions, rules?: Rules): SplitDocument<T>[];
  /**
   * A key for a cache of this object's views. Equal keys mean equal views, and readers whom nothing in the description
   * tells apart get equal keys. A function in the rules counts by its identity, and must be pure.
   */
  keyFor(rules?: Rules): string;
}

/**
 * For many views of one description: what has been read of it is kept, and the views are not. The description must not
 * be edited afterwards.
 *
 * @throws {@link SieveError} if the document is no OpenAPI description.
 * @example
 * const api = prepare(document);
 * const [partner, admin] = [api.filter({ audiences: ['partner'] }), api.filter({ viewer: { roles: ['admin'] } })];
 */
export function prepare<T extends object>(document: T): Prepared<T> {
  const index = placingFaults(document, () => new DocumentIndex(document));
  const keyOf = keyMaker(index);
  return {
    filter: (rules = {}) => placingFaults(document, () => filterIndex(index, rules)),
    explain: (rules = {}) => placingFaults(document, () => explainIndex(index, rules)),
    split: (options, rules = {}) => placingFaults(document, () => splitChecked(index, options, rules)),
    keyFor(rules = {}) {
      validate(rules, RULES_SCHEMA, 'rules');
      return keyOf(rules);
    },
  };
}
