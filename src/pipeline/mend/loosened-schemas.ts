// Taking a property out makes a schema accept more. Under `oneOf`, `maxContains` and `minProperties`,
// that can refuse valid values.
import { isObject } from '../../openapi/json.js';
import { branchesOf, restOfKeys } from '../../openapi/json-schema/applicators.js';
import { keywordIn } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { discriminatorName, ownerOf } from '../../openapi/schemas.js';
import { DISCRIMINATOR } from '../../openapi/traits.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import { nearMarkers } from '../reach/reached.js';
import { warning } from '../warning.js';
import type { EditedParts } from './edited-parts.js';
import type { Edits } from './edits.js';
import { Overlaps } from './overlap.js';

/** Gives the schemas whose `oneOf` stays although a member of it may accept more. */
export function mendLoosenedSchemas(
  { subject, groups, reached, markers }: Outcome,
  edited: EditedParts,
  edits: Edits,
): Set<Place> {
  for (const [schema, reason] of groups.minimums) lowerMinimum(edited, schema, reason, edits);
  const loosened = new Set<Place>();
  if (!reached.visits.some(({ outline }) => outline.counting.length > 0)) return loosened;
  const overlaps = new Overlaps(subject.index, edited, edits);
  if (!overlaps.anyLoss()) return loosened;
  for (const schema of new Set(nearMarkers(reached, 'counting', markers))) {
    dropMaxContains(schema, overlaps, edits);
    if (!overlaps.areLoosenedIn(schema)) continue;
    const loss = hasDiscriminator(edited, schema) ? undefined : overlaps.in(schema);
    if (loss) widen(schema, loss, edits);
    if (!loss || schema.fields.anyOf !== undefined) loosened.add(schema);
  }
  return loosened;
}

/** More items may now match `contains`. */
function dropMaxContains(schema: Place, overlaps: Overlaps, edits: Edits): void {
  const [place, contains] = [schema.child('maxContains'), schema.keyword('contains')];
  if (!place || !contains || !(edits.isRemoved(contains) || overlaps.leadsToLoss(contains))) return;
  const loss = edits.firstLossIn(contains) ?? overlaps.anyLoss();
  if (loss) edits.remove({ place, reason: because(loss.reason, loss.place), kind: 'maxContains' });
}

/** Code generators pick the member by the discriminator, and stop doing so under `anyOf`. */
function hasDiscriminator(edited: EditedParts, schema: Place): boolean {
  return edited.withBases(ownerOf(schema)).some((part) => {
    const discriminator = part.has(DISCRIMINATOR) && discriminatorName(part) && part.child('discriminator');
    return !!discriminator && edited.stays(discriminator);
  });
}

function widen(schema: Place, { place: cause, reason }: Loss, edits: Edits): void {
  const place = schema.keyword('oneOf');
  if (!place) return;
  if (schema.fields.anyOf === undefined) {
    edits.rename(place, 'anyOf');
    edits.losses.push({ place, reason: because(reason, cause), kind: 'oneOf' });
    return;
  }
  const message = `A member of this oneOf has lost what told it apart from the others (${cause.pointer}), so valid values may now match several and be refused. Hide the member too.`;
  edits.warnings.push(warning('meaning-changed', place, message));
}

/** A closed object cannot have more keys than it has properties left. */
function lowerMinimum(edited: EditedParts, schema: Place, reason: Reason, edits: Edits): void {
  const place = schema.keyword('minProperties');
  if (!place || edits.at(place)) return;
  const parts = edited.withBases(ownerOf(schema));
  const isClosed = parts.some((part) => restOfKeys(part)?.value === false);
  if (!isClosed || parts.some(({ fields }) => isObject(keywordIn(fields, 'patternProperties')))) return;
  const properties = [...parts, ...parts.flatMap(branchesOf)].flatMap((part) => part.keywordEntries('properties'));
  const left = new Set(properties.filter((one) => !edits.isRemoved(one)).map(({ key }) => key)).size;
  if (Number(place.value) <= left) return;
  edits.replaceWith(place, left);
  edits.losses.push({ place, reason, kind: 'minProperties' });
}
