// A copy of a document that actions edit in place, as the Overlay specification says.
import type { JSONValue } from 'json-p3';
import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import {
  append,
  isCollection,
  isObject,
  keyOrder,
  remember,
  setKeyOrder,
  setOwn,
  valueAt,
  valueText,
  type JsonObject,
} from '../openapi/json.js';
import { copyNotes } from '../openapi/notes.js';
import { toPointer, type Key } from '../openapi/pointer.js';
import type { Action } from './actions.js';
import { mayHoldLists } from './shapes.js';

/** What an action took out of a map or a list. */
export interface Taken {
  readonly key: Key;
  readonly value: unknown;
  readonly label: string;
}

/** The action that wrote a value, and the keys of that value within its `update`. */
export interface Writing {
  readonly action: Action;
  readonly keys: readonly Key[];
}

type Keys = readonly Key[];
type Leaf = (value: unknown) => unknown;

/** One update of one target. */
interface Merging {
  readonly action: Action;
  readonly leaf: Leaf;
  /** That of the target. */
  readonly depth: number;
  readonly fail: (problem: string) => never;
}

const asItIs: Leaf = (value) => value;
const asJson: Leaf = (value) =>
  value instanceof Number ? Number(value) : value instanceof Date ? valueText(value) : value;

export class Draft {
  readonly document: JsonObject;
  /** By the map or list that lost it, in the order of removal. */
  readonly taken = new Map<unknown, Taken[]>();
  /** By a map, the keys that were removed from it, with or without mending. */
  readonly removals = new Map<unknown, { key: Key; action: Action; mend: boolean }[]>();
  /**
   * Its twin, which gets the same edits and which queries read: they would take an exact number or a date for an
   * object. What has been removed is never put back into it.
   */
  readonly json: JsonObject;
  /** By a map, what was written under its keys. By a list, under no key, what was last added to it. */
  private readonly writings = new Map<unknown, Map<Key, Writing>>();
  /** By the item itself, since a removal shifts its index. */
  private readonly items = new Map<unknown, Writing>();
  private values = Infinity;
  private characters = Infinity;

  constructor(document: unknown) {
    if (!isObject(document)) throw new SieveError('invalid-document', 'The document must be an object.');
    this.document = this.clone(document, asItIs, 0) as JsonObject;
    this.json = this.clone(document, asJson, 0) as JsonObject;
    // Each is added to both twins.
    this.values = 2 * LIMITS.expandedValues;
    this.characters = 2 * LIMITS.overlayBytes;
  }

  /**
   * False when its target matches nothing.
   *
   * @param mend Keep what it removes, for the follow-up.
   */
  apply(action: Action, mend: boolean): boolean {
    const targets = this.select(action.target);
    if (targets.length === 0) return false;
    if (action.remove) this.remove(targets, action, mend);
    else if (action.copy ?? action.update !== undefined) this.update(targets, action);
    return true;
  }

  /** The action that has written the part under some keys, or a part above it. */
  writingOf(keys: Keys): Writing | undefined {
    for (let depth = keys.length; depth > 0; depth--) {
      const holder = valueAt(this.document, keys.slice(0, depth - 1));
      const part = valueAt(holder, keys.slice(depth - 1, depth));
      const writing = this.items.get(part) ?? this.writings.get(holder)?.get(keys[depth - 1] ?? '');
      if (writing) return { action: writing.action, keys: [...writing.keys, ...keys.slice(depth)] };
    }
    return undefined;
  }

  /** The last action that has added to a list. */
  lastAdditionTo(list: unknown): Writing | undefined {
    return this.writings.get(list)?.get('');
  }

  private noteWriting(holder: unknown, key: Key, writing: Writing): void {
    remember(this.writings, holder, () => new Map<Key, Writing>()).set(key, writing);
  }

  private select(query: Action['target']): Keys[] {
    const { nodes } = query.query(this.json as JSONValue);
    return [...new Map(nodes.map(({ location }) => [toPointer(location), location])).values()];
  }

  private remove(targets: readonly Keys[], action: Action, mend: boolean): void {
    const { label, fail } = action;
    if (targets.some(({ length }) => length === 0)) fail('target', 'the document itself cannot be removed.');
    // The deepest and the last go first, so that no removal shifts the way to another.
    const order = (keys: Keys): number => (typeof keys.at(-1) === 'number' ? (keys.at(-1) as number) : -1);
    for (const keys of [...targets].sort((a, b) => b.length - a.length || order(b) - order(a))) {
      const key = keys.at(-1)!;
      for (const root of [this.document, this.json]) {
        const holder = valueAt(root, keys.slice(0, -1)) as JsonObject;
        if (mend && root === this.document) append(this.taken, holder, { key, value: holder[key], label });
        if (root === this.document) append(this.removals, holder, { key, action, mend });
        if (Array.isArray(holder)) holder.splice(key as number, 1);
        else delete holder[key];
      }
    }
  }

  private update(targets: readonly Keys[], action: Action): void {
    const { copy, legacy } = action;
    const fail = (problem: string): never => action.fail(copy ? 'copy' : 'update', problem);
    const sources = copy && this.select(copy);
    if (sources && sources.length !== 1) fail(`it must select one node, but selects ${sources.length}.`);
    const update = sources ? this.clone(valueAt(this.document, sources[0]!), asItIs, 0) : action.update;
    const kinds = new Set(targets.map((keys) => kindOf(valueAt(this.document, keys))));
    if (!legacy && kinds.size > 1) action.fail('target', `it selects both ${[...kinds].join(' and ')}.`);
    for (const [root, leaf] of [
      [this.document, asItIs],
      [this.json, asJson],
    ] as const) {
      // All are looked up first: an update may replace what lies on the way to another target.
      const found = targets.map((keys) => ({
        keys,
        holder: valueAt(root, keys.slice(0, -1)),
        target: valueAt(root, keys),
      }));
      for (const { keys, holder, target } of found) {
        const isEntry = Array.isArray(target) && (!Array.isArray(update) || (legacy && mayHoldLists(root, keys)));
        const merged = this.merge(target, isEntry ? [update] : update, keys, {
          action,
          leaf,
          fail,
          depth: keys.length,
        });
        if (merged === target) continue;
        setOwn(holder as JsonObject, String(keys.at(-1)), merged);
        this.noteWriting(holder, String(keys.at(-1)), { action, keys: [] });
      }
    }
  }

  /** Gives the target, or what replaces it. */
  private merge(target: unknown, value: unknown, keys: Keys, merging: Merging): unknown {
    const { action, leaf, fail, depth } = merging;
    if (kindOf(target) !== kindOf(value) && !(action.legacy && keys.length > depth))
      fail(`${kindOf(value)} cannot be merged into ${toPointer(keys) || 'the document'}, which is ${kindOf(target)}.`);
    const within = keys.slice(depth);
    if (Array.isArray(target) && Array.isArray(value)) {
      this.noteWriting(target, '', { action, keys: within });
      for (const [index, item] of value.entries()) {
        const copy = this.clone(item, leaf, keys.length + 1);
        target.push(copy);
        if (isCollection(copy))
          this.items.set(copy, { action, keys: item === action.update ? [] : [...within, index] });
      }
    } else if (isObject(target) && isObject(value)) {
      for (const [key, inner] of Object.entries(value).filter(([, one]) => one !== undefined)) {
        const own = Object.hasOwn(target, key) ? target[key] : undefined;
        const merged =
          own === undefined
            ? this.clone(inner, leaf, keys.length + 1)
            : this.merge(own, inner, [...keys, key], merging);
        setOwn(target, key, merged);
        if (merged !== own) this.noteWriting(target, key, { action, keys: [...within, key] });
      }
    } else {
      return this.clone(value, leaf, keys.length);
    }
    return target;
  }

  private clone(value: unknown, leaf: Leaf, depth: number): unknown {
    if (--this.values < 0)
      throw new SieveError('limit-exceeded', `The overlays add more than ${LIMITS.expandedValues} values.`);
    if (typeof value === 'string') this.count(value);
    if (!isCollection(value)) return leaf(value);
    if (depth >= LIMITS.depth)
      throw new SieveError('limit-exceeded', `A value nests deeper than ${LIMITS.depth} levels, or contains itself.`);
    if (Array.isArray(value)) return value.map((item) => this.clone(item, leaf, depth + 1));
    const copy: JsonObject = {};
    for (const key of Object.keys(value)) {
      this.count(key);
      if (value[key] !== undefined) setOwn(copy, key, this.clone(value[key], leaf, depth + 1));
    }
    if (leaf === asItIs) setKeyOrder(copyNotes(value, copy), keyOrder(value));
    return copy;
  }

  private count(text: string): void {
    this.characters -= text.length;
    if (this.characters < 0)
      throw new SieveError('limit-exceeded', `The overlays add more than ${LIMITS.overlayBytes / 2 ** 20} MB of text.`);
  }
}

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'a list' : isObject(value) ? 'an object' : 'a plain value';
}
