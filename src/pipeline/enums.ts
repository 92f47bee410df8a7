import { isObject, valueText } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { because, type Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';

/** Removes the values of an `enum` that its own markers hide. */
export function pruneEnum(pass: Pass, holder: Place): void {
  const hidden = pass.visibility.hiddenValues(holder);
  if (!hidden) return;
  pass.schemasChanged = true;
  for (const entry of holder.entries('enum')) {
    const reason = hidden.get(valueText(entry.value));
    if (reason) removeEnumValue(pass, holder, entry, reason);
  }
}

/** Removes one value, and what the lists and maps beside the `enum` say of it. */
export function removeEnumValue(pass: Pass, holder: Place, entry: Place, reason: Reason): void {
  pass.removeEntry(entry, reason, 'enumValue');
  const length = (holder.fields.enum as unknown[]).length;
  const text = valueText(entry.value);
  const companions = holder
    .children()
    .filter(({ key }) => (key !== 'enum' && /enum/i.test(String(key))) || isTable(pass, key))
    .map((place) => (Array.isArray(place.fields.values) ? place.child('values')! : place));

  const lost: Place[] = [];
  for (const list of companions.filter(({ value }) => Array.isArray(value))) {
    const items = list.children();
    const byValue = items.some(({ fields }) => 'value' in fields);
    if (byValue) lost.push(...items.filter(({ fields }) => valueText(fields.value) === text));
    else if (items.length === length || !items.every(({ value }) => hasValue(holder, value)))
      lost.push(...items.slice(+entry.key, +entry.key + 1));
    else lost.push(...items.filter(({ value }) => valueText(value) === text));
  }
  // A map is keyed by the value, or by the name that one of the lists gives it.
  const names = new Set([text, String(entry.value), ...lost.map(({ value }) => value)]);
  for (const map of companions.filter(({ value }) => isObject(value))) {
    const isKeyedByName = !isTable(pass, map.key) && !Object.keys(map.fields).some((key) => hasValue(holder, key));
    lost.push(
      ...map
        .children()
        .filter(({ key, value }) => (isKeyedByName ? names.has(key) || value === entry.value : key === text)),
    );
  }
  for (const place of lost) {
    if (isTable(pass, place.parent?.key)) pass.edits.remove(place);
    else pass.remove(place, because(reason, entry), 'enumValue');
    pass.edits.collapseWhenEmpty(place.parent!);
  }
}

function isTable({ judge }: Pass, key: unknown): boolean {
  return judge.keys.kinds.get(String(key)) === 'enumVisibility';
}

function hasValue(holder: Place, value: unknown): boolean {
  return (holder.fields.enum as unknown[]).some((other) => valueText(other) === valueText(value));
}
