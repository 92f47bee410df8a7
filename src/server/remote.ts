import { createHash } from 'node:crypto';
import { FETCH_FIELDS, fetchBytes, parseFetched, toAddress, type FetchOptions } from '../files/fetch.js';
import { located } from '../files/syntax/parse.js';
import { DocumentIndex } from '../openapi/document-index.js';
import { validate } from '../rules/validate.js';
import { answeredWith, plain } from './exchange.js';

export interface RemoteDocumentOptions extends FetchOptions {
  /** How long a copy is served before the backend is asked again. Default: 60. */
  maxAgeSeconds?: number | undefined;
}

/** What a handler passes, so that it hears of a failure that an older copy covers. */
export type Report = (error: unknown) => unknown;

export const REMOTE = Symbol.for('openapi-sieve.remote');

/**
 * A `document` that comes from a running backend. While the backend is down, the last good copy is served.
 *
 * @example
 * createDocsHandler({ document: remoteDocument('http://localhost:5000/swagger/v1/swagger.json') })
 */
export function remoteDocument(url: string | URL, options: RemoteDocumentOptions = {}): () => Promise<object> {
  const properties = { ...FETCH_FIELDS, maxAgeSeconds: { type: 'number' } } as const;
  validate(options, { type: 'object', properties, additionalProperties: false }, 'options');
  const address = toAddress(url);
  const { maxAgeSeconds = 60, headers, timeoutSeconds = 10 } = options;
  let copy: { document: object; hash: string; validators: Record<string, string> } | undefined;
  let askedAt = -Infinity;
  let pending: Promise<void> | undefined;

  async function refresh(): Promise<void> {
    const fetched = await fetchBytes(address, { headers, timeoutSeconds }, copy?.validators);
    const hash = fetched.bytes ? createHash('sha256').update(fetched.bytes).digest('base64') : copy?.hash;
    if (copy && hash === copy.hash) return void (copy.validators = fetched.validators);
    // It is only going to be written again, so its numbers keep their spelling.
    const parsed = await parseFetched(address, fetched, { verbatim: true });
    located(parsed, () => new DocumentIndex(parsed.value));
    copy = { document: parsed.value as object, hash: hash!, validators: fetched.validators };
  }

  async function current(report: Report): Promise<object> {
    if (!copy || performance.now() - askedAt >= maxAgeSeconds * 1000) {
      await (pending ??= refresh()
        .catch(async (error: Error) => {
          if (!copy) throw answeredWith(error, plain(502, 'Bad Gateway'));
          await report(error);
        })
        .finally(() => {
          askedAt = performance.now();
          pending = undefined;
        }));
    }
    return copy!.document;
  }
  return Object.assign(() => current(console.error), { [REMOTE]: current });
}
