// Removes values of an `enum`, and what the lists and maps beside it say of them.
import { append, isObject, valueText } from '../../openapi/json.js';
import { listingsOf, withBases } from '../../openapi/json-schema/applicators.js';
import type { Place } from '../../openapi/place.js';
import { discriminatorName, ownerOf } from '../../openapi/schemas.js';
import { because } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import { isReached } from '../reach/reached.js';
import type { Loss, Subject } from '../terms.js';
import type { Edits } from './edits.js';

export function mendEnums(subject: Subject, outcome: Outcome, edits: Edits): void {
  const { visibility, reached, values } = outcome;
  const byHolder = new Map<Place, Loss[]>();
  const marked = [...reached.enums].flatMap((holder) =>
    holder.entries('enum').flatMap((place) => {
      const reason = visibility.hiddenValues(holder)?.get(valueText(place.value));
      return reason ? { place, reason } : [];
    }),
  );
  for (const loss of [
    ...marked,
    ...outcome.groups.enumValues,
    ...values.enumValues,
    ...namingHiddenSubtypes(subject, outcome),
  ])
    append(byHolder, loss.place.parent!.parent!, loss);
  for (const [holder, losses] of byHolder) removeEnumValues(subject, holder, losses, edits);
}

function* namingHiddenSubtypes(
  { index: { inheritance, source } }: Subject,
  { visibility, reached }: Outcome,
): Generator<Loss> {
  for (const parent of reached.parents) {
    const holders = inheritance.enumsOf(parent).filter((holder) => isReached(reached, holder));
    if (holders.length === 0) continue;
    const own = new Set(listingsOf(source, withBases(source, [ownerOf(parent)]), discriminatorName(parent)));
    for (const place of holders.flatMap((holder) => holder.entries('enum'))) {
      const subtype = inheritance.select(parent, valueText(place.value));
      const reason = subtype && visibility.verdictOnSubtype(parent, subtype);
      // The base of the members keeps the value of one that is hidden here, but shown elsewhere.
      if (reason && (own.has(place.parent!.parent!) || !reached.units.has(subtype)))
        yield { place, reason: because(reason, subtype) };
    }
  }
}

function removeEnumValues({ rulebook }: Subject, holder: Place, losses: readonly Loss[], edits: Edits): void {
  const isTable = (key: unknown): boolean => rulebook.judge.keys.kinds.get(String(key)) === 'enumVisibility';
  const values = holder.fields.enum as unknown[];
  const texts = new Set(values.map(valueText));
  const companions = holder
    .children()
    .filter(({ key }) => (key !== 'enum' && /enum/i.test(String(key))) || isTable(key))
    .map((place) => (Array.isArray(place.fields.values) ? place.child('values')! : place));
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
      edits.collapseWhenEmpty(place.parent!);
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
