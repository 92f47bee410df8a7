// From a token's claims to a viewer.
import { asList, isObject } from '../../openapi/json.js';
import type { Viewer } from '../../rules/types.js';
import { validate, type JsonSchema } from '../../rules/validate.js';
import { answeredWith, textReply } from '../exchange.js';
import { challengeFor, InvalidCredentialError } from './authenticator.js';

/** The payload of a token, by the claims' names. */
export type Claims = Readonly<Record<string, unknown>>;

/** The way to a claim. It is a list of segments, because claim names hold dots, slashes and colons. */
export type ClaimPath = readonly string[];

/** An identity provider whose claims for roles are known. */
export type Provider = 'entra' | 'keycloak' | 'auth0' | 'cognito';

/** How a token's claims become a viewer. */
export interface ClaimOptions {
  /** Where roles and scopes are. Default: where any of the four providers puts them. */
  claims?: Provider | { roles?: ClaimPath; scopes?: ClaimPath; policies?: ClaimPath };
  /** The last word: change the viewer, look up more, or return null to refuse the token. */
  viewer?: (viewer: Viewer, claims: Claims) => Viewer | null | Promise<Viewer | null>;
}

const ROLE_PATHS: Record<Provider, (claims: Claims, clients: readonly string[]) => ClaimPath[]> = {
  entra: () => [['roles'], ['groups']],
  // Only this application's: `admin` of another client is not our admin.
  keycloak: (_, clients) => [
    ['realm_access', 'roles'],
    ...clients.map((client) => ['resource_access', client, 'roles']),
  ],
  auth0: (claims) => [
    ['permissions'],
    ...Object.keys(claims).flatMap((name) => (/^https?:\/\/.+\/roles?$/.test(name) ? [[name]] : [])),
  ],
  cognito: () => [['cognito:groups']],
};

export function checkClaimOptions({ claims, viewer }: ClaimOptions): void {
  const path: JsonSchema = { type: 'array', items: { type: 'string' } };
  const paths: JsonSchema = {
    type: 'object',
    properties: { roles: path, scopes: path, policies: path },
    additionalProperties: false,
  };
  const properties = {
    claims: { anyOf: [{ type: 'string', enum: Object.keys(ROLE_PATHS) }, paths] },
    viewer: { type: 'function' },
  } as const;
  validate({ claims, viewer }, { type: 'object', properties }, 'options');
}

/**
 * @param clients The audiences or the client id by which the provider knows this application.
 * @param aliases Other names of it, which may stand before its scopes.
 */
export async function viewerOf(
  claims: Claims,
  clients: readonly string[],
  options: ClaimOptions,
  aliases: readonly string[] = [],
): Promise<Viewer | null> {
  const given = typeof options.claims === 'object' ? options.claims : {};
  const providers = typeof options.claims === 'string' ? [options.claims] : (Object.keys(ROLE_PATHS) as Provider[]);
  const read = (paths: readonly ClaimPath[]): string[] =>
    paths
      .flatMap((path) =>
        asList(path.reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), claims)),
      )
      .filter((name) => typeof name === 'string');
  const words = (path: ClaimPath): string[] => read([path]).flatMap((text) => text.split(' ').filter(Boolean));
  // Entra ID sends short names, while documents list `api://<id>/<name>`.
  const qualified = (name: string): string[] => [
    name,
    ...[...clients, ...aliases].map((client) => `${client.includes('://') ? client : `api://${client}`}/${name}`),
  ];
  // An application's own token has no scope. Like any other for this API, it meets the scope that stands for all of it.
  const isOfApplication = (options.claims === 'entra' || claims.tid !== undefined) && claims.scp === undefined;
  const wholeApi = isOfApplication ? qualified('.default').slice(1) : [];
  const rolePaths = given.roles
    ? [given.roles]
    : providers.flatMap((provider) => ROLE_PATHS[provider](claims, clients));
  const roles = new Set(read(rolePaths));
  const viewer: Viewer = {
    authenticated: true,
    roles: [...roles],
    scopes: [
      ...new Set(
        given.scopes ? words(given.scopes) : [...words(['scope']), ...words(['scp']).flatMap(qualified), ...wholeApi],
      ),
    ],
    policies: given.policies ? read([given.policies]) : [],
  };
  const result = options.viewer ? await options.viewer(viewer, claims) : viewer;
  const lacksGroups = rolePaths.some((path) => path.join() === 'groups') && hasTooManyGroups(claims);
  if (result && lacksGroups && (result.roles ?? []).every((role) => roles.has(role))) throw tooManyGroups();
  return result;
}

/** Entra ID then leaves `groups` out, and such a reader would pass `{ not: contractors }`. */
function hasTooManyGroups({ groups, hasgroups, _claim_names: elsewhere }: Claims): boolean {
  return groups === undefined && (hasgroups !== undefined || (isObject(elsewhere) && elsewhere.groups !== undefined));
}

function tooManyGroups(): Error {
  const problem = 'This account is in too many groups for its token to list them';
  const advice = `Add them to the roles in the option "viewer", or read only app roles, with claims: { roles: ['roles'] }.`;
  const reply = textReply(401, `${problem}. Ask whoever runs this site.`, {
    'www-authenticate': `${challengeFor('Bearer')}, error="invalid_token"`,
  });
  return answeredWith(new InvalidCredentialError(`${problem}. ${advice}`), reply);
}
