// Asks the authenticators in turn, and words the challenge.
import { asList, isObject } from '../../openapi/json.js';
import { isAuthenticated } from '../../rules/reader.js';
import { VIEWER_SCHEMA } from '../../rules/schema.js';
import type { Viewer } from '../../rules/types.js';
import { validate } from '../../rules/validate.js';
import { plain, SAFE_HEADERS, toReply, type Incoming, type Reply } from '../exchange.js';
import { challengeFor, InvalidCredentialError, type Authenticator, type Traits } from './authenticator.js';

type Member = Authenticator & Traits;

export interface Identity {
  /** What the filter is given. */
  readonly viewer: Viewer;
  /** What the authenticator returned, with any fields of its own. */
  readonly given: Viewer | null;
  readonly signedIn: boolean;
  /** The viewer came from a login's cookie. */
  readonly session: boolean;
  /** The authenticator that found its credential wrong. */
  readonly refusal: Member | undefined;
}

const LOGIN_ROUTE = /^\/(login|callback|logout)$/;

export class Gate {
  readonly isEmpty: boolean;
  readonly hasLogin: boolean;
  private readonly members: readonly Member[];

  constructor(authenticate: Authenticator | readonly Authenticator[] | undefined) {
    const members: readonly Member[] = asList(authenticate);
    this.members = [...members.filter(({ ambient }) => !ambient), ...members.filter(({ ambient }) => ambient)];
    this.isEmpty = members.length === 0;
    this.hasLogin = members.some(({ login }) => login);
  }

  /** The first viewer wins. A credential that one refuses may be for a later one: two issuers of bearer tokens. */
  async identify(incoming: Incoming): Promise<Identity> {
    let refusal: Member | undefined;
    for (const member of this.members) {
      const isRival = !member.ambient && !member.login && member.challenge === refusal?.challenge;
      if (refusal && !isRival) continue;
      try {
        const given = await member(incoming.request(), { remoteAddress: incoming.remoteAddress });
        if (!given) continue;
        const viewer = checked(given);
        return {
          viewer,
          given,
          signedIn: isAuthenticated(viewer) || (viewer.authenticated ?? viewer.allow !== undefined),
          session: !!member.login,
          refusal: undefined,
        };
      } catch (error) {
        if (!(error instanceof InvalidCredentialError)) throw error;
        refusal ??= member;
      }
    }
    return { viewer: {}, given: null, signedIn: false, session: false, refusal };
  }

  async route(incoming: Incoming, rest: string, base: string): Promise<Reply | undefined> {
    const name = LOGIN_ROUTE.exec(rest)?.[1];
    const login = this.members.find((member) => member.login)?.login;
    const response = name && (await login?.route(incoming.request(), name, base));
    if (!response) return undefined;
    const reply = await toReply(response);
    return { ...reply, headers: { ...SAFE_HEADERS, 'cache-control': 'no-store', ...reply.headers } };
  }

  challenge(incoming: Incoming, base: string, refusal: Member | undefined): Reply {
    // Our page marks its own requests: it can neither follow a redirect to a provider nor use a browser's prompt.
    const fromPage = incoming.header('x-requested-with') !== undefined;
    const challenges = [...new Set((refusal ? [refusal] : this.members).flatMap(({ challenge }) => challenge ?? []))];
    const wantsPage = incoming.header('accept')?.includes('text/html');
    if (this.hasLogin && !refusal && !fromPage && (wantsPage || challenges.length === 0)) {
      return plain(302, 'Found', {
        location: `${base}/login?returnTo=${encodeURIComponent(incoming.path + incoming.query)}`,
      });
    }
    const values = (challenges.length > 0 ? challenges : [challengeFor(this.hasLogin ? 'Cookie' : 'Bearer')]).map(
      (challenge) => {
        if (refusal && challenge.startsWith('Bearer ')) return `${challenge}, error="invalid_token"`;
        return fromPage ? challenge.replace(/^Basic /, 'xBasic ') : challenge;
      },
    );
    const text = refusal?.login ? 'Your session is over. Reload the page.' : 'Unauthorized';
    return plain(401, text, {
      'www-authenticate': values,
      ...(refusal?.login && { 'set-cookie': refusal.login.forget }),
    });
  }
}

/** A viewer is often a user record with more fields; those are none of the filter's business. */
function checked(given: Viewer): Viewer {
  const { authenticated, roles, scopes, policies, allow } = given;
  const viewer = isObject(given) ? { authenticated, roles, scopes, policies, allow } : given;
  validate(viewer, VIEWER_SCHEMA, 'rules', '/viewer');
  return viewer;
}
