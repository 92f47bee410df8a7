import type { IncomingMessage, ServerResponse } from 'node:http';
import { fail, notFound, toServe, type Handler, type Incoming } from '../exchange.js';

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
    const incoming = fromNode(request, (request as { baseUrl?: string }).baseUrl ?? '');
    const reply = await serve(incoming).catch((error: unknown) => fail(error, incoming, undefined));
    if (!reply && next) return next();
    const { status, headers, body } = reply ?? notFound();
    response.writeHead(status, headers).end(body);
  };
}

export function fromNode(message: IncomingMessage, mount: string): Incoming {
  const { method = 'GET', headers, socket } = message;
  let target = (message as { originalUrl?: string }).originalUrl ?? message.url ?? '/';
  // A request line may hold a whole URL, and routers take its path.
  if (!target.startsWith('/') || target.includes('#')) target = target.replace(/^\w+:\/\/[^/?]*|#.*/g, '');
  const queryAt = target.includes('?') ? target.indexOf('?') : target.length;
  let request: Request | undefined;
  const header = (name: string): string | undefined => {
    const value = headers[name];
    return Array.isArray(value) ? value.join(', ') : value;
  };
  return {
    method,
    path: target.slice(0, queryAt),
    query: target.slice(queryAt),
    mount,
    remoteAddress: socket.remoteAddress,
    header,
    request() {
      if (request) return request;
      const host = header('host') ?? header(':authority') ?? '';
      const origin = `${'encrypted' in socket ? 'https' : 'http'}://${/^[\w.:[\]-]+$/.test(host) && URL.canParse(`http://${host}`) ? host : 'localhost'}`;
      // The Request class refuses these methods.
      request = new Request(origin + (target.startsWith('/') ? target : '/'), {
        method: /^(CONNECT|TRAC[EK])$/.test(method) ? 'GET' : method,
      });
      for (const name in headers) if (!name.startsWith(':')) request.headers.set(name, header(name) ?? '');
      return request;
    },
  };
}
