import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  fail,
  headersOver,
  notFound,
  toServe,
  type CallbackContext,
  type Handler,
  type Incoming,
  type NativeRequest,
} from '../exchange.js';

/** A `node:http` listener that is also Express middleware. */
export type NodeHandler = (
  request: IncomingMessage,
  response: ServerResponse,
  next?: (error?: unknown) => void,
) => Promise<void>;

/**
 * Fits the docs handler or the feature guard to `node:http` and Express. A request that is not theirs goes to `next`,
 * or gets a 404 where there is none. The request's body is left unread.
 *
 * @example
 * app.use(toNodeHandler(createDocsHandler({ document })));
 */
export function toNodeHandler(handler: Handler): NodeHandler {
  const serve = toServe(handler);
  return async (request, response, next) => {
    const mount = (request as { baseUrl?: string }).baseUrl ?? '';
    const incoming = new NodeIncoming(request, { mount, stripped: mount, native: request });
    const reply = await serve(incoming).catch((error: unknown) => fail(error, incoming, undefined));
    if (!reply && next) return next();
    // The host has answered in the meantime, after a timeout of its own.
    if (response.headersSent) return;
    const answer = reply ?? notFound();
    response
      .writeHead(
        answer.status,
        headersOver(answer, (name) => response.getHeader(name)),
      )
      .end(answer.body);
  };
}

interface Host {
  /** The part of the path that the handler is mounted under. */
  readonly mount: string;
  /** What the host has taken off the start of `url`. Express takes the mount off, and Fastify nothing. */
  readonly stripped: string;
  readonly native: object;
}

/** The path of a request target, and its query. A request line may hold a whole URL, and routers take its path. */
function partsOf(given: string): [path: string, query: string] {
  const isPlain = given.startsWith('/') && !given.includes('#');
  const target = isPlain ? given : given.replace(/^\w+:\/\/[^/?]*|#.*/g, '');
  const queryAt = target.indexOf('?');
  return queryAt < 0 ? [target, ''] : [target.slice(0, queryAt), target.slice(queryAt)];
}

export class NodeIncoming implements Incoming {
  readonly method: string;
  readonly path: string;
  readonly routedPath: string;
  readonly query: string;
  readonly mount: string;
  readonly context: CallbackContext;
  private made: Request | undefined = undefined;

  constructor(
    private readonly message: IncomingMessage,
    { mount, stripped, native }: Host,
  ) {
    const { url = '/', originalUrl = url } = message as IncomingMessage & { originalUrl?: string };
    this.context = { remoteAddress: message.socket.remoteAddress, native: native as NativeRequest };
    this.method = message.method ?? 'GET';
    this.mount = mount;
    [this.path, this.query] = partsOf(originalUrl);
    const [rest] = partsOf(url);
    // At the mount itself, Express makes up a slash that the reader did not send.
    const isAtMount = stripped !== '' && rest === '/' && !this.path.endsWith('/');
    this.routedPath = isAtMount ? stripped : stripped + rest;
  }

  header(name: string): string | undefined {
    const value = this.message.headers[name];
    return Array.isArray(value) ? value.join(', ') : value;
  }

  request(): Request {
    if (this.made) return this.made;
    const { path, query, message } = this;
    const given = this.header('host') ?? this.header(':authority') ?? '';
    const host = /^[\w.:[\]-]+$/.test(given) && URL.canParse(`http://${given}`) ? given : 'localhost';
    const url = `${'encrypted' in message.socket ? 'https' : 'http'}://${host}${path.startsWith('/') ? path : '/'}${query}`;
    const names = Object.keys(message.headers).filter((name) => !name.startsWith(':'));
    // The Request class refuses these methods.
    const method = this.method === 'CONNECT' || this.method === 'TRACE' ? 'GET' : this.method;
    return (this.made = new Request(url, { method, headers: names.map((name) => [name, this.header(name) ?? '']) }));
  }
}
