import type { Warning } from '../errors.js';
import { routesOf, summarize, type OperationSummary } from '../openapi/operations.js';
import { Source } from '../openapi/source.js';
import { RULES_SCHEMA } from '../rules/schema.js';
import type { Rules } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import type { Removal } from './report.js';
import { sieve } from './sieve.js';

/** What {@link explain} returns. */
export interface Explanation<T> {
  document: T;
  removed: Removal[];
  warnings: Warning[];
}

/**
 * The document that a reader may see. The input is never written to; the output may share untouched parts with it.
 *
 * @example
 * const partner = filter(document, { audiences: ['partner'], exclude: ['/admin/**'] });
 */
export function filter<T extends object>(document: T, rules: Rules = {}): T {
  validate(rules, RULES_SCHEMA, 'rules');
  return sieve(document, rules, { report: false }).document as T;
}

/**
 * {@link filter}, with an account of every removal and the warnings.
 *
 * @example
 * const { document, removed, warnings } = explain(input, { version: 'v1' });
 */
export function explain<T extends object>(document: T, rules: Rules = {}): Explanation<T> {
  validate(rules, RULES_SCHEMA, 'rules');
  const { document: output, report } = sieve(document, rules, { report: true });
  return { document: output as T, removed: report.removals(), warnings: report.warnings() };
}

/**
 * The operations of a document's paths and webhooks, in its order: all that selectors can match.
 *
 * @example
 * expect(listOperations(filter(document)).map(({ operationId }) => operationId)).not.toContain('purgeCache');
 */
export function listOperations(document: object): OperationSummary[] {
  return routesOf(new Source(document)).flatMap(({ operations }) => operations.map(summarize));
}
