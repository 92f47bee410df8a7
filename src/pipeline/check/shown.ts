// Whether a part of the input is in the output.
import type { Place } from '../../openapi/place.js';
import type { Loss } from '../loss.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';

/** @param later What the finishing steps took. */
export function shownTest(outcome: Outcome, plan: Plan, later: readonly Loss[]): (part: Place) => boolean {
  const { subject, reached, verdicts } = outcome;
  const copies = [...new Set(subject.index.source.copies.values())];
  // An operation of a shared path item may be written out in its route, and a part may have become a component.
  const hasMoved = (place: Place): boolean =>
    plan.homes.has(place) || (place.type.name === 'operation' && reached.units.has(place) && !verdicts.hidden(place));
  const stays = (place: Place): boolean => {
    if (!place.parent || hasMoved(place)) return true;
    if (place.original) return reached.units.has(place);
    if (reached.displaced.some((moved) => moved.place === place && moved.users.length > 0)) return true;
    return !plan.isRemoved(place) && (!place.isTopLevel || reached.units.has(place)) && stays(place.parent);
  };
  const staysIn = (copy: Place, part: Place): boolean => {
    const twin = copy.original && part.isWithin(copy.original) ? copy.at(part.keys.slice(copy.depth)) : undefined;
    return twin !== undefined && stays(twin);
  };
  const kinds = new Map(later.map(({ place, kind }) => [place, kind]));
  // A stub itself stays, and so does a text that has lost a sentence.
  const isLostLater = (part: Place): boolean =>
    !!part.closest(
      (above) => kinds.has(above) && (above !== part || !['stub', 'sentence'].includes(kinds.get(above) ?? '')),
    );
  return (part) => !isLostLater(part) && (stays(part) || copies.some((copy) => staysIn(copy, part)));
}
