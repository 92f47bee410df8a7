// A copy of a document that actions edit in place, exactly as the Overlay specification says.
import type { JSONValue } from 'json-p3';
import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import {
  append,
  isCollection,
  isObject,
  keyOrder,
  setKeyOrder,
  setOwn,
  valueAt,
  valueText,
  type JsonObject,
} from '../openapi/json.js';
import { copyNotes } from '../openapi/notes.js';
import { toPointer, type Key } from '../openapi/pointer.js';
import type { Action } from './actions.js';

/** What an action took out of a map or a list. */
export interface Taken {
  readonly key: Key;
  readonly value: unknown;
  readonly label: string;
}

type Keys = readonly Key[];
type Leaf = (value: unknown) => unknown;

const asItIs: Leaf = (value) => value;
const asJson: Leaf = (value) =>
  value instanceof Number ? Number(value) : value instanceof Date ? valueText(value) : value;

export class Draft {
  readonly document: JsonObject;
  /** By the map or list that lost it, in the order of removal. */
  readonly taken = new Map<unknown, Taken[]>();
  /** Its twin, which gets the same edits and which queries read: they would take an exact number or a date for an object. */
  private readonly plain: JsonObject;
  private room = Infinity;

  constructor(document: unknown) {
    if (!isObject(document)) throw new SieveError('invalid-document', 'The document must be an object.');
    this.document = this.clone(document, asItIs, 0) as JsonObject;
    this.plain = this.clone(document, asJson, 0) as JsonObject;
    this.room = 2 * LIMITS.expandedValues;
  }

  /** False when its target matches nothing. */
  apply(action: Action): boolean {
    const targets = this.select(action.target);
    if (targets.length === 0) return false;
    if (action.remove) this.remove(targets, action);
    else if (action.copy ?? action.update !== undefined) this.update(targets, action);
    return true;
  }

  private select(query: Action['target']): Keys[] {
    const { nodes } = query.query(this.plain as JSONValue);
    return [...new Map(nodes.map(({ location }) => [toPointer(location), location])).values()];
  }

  private remove(targets: readonly Keys[], { label, fail }: Action): void {
    if (targets.some(({ length }) => length === 0)) fail('target', 'the document itself cannot be removed.');
    // The deepest and the last go first, so that no removal shifts the way to another.
    const order = (keys: Keys): number => (typeof keys.at(-1) === 'number' ? (keys.at(-1) as number) : -1);
    for (const keys of [...targets].sort((a, b) => b.length - a.length || order(b) - order(a))) {
      const key = keys.at(-1)!;
      for (const root of [this.document, this.plain]) {
        const holder = valueAt(root, keys.slice(0, -1)) as JsonObject;
        if (root === this.document) append(this.taken, holder, { key, value: holder[key], label });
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
    if (legacy && kinds.has('a plain value'))
      action.fail('target', 'it selects a plain value. Target the object that has it, or use "overlay: 1.1.0".');
    if (!legacy && kinds.size > 1) action.fail('target', `it selects both ${[...kinds].join(' and ')}.`);

    const merge = (target: unknown, value: unknown, leaf: Leaf, keys: Keys, isInner: boolean): unknown => {
      if (kindOf(target) !== kindOf(value) && !(legacy && isInner))
        fail(
          `${kindOf(value)} cannot be merged into ${toPointer(keys) || 'the document'}, which is ${kindOf(target)}.`,
        );
      if (Array.isArray(target) && Array.isArray(value)) {
        for (const item of value) target.push(this.clone(item, leaf, keys.length + 1));
      } else if (isObject(target) && isObject(value)) {
        for (const [key, inner] of Object.entries(value).filter(([, one]) => one !== undefined)) {
          const own = Object.hasOwn(target, key) ? target[key] : undefined;
          setOwn(
            target,
            key,
            own === undefined
              ? this.clone(inner, leaf, keys.length + 1)
              : merge(own, inner, leaf, [...keys, key], true),
          );
        }
      } else return this.clone(value, leaf, keys.length);
      return target;
    };
    for (const [root, leaf] of [
      [this.document, asItIs],
      [this.plain, asJson],
    ] as const) {
      // All are looked up first: an update may replace what lies on the way to another target.
      const found = targets.map((keys) => ({
        keys,
        holder: valueAt(root, keys.slice(0, -1)),
        target: valueAt(root, keys),
      }));
      for (const { keys, holder, target } of found) {
        const isEntry = Array.isArray(target) && (legacy || !Array.isArray(update));
        const merged = merge(target, isEntry ? [update] : update, leaf, keys, false);
        if (merged !== target) setOwn(holder as JsonObject, String(keys.at(-1)), merged);
      }
    }
  }

  private clone(value: unknown, leaf: Leaf, depth: number): unknown {
    if (--this.room < 0)
      throw new SieveError('limit-exceeded', `The overlay adds more than ${LIMITS.expandedValues} values.`);
    if (!isCollection(value)) return leaf(value);
    if (depth >= LIMITS.depth)
      throw new SieveError('limit-exceeded', `A value nests deeper than ${LIMITS.depth} levels, or contains itself.`);
    if (Array.isArray(value)) return value.map((item) => this.clone(item, leaf, depth + 1));
    const copy: JsonObject = {};
    for (const key of Object.keys(value))
      if (value[key] !== undefined) setOwn(copy, key, this.clone(value[key], leaf, depth + 1));
    if (leaf === asItIs) setKeyOrder(copyNotes(value, copy), keyOrder(value));
    return copy;
  }
}

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'a list' : isObject(value) ? 'an object' : 'a plain value';
}
