// Finished bodies, and sending them: ETag, 304, gzip. Node compresses large ones in other threads, so the host stays free.
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip, gzipSync } from 'node:zlib';
import { SAFE_HEADERS, type Incoming, type Reply } from './exchange.js';

export interface Content {
  readonly type: string;
  readonly body: Uint8Array;
  readonly gzipped: Uint8Array | undefined;
  /** Whether a reader may be sent the gzipped form. */
  readonly compress: boolean;
  /** Of the bytes alone, so that replicas agree. */
  readonly hash: string;
  /** It is a view that has not been searched for warnings, nor waits for that. */
  readonly isUnchecked?: boolean;
}

/** Content of which the cache has kept only the gzipped form. */
export interface PackedContent extends Omit<Content, 'body' | 'gzipped'> {
  readonly body: undefined;
  readonly gzipped: Uint8Array;
}

/** From this many bytes on, a body is gzipped for readers; and from this many, also just to save room in the cache. */
const WORTH_SENDING_GZIPPED = 256;
export const WORTH_KEEPING_GZIPPED = 256 * 1024;
/** A smaller body is gzipped in less time than it takes to hand it to another thread. */
const WORTH_ANOTHER_THREAD = 8 * 1024;
/** zlib comes back to the event loop after each chunk, and waits there for whatever else the host has to do. */
const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };

export async function toContent(data: string | Uint8Array, type: string, compress: boolean): Promise<Content> {
  const body = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  const isWorthIt = body.length >= (compress ? WORTH_SENDING_GZIPPED : WORTH_KEEPING_GZIPPED);
  // The copy drops the slack of zlib's buffer, which a cache that counts bytes would not see.
  const gzipped = isWorthIt ? new Uint8Array(await pack(body)) : undefined;
  return { type, body, gzipped, compress, hash: createHash('sha256').update(body).digest('base64url').slice(0, 27) };
}

function pack(body: Uint8Array): Uint8Array | Promise<Uint8Array> {
  if (body.length < WORTH_ANOTHER_THREAD) return gzipSync(body);
  return promisify(gzip)(body, body.length >= WORTH_KEEPING_GZIPPED ? ZLIB_OPTIONS : {});
}

export async function unpack(content: PackedContent): Promise<Content> {
  return { ...content, body: await promisify(gunzip)(content.gzipped, ZLIB_OPTIONS) };
}

export function takesGzip(incoming: Incoming, { compress, gzipped }: Content | PackedContent): boolean {
  return compress && gzipped !== undefined && acceptsGzip(incoming.header('accept-encoding'));
}

/** @param content It may be packed only if the reader {@link takesGzip}. */
export function send(incoming: Incoming, content: Content | PackedContent, more?: Reply['headers']): Reply {
  const isGzipped = takesGzip(incoming, content);
  const body = isGzipped ? content.gzipped : content.body;
  const etag = isGzipped ? `"${content.hash}-gzip"` : `"${content.hash}"`;
  // `private` keeps shared caches out, and `no-cache` has a browser ask again, so a change of reader shows at once.
  const headers: Reply['headers'] = {
    etag,
    'cache-control': 'private, no-cache',
    vary: 'Accept-Encoding, Authorization, Cookie',
    ...SAFE_HEADERS,
    ...more,
  };
  const known = incoming.header('if-none-match');
  if (known !== undefined && (known.trim() === '*' || known.includes(etag)))
    return { status: 304, headers, body: undefined };
  headers['content-type'] = content.type;
  headers['content-length'] = String(body?.length);
  if (isGzipped) headers['content-encoding'] = 'gzip';
  return { status: 200, headers, body };
}

function acceptsGzip(header: string | undefined): boolean {
  if (!header) return false;
  const entry =
    /(?:^|,)\s*gzip\s*(?:;\s*q=([\d.]+))?\s*(?:,|$)/i.exec(header) ??
    /(?:^|,)\s*\*\s*(?:;\s*q=([\d.]+))?\s*(?:,|$)/.exec(header);
  return entry !== null && Number(entry[1] ?? 1) > 0;
}
