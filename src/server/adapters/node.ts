import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  fail,
  headersOver,
  notFound,
  toServe,
  type Handler,
  type Incoming,
  type NativeRequest,
  type RequestContext,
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
    const incoming = new NodeIncoming(request, (request as { baseUrl?: string }).baseUrl ?? '');
    const reply = await serve(incoming).catch((error: unknown) => fail(error, incoming, undefined));
    if (!reply && next) return next();
    const answer = reply ?? notFound();
    response
      .writeHead(
        answer.status,
        headersOver(answer, (name) => response.getHeader(name)),
      )
      .end(answer.body);
  };
}

export class NodeIncoming implements Incoming {
  readonly method: string;
  readonly path: string;
  readonly query: string;
  readonly context: RequestContext;
  private made: Request | undefined = undefined;

  constructor(
    private readonly message: IncomingMessage,
    readonly mount: string,
    native: object = message,
  ) {
    this.context = { remoteAddress: message.socket.remoteAddress, native: native as NativeRequest };
    let target = (message as { originalUrl?: string }).originalUrl ?? message.url ?? '/';
    // A request line may hold a whole URL, and routers take its path.
    if (!target.startsWith('/') || target.includes('#')) target = target.replace(/^\w+:\/\/[^/?]*|#.*/g, '');
    const queryAt = target.includes('?') ? target.indexOf('?') : target.length;
    this.method = message.method ?? 'GET';
    this.path = target.slice(0, queryAt);
    this.query = target.slice(queryAt);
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
