// The preview's switches: which there are, and the rules that they stand for. They live in the page's query.
import type { Setup } from '../../../project/setup.js';
import { flagsOn, type Reader } from '../../../rules/reader.js';
import type { Rules } from '../../../rules/types.js';
import { vocabularyOf } from '../../../rules/vocabulary.js';

/** The values of the switches, by query parameter. */
export type Switches = Record<
  'as' | 'role' | 'policy' | 'scope' | 'scheme' | 'audience' | 'feature' | 'version',
  string[]
>;

const SIGNED_IN = 'signed in';
const INTERNAL = 'internal';

/** What the rules and flags have switched on. */
export function switchesOf({ internal, version, audiences = [], features, viewer = {} }: Rules): Switches {
  return {
    as: [...(viewer.authenticated ? [SIGNED_IN] : []), ...(internal ? [INTERNAL] : [])],
    role: [...(viewer.roles ?? [])],
    policy: [...(viewer.policies ?? [])],
    scope: [...(viewer.scopes ?? [])],
    scheme: [...(viewer.schemes ?? [])],
    audience: [...audiences],
    feature: [...flagsOn(features)],
    version: version === undefined ? [] : [String(version)],
  };
}

/** The names that the descriptions or the rules have. */
export function choicesOf({ shared, documents }: Setup): Switches {
  const options = documents.map((one) => one.options);
  const vocabularies = [shared, ...documents.map(({ job }) => job)].map(({ input, rules }) =>
    vocabularyOf(input.index, [rules], options),
  );
  const given = switchesOf(shared.rules);
  const sorted = (fact: keyof Reader, own: readonly string[]): string[] => {
    const written = vocabularies.flatMap((names) => [...(names.get(fact) ?? [])]);
    const further = own.filter((name) => !written.some((one) => isSame(fact, one, name)));
    return [...new Set([...written, ...further])].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  };
  const schemes = sorted('schemes', given.scheme);
  return {
    as: [SIGNED_IN, INTERNAL],
    role: sorted('roles', given.role),
    policy: sorted('policies', given.policy),
    scope: sorted('scopes', given.scope),
    // A single scheme says no more than "signed in".
    scheme: schemes.length > 1 || given.scheme.length > 0 ? schemes : [],
    audience: sorted('audiences', given.audience),
    feature: sorted('features', given.feature),
    version: sorted('version', given.version),
  };
}

function isSame(fact: keyof Reader, one: string, other: string): boolean {
  return fact === 'features' || fact === 'audiences' ? one.toLowerCase() === other.toLowerCase() : one === other;
}

/** The shared rules, with the reader of the switches. A name that is no choice any more is left out. */
export function rulesOfSwitches(query: URLSearchParams, choices: Switches, rules: Rules): Rules {
  const on = (name: keyof Switches): string[] => query.getAll(name).filter((value) => choices[name].includes(value));
  const ifAny = (name: keyof Switches): string[] | undefined => (on(name).length > 0 ? on(name) : undefined);
  // A member of an audience has signed in, or `security` would hide what is meant for them.
  if (!query.has('preview'))
    return { ...rules, viewer: rules.viewer ?? { authenticated: rules.audiences?.length ? true : undefined } };
  return {
    ...rules,
    internal: on('as').includes(INTERNAL),
    version: on('version')[0],
    audiences: ifAny('audience'),
    features: on('feature'),
    viewer: {
      authenticated: on('as').includes(SIGNED_IN) || on('audience').length > 0 || undefined,
      roles: on('role'),
      policies: on('policy'),
      scopes: ifAny('scope'),
      schemes: ifAny('scheme'),
      allow: rules.viewer?.allow,
    },
  };
}
