// Enum values that one group hides for itself alone.
//
//     state: { $ref: State, x-enum-visibility: { held: { x-internal: true } } }
//
// `State` lists `held`, and its other users keep it. So this group needs a copy of `State`, and that loses the value.
import { valueText } from '../../../openapi/json.js';
import { keywordIn } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import { listsValues } from '../../../openapi/schemas.js';
import { because, type Reason } from '../../../rules/judge.js';
import type { Loss } from '../../loss.js';
import { valueLoss } from '../implied-values.js';
import type { Verdicts } from '../verdicts.js';
import type { GroupSurvey } from './lost-properties.js';

/**
 * The entries that the members' enums have to lose.
 *
 * @param editsShared Then a member with an enum of its own takes a value from the shared ones too, and is not asked here.
 */
export function valuesHiddenForGroup(
  verdicts: Verdicts,
  { shown, counted }: GroupSurvey,
  editsShared: boolean,
): Loss[] {
  const hidden = new Map<string, Reason>();
  for (const member of counted.always) {
    if (editsShared && listsValues(member)) continue;
    for (const [text, reason] of verdicts.hiddenValues(member) ?? []) hidden.set(text, because(reason, member));
  }
  const losses: Loss[] = [];
  for (const listing of hidden.size > 0 ? shown.members.filter(listsValues) : []) {
    for (const entry of entriesOf(listing)) {
      const text = valueText(entry.value);
      const reason = hidden.get(text);
      if (reason && !verdicts.hiddenValues(listing)?.has(text)) losses.push(valueLoss(entry, reason));
    }
  }
  return losses;
}

function entriesOf(listing: Place): readonly Place[] {
  const constant = listing.keyword('const');
  return constant && !keywordIn(listing.fields, 'enum') ? [constant] : listing.keywordEntries('enum');
}
