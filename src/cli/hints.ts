// Advice that is short of a warning: the command line prints it, and nothing fails.
import type { Warning } from '../errors.js';
import { flagsOn, hasName, readerOf, type NamedFact } from '../rules/reader.js';
import { suggest } from '../rules/suggest.js';
import { vocabularyOf } from '../rules/vocabulary.js';
import type { Job } from './job.js';

const NOUNS: Record<NamedFact, string> = { roles: 'role', policies: 'policy', audiences: 'audience', features: 'flag' };

export function hintsFor(job: Job, warnings: readonly Warning[]): string[] {
  const withComma = warnings.some(({ code, message }) => code === 'unmatched-selector' && /^\w+ "[^"]*,/.test(message));
  return [
    ...unknownNames(job, warnings),
    ...(withComma ? ['A comma is part of a mask. Repeat the flag for each: --include A --include B'] : []),
  ];
}

function unknownNames({ input, rules }: Job, warnings: readonly Warning[]): string[] {
  const { viewer, audiences = [], features } = rules;
  const given = {
    roles: viewer?.roles ?? [],
    policies: viewer?.policies ?? [],
    audiences,
    features: [...flagsOn(features)],
  };
  if (Object.values(given).every(({ length }) => length === 0)) return [];
  const vocabulary = vocabularyOf(input.index, [rules]);
  const isWarned = (name: string): boolean =>
    warnings.some(({ code, message }) => code === 'misspelled-name' && message.includes(`has "${name}"`));
  return (Object.keys(NOUNS) as NamedFact[]).flatMap((fact) => {
    const known = [...(vocabulary.get(fact) ?? []), ...((fact === 'roles' && vocabulary.get('scopes')) || [])];
    const named = readerOf({ audiences: known, features: known, viewer: { roles: known, policies: known } });
    const unknown = given[fact].filter((name) => !hasName(named, fact, name) && !isWarned(name));
    return unknown.map((name) =>
      `No marker names the ${NOUNS[fact]} "${name}". ${known.length > 0 ? suggest(name, known) : ''}`.trim(),
    );
  });
}
