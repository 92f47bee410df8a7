// The last mend: every reference must reach in the output what it reached in the input.
import { append, isObject } from '../../openapi/json.js';
import { keywordOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { fromPointer, percentDecode, splitReference, toFragment, type Key } from '../../openapi/pointer.js';
import { because } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';
import { giveHome } from './names.js';

/** A string, under `key` of an object, that points at another part. */
export interface Pointer {
  readonly kind?: string;
  readonly site: { readonly place: Place };
  readonly key: string;
  readonly target: Place | undefined;
}

type Locate = (place: Place) => Key[] | undefined;

/** Removes the references to examples that have gone. Gives those examples, and the holders of those references. */
export function dropReferencesTo(
  { subject: { index }, reached, absent }: Outcome,
  examples: readonly Loss[],
  edits: Edits,
): Set<Place> {
  const gone = new Map(examples.map(({ place, reason }) => [place, reason]));
  if (gone.size === 0) return new Set();
  const absentEntries = absent.flatMap((user) => user.entries('examples'));
  const references = [
    ...reached.edges.filter(({ kind }) => kind === 'reference'),
    ...absentEntries.map((place) => ({ site: { place }, target: index.source.target(place) })),
  ];
  const referrers = new Map<Place, Pointer['site'][]>();
  for (const { site, target } of references) {
    if (target?.type.name === 'schema') continue;
    for (let above = target; above && !above.type.swept; above = above.parent) append(referrers, above, site);
  }
  for (const [target, why] of gone) {
    for (const { place } of referrers.get(target) ?? []) {
      if (gone.has(place)) continue;
      const reason = because(why, target);
      edits.remove({ place, reason });
      gone.set(place, reason);
    }
  }
  return new Set(gone.keys());
}

/** A target whose surroundings are gone becomes a component, under a name that says nothing. */
export function redirectPointers(
  { index: { source } }: Subject,
  pointers: readonly Pointer[],
  dropped: ReadonlySet<Place>,
  edits: Edits,
): void {
  const { homes } = edits;
  const locate: Locate = (place) => {
    if (!place.parent || homes.has(place)) return homes.get(place) ?? [];
    const above = edits.isRemoved(place) ? undefined : locate(place.parent);
    return above && [...above, edits.keyAfter(place)];
  };
  const movable = pointers.flatMap(({ kind, site, key, target }) => {
    const stays =
      !target ||
      kind === 'scheme' ||
      kind === 'pointer' ||
      (target.isTopLevel && !dropped.has(target) && !edits.at(target)?.key);
    return stays || dropped.has(site.place) ? [] : { holder: site.place, key, target };
  });
  for (const { target } of movable.toSorted((a, b) => a.target.depth - b.target.depth)) {
    const label = target.type.name.replace(/^./, (letter) => letter.toUpperCase());
    if (!locate(target)) giveHome(source, target, label, edits);
  }
  for (const { holder, key, target } of movable) redirect(holder, key, target, locate, edits);
}

function redirect(holder: Place, key: string, target: Place, locate: Locate, edits: Edits): void {
  const keys = locate(target);
  const reference = holder.enter(key, holder.fields[key]);
  if (!keys) {
    // This dialect has no section for such a part, so it is copied to where it is used.
    if (keywordOf(key) !== '$ref') return;
    edits.strip(reference);
    edits.replace(holder, (builder) => {
      const value = builder.build(target);
      return isObject(value) ? { ...value, ...builder.copy(holder) } : value;
    });
    return;
  }
  if (target.original) return edits.replace(reference, () => toFragment(keys));
  const before = target.keys;
  const { address, fragment } = splitReference(String(reference.value));
  if (keys.length === before.length && keys.every((one, i) => one === before[i])) return;
  // An anchor or an `$id` travels with its schema.
  if (!fragment.startsWith('/')) return;
  // The pointer may start at a schema with an `$id`; it keeps that start if the target is still inside.
  const depth = before.length - fromPointer(percentDecode(fragment)).length;
  const start = locate(target.closest((place) => place.depth <= depth) ?? target);
  const inside = start?.every((one, i) => one === keys[i]);
  const text = start && inside ? address + toFragment(keys.slice(start.length)) : toFragment(keys);
  edits.replace(reference, () => text);
}
