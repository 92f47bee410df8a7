// How the documents differ from their lock, in words.
import { dirname, join } from 'node:path';
import { LOCK_NAME, type Lock } from '../../files/lock.js';
import { append } from '../../openapi/json.js';
import { closure } from '../../openapi/schemas.js';
import { Source } from '../../openapi/source.js';
import { quoted } from '../../views/surface-labels.js';
import { linesOf, sectionsOf, type Section, type SectionCache } from '../../views/surface.js';
import { grouped } from '../report/terminal.js';

const MOST_LINES = 500;
const MOST_OPERATIONS = 3;

export const ADVICE =
  'To hide a part, give it a marker (x-internal: true), or name it under exclude or mark in the config.\n' +
  'To accept the change, run "openapi-sieve lock" and commit the lock.';

export const lockBeside = (configFile: string): string => join(dirname(configFile), LOCK_NAME);

type Named = readonly { readonly name: string; readonly document: object }[];

/** The sections of each document, by its heading in the lock. */
export type Surfaces = ReadonlyMap<string, readonly Section[]>;

export function surfacesOf(documents: Named, split: Named): Surfaces {
  const cache: SectionCache = new WeakMap();
  const under = (kind: string, list: Named): [string, Section[]][] =>
    list.map(({ name, document }) => [`${kind} ${quoted(name)}`, sectionsOf(new Source(document), cache)]);
  return new Map([...under('document', documents), ...under('split', split)]);
}

/** The lines of a report; none when they agree. */
export function drift(surfaces: Surfaces, lock: Lock, { withGone }: { withGone: boolean }): string[] {
  return [...new Set([...surfaces.keys(), ...lock.keys()])].flatMap((heading) => {
    const sections = surfaces.get(heading) ?? [];
    const locked = lock.get(heading) ?? new Set<string>();
    const shown = linesOf(sections);
    const added = [...shown].filter((line) => !locked.has(line)).sort();
    const isAnyGone = withGone && shown.size - added.length < locked.size;
    const gone = isAnyGone ? [...locked].filter((line) => !shown.has(line)).sort() : [];
    const note = !lock.has(heading) ? ' (not in the lock)' : surfaces.has(heading) ? '' : ' (no longer made)';
    if (added.length + gone.length === 0 && !(withGone && note)) return [];
    const counts = [`${grouped(added.length)} newly shown`, ...(withGone ? [`${grouped(gone.length)} gone`] : [])];
    const through = waysTo(sections);
    return [
      `${heading}${note}: ${counts.join(', ')}`,
      ...some(added, (line) => `  + ${line}${through(line)}`),
      ...some(gone, (line) => `  - ${line}`),
    ];
  });
}

function some(lines: readonly string[], word: (line: string) => string): string[] {
  const rest = lines.length - MOST_LINES;
  return [...lines.slice(0, MOST_LINES).map(word), ...(rest > 0 ? [`  and ${grouped(rest)} more`] : [])];
}

/** Names the nearest operations that lead to a line. */
function waysTo(sections: readonly Section[]): (line: string) => string {
  const byLabel = new Map(sections.map((section) => [section.label, section]));
  const users = new Map<string, Section[]>();
  for (const section of sections) {
    for (const label of section.uses) append(users, label, section);
    for (const label of section.extends) if (byLabel.has(label)) append(users, section.label, byLabel.get(label)!);
  }
  return (line) => {
    const owner = sections.find(({ lines }) => lines.has(line))!;
    if (owner.isOperation) return '';
    const operations = [...closure([owner], ({ label }) => users.get(label) ?? [])].filter((one) => one.isOperation);
    const rest = operations.length - MOST_OPERATIONS;
    const names = operations.slice(0, MOST_OPERATIONS).map(({ label }) => label);
    return names.length > 0 ? `   through ${names.join(', ')}${rest > 0 ? ` and ${grouped(rest)} more` : ''}` : '';
  };
}
