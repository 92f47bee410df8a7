// A copy of a shared schema, for one reference to it.
import { valueText } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { listedBy, listsValues } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import type { Verdicts } from '../verdicts.js';
import type { GroupSurvey } from './lost-properties.js';

/**
 * The references through which a group has a shared enum, with a value that only this group hides.
 *
 * @param editsShared Then a member with an enum of its own may take the value from the shared one. A marker beside a
 *   `$ref` is always for that use alone.
 */
export function entrancesToSharedValues(
  verdicts: Verdicts,
  { shown, counted }: GroupSurvey,
  editsShared: boolean,
): Place[] {
  const hiding = [...counted.always].filter((member) => !editsShared || !listsValues(member));
  const hidden = new Set(hiding.flatMap((member) => [...(verdicts.hiddenValues(member)?.keys() ?? [])]));
  if (hidden.size === 0) return [];
  return shown.members.filter(listsValues).flatMap((listing) => {
    const own = verdicts.hiddenValues(listing);
    const wouldLose = listedBy(listing.fields)
      ?.map(valueText)
      .some((text) => hidden.has(text) && !own?.has(text));
    return (wouldLose ? shown.entranceTo(listing) : undefined) ?? [];
  });
}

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
