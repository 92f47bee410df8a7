import type { Warning } from '../errors.js';
import { DocumentIndex } from '../openapi/document-index.js';
import type { Removal } from '../pipeline/check/removals.js';
import { failOnWarnings } from '../pipeline/check/strict.js';
import { RULES_SCHEMA, SPLIT_SCHEMA } from '../rules/schema.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import { splitIndex, type SplitDocument } from './split.js';
import { viewOf } from './view.js';

/** What `explain` returns. */
export interface Explanation<T> {
  /** The filtered document, as `filter` returns it. */
  document: T;
  /** Each part of the input that is not in the output, with the reason. */
  removed: Removal[];
  /** What the author should look at: a mask that matches nothing, a hidden name in a text. */
  warnings: Warning[];
}

/** A description that has been read once. Its methods give what the functions of the same names do. */
export interface Prepared<T> {
  /** Returns the document that a reader may see. It throws as {@link filter} does. */
  filter(rules?: Rules): T;
  /** Also returns what was removed, and the warnings. It throws as {@link explain} does. */
  explain(rules?: Rules): Explanation<T>;
  /** Returns one document for each group, version, tag or audience. It throws as {@link split} does. */
  split(options: SplitOptions, rules?: Rules): SplitDocument<T>[];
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
  const index = new DocumentIndex(document);
  return {
    filter(rules = {}) {
      validate(rules, RULES_SCHEMA, 'rules');
      const view = viewOf(index, rules);
      if (rules.strict) failOnWarnings(view.warnings());
      return view.document as T;
    },
    explain(rules = {}) {
      validate(rules, RULES_SCHEMA, 'rules');
      const view = viewOf(index, rules);
      const warnings = view.warnings();
      if (rules.strict) failOnWarnings(warnings);
      return { document: view.document as T, removed: view.removed(), warnings };
    },
    split(options, rules = {}) {
      validate(options, SPLIT_SCHEMA, 'options');
      validate(rules, RULES_SCHEMA, 'rules');
      const { documents, warnings } = splitIndex(index, options, rules, { warn: rules.strict === true });
      failOnWarnings(warnings);
      return documents.map(({ name, title, document: part }) => ({ name, title, document: part as T }));
    },
  };
}
