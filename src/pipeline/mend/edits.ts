import type { Warning } from '../../errors.js';
import type { FreeNames } from '../../openapi/free-names.js';
import { remember, type JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import type { Key } from '../../openapi/pointer.js';
import type { Loss } from '../loss.js';

/** Makes the output's value for a place. */
export interface Builder {
  build(place: Place): unknown;
  /** {@link build} without the place's own replacement. */
  copy(place: Place): unknown[] | JsonObject;
}

/** Values are made when the output is built, so that they hold every edit, however late. */
type Later = (builder: Builder) => unknown;

export class Edit {
  /** `stripped` is a marker's removal: that alone does not make its holder go. */
  removal: 'removed' | 'stripped' | undefined = undefined;
  loss: Loss | undefined = undefined;
  replacement: Later | undefined = undefined;
  /** What the replacement gives, where that is known already. */
  constant: unknown = undefined;
  additions: [key: string, value: Later][] | undefined = undefined;
  collapses = false;
  /** Its key in the output, if that is another. */
  key: string | undefined = undefined;
  /** If set, the only children that can stay. */
  kept: ReadonlySet<Place> | undefined = undefined;
  /** The edits one level down. */
  below: Edit[] | undefined = undefined;

  constructor(readonly place: Place) {}
}

/** What the later stages may ask of the edits. */
export type Plan = Pick<Edits, 'at' | 'isRemoved' | 'homes' | 'losses' | 'allLosses' | 'warnings'>;

/**
 * What is to change in a document. Edits are noted against the input's places and applied once, so no edit shifts the
 * place of another, and the input is never written to. `mend.ts` says where the order of its steps matters.
 */
export class Edits {
  /** Parts whose surroundings are gone, with the keys of the component that each becomes. */
  readonly homes = new Map<Place, Key[]>();
  /** By type, the names that are left for those. */
  readonly freeNames = new Map<string, FreeNames>();
  /** All that was removed one by one. */
  readonly losses: Loss[] = [];
  /** What could not be put right. */
  readonly warnings: Warning[] = [];
  /** Has an entry for each edited place and for all places above it. */
  private readonly table = new Map<Place, Edit>();
  private readonly omissions = new Map<Place, (child: Place) => readonly Loss[]>();
  private omitted: readonly Loss[] | undefined = undefined;
  private readonly indexes = new Map<Place, Map<Place, number>>();

  at(place: Place): Readonly<Edit> | undefined {
    return this.table.get(place);
  }

  /** False when it was removed already. */
  remove(loss: Loss): boolean {
    if (loss.collapses && loss.place.parent) this.collapseWhenEmpty(loss.place.parent);
    if (!this.removeUnlisted(loss.place)) return false;
    this.note(loss);
    return true;
  }

  /** Lists a loss whose edit is another than a removal. */
  note(loss: Loss): void {
    this.losses.push(loss);
    this.touch(loss.place).loss ??= loss;
  }

  removeUnlisted(place: Place): boolean {
    const edit = this.touch(place);
    if (edit.removal) return false;
    edit.removal = 'removed';
    return true;
  }

  /**
   * Removes all children but some, at a cost that follows those that stay.
   *
   * @param explain Asked only for {@link allLosses}.
   */
  keepOnly(place: Place, kept: readonly Place[], explain: (child: Place) => readonly Loss[]): void {
    if (kept.length === place.size) return;
    this.touch(place).kept = new Set(kept);
    this.omissions.set(place, explain);
  }

  /** {@link losses}, and what {@link keepOnly} left out. That can be nearly the whole input. Ask once all is removed. */
  allLosses(): Loss[] {
    this.omitted ??= [...this.omissions].flatMap(([place, explain]) =>
      place.children().flatMap((child) => (this.isRemoved(child) && !this.at(child)?.removal ? explain(child) : [])),
    );
    return this.losses.concat(this.omitted);
  }

  strip(place: Place): void {
    this.touch(place).removal ??= 'stripped';
  }

  replace(place: Place, value: Later): void {
    this.touch(place).replacement = value;
  }

  replaceWith(place: Place, value: unknown): void {
    this.replace(place, () => value);
    this.touch(place).constant = value;
  }

  rename(place: Place, key: string): void {
    this.touch(place).key = key;
  }

  /** Adds a key to an object, or an item to a list (the key is then unused). */
  add(place: Place, key: string, value: Later): void {
    (this.touch(place).additions ??= []).push([key, value]);
  }

  /** Lets a list or map of data go when all its entries do, as the typed ones do by themselves. */
  collapseWhenEmpty(place: Place): void {
    this.touch(place).collapses = true;
  }

  isRemoved(place: Place): boolean {
    const holder = place.parent && !place.original ? this.table.get(place.parent) : undefined;
    return holder !== undefined && (holder.kept?.has(place) === false || !!this.table.get(place)?.removal);
  }

  /** The first loss at a place or under it. */
  firstLossIn(place: Place): Loss | undefined {
    const edit = this.table.get(place);
    if (!edit || edit.loss) return edit?.loss;
    for (const inner of edit.below ?? []) {
      const loss = this.firstLossIn(inner.place);
      if (loss) return loss;
    }
    return undefined;
  }

  /** The key of a place in the output: removals before it shift a list's index. Ask once all is removed. */
  keyAfter(place: Place): Key {
    const { key, parent } = place;
    if (typeof key !== 'number' || !parent || !this.table.has(parent)) return this.at(place)?.key ?? key;
    const indexes = remember(this.indexes, parent, () => {
      const staying = parent.children().filter((child) => !this.isRemoved(child));
      return new Map(staying.map((child, index) => [child, index]));
    });
    return indexes.get(place) ?? key;
  }

  /** Removes what the edits have emptied. What the author left empty has no edits, and stays. */
  collapse(place: Place, edit = this.table.get(place)): void {
    if (!edit) return;
    let removed = edit.kept ? place.size - edit.kept.size : 0;
    let stripped = 0;
    for (const child of edit.below ?? []) {
      const mayCollapse = (child.below ?? child.kept) && !(child.removal && child.place.type.opaque);
      if (mayCollapse) this.collapse(child.place, child);
      if (edit.kept?.has(child.place) === false) continue;
      if (child.removal === 'removed') removed++;
      else if (child.removal) stripped++;
    }
    const collapses = edit.collapses || place.type.collapses || place.parent?.type.name === 'members';
    if (!collapses || removed === 0 || edit.additions || edit.replacement) return;
    if (removed + stripped === (edit.kept ? place.size : Object.keys(place.value as object).length))
      edit.removal ??= 'removed';
  }

  private touch(place: Place): Edit {
    let edit = this.table.get(place);
    if (edit) return edit;
    edit = new Edit(place);
    this.table.set(place, edit);
    const holder = place.parent && !place.original ? this.touch(place.parent) : undefined;
    if (holder) (holder.below ??= []).push(edit);
    return edit;
  }
}
