// How two surfaces differ, in words.
import { listSurface } from '../surface/surface.js';
import { additionsIn, type Addition } from './additions.js';
import { Graph } from './graph.js';
import { Pairing } from './pairing.js';
import { refactoringsIn, withSchemesRenamed } from './refactorings.js';

/** How two documents differ, as the report on a lock says it. */
export interface Comparison {
  /** What a reader newly learns, with opened access first: the `+` entries. */
  shown: string[];
  /** What was only renamed, moved or narrowed: the `~` entries. */
  changed: string[];
  /** What is no longer there: the `-` entries. */
  gone: string[];
}

/** A {@link Comparison} whose additions are not worded yet. That takes time, and a report may leave many out. */
export interface Changes extends Omit<Comparison, 'shown'> {
  readonly added: readonly Addition[];
}

/**
 * What a reader of one document learns that a reader of the other did not. Texts and examples are not compared.
 *
 * @throws {@link SieveError} if either is no OpenAPI description.
 * @example
 * expect(compare(published, filter(document, rules)).shown).toEqual([]);
 */
export function compare(before: object, after: object): Comparison {
  const linesOf = (document: object): Set<string> => new Set(listSurface(document, { format: 2 }));
  return toComparison(changesBetween(linesOf(before), linesOf(after)));
}

export function toComparison({ added, changed, gone }: Changes): Comparison {
  return { shown: added.map(entryOf), changed, gone };
}

export function entryOf({ line, note }: Addition): string {
  return [line, note()].filter(Boolean).join('   ');
}

export function changesBetween(earlier: ReadonlySet<string>, later: ReadonlySet<string>, withGone = true): Changes {
  const { lines, renames } = withSchemesRenamed(earlier, later);
  const [before, after] = [new Graph(lines), new Graph(later)];
  const pairing = new Pairing(before, after);
  const additions = additionsIn(before, after, pairing);
  const added = additions.filter(({ kind }) => kind !== 'narrowed');
  const gone = withGone ? additionsIn(after, before, new Pairing(after, before)).map(({ line }) => line) : [];
  const narrowed = additions
    .filter(({ kind }) => kind === 'narrowed')
    .map(({ line }) => `${line}   lets nobody new in`);
  const changed = [...renames, ...refactoringsIn(before, after, pairing), ...narrowed];
  // Such as a reference that now leads to another component with the same fields.
  const isUntold = added.length + gone.length + changed.length === 0;
  return { added, changed: isUntold ? differences(earlier, later) : changed, gone };
}

function differences(before: ReadonlySet<string>, after: ReadonlySet<string>): string[] {
  const added = [...after].filter((line) => !before.has(line)).map((line) => `now ${line}`);
  const gone = [...before].filter((line) => !after.has(line)).map((line) => `no longer ${line}`);
  return [...added.sort(), ...gone.sort()];
}
