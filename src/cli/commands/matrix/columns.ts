// The readers of a matrix, each with their view.
import { heed, makeAll, makeDocument, notesOn, type Made } from '../../../project/documents.js';
import type { Job } from '../../../project/job.js';
import type { Setup } from '../../../project/setup.js';
import { MARKERS } from '../../../rules/markers.js';
import type { Rules } from '../../../rules/types.js';
import { markersIn } from '../../../rules/vocabulary.js';

/** The config's documents, or else the anonymous reader and each role and audience that a marker names. */
export function columnsOf(setup: Setup): Made[] {
  const { shared, config } = setup;
  if (config.documents ?? config.split) return Object.values(makeAll(setup, false)).flat();
  return readersOf(shared).map(([name, reader]) => {
    const made = makeDocument({ ...shared, rules: { ...shared.rules, ...reader } }, name);
    if (shared.rules.strict) heed(made.job, notesOn(made));
    return made;
  });
}

function readersOf({ input, rules }: Job): [string, Rules][] {
  const markers = markersIn(input.index, rules);
  const named = (kind: 'roles' | 'audience', identity: (name: string) => string): string[] => {
    const names = markers.flatMap((marker) => (marker.kind === kind ? MARKERS[kind].reads!.names(marker.value) : []));
    return [...new Map(names.reverse().map((name) => [identity(name), name])).values()].sort();
  };
  const { viewer } = rules;
  return [
    ['anonymous', { viewer: { allow: viewer?.allow } }],
    ...named('roles', String).map((role): [string, Rules] => [
      `role ${role}`,
      { viewer: { ...viewer, authenticated: true, roles: [role] } },
    ]),
    ...named('audience', (name) => name.toLowerCase()).map((name): [string, Rules] => [
      `audience ${name}`,
      { audiences: [name] },
    ]),
  ];
}
