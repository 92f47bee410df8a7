// Ways to look at a result, and a way to filter that checks the promises on every call.
import { Validator } from '@seriousme/openapi-schema-validator';
import { explain, filter, listOperations, SieveError } from 'openapi-sieve';
import { expect } from 'vitest';
import { freeze } from './documents.js';
import { brokenReferences, lookUp } from './oracle.js';

export const ids = (document) =>
  listOperations(document).map(({ operationId, method, path }) => operationId ?? `${method} ${path}`);
export const codes = ({ warnings }) => warnings.map(({ code }) => code);
export const mediaTypeOf = (document) => document.paths['/a'].get.responses[200].content['application/json'];

const validator = new Validator();
export const validate = (document) =>
  validator.validate(structuredClone(document)).catch((error) => ({ valid: false, errors: error.message }));

/** `explain`, with the checks that hold for any document and any rules. */
export async function sift(input, rules) {
  freeze(input);
  const result = explain(input, freeze(rules));
  expect(JSON.stringify(filter(input, rules))).toBe(JSON.stringify(result.document));
  const wereBroken = brokenReferences(input);
  expect(brokenReferences(result.document).filter((one) => !wereBroken.includes(one))).toEqual([]);
  for (const { pointer, cause } of result.removed) {
    for (const one of [pointer, cause ?? ''])
      expect(lookUp(input, one.replaceAll('%', '%25')), one).not.toBeUndefined();
  }
  if ((await validate(input)).valid) expect(await validate(result.document)).toEqual({ valid: true });
  return result;
}

export const sifted = async (input, rules) => (await sift(input, rules)).document;

/** The SieveError that some work throws or rejects with. */
export async function failure(work) {
  const error = await Promise.resolve()
    .then(work)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(SieveError);
  return error;
}
