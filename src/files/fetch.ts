// The one place that goes to the network, and only to an address that the user gave.
import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { dialectOf } from '../openapi/dialect.js';
import { validate, type JsonSchema } from '../rules/validate.js';
import { tooLarge } from './faults.js';
import { isUrl } from './disk/load.js';
import type { NumberOptions } from './syntax/numbers.js';
import { located, parse, type Parsed } from './syntax/parse.js';
import type { Description, ParseOptions } from './text.js';

/** How a description is fetched. */
export interface FetchOptions {
  /** Sent to the URL's own origin, and to no other that it redirects to. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** For the whole exchange. Default: 30. */
  timeoutSeconds?: number | undefined;
}

export const FETCH_FIELDS: Record<keyof FetchOptions, JsonSchema> = {
  headers: { type: 'object', additionalProperties: { type: 'string' } },
  timeoutSeconds: { type: 'number' },
};

export interface Fetched {
  /** Nothing when the server says that the copy which `validators` name is still good. */
  readonly bytes: Buffer | undefined;
  /** The headers that ask whether it has changed. */
  readonly validators: Record<string, string>;
}

const MAX_REDIRECTS = 5;

/**
 * Fetches a description from one address. Its `$ref`s to other files or addresses stay as they are.
 *
 * @throws {@link SieveError} `read-failed` if the request fails, and what `parseDocument` throws.
 * @example
 * const document = await fetchDocument('http://localhost:5000/swagger/v1/swagger.json');
 */
export async function fetchDocument<T extends object = Description>(
  url: string | URL,
  options: FetchOptions & ParseOptions = {},
): Promise<T> {
  validate(
    { ...options, markers: undefined },
    { type: 'object', properties: { ...FETCH_FIELDS, markers: {} }, additionalProperties: false },
    'options',
  );
  const address = toAddress(url);
  return (await parseFetched(address, await fetchBytes(address, options), { markers: options.markers })).value as T;
}

export function toAddress(url: string | URL): URL {
  if (isUrl(String(url)) && URL.canParse(String(url))) return new URL(url);
  throw new SieveError('invalid-options', 'The address of a description must start with http:// or https://.');
}

/** A query or a password may be a secret, so messages leave them out. */
const nameOf = ({ origin, pathname }: URL): string => origin + pathname;

export async function parseFetched(
  url: URL,
  { bytes = Buffer.alloc(0) }: Fetched,
  numbers: NumberOptions,
): Promise<Parsed> {
  const parsed = await parse(bytes, nameOf(url), numbers);
  located(parsed, () => dialectOf(parsed.value));
  return parsed;
}

export async function fetchBytes(
  url: URL,
  options: FetchOptions,
  validators: Fetched['validators'] = {},
): Promise<Fetched> {
  const { timeoutSeconds = 30 } = options;
  const file = nameOf(url);
  const signal = AbortSignal.timeout(Math.max(0, Math.round(timeoutSeconds * 1000)));
  try {
    const response = await follow(url, options, validators, signal);
    if (response.status === 304) return { bytes: undefined, validators };
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`the server answered ${response.status}`);
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as unknown as AsyncIterable<Uint8Array>) {
      if (Math.max((size += chunk.length), Number(response.headers.get('content-length'))) > LIMITS.fileBytes)
        throw tooLarge(file);
      chunks.push(chunk);
    }
    // Last-Modified counts in seconds, and some servers give their own start time, so it could hide a change.
    const etag = response.headers.get('etag');
    return { bytes: Buffer.concat(chunks), validators: etag ? { 'if-none-match': etag } : {} };
  } catch (error) {
    if (error instanceof SieveError) throw error;
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    const problem = signal.aborted
      ? `the response was not complete within ${timeoutSeconds} s`
      : (cause?.code ?? cause?.message ?? message);
    throw new SieveError('read-failed', `Cannot fetch this description: ${problem}.`, { file, cause: error });
  }
}

async function follow(
  start: URL,
  { headers }: FetchOptions,
  validators: Fetched['validators'],
  signal: AbortSignal,
): Promise<Response> {
  const own = new Headers();
  const login = `${start.username}:${start.password}`;
  if (login !== ':') own.set('authorization', `Basic ${bytesOf(login).toString('base64')}`);
  for (const [name, value] of Object.entries({ ...headers, ...validators }).filter(
    ([, given]) => given !== undefined,
  )) {
    // The error of `set` would quote the value.
    if (/[^\t -~\x80-\xff]/.test(value.trim()))
      throw new Error(`the header ${name} holds a character that cannot be sent`);
    own.set(name, value);
  }
  let url = new URL(start.origin + start.pathname + start.search);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(url, { headers: url.origin === start.origin ? own : {}, redirect: 'manual', signal });
    const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    url = new URL(location, url);
    if (!/^https?:$/.test(url.protocol)) throw new Error('it redirects to something other than HTTP');
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

/** The bytes that a part of a URL stands for. A `%` that starts no escape stands for itself. */
function bytesOf(encoded: string): Buffer {
  const decoded = encoded.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(decoded, 'latin1');
}
