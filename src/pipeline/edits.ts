import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { keyOrder, setKeyOrder, setOwn, type JsonObject } from '../openapi/json.js';
import { PlaceTable, type Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';

/** Values are made when the output is built, so that they hold every edit, however late. */
type Later = () => unknown;

interface Edit {
  /** `stripped` is a marker's removal: that alone does not make its holder go. */
  removal: 'removed' | 'stripped' | undefined;
  replacement: Later | undefined;
  additions: [key: string, value: Later][] | undefined;
  collapses: boolean;
  /** There are edits further down. */
  below: boolean;
}

/**
 * What is to change in a document. Edits are noted against the input's places and applied once, by {@link build},
 * so their order does not matter and the input is never written to.
 */
export class Edits {
  /** Has an entry for each edited place and for all places above it. */
  private readonly table = new PlaceTable<Edit>();
  private depth = 0;

  /** False when it was removed already. */
  remove(place: Place): boolean {
    const edit = this.touch(place);
    if (edit.removal) return false;
    edit.removal = 'removed';
    return true;
  }

  strip(place: Place): void {
    this.touch(place).removal ??= 'stripped';
  }

  replace(place: Place, value: Later): void {
    this.touch(place).replacement = value;
  }

  /** Adds a key to an object, or an item to a list (the key is then unused). */
  add(place: Place, key: string, value: Later): void {
    (this.touch(place).additions ??= []).push([key, value]);
  }

  /** Lets a list or map of plain data go when all its entries do, as the typed ones do by themselves. */
  collapseWhenEmpty(place: Place): void {
    this.touch(place).collapses = true;
  }

  /** Whether there is an edit at a place or under it. */
  touches(place: Place): boolean {
    return this.table.get(place) !== undefined;
  }

  isRemoved(place: Place): boolean {
    return this.table.get(place)?.removal !== undefined;
  }

  /** The key of a place in the output: removals before it shift a list's index. */
  keyAfter(place: Place): Key {
    const { key, parent } = place;
    if (typeof key !== 'number' || !parent || !this.table.get(parent)) return key;
    return key - parent.knownChildren().filter((other) => (other.key as number) < key && this.isRemoved(other)).length;
  }

  /** Removes what the edits have emptied. What the author left empty has no edits, and stays. */
  collapse(place: Place): void {
    const edit = this.table.get(place);
    if (!edit?.below) return;
    let removed = 0;
    let stripped = 0;
    for (const child of place.knownChildren()) {
      if (!this.isRemoved(child) || !child.type.opaque) this.collapse(child);
      const removal = this.table.get(child)?.removal;
      if (removal === 'removed') removed++;
      else if (removal) stripped++;
    }
    const collapses = edit.collapses || place.type.collapses || place.parent?.type.name === 'members';
    if (!collapses || removed === 0 || edit.additions || edit.replacement) return;
    const size = (place.listed ?? (Array.isArray(place.value) ? place.value : Object.keys(place.fields))).length;
    if (removed + stripped === size) edit.removal ??= 'removed';
  }

  /** The value of a place with the edits under it applied. What has none is shared with the input. */
  build(place: Place): unknown {
    const edit = this.table.get(place);
    if (!edit) return place.value;
    if (++this.depth > LIMITS.depth) {
      const { pointer } = place;
      const problem = `${pointer} must be copied out of a hidden part, but refers to itself or nests too deep.`;
      throw new SieveError('limit-exceeded', `${problem} Move what it refers to into components.`, { pointer });
    }
    const value = edit.replacement ? edit.replacement() : this.copy(place);
    this.depth--;
    return value;
  }

  /** {@link build} without the place's own replacement. */
  copy(place: Place): unknown[] | JsonObject {
    const { value, fields } = place;
    const additions = this.table.get(place)?.additions ?? [];
    if (Array.isArray(value)) {
      const list: unknown[] = [];
      for (let i = 0; i < value.length; i++) {
        const child = place.known(i);
        if (!child) list.push(value[i]);
        else if (!this.isRemoved(child)) list.push(this.build(child));
      }
      for (const [, later] of additions) list.push(later());
      return list;
    }
    const object: JsonObject = {};
    if (place.listed) {
      for (const child of place.listed)
        if (!this.isRemoved(child)) setOwn(object, child.key as string, this.build(child));
    } else {
      for (const key in fields) {
        const child = place.known(key);
        if (!child) setOwn(object, key, fields[key]);
        else if (!this.isRemoved(child)) setOwn(object, key, this.build(child));
      }
    }
    for (const [key, later] of additions) setOwn(object, key, later());
    // The note holds key names, so it must lose the removed ones too.
    setKeyOrder(
      object,
      keyOrder(fields)?.filter((key) => Object.hasOwn(object, key)),
    );
    return object;
  }

  private touch(place: Place): Edit {
    let edit = this.table.get(place);
    if (!edit) {
      edit = { removal: undefined, replacement: undefined, additions: undefined, collapses: false, below: false };
      this.table.set(place, edit);
      if (place.parent) this.touch(place.parent).below = true;
    }
    return edit;
  }
}
