import { SieveError } from '../errors.js';
import { isObject, valueText } from './json.js';

export type Dialect = '2.0' | '3.0' | '3.1' | '3.2';

/** Tells which specification a document follows, and refuses whatever is no OpenAPI document. */
export function dialectOf(document: unknown): Dialect {
  if (!isObject(document) || typeof document.then === 'function') {
    throw new SieveError('invalid-document', `Expected an OpenAPI document, but got ${describe(document)}.`);
  }
  const field = document.openapi === undefined ? 'swagger' : 'openapi';
  if (document[field] === undefined) {
    throw new SieveError(
      'invalid-document',
      'This is not an OpenAPI document: it has no "openapi" or "swagger" field. Pass the root of the description.',
    );
  }
  const version = valueText(document[field]);
  if (field === 'swagger' && /^2(\.0){0,2}$/.test(version)) return '2.0';
  const match = field === 'openapi' && /^3(?:\.([012])(?:\.\d+(?:-.+)?)?)?$/.exec(version);
  if (match) return `3.${match[1] ?? 0}` as Dialect;
  throw new SieveError(
    'unsupported-version',
    `"${field}: ${version}" is not supported. Use Swagger 2.0 or OpenAPI 3.0, 3.1 or 3.2.`,
    { pointer: `/${field}` },
  );
}

function describe(value: unknown): string {
  if (typeof value === 'string') return 'a string. Parse it first, with parseDocument from "openapi-sieve/files"';
  if (isObject(value)) return 'a promise. Await it first';
  const what = Array.isArray(value) ? 'a list' : value === null || value === undefined ? value : `a ${typeof value}`;
  return `${what}. Pass an object with an "openapi" or "swagger" field`;
}
