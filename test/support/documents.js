// Small documents for given/want tables, and a way to filter that checks the promises on every call.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Validator } from '@seriousme/openapi-schema-validator';
import { explain, filter, listOperations, SieveError } from 'openapi-sieve';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { brokenReferences, lookUp } from './oracle.js';

export const VERSIONS = ['2.0', '3.0', '3.1', '3.2'];
export const HIDDEN = { 'x-internal': true };
export const text = { type: 'string' };

export function freeze(value) {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

export const fixturePath = (name) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
export const fixture = (name) => freeze(parse(readFileSync(fixturePath(name), 'utf8')));

export const ref = (name, section = 'schemas') => ({ $ref: `#/components/${section}/${name}` });
export const object = (properties, more) => ({ type: 'object', properties, ...more });
export const json = (schema, more) => ({ content: { 'application/json': { schema, ...more } } });
export const ok = (schema, more) => ({ 200: { description: 'OK', ...(schema && json(schema, more)) } });
export const op = (operationId, more) => ({ operationId, responses: ok(), ...more });
export const query = (name, more) => ({ name, in: 'query', schema: text, ...more });

export const api = (paths, more) => ({ openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths, ...more });
export const swagger = (paths, more) => ({ swagger: '2.0', info: { title: 'Test', version: '1' }, paths, ...more });

/** A document whose one operation returns the first of these schemas. */
export const withSchemas = (schemas, mediaType, components) =>
  api(
    { '/a': { get: op('a', { responses: ok(ref(Object.keys(schemas)[0]), mediaType) }) } },
    { components: { schemas, ...components } },
  );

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
