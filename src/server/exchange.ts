// Handlers work on these two plain shapes, so that each adapter only has to translate.
import { asList } from '../openapi/json.js';
import type { Viewer } from '../rules/types.js';

/** A user of the host app: a viewer, with whatever other fields the app keeps. */
export type AppUser = Viewer & { readonly [field: string]: unknown };

/** A framework's own request, with whatever its middleware has put there. */
export interface NativeRequest {
  /** Where sign-in middleware such as passport puts the user. */
  readonly user?: AppUser | null;
  readonly [field: string]: unknown;
}

/** What a server knows of a request beyond the request itself. Whatever else a caller puts here is passed on. */
export interface RequestContext {
  /** The address of the socket's other end. */
  remoteAddress?: string | undefined;
  /** The request of Express, `node:http` or Fastify. */
  native?: NativeRequest | undefined;
}

/** The context as `authenticate`, `features` and `rulesFor` get it. */
export interface CallbackContext extends RequestContext {
  /** The request of Express, `node:http` or Fastify. Only `toNodeHandler` and the Fastify plugins pass it. */
  native: NativeRequest;
  /** The user, if you call the handler with one: `docs(request, { user })`. */
  user?: AppUser | null | undefined;
  [field: string]: unknown;
}

export interface Incoming {
  readonly method: string;
  /** As sent: not decoded. */
  readonly path: string;
  /** The path by which the host routes the request. It differs from `path` after a rewrite. */
  readonly routedPath: string;
  /** With its `?`, or empty. */
  readonly query: string;
  /** The part of the path that a framework has mounted the handler under. */
  readonly mount: string;
  readonly context: CallbackContext;
  header(name: string): string | undefined;
  request(): Request;
}

export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string | string[]>;
  readonly body: Uint8Array | undefined;
}

/** Gives nothing for a request that is not its own. */
export type Serve = (incoming: Incoming) => Promise<Reply | undefined>;

/** A function from a web-standard Request to a Response, or to nothing to let the request pass. */
export type Handler = (request: Request, context?: RequestContext) => Promise<Response | undefined>;

const SERVE = Symbol.for('openapi-sieve.serve');

export function toHandler<T extends Response | undefined>(
  serve: Serve,
  otherwise: () => T,
): (request: Request, context?: object) => Promise<Response | T> {
  const handler = async (request: Request, context?: object): Promise<Response | T> => {
    const { pathname, search } = new URL(request.url);
    const reply = await serve({
      method: request.method,
      path: pathname,
      routedPath: pathname,
      query: search,
      mount: '',
      context: (context ?? {}) as CallbackContext,
      header: (name) => request.headers.get(name) ?? undefined,
      request: () => request,
    });
    return reply ? toResponse(reply, request.method) : otherwise();
  };
  return Object.assign(handler, { [SERVE]: serve });
}

/** The direct way into one of our handlers; any other handler is called through Request and Response. */
export function toServe(handler: Handler): Serve {
  return (
    (handler as { [SERVE]?: Serve })[SERVE] ??
    (async (incoming) => {
      const response = await handler(incoming.request(), incoming.context);
      return response && toReply(response);
    })
  );
}

export function toResponse({ status, headers, body }: Reply, method: string): Response {
  const pairs: [string, string][] = [];
  for (const [name, values] of Object.entries(headers)) {
    for (const value of asList(values)) pairs.push([name, value]);
  }
  // Without `encodeBody`, workerd would compress a gzipped body again. Other runtimes ignore it.
  const settings = { status, headers: pairs, encodeBody: 'manual' };
  return new Response(method === 'HEAD' ? null : ((body as BodyInit | undefined) ?? null), settings);
}

export async function toReply(response: Response): Promise<Reply> {
  const cookies = response.headers.getSetCookie();
  const headers = { ...Object.fromEntries(response.headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) };
  return {
    status: response.status,
    headers,
    body: response.body ? new Uint8Array(await response.arrayBuffer()) : undefined,
  };
}

/** On every reply. A share link's key must not travel on in a Referer. */
export const SAFE_HEADERS = { 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' };

/** A short reply that nobody may store. */
export function textReply(status: number, text: string, headers: Reply['headers'] = {}): Reply {
  const body = Buffer.from(`${text}\n`);
  const own = {
    'content-type': 'text/plain; charset=utf-8',
    'content-length': String(body.length),
    'cache-control': 'no-store',
  };
  return { status, headers: { ...SAFE_HEADERS, ...own, ...headers }, body };
}

export const notFound = (): Reply => textReply(404, 'Not Found');

/** Called with whatever made a request fail. The reader gets a 500 with no detail. */
export type ErrorHook = (error: unknown, request: Request) => unknown;

const REPLY = Symbol.for('openapi-sieve.reply');

/** Gives an error a reply of its own, in the place of the bare 500. */
export function answeredWith(error: Error, reply: Reply): Error {
  return Object.defineProperty(error, REPLY, { value: reply, configurable: true });
}

export function replyFor(error: unknown): Reply | undefined {
  return (error as { [REPLY]?: Reply } | null | undefined)?.[REPLY];
}

/** Nobody waits for the hook: a slow logger must not hold up a reply. */
export function report(error: unknown, incoming: Incoming, onError: ErrorHook | undefined): void {
  const tell = async (): Promise<unknown> => (onError ? onError(error, incoming.request()) : console.error(error));
  tell().catch((second: unknown) => console.error(error, second));
}

/** Reports a failure, and answers it with no detail. */
export function fail(error: unknown, incoming: Incoming, onError: ErrorHook | undefined): Reply {
  report(error, incoming, onError);
  return replyFor(error) ?? textReply(500, 'Internal Server Error');
}

/** A reply's headers, with what the host has set already added to those that are lists. */
export function headersOver({ headers }: Reply, existing: (name: string) => unknown): Reply['headers'] {
  const [hostsCookies, hostsVary] = [existing('set-cookie'), existing('vary')];
  if (!hostsCookies && !hostsVary) return headers;
  const both = (hosts: unknown, own: unknown): string[] => [...asList(hosts), ...asList(own)].map(String);
  const merged = { ...headers };
  if (headers['set-cookie']) merged['set-cookie'] = both(hostsCookies, headers['set-cookie']);
  if (headers.vary) {
    const names = both(hostsVary, headers.vary).flatMap((list) => list.split(/\s*,\s*/));
    merged.vary = [...new Map(names.map((name) => [name.toLowerCase(), name])).values()].join(', ');
  }
  return merged;
}
