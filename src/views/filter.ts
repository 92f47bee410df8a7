// The main functions. They keep nothing between calls.
import { DocumentIndex } from '../openapi/document-index.js';
import { operationsOf, summarize, type OperationSummary } from '../openapi/operations.js';
import { Source } from '../openapi/source.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { filterIndex, placingFaults, type Explanation } from './checked.js';
import { prepare } from './prepare.js';
import type { SplitDocument } from './split.js';

/**
 * The document that a reader may see. The input is never written to; the output may share untouched parts with it.
 *
 * @throws {@link SieveError} if the document or the rules are invalid, and on any warning under `strict`.
 * @example
 * const partner = filter(document, { audiences: ['partner'], exclude: ['/admin/**'] });
 */
export function filter<T extends object>(document: T, rules: Rules = {}): T {
  // Not through `prepare`, so that a bundle with only this function leaves the others out.
  return placingFaults(document, () => filterIndex(new DocumentIndex(document), rules));
}

/**
 * {@link filter}, with an account of every removal and the warnings.
 *
 * @throws {@link SieveError} if the document or the rules are invalid, and on any warning under `strict`.
 * @example
 * const { document, removed, warnings } = explain(input, { version: 'v1' });
 */
export function explain<T extends object>(document: T, rules: Rules = {}): Explanation<T> {
  return prepare(document).explain(rules);
}

/**
 * One document for each group, version, tag or audience, each swept by itself. One that would have no operation for
 * this reader is left out.
 *
 * @throws {@link SieveError} if the document, the options or the rules are invalid, and on any warning under `strict`.
 * @example
 * for (const { name, document } of split(input, { by: 'version' })) await writeDocument(`${name}.json`, document);
 */
export function split<T extends object>(document: T, options: SplitOptions, rules: Rules = {}): SplitDocument<T>[] {
  return prepare(document).split(options, rules);
}

/**
 * The operations of a document's paths and webhooks, in its order: all that selectors can match.
 *
 * @throws {@link SieveError} if the document is no OpenAPI description.
 * @example
 * expect(listOperations(filter(document)).map(({ operationId }) => operationId)).not.toContain('purgeCache');
 */
export function listOperations(document: object): OperationSummary[] {
  return operationsOf(new Source(document)).map(summarize);
}
