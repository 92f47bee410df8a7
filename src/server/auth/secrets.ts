// Authenticators that compare a shared secret: a password, an API key, the key in a link.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { Viewer } from '../../rules/types.js';
import { badOption, checkKeys } from '../options.js';
import {
  challengeFor,
  credentialOf,
  InvalidCredentialError,
  signedIn,
  type Authenticator,
  type Credential,
  type Traits,
} from './authenticator.js';

/** The viewer for a credential that is right, or nothing for one that is wrong. */
type Verdict = Viewer | null | undefined | Promise<Viewer | null | undefined>;

/** The options of `basicAuth`. */
export interface BasicAuthOptions {
  /** The users, or a function that checks a name and password and gives their viewer. */
  users:
    | readonly { username: string | undefined; password: string | undefined; viewer?: Viewer }[]
    | ((username: string, password: string) => Verdict);
  /** The realm of the challenge. Default: `API documentation`. */
  realm?: string;
}

/** The keys, or a function that checks one and gives its viewer. */
export type Keys = readonly { key: string | undefined; viewer?: Viewer }[] | ((key: string) => Verdict);

/** The options of `apiKeyAuth`. */
export interface ApiKeyOptions {
  /** The keys with their viewers, or a function that checks a key. */
  keys: Keys;
  /** Default: `X-API-Key`. */
  header?: string;
  /** A query parameter that may carry the key instead. */
  query?: string;
}

/** The options of `shareLink`. */
export interface ShareLinkOptions {
  /** The keys with their viewers, or a function that checks a key. */
  keys: Keys;
  /** Default: `key`. */
  query?: string;
}

/**
 * HTTP Basic.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * basicAuth({ users: [{ username: 'ops', password: process.env.DOCS_PASSWORD, viewer: { roles: ['admin'] } }] })
 */
export function basicAuth(options: BasicAuthOptions): Authenticator {
  checkKeys('basicAuth', options, ['users', 'realm'], ['users']);
  const { users, realm } = options;
  const check =
    typeof users === 'function'
      ? (pair: string): Verdict =>
          pair.includes(':') ? users(pair.slice(0, pair.indexOf(':')), pair.slice(pair.indexOf(':') + 1)) : null
      : lookUp(
          users.map(({ username, password, viewer }) => ({
            key: `${secret('basicAuth', username)}:${secret('basicAuth', password)}`,
            viewer,
          })),
        );
  const read = (request: Request): string | undefined => {
    const encoded = credentialOf(request, 'basic');
    return encoded && Buffer.from(encoded, 'base64').toString();
  };
  return authenticator(read, check, {
    challenge: `${challengeFor('Basic', realm)}, charset="UTF-8"`,
    reads: [{ type: 'http', scheme: 'basic' }],
    browser: true,
  });
}

/**
 * An API key in a header.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * apiKeyAuth({ keys: [{ key: process.env.PARTNER_KEY, viewer: { roles: ['partner'] } }] })
 */
export function apiKeyAuth(options: ApiKeyOptions): Authenticator {
  checkKeys('apiKeyAuth', options, ['keys', 'header', 'query'], ['keys']);
  const { keys, header = 'x-api-key', query } = options;
  const read = (request: Request): string | undefined =>
    request.headers.get(header) ?? (query === undefined ? undefined : parameter(request, query));
  const reads: Credential[] = [{ type: 'apiKey', in: 'header', name: header }];
  if (query !== undefined) reads.push({ type: 'apiKey', in: 'query', name: query });
  return authenticator(read, keyCheck('apiKeyAuth', keys), {
    challenge: challengeFor('ApiKey'),
    reads,
    browser: query !== undefined,
  });
}

/**
 * A key in the link: `/docs/?key=…`. The page passes it on to its own requests, and to nobody else.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * shareLink({ keys: [{ key: process.env.REVIEW_KEY, viewer: { roles: ['reviewer'] } }] })
 */
export function shareLink(options: ShareLinkOptions): Authenticator {
  checkKeys('shareLink', options, ['keys', 'query'], ['keys']);
  const { keys, query = 'key' } = options;
  return authenticator((request) => parameter(request, query), keyCheck('shareLink', keys), {
    challenge: challengeFor('ApiKey'),
    reads: [{ type: 'apiKey', in: 'query', name: query }],
    browser: true,
  });
}

function authenticator(
  read: (request: Request) => string | undefined,
  check: (credential: string) => Verdict,
  traits: Traits & { challenge: string },
): Authenticator {
  const authenticate = async (request: Request): Promise<Viewer | null> => {
    const credential = read(request);
    if (credential === undefined) return null;
    const viewer = await check(credential);
    if (!viewer) throw new InvalidCredentialError();
    return signedIn(viewer);
  };
  return Object.assign(authenticate, traits);
}

function parameter(request: Request, name: string): string | undefined {
  return new URL(request.url).searchParams.get(name) ?? undefined;
}

function keyCheck(name: string, keys: Keys): (key: string) => Verdict {
  return typeof keys === 'function'
    ? keys
    : lookUp(keys.map(({ key, viewer }) => ({ key: secret(name, key), viewer })));
}

function secret(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw badOption(name, 'a name, password or key is missing or empty. Is an environment variable not set?');
}

/** Compares digests, which have one length, with every entry: the time taken tells nothing of any secret. */
function lookUp(entries: readonly { key: string; viewer: Viewer | undefined }[]): (key: string) => Viewer | undefined {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const known = entries.map(({ key, viewer = {} }) => ({ digest: digest(key), viewer }));
  return (key) => {
    const given = digest(key);
    return known.filter((entry) => timingSafeEqual(entry.digest, given))[0]?.viewer;
  };
}
