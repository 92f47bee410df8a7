import { versionText } from './versions.js';
import type { Features, Rules, Viewer } from './types.js';

/** All that markers are judged against, with the defaults filled in. */
export interface Reader {
  readonly internal: boolean;
  readonly version: string | undefined;
  readonly versionOrder: readonly string[];
  /** In lower case. */
  readonly audiences: ReadonlySet<string>;
  /** The flags that are on, in lower case. */
  readonly features: ReadonlySet<string>;
  readonly authenticated: boolean;
  readonly roles: ReadonlySet<string>;
  readonly policies: ReadonlySet<string>;
  readonly scopes: ReadonlySet<string> | undefined;
  readonly schemes: ReadonlySet<string> | undefined;
}

export type NamedFact = 'audiences' | 'features' | 'roles' | 'policies';

/** Roles and policies are case-sensitive, and the others are not. */
export function hasName(reader: Reader, fact: NamedFact, name: string): boolean {
  return reader[fact].has(fact === 'roles' || fact === 'policies' ? name : name.toLowerCase());
}

/** @param flags The flags that are on, in lower case, if they have been worked out already. */
export function readerOf(rules: Rules, flags: ReadonlySet<string> = flagsOn(rules.features)): Reader {
  const { internal, version, versionOrder = [], audiences, viewer = {} } = rules;
  const { roles = [], policies = [], scopes, schemes } = viewer;
  return {
    internal: internal ?? false,
    version: versionText(version),
    versionOrder: versionOrder.flatMap((one) => versionText(one) ?? []),
    audiences: new Set(audiences?.map((name) => name.toLowerCase())),
    features: flags,
    authenticated: isAuthenticated(viewer),
    roles: new Set(roles),
    policies: new Set(policies),
    scopes: scopes && new Set([...scopes, ...scopes.flatMap(wholeApiOf)]),
    schemes: schemes && new Set(schemes),
  };
}

/** In Entra ID, `api://shop/.default` stands for the whole API, so any scope of that API meets it. */
function wholeApiOf(scope: string): string[] {
  const api = /^(\w+:\/\/.+)\/[^/]+$/.exec(scope)?.[1];
  return api ? [`${api}/.default`] : [];
}

export function isAuthenticated({
  authenticated,
  roles = [],
  policies = [],
  scopes = [],
  schemes = [],
}: Viewer): boolean {
  return authenticated ?? roles.length + policies.length + scopes.length + schemes.length > 0;
}

/** The flags that are on, in lower case. */
export function flagsOn(features: Features = []): Set<string> {
  return overrideFlags([], features);
}

/** Switches some flags and leaves the rest. One that is given twice, in two spellings, must be on in both. */
export function overrideFlags(before: Iterable<string>, features: Features): Set<string> {
  const entries = Array.isArray(features)
    ? features.map((name: string) => [name, true] as const)
    : Object.entries(features);
  const on = new Set([...before, ...entries.map(([name]) => name.toLowerCase())]);
  for (const [name, value] of entries) if (parseBoolean(value) !== true) on.delete(name.toLowerCase());
  return on;
}

/** Reads `true`, `false`, `"true"` or `"false"`; nothing for any other value. */
export function parseBoolean(value: unknown): boolean | undefined {
  if (typeof value !== 'string') return typeof value === 'boolean' ? value : undefined;
  const lower = value.toLowerCase();
  return lower === 'true' ? true : lower === 'false' ? false : undefined;
}
