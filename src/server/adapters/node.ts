import type { IncomingMessage, ServerResponse } from 'node:http';
import { fail, notFound, toServe, type Handler, type Incoming } from '../exchange.js';
import { headerOf, toRequest } from './lazy-request.js';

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
    const { status, headers, body } = reply ?? notFound();
    response.writeHead(status, headers).end(body);
  };
}

/** The last `Host` that was found fit for a URL; a server mostly sees one. */
let knownHost = 'localhost';

export class NodeIncoming implements Incoming {
  readonly method: string;
  readonly path: string;
  readonly query: string;
  private made: Request | undefined = undefined;

  constructor(
    private readonly message: IncomingMessage,
    readonly mount: string,
  ) {
    let target = (message as { originalUrl?: string }).originalUrl ?? message.url ?? '/';
    // A request line may hold a whole URL, and routers take its path.
    if (!target.startsWith('/') || target.includes('#')) target = target.replace(/^\w+:\/\/[^/?]*|#.*/g, '');
    const queryAt = target.includes('?') ? target.indexOf('?') : target.length;
    this.method = message.method ?? 'GET';
    this.path = target.slice(0, queryAt);
    this.query = target.slice(queryAt);
  }

  get remoteAddress(): string | undefined {
    return this.message.socket.remoteAddress;
  }

  header(name: string): string | undefined {
    return headerOf(this.message.headers, name);
  }

  request(): Request {
    if (this.made) return this.made;
    const { path, query, method, message } = this;
    const host = this.header('host') ?? this.header(':authority') ?? '';
    if (host !== knownHost)
      knownHost = /^[\w.:[\]-]+$/.test(host) && URL.canParse(`http://${host}`) ? host : 'localhost';
    const url = `${'encrypted' in message.socket ? 'https' : 'http'}://${knownHost}${path.startsWith('/') ? path : '/'}${query}`;
    return (this.made = toRequest(url, method, message.headers));
  }
}
