import { remember } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { toPointer, type Key } from '../../openapi/pointer.js';
import type { Source } from '../../openapi/source.js';
import type { Plan } from '../mend/edits.js';

/** Leads from a position in the output back to the input, which is what the author can edit. */
export function originFinder(source: Source, plan: Plan): (keys: readonly Key[]) => Place {
  const homes = new Map([...plan.homes].map(([place, keys]) => [toPointer(keys), place]));
  const staying = new Map<Place, Place[]>();
  const renames = new Map<Place, Map<string | undefined, Place>>();
  const step = (place: Place, key: Key): Place | undefined => {
    if (typeof key === 'number')
      return remember(staying, place, () => place.children().filter((one) => !plan.isRemoved(one)))[key];
    // A part may have been renamed, or written out in the place of its `$ref`.
    const renamed = remember(
      renames,
      place,
      () => new Map(plan.at(place)?.below?.map((edit) => [edit.key, edit.place])),
    ).get(key);
    const loosened = key === 'anyOf' ? place.keyword('oneOf') : undefined;
    return renamed ?? place.child(key) ?? loosened ?? source.deref(place).child(key);
  };
  return (keys) => {
    const depth = [2, 3].find((length) => homes.has(toPointer(keys.slice(0, length)))) ?? 0;
    let place = homes.get(toPointer(keys.slice(0, depth))) ?? source.root;
    for (const key of keys.slice(depth)) {
      const next = step(place, key);
      if (!next) break;
      place = next;
    }
    return place;
  };
}
