// Removes values of an `enum`, and what the lists and maps beside it say of them.
import { append, isObject, valueText } from '../../openapi/json.js';
import { keywordIn, keywordOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { schemaOf } from '../../openapi/schemas.js';
import { because } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';
import { cutValueLists } from './text/value-lists.js';

export function mendEnums(outcome: Outcome, edits: Edits): void {
  const { subject, visibility, reached, groups } = outcome;
  const byHolder = new Map<Place, Loss[]>();
  for (const holder of reached.enums) {
    for (const place of holder.keywordEntries('enum')) {
      const reason = visibility.hiddenValues(holder)?.get(valueText(place.value));
      if (reason) append(byHolder, holder, { place, reason });
    }
  }
  for (const loss of groups.enumValues) append(byHolder, schemaOf(loss.place), loss);
  for (const [holder, losses] of byHolder) removeEnumValues(subject, holder, losses, edits);
  cutValueLists(outcome, byHolder, edits);
}

function removeEnumValues({ rulebook }: Subject, holder: Place, losses: readonly Loss[], edits: Edits): void {
  const isTable = (key: unknown): boolean => rulebook.judge.keys.kinds.get(String(key)) === 'enumVisibility';
  const values = keywordIn(holder.fields, 'enum') as unknown[];
  const texts = new Set(values.map(valueText));
  const companions = holder
    .children()
    .filter(({ key }) => (keywordOf(key) !== 'enum' && /enum/i.test(String(key))) || isTable(key))
    .map((place) => (Array.isArray(place.fields.values) ? place.enter('values', place.fields.values) : place));
  const lists = companions
    .filter(({ value }) => Array.isArray(value))
    .map((list) => inList(list, texts, values.length));
  const maps = companions.filter(({ value }) => isObject(value)).map((map) => inMap(map, texts, isTable(map.key)));

  for (const { place: entry, reason } of losses) {
    edits.remove({ place: entry, reason, kind: 'enumValue', collapses: true });
    const items = lists.flatMap((find) => find(entry));
    for (const place of [...items, ...maps.flatMap((find) => find(entry, items))]) {
      if (isTable(place.parent?.key)) edits.removeUnlisted(place);
      else edits.remove({ place, reason: because(reason, entry), kind: 'enumValue' });
      if (place.parent) edits.collapseWhenEmpty(place.parent);
    }
  }
}

function groupBy(places: readonly Place[], keyOf: (place: Place) => unknown): Map<unknown, Place[]> {
  const groups = new Map<unknown, Place[]>();
  for (const place of places) append(groups, keyOf(place), place);
  return groups;
}

/** A list has objects with a `value`, runs beside the enum, or repeats some of its values. */
function inList(list: Place, texts: ReadonlySet<string>, length: number): (entry: Place) => readonly Place[] {
  const items = list.children();
  const hasValues = items.some(({ fields }) => 'value' in fields);
  if (!hasValues && (items.length === length || !items.every(({ value }) => texts.has(valueText(value)))))
    return ({ position }) => items.slice(position, position + 1);
  const byText = groupBy(items, ({ fields, value }) => valueText(hasValues ? fields.value : value));
  return ({ value }) => byText.get(valueText(value)) ?? [];
}

/** A map is keyed by the value, or by the name that one of the lists gives it. */
function inMap(
  map: Place,
  texts: ReadonlySet<string>,
  isTable: boolean,
): (entry: Place, items: readonly Place[]) => Place[] {
  const under = (keys: readonly unknown[]): Place[] =>
    keys.flatMap((key) => (typeof key === 'string' && map.child(key)) || []);
  if (isTable || Object.keys(map.fields).some((key) => texts.has(key))) return ({ value }) => under([valueText(value)]);
  const byValue = groupBy(map.children(), ({ value }) => value);
  return ({ value }, items) => [
    ...under([valueText(value), String(value), ...items.map((item) => item.value)]),
    ...(byValue.get(value) ?? []),
  ];
}
