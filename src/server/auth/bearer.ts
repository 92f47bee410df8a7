import type { JWTVerifyGetKey, JWTVerifyOptions, JWTVerifyResult } from 'jose';
import { asList } from '../../openapi/json.js';
import type { Viewer } from '../../rules/types.js';
import { badOption, checkKeys } from '../options.js';
import { loadJose } from '../peers.js';
import { challengeFor, credentialOf, InvalidCredentialError, type Authenticator } from './authenticator.js';
import { checkClaimOptions, viewerOf, type ClaimOptions, type Claims } from './claims.js';

/** The options of `bearerAuth`. */
export interface BearerAuthOptions extends ClaimOptions {
  /** `{tenantid}` in it stands for the token's `tid`, and so lets every tenant in: check that in `viewer`. */
  issuer: string | readonly string[];
  /** The values of which the token's `aud` must have one. */
  audience: string | readonly string[];
  /** The URL of the issuer's key set, or the key set itself. */
  jwks?: string | URL | { keys: readonly object[] };
  /** For HS256, HS384 and HS512, instead of `jwks`. At least 32 bytes. */
  secret?: string | Uint8Array;
  /** Seconds by which clocks may differ. Default: 0. */
  clockTolerance?: number;
}

/** What jose throws when the keys cannot be had: our trouble, not the reader's. */
const OUTAGES = ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID', 'ERR_JWK_INVALID'];

/**
 * A bearer JWT, checked for signature, issuer, audience and expiry. Needs the package `jose`.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * bearerAuth({ issuer: 'https://id.example.com/realms/shop', audience: 'shop-api', jwks: 'https://id.example.com/realms/shop/protocol/openid-connect/certs' })
 */
export function bearerAuth(options: BearerAuthOptions): Authenticator {
  checkKeys(
    'bearerAuth',
    options,
    ['issuer', 'audience', 'jwks', 'secret', 'clockTolerance', 'claims', 'viewer'],
    ['issuer', 'audience'],
  );
  checkClaimOptions(options);
  const { jwks, secret } = options;
  if (!jwks === !secret) throw badOption('bearerAuth', 'give either "jwks" or "secret".');
  if (secret && Buffer.byteLength(secret) < 32) throw badOption('bearerAuth', '"secret" must have at least 32 bytes.');
  if (typeof jwks === 'string' && !URL.canParse(jwks)) throw badOption('bearerAuth', '"jwks" is not a URL.');
  const audiences = asList(options.audience);
  // Entra ID's v2 tokens have the application's GUID as their audience, while its scopes go by its URI.
  const aliases = audiences.filter((audience) => audience.includes('://') && !isGuid(audience.replace('api://', '')));
  let verify: ((token: string) => Promise<Claims>) | undefined;

  const authenticate = async (request: Request): Promise<Viewer | null> => {
    const token = credentialOf(request, 'bearer');
    if (token === undefined) return null;
    verify ??= await verifier(options);
    const claims = await verify(token).catch((error: { code?: unknown }) => {
      const isRefusal =
        typeof error.code === 'string' && /^ERR_J(W|OSE)/.test(error.code) && !OUTAGES.includes(error.code);
      throw isRefusal ? new InvalidCredentialError('The token is not valid.', { cause: error }) : error;
    });
    // Cognito's access tokens name their audience in `client_id`.
    const meantFor = asList(claims.aud ?? (claims.token_use === 'access' ? claims.client_id : undefined));
    const ours = audiences.filter((audience) => meantFor.includes(audience));
    const viewer = ours.length > 0 && (await viewerOf(claims, ours, options, ours.some(isGuid) ? aliases : []));
    if (!viewer) throw new InvalidCredentialError('The token is not for this application.');
    return viewer;
  };
  return Object.assign(authenticate, {
    challenge: challengeFor('Bearer'),
    reads: [{ type: 'http', scheme: 'bearer' }],
  });
}

const isGuid = (text: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

async function verifier({
  jwks,
  secret,
  issuer,
  clockTolerance = 0,
}: BearerAuthOptions): Promise<(token: string) => Promise<Claims>> {
  const jose = await loadJose();
  const remote = (typeof jwks === 'string' || jwks instanceof URL) && jose.createRemoteJWKSet(new URL(jwks));
  const listed = jwks && !remote ? (jwks as { keys: readonly object[] }).keys : undefined;
  const key = typeof secret === 'string' ? new TextEncoder().encode(secret) : secret;
  const keys: JWTVerifyGetKey = remote || (listed ? jose.createLocalJWKSet({ keys: [...listed] }) : () => key!);

  async function verify(token: string, checks: JWTVerifyOptions): Promise<JWTVerifyResult> {
    try {
      return await jose.jwtVerify(token, keys, checks);
    } catch (error) {
      const known = remote ? remote.jwks()?.keys : listed;
      if (error instanceof jose.errors.JWKSNoMatchingKey && known?.length === 0)
        throw new Error("The issuer's key set is empty.", { cause: error });
      if (!(error instanceof jose.errors.JWKSMultipleMatchingKeys)) throw error;
      // The token has no `kid`, so each key gets its turn.
      for await (const candidate of error) {
        const result = await jose.jwtVerify(token, candidate, checks).catch(() => undefined);
        if (result) return result;
      }
      throw error;
    }
  }

  return async (token) => {
    // Another issuer's token is turned away before any key is fetched: our outage must not lock its readers out.
    const { iss, tid } = jose.decodeJwt(token);
    const issuers = asList(issuer).flatMap((one) =>
      !one.includes('{tenantid}') ? one : isGuid(String(tid)) ? one.replace('{tenantid}', String(tid)) : [],
    );
    if (!issuers.includes(iss!)) throw new InvalidCredentialError('The token is from another issuer.');
    const algorithms = jwks ? {} : { algorithms: ['HS256', 'HS384', 'HS512'] };
    return (await verify(token, { issuer: issuers, clockTolerance, requiredClaims: ['exp'], ...algorithms })).payload;
  };
}
