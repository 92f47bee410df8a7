import type { Viewer } from '../../rules/types.js';
import type { RequestContext } from '../exchange.js';

/** A viewer as an app's database gives it: where a user has no roles, scopes or policies, the list may be `null`. */
export type GivenViewer = Pick<Viewer, 'allow'> & {
  [Field in keyof Omit<Viewer, 'allow'>]?: Viewer[Field] | null;
};

/**
 * Tells who is looking: a viewer, or null when the request carries no credential of its kind. For a credential that is
 * wrong it throws an {@link InvalidCredentialError}.
 */
export interface Authenticator {
  (request: Request, context: RequestContext): Viewer | null | undefined | Promise<Viewer | null | undefined>;
  /** The `WWW-Authenticate` value that asks for its kind of credential. */
  challenge?: string;
}

/**
 * Throw this from `authenticate` to answer 401. Any other error is a 500.
 *
 * @example
 * if (!session) throw new InvalidCredentialError();
 */
export class InvalidCredentialError extends Error {
  /** Always `InvalidCredentialError`. */
  override readonly name = 'InvalidCredentialError';
}

/** A credential in the words of a security scheme. */
export type Credential =
  { type: 'http'; scheme: 'basic' | 'bearer' } | { type: 'apiKey'; in: 'header' | 'query'; name: string };

/** What our own authenticators add. */
export interface Traits {
  /** It judges where a request comes from, not a credential: it is asked last, and never outvotes a refusal. */
  ambient?: true;
  login?: Login;
  /** The credentials that it reads and that the page could send. Of an authenticator that does not say, all are. */
  reads?: readonly Credential[];
  /** A browser can bring its credential with no script: in a prompt, a link or a cookie. */
  browser?: boolean;
}

/** A sign-in through the browser, with routes of its own under the base path. */
export interface Login {
  route(request: Request, name: string): Promise<Response | undefined>;
  /** The public path of the page, which a proxy may have stripped from the request's. */
  readonly path: string;
  /** A `Set-Cookie` value that ends the session. */
  readonly forget: string;
}

/** A viewer that an authenticator has vouched for. */
export function signedIn(viewer: Viewer | undefined): Viewer {
  return { authenticated: true, ...viewer };
}

export function challengeFor(scheme: string, realm = 'API documentation'): string {
  return `${scheme} realm="${realm.replace(/["\\]|[^ -~]/g, '')}"`;
}

/** The credential in an `Authorization` header of this scheme, if there is one. */
export function credentialOf(request: Request, scheme: string): string | undefined {
  const [given = '', ...rest] = (request.headers.get('authorization') ?? '').trim().split(/\s+/);
  return given.toLowerCase() === scheme ? rest.join(' ') : undefined;
}
