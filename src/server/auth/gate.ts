// Asks the authenticators in turn, and words the challenge.
import { asList, isObject } from '../../openapi/json.js';
import { isAuthenticated } from '../../rules/reader.js';
import { VIEWER_SCHEMA } from '../../rules/schema.js';
import type { Viewer } from '../../rules/types.js';
import { validate } from '../../rules/validate.js';
import {
  textReply,
  replyFor,
  SAFE_HEADERS,
  toReply,
  type AppUser,
  type CallbackContext,
  type Incoming,
  type Reply,
} from '../exchange.js';
import type { Authenticate, SharedOptions } from '../options.js';
import {
  challengeFor,
  InvalidCredentialError,
  type Credential,
  type GivenViewer,
  type Login,
  type Traits,
} from './authenticator.js';

type Member = Authenticate<AppUser, CallbackContext> & Traits;

export interface Identity {
  /** What the filter is given. */
  readonly viewer: Viewer;
  /** What the authenticator returned, with any fields of its own. */
  readonly given: GivenViewer | null;
  readonly signedIn: boolean;
  /** The viewer came from a login's cookie. */
  readonly session: boolean;
  /** The authenticator that found its credential wrong. */
  readonly refusal: Member | undefined;
  /** A refusal that the operator has to hear of. */
  readonly fault?: unknown;
}

const LOGIN_ROUTE = /^\/(login|callback|logout)$/;

export class Gate {
  readonly isEmpty: boolean;
  readonly hasLogin: boolean;
  /** The credentials that the members read; nothing when one of them does not say. */
  readonly reads: readonly Credential[] | undefined;
  /** A browser can sign in only through the page's Authorize button. */
  readonly needsPage: boolean;
  private readonly login: Login | undefined;
  private readonly members: readonly Member[];

  constructor(authenticate: SharedOptions['authenticate']) {
    const members: readonly Member[] = asList(authenticate);
    this.members = [...members.filter(({ ambient }) => !ambient), ...members.filter(({ ambient }) => ambient)];
    this.isEmpty = members.length === 0;
    this.login = members.find(({ login }) => login)?.login;
    this.hasLogin = this.login !== undefined;
    this.reads = members.every(({ reads }) => reads) ? members.flatMap(({ reads = [] }) => reads) : undefined;
    this.needsPage = !!this.reads?.length && !members.some(({ browser }) => browser);
  }

  /**
   * The first viewer wins. After a refusal, that must be one who has signed in: the credential may be for a later
   * member, or stale beside a good one, but it never passes for anonymous.
   */
  async identify(incoming: Incoming): Promise<Identity> {
    let refusal: Member | undefined;
    let fault: unknown;
    for (const member of this.members) {
      if (refusal && member.ambient) break;
      try {
        const given = await member(incoming.request(), incoming.context);
        if (!given) continue;
        const viewer = checked(given);
        const signedIn = isAuthenticated(viewer) || (viewer.authenticated ?? viewer.allow !== undefined);
        if (signedIn || !refusal) return { viewer, given, signedIn, session: !!member.login, refusal: undefined };
      } catch (error) {
        if (!(error instanceof InvalidCredentialError)) throw error;
        refusal ??= member;
        if (replyFor(error)) fault = error;
      }
    }
    return { viewer: {}, given: null, signedIn: false, session: false, refusal, fault };
  }

  async route(incoming: Incoming, rest: string): Promise<Reply | undefined> {
    const name = LOGIN_ROUTE.exec(rest)?.[1];
    const response = name && (await this.login?.route(incoming.request(), name));
    if (!response) return undefined;
    const reply = await toReply(response);
    return { ...reply, headers: { ...SAFE_HEADERS, 'cache-control': 'no-store', ...reply.headers } };
  }

  /** @param rest The request's path under the base path. */
  challenge(incoming: Incoming, rest: string, refusal: Member | undefined): Reply {
    // Our page marks its own requests: it can neither follow a redirect to a provider nor use a browser's prompt.
    const fromPage = incoming.header('x-requested-with') !== undefined;
    // After a 401, Chromium forgets its Basic login, also when the wrong credential was another one, from Authorize.
    if (refusal && !refusal.login && incoming.header('x-credential-from') === 'page')
      return textReply(403, 'Forbidden');
    const challenges = [...new Set((refusal ? [refusal] : this.members).flatMap(({ challenge }) => challenge ?? []))];
    const wantsPage = incoming.header('accept')?.includes('text/html');
    if (this.login && !refusal && !fromPage && (wantsPage || challenges.length === 0)) {
      return textReply(302, 'Found', {
        location: `${this.login.path}/login?returnTo=${encodeURIComponent(this.login.path + rest + incoming.query)}`,
      });
    }
    const values = (challenges.length > 0 ? challenges : [challengeFor(this.hasLogin ? 'Cookie' : 'Bearer')]).map(
      (challenge) => {
        if (refusal && challenge.startsWith('Bearer ')) return `${challenge}, error="invalid_token"`;
        return fromPage ? challenge.replace(/^Basic /, 'xBasic ') : challenge;
      },
    );
    const text = refusal?.login ? 'Your session has expired. Reload the page.' : 'Unauthorized';
    return textReply(401, text, {
      'www-authenticate': values,
      ...(refusal?.login && { 'set-cookie': refusal.login.forget }),
    });
  }
}

/**
 * A viewer is often a user record with more fields; those are none of the filter's business. A list that is `null` is
 * empty. `allow: null` stays an error, because it could mean everything or nothing.
 */
function checked(given: GivenViewer): Viewer {
  const viewer = {
    authenticated: given.authenticated ?? undefined,
    roles: given.roles ?? undefined,
    scopes: given.scopes === null ? [] : given.scopes,
    policies: given.policies ?? undefined,
    schemes: given.schemes === null ? [] : given.schemes,
    allow: given.allow,
  };
  validate(isObject(given) ? viewer : given, VIEWER_SCHEMA, 'rules', '/viewer');
  return viewer;
}
