// Copies of shared schemas. All ways from one schema to one of its bases lead to the same copy.
import { remember } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { ownerOf } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';

/** For each of these references, a copy of what it leads to. */
export function copiesFor(source: Source, references: Iterable<Place>): Map<Place, Place> {
  const referenceTo = new Map<Place | undefined, Place>();
  /** By the schema that they were made for, and then by their original. */
  const made = new Map<Place, Map<Place | undefined, Place>>();
  const copiesBeside = (reference: Place): Map<Place | undefined, Place> => {
    let user = ownerOf(reference);
    for (let outer; (outer = referenceTo.get(user));) user = ownerOf(outer);
    return remember(made, user, () => new Map<Place | undefined, Place>());
  };
  const note = (reference: Place, copy: Place): void => {
    if (!referenceTo.has(copy)) referenceTo.set(copy, reference);
    if (copy.value === copy.original?.value) copiesBeside(reference).set(copy.original, copy);
  };
  for (const [reference, copy] of source.copies) note(reference, copy);

  const copyAbove = (place: Place | undefined): Place | undefined => place?.closest(({ original }) => !!original);
  const copies = new Map<Place, Place>();
  for (const reference of references) {
    const target = source.target(reference);
    if (!target) continue;
    let outer = copyAbove(reference);
    while (outer && outer.original !== target) outer = copyAbove(referenceTo.get(outer));
    // A copy that leads to a copy of the same schema would never end, so that one is left empty.
    const copy = outer ? target.copy({}) : (copiesBeside(reference).get(target) ?? target.copy());
    copies.set(reference, copy);
    note(reference, copy);
  }
  return copies;
}
