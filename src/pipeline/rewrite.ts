// Changes to a document by the keys of its parts, for the steps before and after the stages. They are applied all at
// once, so a removal shifts no index. Only what has a change at it or under it is copied.
import { isCollection, keyOrder, remember, setKeyOrder, setOwn, type JsonObject } from '../openapi/json.js';
import { copyNotes } from '../openapi/notes.js';
import type { Key } from '../openapi/pointer.js';

const REMOVED = Symbol('removed');

export class Rewrite {
  private below = new Map<string, Rewrite>();
  private replacement: { value: unknown } | undefined = undefined;
  private newKey: string | undefined = undefined;

  /** The changes under some keys. */
  at(keys: readonly Key[]): Rewrite {
    return keys.reduce((above: Rewrite, key) => remember(above.below, String(key), () => new Rewrite()), this);
  }

  /** The key need not be there yet. Changes further down apply to the new value. */
  set(keys: readonly Key[], value: unknown): void {
    this.at(keys).replacement = { value };
  }

  remove(keys: readonly Key[]): void {
    this.set(keys, REMOVED);
  }

  /** The value keeps its position among the keys. */
  rename(keys: readonly Key[], key: string): void {
    this.at(keys).newKey = key;
  }

  /** The changes under a part go with it, also those that are made later. */
  move(part: { readonly keys: readonly Key[]; readonly value: unknown }, keys: readonly Key[]): void {
    const [from, to] = [this.at(part.keys), this.at(keys)];
    to.below = from.below;
    to.replacement = { value: part.value };
    from.replacement = { value: REMOVED };
  }

  /** An object or a list is always a new one, even without a change. */
  applyTo(written: unknown): unknown {
    const value = this.replacement ? this.replacement.value : written;
    if (this.below.size === 0 && (this.replacement || !isCollection(value))) return value;
    if (value === REMOVED) return value;
    const fields = (isCollection(value) ? value : {}) as JsonObject;
    const entries = [...new Set([...Object.keys(fields), ...this.below.keys()])].flatMap((key) => {
      const change = this.below.get(key);
      const own = Object.hasOwn(fields, key) ? fields[key] : undefined;
      const inner = change ? change.applyTo(own) : own;
      return inner === REMOVED || inner === undefined ? [] : { key: change?.newKey ?? key, inner };
    });
    if (Array.isArray(value)) return entries.map(({ inner }) => inner);
    const object: JsonObject = {};
    for (const { key, inner } of entries) setOwn(object, key, inner);
    setKeyOrder(
      object,
      keyOrder(fields)?.filter((key) => Object.hasOwn(object, key)),
    );
    return copyNotes(fields, object);
  }
}
