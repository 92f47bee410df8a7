// How the documents differ from their lock, in words.
import { dirname, join } from 'node:path';
import { LOCK_NAME, type Lock, type LockedLines } from '../../files/lock.js';
import { Source } from '../../openapi/source.js';
import { quoted } from '../../views/surface/labels.js';
import { linesOf, Surfaces } from '../../views/surface/surface.js';
import type { SurfaceFormat } from '../../views/surface/writer.js';
import { grouped } from '../report/terminal.js';
import { additionsIn, type Addition } from './additions.js';
import { Graph } from './graph.js';
import { Pairing } from './pairing.js';
import { refactoringsIn, withSchemesRenamed } from './refactorings.js';

/** How many entries of each lesser kind are listed. Access, operations, fields, values and hosts are never cut. */
const MOST_ENTRIES = 500;
const NONE: ReadonlySet<string> = new Set();

export const ADVICE = [
  'To hide a part, give it a marker (x-internal: true), or name it under exclude or mark in the config.',
  'To accept the change, run "openapi-sieve lock" and commit the lock.',
];
export const UPGRADE_HINT =
  'The lock is of format 1, which does not see access, hosts and some names. Run "openapi-sieve lock" to move it to format 2.';

export const lockBeside = (configFile: string): string => join(dirname(configFile), LOCK_NAME);

type Named = readonly { readonly name: string; readonly document: object }[];

/** The lines of each document, by its heading in the lock. */
export function surfacesOf(documents: Named, split: Named, format: SurfaceFormat): LockedLines {
  const surfaces = new Surfaces(format);
  const under = (kind: string, list: Named): [string, Set<string>][] =>
    list.map(({ name, document }) => [`${kind} ${quoted(name)}`, linesOf(surfaces.sectionsOf(new Source(document)))]);
  return new Map([...under('document', documents), ...under('split', split)]);
}

/** The lines of a report. There are none when the documents agree with the lock. */
export function drift(surfaces: LockedLines, { lines: locked }: Lock, { withGone }: { withGone: boolean }): string[] {
  return [...new Set([...surfaces.keys(), ...locked.keys()])].flatMap((heading) => {
    const [before, after] = [locked.get(heading) ?? NONE, surfaces.get(heading) ?? NONE];
    const hasMore = [...after].some((line) => !before.has(line));
    const note = !locked.has(heading) ? ' (not in the lock)' : surfaces.has(heading) ? '' : ' (no longer made)';
    const differs = hasMore || (withGone && (before.size !== after.size || note !== ''));
    return differs ? reportOn(heading + note, before, after, withGone) : [];
  });
}

function reportOn(
  heading: string,
  locked: ReadonlySet<string>,
  shown: ReadonlySet<string>,
  withGone: boolean,
): string[] {
  const { lines, renames } = withSchemesRenamed(locked, shown);
  const [before, after] = [new Graph(lines), new Graph(shown)];
  const pairing = new Pairing(before, after);
  const additions = additionsIn(before, after, pairing);
  const added = additions.filter(({ kind }) => kind !== 'narrowed');
  const gone = withGone ? additionsIn(after, before, new Pairing(after, before)) : [];
  const narrowed = additions
    .filter(({ kind }) => kind === 'narrowed')
    .map(({ line }) => `${line}   lets nobody new in`);
  const harmless = [...renames, ...refactoringsIn(before, after, pairing), ...narrowed];
  // Such as a reference that now leads to another component with the same fields.
  if (added.length + gone.length + harmless.length === 0) harmless.push(...differences(locked, shown));

  const counts = [
    `${grouped(added.length)} newly shown`,
    ...(harmless.length > 0 ? [`${grouped(harmless.length)} changed without showing more`] : []),
    ...(withGone ? [`${grouped(gone.length)} gone`] : []),
  ];
  const entryOf = ({ line, note }: Addition): string => ['  + ' + line, note()].filter(Boolean).join('   ');
  return [
    `${heading}: ${counts.join(', ')}`,
    ...added.filter(({ kind }) => kind !== 'other').map(entryOf),
    ...some(
      added.filter(({ kind }) => kind === 'other'),
      entryOf,
    ),
    ...some(harmless, (text) => `  ~ ${text}`),
    ...some(gone, ({ line }) => `  - ${line}`),
  ];
}

function differences(before: ReadonlySet<string>, after: ReadonlySet<string>): string[] {
  const added = [...after].filter((line) => !before.has(line)).map((line) => `now ${line}`);
  const gone = [...before].filter((line) => !after.has(line)).map((line) => `no longer ${line}`);
  return [...added.sort(), ...gone.sort()];
}

function some<T>(entries: readonly T[], word: (entry: T) => string): string[] {
  const rest = entries.length - MOST_ENTRIES;
  return [...entries.slice(0, MOST_ENTRIES).map(word), ...(rest > 0 ? [`  and ${grouped(rest)} more`] : [])];
}
