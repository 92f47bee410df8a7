import { createHash } from 'node:crypto';
import { FETCH_FIELDS, fetchBytes, parseFetched, toAddress, type FetchOptions } from '../files/fetch.js';
import { located } from '../files/syntax/parse.js';
import type { Description } from '../files/text.js';
import { DocumentIndex } from '../openapi/document-index.js';
import { validate } from '../rules/validate.js';
import { answeredWith, textReply } from './exchange.js';

/** The options of `remoteDocument`. */
export interface RemoteDocumentOptions extends FetchOptions {
  /** How long a copy is served before the backend is asked again. Default: 60. */
  maxAgeSeconds?: number | undefined;
  /** Changes each new copy before it is filtered, for example to set its `servers`. */
  transform?: ((document: Description) => object) | undefined;
}

/**
 * The way in for our handlers.
 *
 * @param report Hears of a failure that an older copy covers.
 * @param waits Whether the caller waits for a revalidation that it starts.
 */
export type Remote = (report: (error: unknown) => void, waits: boolean) => Promise<object>;

export const REMOTE = Symbol.for('openapi-sieve.remote');

interface Copy {
  readonly document: object;
  readonly hash: string | undefined;
  readonly validators: Record<string, string>;
}

/**
 * A `document` that comes from a running backend. While the backend is down or slow, the last good copy is served.
 *
 * @throws {@link SieveError} `invalid-options` if the URL is not HTTP, or an option is wrong.
 * @example
 * createDocsHandler({ document: remoteDocument('http://localhost:5000/swagger/v1/swagger.json') })
 */
export function remoteDocument(url: string | URL, options: RemoteDocumentOptions = {}): () => Promise<object> {
  const properties = { ...FETCH_FIELDS, maxAgeSeconds: { type: 'number' }, transform: { type: 'function' } } as const;
  validate(options, { type: 'object', properties, additionalProperties: false }, 'options');
  const address = toAddress(url);
  const { maxAgeSeconds = 60, headers, timeoutSeconds = 10, transform } = options;
  let copy: Copy | undefined;
  let askedAt = -Infinity;
  let pending: Promise<Copy> | undefined;

  async function fetchCopy(): Promise<Copy> {
    const fetched = await fetchBytes(address, { headers, timeoutSeconds }, copy?.validators);
    const { bytes, validators } = fetched;
    const hash = bytes ? createHash('sha256').update(bytes).digest('base64') : copy?.hash;
    if (copy && hash === copy.hash) return { ...copy, validators };
    // It is only going to be written again, so its numbers keep their spelling.
    const parsed = await parseFetched(address, fetched, { verbatim: true });
    const document = transform ? transform(parsed.value as Description) : (parsed.value as object);
    located(parsed, () => new DocumentIndex(document));
    return { document, hash, validators };
  }

  async function refresh(report: (error: unknown) => void): Promise<Copy> {
    try {
      copy = await fetchCopy();
    } catch (error) {
      if (!copy) throw answeredWith(error as Error, textReply(502, 'Bad Gateway'));
      report(error);
    } finally {
      askedAt = performance.now();
      pending = undefined;
    }
    return copy;
  }

  const current: Remote = async (report, waits) => {
    if (!copy) return (await (pending ??= refresh(report))).document;
    const isStale = performance.now() - askedAt >= maxAgeSeconds * 1000;
    if (isStale && !pending) {
      pending = refresh(report);
      if (waits) await pending;
    }
    return copy.document;
  };
  return Object.assign(() => current(console.error, true), { [REMOTE]: current });
}
