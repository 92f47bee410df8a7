// What each reader gains beside a baseline. Nearly every operation needs a sign-in, and that would drown out what a role
// adds. So a reader who has signed in is compared with any other who has.
import { remember } from '../../../openapi/json.js';
import { makeDocument } from '../../../project/documents.js';
import { isAuthenticated } from '../../../rules/reader.js';
import type { Viewer } from '../../../rules/types.js';
import { stringifyJson } from '../../../views/stringify.js';
import { Reader, type Part } from './parts.js';

export interface Pairing {
  readonly reader: Reader;
  readonly baseline: Reader;
  /** The reader is no column, but only stands between one and the public. */
  readonly isBetween: boolean;
}

export interface Difference extends Pairing {
  readonly gained: readonly Part[];
  readonly lacking: readonly Part[];
  /** The two documents are the same but for their `info` and `servers`. */
  readonly isSame: boolean;
}

/** The public is the column of that name, or else the one that lacks the most. */
export function pairingsOf(readers: readonly Reader[]): Pairing[] {
  const [poorest] = readers.toSorted((a, b) => b.losses.length - a.losses.length);
  const base = readers.find(({ name }) => /^(public|anonymous)$/i.test(name)) ?? poorest;
  if (!base) return [];
  const { job } = base.made;
  const between = new Map<string, Reader>();
  const withViewer = (name: string, viewer: Viewer | undefined): Reader =>
    remember(between, name, () => new Reader(makeDocument({ ...job, rules: { ...job.rules, viewer } }, name)));
  const baselineOf = ({ made }: Reader): Reader => {
    const [own, theirs] = [made.job.rules.viewer, job.rules.viewer];
    if (!theirs || isAuthenticated(theirs)) return base;
    if (!own) return withViewer('the public, security aside', undefined);
    return isAuthenticated(own) ? withViewer('any signed-in reader', { ...theirs, authenticated: true }) : base;
  };
  const columns = readers
    .filter((reader) => reader !== base)
    .map((reader) => ({ reader, baseline: baselineOf(reader), isBetween: false }));
  return [...columns, ...[...between.values()].map((reader) => ({ reader, baseline: base, isBetween: true }))];
}

export function differenceOf(pairing: Pairing, parts: readonly Part[]): Difference {
  const { reader, baseline } = pairing;
  // A field of an operation or a schema that is new as a whole is told by that.
  const onlyIn = (one: Reader, other: Reader): Part[] =>
    parts.filter(
      (part) => one.shows(part) && !other.shows(part) && (part.sort !== 'field' || other.showsHolderOf(part)),
    );
  const [gained, lacking] = [onlyIn(reader, baseline), onlyIn(baseline, reader)];
  const textOf = ({ made }: Reader): string =>
    stringifyJson({ ...made.view.document, info: undefined, servers: undefined });
  return {
    ...pairing,
    gained,
    lacking,
    isSame: gained.length + lacking.length === 0 && textOf(reader) === textOf(baseline),
  };
}
