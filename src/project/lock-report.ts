// How the documents differ from their lock: as data, as text, and as Markdown.
import type { LockedLines } from '../files/lock.js';
import { setOwn } from '../openapi/json.js';
import { changesBetween, entryOf, toComparison, type Changes, type Comparison } from '../views/compare/compare.js';
import { asMarkdownText, grouped } from '../wording.js';

/** How many entries of each lesser kind are listed. Access, operations, fields, values and hosts are never cut. */
const MOST_ENTRIES = 500;
const NONE: ReadonlySet<string> = new Set();

export const ADVICE = [
  'To hide a part, give it a marker (x-internal: true), or name it under exclude or mark in the config.',
  'To accept the change, run "openapi-sieve lock" and commit the lock.',
];

/** How a config's documents differ from their lock. */
export interface LockCheck {
  /** Whether they are just as the lock has them. */
  ok: boolean;
  /** By its name, each document that differs. */
  changes: Record<string, Comparison>;
}

/** How one document differs. */
export interface Drift extends Changes {
  /** As in the lock: `document public`, `split v1`. */
  readonly heading: string;
  /** The heading with the counts. */
  readonly title: string;
}

/** @param withGone Whether a document differs that only shows less. */
export function driftOf(surfaces: LockedLines, locked: LockedLines, withGone: boolean): Drift[] {
  return [...new Set([...surfaces.keys(), ...locked.keys()])].flatMap((heading) => {
    const [before, after] = [locked.get(heading) ?? NONE, surfaces.get(heading) ?? NONE];
    const hasMore = [...after].some((line) => !before.has(line));
    const note = !locked.has(heading) ? ' (not in the lock)' : surfaces.has(heading) ? '' : ' (no longer made)';
    const hasLess = before.size !== after.size || note !== '';
    if (!hasMore && !(withGone && hasLess)) return [];
    const changes = changesBetween(before, after, withGone);
    const counts = [
      `${grouped(changes.added.length)} newly shown`,
      ...(changes.changed.length > 0 ? [`${grouped(changes.changed.length)} changed without showing more`] : []),
      ...(withGone ? [`${grouped(changes.gone.length)} gone`] : []),
    ];
    return { ...changes, heading, title: `${heading}${note}: ${counts.join(', ')}` };
  });
}

export function toLockCheck(drift: readonly Drift[]): LockCheck {
  const changes: LockCheck['changes'] = {};
  for (const one of drift) {
    const written = one.heading.slice(one.heading.indexOf(' ') + 1);
    const name = /^"(?:[^"\\]|\\["\\bfnrt]|\\u[\da-f]{4})*"$/.test(written) ? (JSON.parse(written) as string) : written;
    // A document of `split` may be called like a named one.
    setOwn(changes, Object.hasOwn(changes, name) ? one.heading : name, toComparison(one));
  }
  return { ok: drift.length === 0, changes };
}

export function toText(drift: readonly Drift[]): string[] {
  return drift.flatMap((one) => [one.title, ...entriesOf(one).map((entry) => `  ${entry}`)]);
}

/** For a comment on a pull request. Each entry starts with its sign, so none can end the code block. */
export function toMarkdown(drift: readonly Drift[]): string[] {
  if (drift.length === 0) return ['The API documents are as locked.'];
  const sections = drift.flatMap((one) => [
    `### ${asMarkdownText(one.title)}`,
    '',
    '```diff',
    ...entriesOf(one),
    '```',
    '',
  ]);
  return [...sections, ADVICE.join(' ')];
}

function entriesOf({ added, changed, gone }: Changes): string[] {
  const lesser = added.filter(({ kind }) => kind === 'other');
  return [
    ...added.filter(({ kind }) => kind !== 'other').map((one) => `+ ${entryOf(one)}`),
    ...some(lesser, (one) => `+ ${entryOf(one)}`),
    ...some(changed, (text) => `~ ${text}`),
    ...some(gone, (text) => `- ${text}`),
  ];
}

function some<T>(entries: readonly T[], word: (entry: T) => string): string[] {
  const rest = entries.length - MOST_ENTRIES;
  return [...entries.slice(0, MOST_ENTRIES).map(word), ...(rest > 0 ? [`and ${grouped(rest)} more`] : [])];
}
