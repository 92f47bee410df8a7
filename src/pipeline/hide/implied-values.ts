// Values that have to leave an `enum` or a `const` although no marker beside it says so. A further round takes them as
// hidden from the outset, so that defaults, examples, branches and mappings lose them like any other hidden value.
import { remember, valueText } from '../../openapi/json.js';
import { listingsOf, withBases } from '../../openapi/json-schema/applicators.js';
import { keywordOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { discriminatorName, ownerOf, schemaOf } from '../../openapi/schemas.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';
import type { HiddenEnumValues, Verdicts } from './verdicts.js';

/** The loss of an entry of `enum`, or of a `const`. */
export function valueLoss(place: Place, reason: Reason): Loss {
  return { place, reason, kind: 'enumValue', collapses: keywordOf(place.key) !== 'const' };
}

export function isValueLoss({ kind }: Loss): boolean {
  return kind === 'enumValue';
}

/** The values among some losses, by the schema that lists them. */
export function valuesAmong(losses: Iterable<Loss>): Map<Place, HiddenEnumValues> {
  const values = new Map<Place, Map<string, Reason>>();
  for (const loss of losses) {
    if (!isValueLoss(loss)) continue;
    const ofSchema = remember(values, schemaOf(loss.place), () => new Map<string, Reason>());
    ofSchema.set(valueText(loss.place.value), loss.reason);
  }
  return values;
}

/**
 * The values of a discriminator's property that name a subtype which it has lost.
 *
 * @param isReached Whether a part is in the output.
 */
export function namingLostSubtypes(
  { index: { inheritance, source } }: Subject,
  verdicts: Verdicts,
  parent: Place,
  isReached: (part: Place) => boolean,
): Loss[] {
  const listings = inheritance.enumsOf(parent).filter(isReached);
  if (listings.length === 0) return [];
  const own = listingsOf(source, withBases(source, [ownerOf(parent)]), discriminatorName(parent));
  const losses: Loss[] = [];
  for (const listing of listings) {
    for (const entry of listing.keywordEntries('enum')) {
      const text = valueText(entry.value);
      const subtype = verdicts.hiddenValues(listing)?.has(text) ? undefined : inheritance.select(parent, text);
      const reason = subtype && verdicts.verdictOnSubtype(parent, subtype);
      // The base of the members keeps the value of one that is hidden here, but shown elsewhere.
      if (reason && (own.includes(listing) || !isReached(subtype)))
        losses.push(valueLoss(entry, because(reason, subtype)));
    }
  }
  return losses;
}
