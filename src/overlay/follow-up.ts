// Puts back the parts that overlays have removed, and notes them on the root. The filter then hides each as if it had a
// marker, and so mends all that named it.
import { dialectOf } from '../openapi/dialect.js';
import { isCollection, isObject, setOwn, valueText, type JsonObject } from '../openapi/json.js';
import { setNote, type Removed } from '../openapi/notes.js';
import { Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';
import { isFiller } from '../openapi/schemas.js';
import { childType, documentType, type NodeType } from '../openapi/types.js';
import type { Draft, Taken } from './draft.js';

/** Whoever removes one of these whole wants the keyword gone, and not all that stands on its entries. */
const KEYWORD_LISTS = new Set<Key>(['tags', 'x-tagGroups', 'servers', 'consumes', 'produces']);

/** False when there is nothing to follow up. Otherwise the draft must not be shown until it has been filtered. */
export function noteRemovals({ document, taken }: Draft): boolean {
  const walk = new Walk(taken);
  walk.visit(document, documentType(dialectOf(document)), []);
  if (walk.removed.length > 0) setNote(document, 'removed', walk.removed);
  return walk.removed.length > 0;
}

class Walk {
  readonly removed: Removed[] = [];

  constructor(private readonly taken: Draft['taken']) {}

  visit(value: unknown, type: NodeType, keys: readonly Key[]): void {
    if (!isCollection(value) || type.opaque) return;
    if (Array.isArray(value)) {
      const isNote = (item: unknown): boolean =>
        keys.at(-1) === 'allOf' && isFiller(new Place([item], type, undefined, 'allOf').enter(0, item));
      this.restoreItems(value, keys, (item) => isPart(item, type.entries!) && !isNote(item));
      value.forEach((item, i) => this.visit(item, childType(type, i, item), [...keys, i]));
      return;
    }
    for (const { key, value: lost, label } of this.taken.get(value)?.toReversed() ?? [])
      this.restore(value, type, [...keys, key], lost, label);
    // What a removed operation holds can still be shown, through a reference, so it is visited too.
    const own = Object.keys(value);
    for (const key of own) this.visit(value[key], childType(type, key, value[key]), [...keys, key]);
    if (Array.isArray(value.enum) && type.fields.has('enum')) {
      // Lists beside an enum run in step with it. Where they were shortened too, the values must not line up with others.
      const inStep = !own.some((key) => key !== 'enum' && /enum/i.test(key) && this.taken.has(value[key]));
      this.restoreItems(value.enum, [...keys, 'enum'], () => true, inStep);
    }
  }

  private restoreItems(
    list: unknown[],
    keys: readonly Key[],
    counts: (item: unknown) => boolean,
    inPlace = true,
  ): void {
    const taken = this.taken.get(list);
    if (!taken) return;
    const present = new Set(list.map(identityOf));
    const items: (Pick<Taken, 'value'> & Partial<Taken>)[] = list.map((value) => ({ value }));
    for (const one of taken.toReversed()) items.splice(inPlace ? (one.key as number) : items.length, 0, one);
    const wanted = items.filter(({ value, label }) => !label || (counts(value) && !present.has(identityOf(value))));
    wanted.forEach(({ value, label }, index) => {
      list[index] = value;
      if (label) this.removed.push({ keys: [...keys, index], entry: label });
    });
  }

  private restore(holder: JsonObject, holderType: NodeType, keys: readonly Key[], lost: unknown, entry: string): void {
    const key = String(keys.at(-1));
    const type = childType(holderType, key, lost);
    if (type.opaque) return;
    if (Object.hasOwn(holder, key)) {
      // A later action has put it back, but perhaps with fewer properties, responses or operations.
      const now = holder[key];
      if (!isObject(now) || !isObject(lost) || now === lost) return;
      for (const [inner, value] of Object.entries(lost)) {
        const isNamed = type.shape === 'map' || childType(type, inner, value).name === 'operation';
        if (isNamed || Object.hasOwn(now, inner)) this.restore(now, type, [...keys, inner], value, entry);
      }
    } else if (isPart(lost, type) || holderType.name === 'properties') {
      setOwn(holder, key, lost);
      this.removed.push({ keys, entry });
    } else if (isCollection(lost) && holdsParts(type) && !KEYWORD_LISTS.has(key)) {
      const [before, parts] = [this.removed.length, (Array.isArray(lost) ? [] : {}) as JsonObject];
      const earlier = (this.taken.get(lost) ?? []).map(({ key, value }) => [String(key), value] as const);
      const entries = [...Object.entries(lost), ...earlier].filter(
        ([, value]) => !Array.isArray(lost) || isObject(value),
      );
      for (const [i, [inner, value]] of entries.entries())
        this.restore(parts, type, [...keys, Array.isArray(lost) ? i : inner], value, entry);
      if (this.removed.length > before) setOwn(holder, key, parts);
    }
  }
}

function isPart(value: unknown, type: NodeType): boolean {
  return isObject(value) && type.markable && !type.opaque;
}

function holdsParts({ name, entries }: NodeType): boolean {
  return name === 'components' || (entries !== undefined && name !== 'members' && name !== 'tuple');
}

/** Two items of a list are the same parameter, tag, server or value if this is. */
function identityOf(item: unknown): string {
  return valueText(isObject(item) && (item.name ?? item.url) !== undefined ? [item.name, item.in, item.url] : item);
}
