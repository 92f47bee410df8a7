// A role, policy, audience or flag that the rules spell almost as a marker does opens nothing. That is safe, but puzzling.
import type { Warning } from '../../errors.js';
import { namesIn, parseRequirement } from '../../rules/requirements.js';
import type { MarkerKind } from '../../rules/types.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';

const GIVEN: Partial<Record<MarkerKind, 'roles' | 'policies' | 'audiences' | 'features'>> = {
  roles: 'roles',
  policies: 'policies',
  audience: 'audiences',
  featureFlags: 'features',
};

const loosely = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^[\s.,;]+|[\s.,;]+$/g, '');

export function* misspelledNames({ rulebook: { judge } }: Subject, losses: readonly Loss[]): Generator<Warning> {
  const { reader } = judge;
  if (Object.values(GIVEN).every((field) => reader[field].size === 0)) return;
  for (const { place, reason } of losses) {
    if (!judge.keys.kinds.has(reason.rule) && !judge.keys.nested.has(reason.rule)) continue;
    for (const { kind, value, reason: key } of judge.markersAt(reason.cause ?? place)) {
      const field = GIVEN[kind];
      if (!field) continue;
      for (const name of namesIn(parseRequirement(value, 'any'))) {
        const exact = field === 'roles' || field === 'policies' ? name : name.toLowerCase();
        const near = reader[field].has(exact)
          ? undefined
          : [...reader[field]].find((given) => loosely(given) === loosely(name));
        if (near)
          yield warning(
            'misspelled-name',
            undefined,
            `The reader has "${near}", but ${key} asks for "${name}". The spelling must be the same.`,
            near,
          );
      }
    }
  }
}
