// Finished bodies, and sending them: ETag, 304, gzip.
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { SAFE_HEADERS, type Incoming, type Reply } from './exchange.js';

export interface Content {
  readonly type: string;
  readonly body: Uint8Array;
  readonly gzipped: Uint8Array | undefined;
  /** Of the bytes alone, so that replicas agree. */
  readonly hash: string;
}

const WORTH_COMPRESSING = 256;

export function toContent(data: string | Uint8Array, type: string, compress: boolean): Content {
  const body = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  // The copy drops the slack of zlib's buffer, which a cache that counts bytes would not see.
  const gzipped = compress && body.length >= WORTH_COMPRESSING ? new Uint8Array(gzipSync(body)) : undefined;
  return { type, body, gzipped, hash: createHash('sha256').update(body).digest('base64url').slice(0, 27) };
}

export function send(incoming: Incoming, { type, body, gzipped, hash }: Content, more?: Reply['headers']): Reply {
  const packed = acceptsGzip(incoming.header('accept-encoding')) ? gzipped : undefined;
  const etag = packed ? `"${hash}-gzip"` : `"${hash}"`;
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
  headers['content-type'] = type;
  headers['content-length'] = String((packed ?? body).length);
  if (packed) headers['content-encoding'] = 'gzip';
  return { status: 200, headers, body: packed ?? body };
}

function acceptsGzip(header: string | undefined): boolean {
  if (!header) return false;
  const entry =
    /(?:^|,)\s*gzip\s*(?:;\s*q=([\d.]+))?\s*(?:,|$)/i.exec(header) ??
    /(?:^|,)\s*\*\s*(?:;\s*q=([\d.]+))?\s*(?:,|$)/.exec(header);
  return entry !== null && Number(entry[1] ?? 1) > 0;
}
