// Making a Request takes longer than all the rest of serving a cached view, and most callbacks read only a header.
// So they get a stand-in, which makes the real thing when anything else is asked of it.
import type { IncomingHttpHeaders } from 'node:http';

abstract class StandIn<T extends object> implements ProxyHandler<T> {
  protected real: T | undefined = undefined;
  protected abstract make(): T;
  /** A member that can be given without the real object. */
  protected abstract atHand(key: PropertyKey): unknown;

  get(own: T, key: PropertyKey): unknown {
    const ready = this.real ? undefined : this.atHand(key);
    if (ready !== undefined) return ready;
    if (key === 'then' || Object.hasOwn(own, key)) return Reflect.get(own, key);
    const real = (this.real ??= this.make());
    const value: unknown = Reflect.get(real, key);
    return typeof value === 'function' && key !== 'constructor' ? value.bind(real) : value;
  }
}

class LazyHeaders extends StandIn<Headers> {
  constructor(private readonly raw: IncomingHttpHeaders) {
    super();
  }

  protected make(): Headers {
    const names = Object.keys(this.raw).filter((name) => !name.startsWith(':'));
    return new Headers(names.map((name): [string, string] => [name, headerOf(this.raw, name) ?? '']));
  }

  protected atHand(key: PropertyKey): unknown {
    return key === 'get' ? (name: string) => headerOf(this.raw, name.toLowerCase()) ?? null : undefined;
  }
}

class LazyRequest extends StandIn<Request> {
  private readonly headers: Headers;

  constructor(
    private readonly url: string,
    private readonly method: string,
    raw: IncomingHttpHeaders,
  ) {
    super();
    this.headers = new Proxy(Object.create(Headers.prototype) as Headers, new LazyHeaders(raw));
  }

  make(): Request {
    return new Request(this.url, { method: this.method, headers: [...this.headers] });
  }

  protected atHand(key: PropertyKey): unknown {
    return key === 'headers' ? this.headers : key === 'url' ? this.url : key === 'method' ? this.method : undefined;
  }
}

const standIn = (lazy: LazyRequest): Request => new Proxy(Object.create(Request.prototype) as Request, lazy);

/** Where Request keeps its state in private fields, `new Request(…)` and `fetch(…)` take only a real one. */
function isAccepted(): boolean {
  try {
    const request = standIn(new LazyRequest('http://localhost/a', 'HEAD', { a: 'b' }));
    const [headers, copy] = [new Headers(request.headers), new Request(request)];
    return headers.has('a') && copy.url === 'http://localhost/a' && copy.method === 'HEAD' && copy.headers.has('a');
  } catch {
    return false;
  }
}

let accepted: boolean | undefined;
/** A URL with anything else in it may read differently once a Request has parsed it. */
const CANONICAL = /^https?:\/\/[a-z\d.:-]+(?:\/[\w-][\w.-]*)*\/?(?:\?[\w.=&%-]+)?$/;

export function toRequest(url: string, method: string, headers: IncomingHttpHeaders): Request {
  // The Request class refuses these methods.
  const lazy = new LazyRequest(url, method === 'CONNECT' || method === 'TRACE' ? 'GET' : method, headers);
  return (accepted ??= isAccepted()) && CANONICAL.test(url) ? standIn(lazy) : lazy.make();
}

export function headerOf(headers: IncomingHttpHeaders, name: string): string | undefined {
  const value: unknown = headers[name];
  return typeof value === 'string' ? value : Array.isArray(value) ? value.join(', ') : undefined;
}
