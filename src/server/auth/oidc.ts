import type * as OpenIdClient from 'openid-client';
import { asList, isObject } from '../../openapi/json.js';
import type { Viewer } from '../../rules/types.js';
import { badOption, checkKeys } from '../options.js';
import { loadOpenIdClient } from '../peers.js';
import { InvalidCredentialError, type Authenticator, type Login } from './authenticator.js';
import { checkClaimOptions, viewerOf, type ClaimOptions, type Claims } from './claims.js';
import { SealedCookies } from './cookies.js';

/** The options of `oidcLogin`. */
export interface OidcLoginOptions extends ClaimOptions {
  /** The provider's issuer URL. It must be https, unless it is on this machine. */
  issuer: string;
  /** The id under which the provider knows this application. */
  clientId: string;
  /** The secret of a confidential client. It is sent in the body of the token request. */
  clientSecret?: string | undefined;
  /** The public URL of `<basePath>/callback`, as registered with the provider. */
  redirectUri: string;
  /** Seals the cookie; at least 32 characters, the same on every replica. Of a list, the first seals and all open. */
  cookieSecret: string | readonly string[] | undefined;
  /** Default: `'openid profile'`. */
  scope?: string;
  /** More parameters for the provider's login page, such as Auth0's `audience`. */
  parameters?: Readonly<Record<string, string>>;
  /** False when the provider's UserInfo endpoint is not to be asked for claims. */
  userInfo?: boolean;
  /** How long a sign-in lasts. Default: 8 hours. */
  sessionSeconds?: number;
  /** Where the provider sends the reader after logout, as registered with it. */
  postLogoutRedirectUri?: string;
}

/** What a login in progress must remember. */
interface Attempt {
  verifier: string;
  nonce: string;
  returnTo: string;
}

const SESSION = 'sieve_session';
const DEFAULT_SCOPE = 'openid profile';
/** The ID token, which some providers want back at logout. It is apart so that it takes no room from the viewer. */
const HINT = 'sieve_hint';
const ATTEMPT_SECONDS = 600;
const REQUIRED = ['issuer', 'clientId', 'redirectUri', 'cookieSecret'];
const OPTIONAL = [
  'clientSecret',
  'scope',
  'parameters',
  'userInfo',
  'sessionSeconds',
  'postLogoutRedirectUri',
  'claims',
  'viewer',
];

/**
 * Sign-in through an OpenID Connect provider: the code flow with PKCE, state and nonce. It adds the routes `login`,
 * `callback` and `logout` under the base path. Needs the package `openid-client`.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * oidcLogin({ issuer, clientId, clientSecret, redirectUri: 'https://api.example.com/docs/callback', cookieSecret })
 */
export function oidcLogin(options: OidcLoginOptions): Authenticator {
  checkKeys('oidcLogin', options, [...REQUIRED, ...OPTIONAL], REQUIRED);
  checkClaimOptions(options);
  if (asList(options.cookieSecret).some((secret) => typeof secret !== 'string' || secret.length < 32)) {
    throw badOption('oidcLogin', '"cookieSecret" must have at least 32 characters.');
  }
  if (!URL.canParse(options.issuer)) throw badOption('oidcLogin', '"issuer" is not a URL.');
  if (!URL.canParse(options.redirectUri) || !options.redirectUri.endsWith('/callback')) {
    throw badOption('oidcLogin', '"redirectUri" must be the full URL of <basePath>/callback.');
  }
  const login = new OidcLogin(options);
  return Object.assign((request: Request) => login.viewer(request), { login, reads: [], browser: true });
}

class OidcLogin implements Login {
  readonly forget: string;
  readonly path: string;
  /** The page's public URL. It comes from the options, so no `Host` header can move it. */
  private readonly home: URL;
  private readonly cookies: SealedCookies;
  private configuration: OpenIdClient.Configuration | undefined;

  constructor(private readonly options: OidcLoginOptions) {
    this.home = new URL('./', options.redirectUri);
    this.path = this.home.pathname.slice(0, -1);
    const attributes = `Path=${this.path || '/'}; HttpOnly; SameSite=Lax${this.home.protocol === 'https:' ? '; Secure' : ''}`;
    this.cookies = new SealedCookies(asList(options.cookieSecret), `${options.issuer} ${options.clientId}`, attributes);
    this.forget = this.cookies.clear(SESSION);
  }

  viewer(request: Request): Viewer | null {
    const viewer = this.cookies.get<Viewer>(request, SESSION);
    if (viewer === null) throw new InvalidCredentialError('The session cookie is forged or has expired.');
    return viewer ?? null;
  }

  async route(request: Request, name: string): Promise<Response | undefined> {
    if (name === 'logout') return this.logOut(request);
    return name === 'login' ? this.begin(new URL(request.url).searchParams.get('returnTo')) : this.finish(request);
  }

  private async begin(wanted: string | null): Promise<Response> {
    const { client, configuration } = await this.discover();
    const state = client.randomState();
    const attempt: Attempt = {
      verifier: client.randomPKCECodeVerifier(),
      nonce: client.randomNonce(),
      returnTo: this.safeAddress(wanted),
    };
    const url = client.buildAuthorizationUrl(configuration, {
      ...this.options.parameters,
      redirect_uri: this.options.redirectUri,
      scope: this.options.scope ?? DEFAULT_SCOPE,
      code_challenge: await client.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: 'S256',
      state,
      nonce: attempt.nonce,
    });
    // One cookie for each attempt, so that two tabs can sign in at once.
    return redirect(url.href, [this.cookies.set(attemptCookie(state), attempt, ATTEMPT_SECONDS)]);
  }

  private async finish(request: Request): Promise<Response> {
    const { options, cookies } = this;
    const url = new URL(options.redirectUri);
    url.search = new URL(request.url).search;
    const state = url.searchParams.get('state') ?? '';
    const attempt = cookies.get<Attempt>(request, attemptCookie(state));
    if (!attempt) return refused([]);
    const spent = cookies.clear(attemptCookie(state));
    const { client, configuration } = await this.discover();
    const checks = {
      pkceCodeVerifier: attempt.verifier,
      expectedState: state,
      expectedNonce: attempt.nonce,
      idTokenExpected: true,
    };
    const tokens = await client.authorizationCodeGrant(configuration, url, checks).catch((error: unknown) => {
      // The reader said no, or the code is used up. Anything else is a fault that the operator should hear of.
      const declined = error instanceof client.AuthorizationResponseError;
      if (declined || (error instanceof client.ResponseBodyError && error.error === 'invalid_grant')) return undefined;
      throw error;
    });
    // Keycloak puts roles into the access token only. It came straight from the provider, so it needs no check here.
    const claims = tokens && {
      // A response without `scope` has granted what was asked for (RFC 6749, 5.1).
      scope: tokens.scope ?? options.scope ?? DEFAULT_SCOPE,
      ...(await this.userInfo(tokens.access_token, tokens.claims()!.sub)),
      ...payloadOf(tokens.access_token),
      ...tokens.claims(),
    };
    const viewer = claims && (await viewerOf(claims, [options.clientId], options));
    if (!viewer) return refused([spent]);
    const seconds = options.sessionSeconds ?? 8 * 3600;
    const hint = cookies.setIfItFits(HINT, tokens.id_token, seconds) ?? cookies.clear(HINT);
    return redirect(attempt.returnTo, [cookies.set(SESSION, viewer, seconds), hint, spent]);
  }

  /** Many providers give roles only here. An outage fails the sign-in, since a missing role can open `{ not: … }`. */
  private async userInfo(accessToken: string, subject: string): Promise<Claims> {
    const { client, configuration } = await this.discover();
    if (this.options.userInfo === false || !configuration.serverMetadata().userinfo_endpoint) return {};
    return client.fetchUserInfo(configuration, accessToken, subject).catch((error: Error & { status?: number }) => {
      // An access token that was asked for an API is often no good for UserInfo.
      const status = error.status ?? (error.cause as { status?: number } | undefined)?.status ?? 500;
      if (status >= 400 && status < 500 && status !== 429) return {};
      throw error;
    });
  }

  /** The cookie goes even when the provider cannot be reached. */
  private async logOut(request: Request): Promise<Response> {
    const { cookies, options } = this;
    const cleared = [this.forget, cookies.clear(HINT)];
    const provider = await this.discover().catch(() => undefined);
    if (!provider?.configuration.serverMetadata().end_session_endpoint)
      return new Response('You are signed out.\n', { headers: cookieHeaders(cleared) });
    const back = options.postLogoutRedirectUri;
    const isCognito = options.claims === 'cognito' || new URL(options.issuer).hostname.startsWith('cognito-idp.');
    // Okta needs the hint, and Cognito `logout_uri`. The others ignore what they do not know.
    const given = {
      id_token_hint: cookies.get<string>(request, HINT),
      post_logout_redirect_uri: back,
      logout_uri: back ?? (isCognito && this.home.href),
    };
    const parameters = Object.fromEntries(Object.entries(given).filter(([, value]) => value)) as Record<string, string>;
    return redirect(provider.client.buildEndSessionUrl(provider.configuration, parameters).href, cleared);
  }

  /** A return address counts only if it lies under the page's own. */
  private safeAddress(wanted: string | null): string {
    const { href } = this.home;
    const url = wanted && wanted.length < 2000 && URL.canParse(wanted, href) ? new URL(wanted, href) : this.home;
    if (`${url.pathname}/` === this.home.pathname) url.pathname += '/';
    return url.href.startsWith(href) && !/\/(login|callback|logout)$/.test(url.pathname) ? url.href : href;
  }

  private async discover(): Promise<{ client: typeof OpenIdClient; configuration: OpenIdClient.Configuration }> {
    const client = await loadOpenIdClient();
    const { clientId, clientSecret } = this.options;
    const issuer = new URL(this.options.issuer);
    const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(issuer.hostname);
    // The secret goes into the request's body, unless the provider takes it only as Basic authentication.
    const authenticate: OpenIdClient.ClientAuth = (server, ...request) => {
      const offered = server.token_endpoint_auth_methods_supported ?? [];
      const isBasic = offered.includes('client_secret_basic') && !offered.includes('client_secret_post');
      (isBasic ? client.ClientSecretBasic : client.ClientSecretPost)(clientSecret)(server, ...request);
    };
    this.configuration ??= await client.discovery(
      issuer,
      clientId,
      clientSecret,
      clientSecret ? authenticate : undefined,
      {
        execute: isLocal ? [client.allowInsecureRequests] : [],
      },
    );
    return { client, configuration: this.configuration };
  }
}

function attemptCookie(state: string): string {
  return `sieve_login_${state.replace(/[^\w-]/g, '').slice(0, 64)}`;
}

const cookieHeaders = (cookies: readonly string[]): [string, string][] =>
  cookies.map((cookie) => ['set-cookie', cookie]);

function redirect(location: string, cookies: readonly string[]): Response {
  return new Response(null, { status: 302, headers: [['location', location], ...cookieHeaders(cookies)] });
}

function refused(cookies: readonly string[]): Response {
  const headers: [string, string][] = [['www-authenticate', 'Cookie'], ...cookieHeaders(cookies)];
  return new Response('The sign-in did not succeed. Go back to the page and try again.\n', { status: 401, headers });
}

function payloadOf(token: string): Claims {
  try {
    const payload: unknown = JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
    return isObject(payload) ? payload : {};
  } catch {
    return {};
  }
}
