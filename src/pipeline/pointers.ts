// The last mend: every reference must reach in the output what it reached in the input.
import { isObject, setKeyOrder, keyOrder, type JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { fromPointer, percentDecode, splitReference, toFragment, type Key } from '../openapi/pointer.js';
import { homeOf } from '../openapi/types.js';
import { because } from '../rules/judge.js';
import type { Pass, Reference } from './pass.js';

/** Removes the references to examples that cleaning has removed. */
export function dropDiscarded(pass: Pass): void {
  const { discarded } = pass;
  // Last first, so that a chain of aliases goes in one round.
  const references = [...pass.exampleUses, ...pass.references]
    .filter(({ target }) => target.type.name !== 'schema')
    .reverse();
  for (let size = 0; size < discarded.size;) {
    size = discarded.size;
    for (const { holder, target } of references) {
      const gone = discarded.has(holder) ? undefined : target.closest((place) => discarded.has(place));
      if (!gone) continue;
      const reason = because(discarded.get(gone)!, gone);
      pass.remove(holder, reason);
      discarded.set(holder, reason);
    }
  }
}

/** Builds the output. A target whose surroundings are gone becomes a component, under a name that says nothing. */
export function buildDocument(pass: Pass): JsonObject {
  const { source, edits } = pass;
  const homes = new Map<Place, Key[]>();
  const locate = (place: Place): Key[] | undefined => {
    if (!place.parent || homes.has(place)) return homes.get(place) ?? [];
    const above = edits.isRemoved(place) ? undefined : locate(place.parent);
    return above && [...above, edits.keyAfter(place)];
  };

  const movable = pass.references.filter(({ holder, target }) => {
    const stays = target.isComponent && target.depth <= 3 && !edits.isRemoved(target);
    return !stays && !pass.discarded.has(holder);
  });
  const counts = new Map<string, number>();
  for (const { target } of movable.toSorted((a, b) => a.target.depth - b.target.depth)) {
    const section = locate(target) ? undefined : homeOf(target.type, source.dialect);
    if (!section) continue;
    const stem = `Shared${target.type.name.replace(/^./, (letter) => letter.toUpperCase())}`;
    do counts.set(stem, (counts.get(stem) ?? 0) + 1);
    while (source.root.at([...section, `${stem}${counts.get(stem)}`]));
    homes.set(target, [...section, `${stem}${counts.get(stem)}`]);
  }
  for (const reference of movable) redirect(pass, reference, locate);

  const document = edits.copy(source.root) as JsonObject;
  const copies = new Set<unknown>([document]);
  for (const [place, keys] of homes) {
    let holder = document;
    for (const key of keys.slice(0, -1)) holder = holder[key] = ownCopy(holder[key], copies);
    holder[keys.at(-1)!] = edits.build(place);
  }
  // OpenAPI 3.1 asks for at least one of these three.
  const needed = ['paths', 'components', 'webhooks'];
  if (needed.some((key) => key in source.root.fields) && !needed.some((key) => key in document)) document.paths = {};
  return document;
}

function ownCopy(value: unknown, copies: Set<unknown>): JsonObject {
  if (copies.has(value)) return value as JsonObject;
  const copy = isObject(value) ? { ...value } : {};
  if (isObject(value)) setKeyOrder(copy, keyOrder(value));
  copies.add(copy);
  return copy;
}

function redirect(
  { edits }: Pass,
  { holder, key, target }: Reference,
  locate: (place: Place) => Key[] | undefined,
): void {
  const keys = locate(target);
  if (!keys) {
    // This dialect has no section for such a part, so it is copied to where it is used.
    if (key !== '$ref') return;
    edits.strip(holder.child(key)!);
    edits.replace(holder, () => {
      const value = edits.build(target);
      return isObject(value) ? { ...value, ...edits.copy(holder) } : value;
    });
    return;
  }
  const before = target.keys;
  const { address, fragment } = splitReference(String(holder.fields[key]));
  if (keys.length === before.length && keys.every((one, i) => one === before[i])) return;
  // An anchor or an `$id` travels with its schema.
  if (!fragment.startsWith('/')) return;
  // The pointer may start at a schema with an `$id`; it keeps that start if the target is still inside.
  const depth = before.length - fromPointer(percentDecode(fragment)).length;
  const start = locate(target.closest((place) => place.depth <= depth) ?? target);
  const inside = start?.every((one, i) => one === keys[i]);
  const text = start && inside ? address + toFragment(keys.slice(start.length)) : toFragment(keys);
  edits.replace(holder.child(key)!, () => text);
}
