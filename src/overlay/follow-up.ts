// Puts back the parts that overlays have removed, and notes them on the root. The filter then hides each as if it had a
// marker, and so mends all that named it.
import { isCollection, isObject, setOwn, valueText, type JsonObject } from '../openapi/json.js';
import { keyIn, roleOf } from '../openapi/json-schema/keywords.js';
import { setNote, type Removed } from '../openapi/notes.js';
import { Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';
import { isFiller } from '../openapi/schemas.js';
import { Source } from '../openapi/source.js';
import { childType, type NodeType } from '../openapi/types.js';
import type { Draft, Taken } from './draft.js';
import { Moves } from './moves.js';

/** Whoever removes one of these whole wants the keyword gone, and not all that stands on its entries. */
const KEYWORD_LISTS = new Set<Key>(['tags', 'x-tagGroups', 'servers', 'consumes', 'produces']);

/** False when there is nothing to follow up. Otherwise the draft must not be shown until it has been filtered. */
export function noteRemovals({ document, json, taken }: Draft): boolean {
  const result = new Source(json);
  const walk = new Restorer(taken, new Moves(result));
  walk.visit(document, result.root.type, [], result.root);
  if (walk.removed.length > 0) setNote(document, 'removed', walk.removed);
  return walk.removed.length > 0;
}

/** In each method, `twin` is the same part as the overlays have left it. What has been put back has none. */
class Restorer {
  readonly removed: Removed[] = [];

  constructor(
    private readonly taken: Draft['taken'],
    private readonly moves: Moves,
  ) {}

  visit(value: unknown, type: NodeType, keys: readonly Key[], twin: Place | undefined): void {
    if (!isCollection(value) || type.opaque) return;
    if (Array.isArray(value)) {
      const isNote = (item: unknown): boolean =>
        roleOf(keys.at(-1)) === 'base' && isFiller(new Place([item], type, undefined, keys.at(-1)).enter(0, item));
      const hasMoved = (item: unknown): boolean => twin !== undefined && this.moves.hasEntry(twin, item);
      const twins = new Map(value.map((item, i) => [item, twin?.child(i)]));
      this.restoreItems(value, keys, (item) => isPart(item, type.entries!) && !isNote(item) && !hasMoved(item));
      value.forEach((item, i) => this.visit(item, childType(type, i, item), [...keys, i], twins.get(item)));
      return;
    }
    for (const { key, value: lost, label } of this.taken.get(value)?.toReversed() ?? [])
      this.restore({ holder: value, type, twin }, [...keys, key], lost, label);
    // What a removed operation holds can still be shown, through a reference, so it is visited too.
    const own = Object.keys(value);
    for (const key of own) this.visit(value[key], childType(type, key, value[key]), [...keys, key], twin?.child(key));
    const enumKey = keyIn(value, 'enum');
    if (Array.isArray(value[enumKey]) && type.fields.has(enumKey)) {
      // Lists beside an enum run in step with it. Where they were shortened too, the values must not line up with others.
      const inStep = !own.some((key) => key !== enumKey && /enum/i.test(key) && this.taken.has(value[key]));
      this.restoreItems(value[enumKey], [...keys, enumKey], () => true, inStep);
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

  private restore(
    { holder, type: holderType, twin }: Holder,
    keys: readonly Key[],
    lost: unknown,
    entry: string,
  ): void {
    const key = String(keys.at(-1));
    const type = childType(holderType, key, lost);
    if (type.opaque) return;
    if (Object.hasOwn(holder, key)) {
      // A later action has put it back, but perhaps with fewer properties, responses or operations.
      const now = holder[key];
      if (!isObject(now) || !isObject(lost) || now === lost) return;
      for (const [inner, value] of Object.entries(lost)) {
        const isNamed = type.shape === 'map' || childType(type, inner, value).name === 'operation';
        if (isNamed || Object.hasOwn(now, inner))
          this.restore({ holder: now, type, twin: twin?.child(key) }, [...keys, inner], value, entry);
      }
    } else if (isPart(lost, type) || holderType.name === 'properties') {
      if (twin && this.hasMoved(twin, key, lost)) return;
      setOwn(holder, key, lost);
      this.removed.push({ keys, entry });
    } else if (isCollection(lost) && holdsParts(type) && !KEYWORD_LISTS.has(key)) {
      const before = this.removed.length;
      const parts = (Array.isArray(lost) ? [] : {}) as JsonObject;
      // The map or the list is gone from the twin, so an empty one stands in for it.
      const emptied = twin && new Place(Array.isArray(lost) ? [] : {}, type, twin, key);
      const earlier = (this.taken.get(lost) ?? []).map(({ key, value }) => [String(key), value] as const);
      for (const [inner, value] of [...Object.entries(lost), ...earlier]) {
        if (Array.isArray(parts) && !isObject(value)) continue;
        this.restore(
          { holder: parts, type, twin: emptied },
          [...keys, Array.isArray(parts) ? parts.length : inner],
          value,
          entry,
        );
      }
      if (this.removed.length > before) setOwn(holder, key, parts);
    }
  }

  private hasMoved(holder: Place, key: string, lost: unknown): boolean {
    if (holder.type.name === 'properties' && holder.parent) return this.moves.hasProperty(holder.parent, key);
    return this.moves.hasEntry(holder, lost);
  }
}

interface Holder {
  readonly holder: JsonObject;
  readonly type: NodeType;
  readonly twin: Place | undefined;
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
