// A copy of a shared schema, for one reference to it.
import type { Place } from '../../../openapi/place.js';
import type { Source } from '../../../openapi/source.js';

/** For each of these references, a copy of what it leads to. */
export function copiesFor(source: Source, references: Iterable<Place>): Map<Place, Place> {
  const referenceTo = new Map([...source.copies].map(([reference, copy]) => [copy, reference]));
  const copyAbove = (place: Place | undefined): Place | undefined => place?.closest(({ original }) => !!original);
  const copies = new Map<Place, Place>();
  for (const reference of references) {
    const target = source.target(reference);
    if (!target) continue;
    let outer = copyAbove(reference);
    while (outer && outer.original !== target) outer = copyAbove(referenceTo.get(outer));
    // A copy that leads to a copy of the same schema would never end, so that one is left empty.
    copies.set(reference, outer ? target.copy({}) : target.copy());
  }
  return copies;
}
