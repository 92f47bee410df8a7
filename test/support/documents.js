// Small documents for given/want tables.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';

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
