// Which parts of a family belong to it alone, and which it shares with others through a `$ref`.
import { isCollection } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { basesOf, branchesOf } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';

/** For each shared part, the first `$ref` on the way to it. The family's own parts have `undefined`. */
export type Ways = ReadonlyMap<Place, Place | undefined>;

export function waysFrom(source: Source, roots: Ways, whole: ReadonlySet<Place>): Ways {
  const ways = new Map(roots);
  for (const [part, way] of ways) {
    const target = source.target(part);
    for (const next of [...basesOf(source, part), ...branchesOf(part).flat()]) {
      if (whole.has(next) && !ways.has(next))
        ways.set(next, way ?? (next === target && !next.original ? part : undefined));
    }
  }
  return ways;
}

const SCHEMAS_AND_PROSE = new Set([
  'properties',
  'allOf',
  'oneOf',
  'anyOf',
  'items',
  '$defs',
  'description',
  'title',
  'type',
]);

/** The names that a schema's keywords and examples hold, apart from those of the schemas in it. */
export function namesMentioned({ fields }: Place): Set<unknown> {
  const names = new Set<unknown>(
    Object.entries(fields).flatMap(([key, value]) => (SCHEMAS_AND_PROSE.has(key) ? [] : [value])),
  );
  for (const value of names)
    if (isCollection(value)) for (const entry of Object.entries(value)) names.add(entry[0]).add(entry[1]);
  return names;
}

/** A copy of what a `$ref` leads to. A copy that leads to itself again would never end, so that one is left empty. */
export function copyFor(source: Source, holder: Place): Place {
  const target = source.target(holder)!;
  const holders = new Map([...source.copies].map(([from, copy]) => [copy, from]));
  const copyAbove = (place: Place | undefined): Place | undefined => place?.closest(({ original }) => !!original);
  let copy = copyAbove(holder);
  while (copy && copy.original !== target) copy = copyAbove(holders.get(copy));
  return copy ? target.copy({}) : target.copy();
}
