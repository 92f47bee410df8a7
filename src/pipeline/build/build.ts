// Makes the output. Only what has an edit at it or under it is copied; the rest is shared with the input.
import { SieveError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { isObject, keyOrder, setKeyOrder, setOwn, type JsonObject } from '../../openapi/json.js';
import { noteOn, setNote } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import type { Key } from '../../openapi/pointer.js';
import type { Builder, Edit, Plan } from '../mend/edits.js';

const REMOVED = Symbol('removed');

export function build(root: Place, plan: Plan): JsonObject {
  const copier = new Copier(plan);
  const document = copier.copy(root) as JsonObject;
  const copies = new Set<unknown>([document]);
  for (const [place, keys] of plan.homes) {
    let holder = document;
    for (const key of keys.slice(0, -1)) holder = holder[key] = ownCopy(holder[key], copies);
    holder[String(keys.at(-1))] = copier.build(place);
  }
  // OpenAPI 3.1 asks for at least one of these three.
  const needed = ['paths', 'components', 'webhooks'];
  if (needed.some((key) => key in root.fields) && !needed.some((key) => key in document)) document.paths = {};
  return document;
}

function ownCopy(value: unknown, copies: Set<unknown>): JsonObject {
  if (copies.has(value)) return value as JsonObject;
  const copy = isObject(value) ? { ...value } : {};
  if (isObject(value)) setKeyOrder(copy, keyOrder(value));
  copies.add(copy);
  return copy;
}

class Copier implements Builder {
  private depth = 0;

  constructor(private readonly plan: Plan) {}

  build(place: Place): unknown {
    const edit = this.plan.at(place);
    if (!edit) return place.value;
    if (++this.depth > LIMITS.depth) {
      const { pointer } = place;
      const problem = `${pointer} must be copied out of a hidden part, but refers to itself or nests too deep.`;
      throw new SieveError('limit-exceeded', `${problem} Move what it refers to into components.`, { pointer });
    }
    const value = edit.replacement ? edit.replacement(this) : this.copy(place);
    this.depth--;
    return value;
  }

  copy(place: Place): unknown[] | JsonObject {
    const edit = this.plan.at(place);
    return Array.isArray(place.value) ? this.copyList(place.value, edit) : this.copyObject(place, edit);
  }

  private copyList(written: readonly unknown[], edit: Readonly<Edit> | undefined): unknown[] {
    const { kept, below = [], additions = [] } = edit ?? {};
    const items = kept ? [] : written.slice();
    for (const { position, value } of kept ?? []) items[position] = value;
    for (const { place, removal } of below) {
      if (!kept || kept.has(place)) items[place.position] = removal ? REMOVED : this.build(place);
    }
    // Where `kept` has left gaps, `filter` skips them.
    const staying = items.filter((item) => item !== REMOVED);
    for (const [, later] of additions) staying.push(later(this));
    return staying;
  }

  private copyObject(holder: Place, edit: Readonly<Edit> | undefined): JsonObject {
    const { fields } = holder;
    const { kept, below = [], additions } = edit ?? {};
    const edits = new Map<Key, Edit>();
    below.forEach((one) => edits.set(one.place.key, one));
    const object: JsonObject = {};
    const keys = kept ? keysInOrder(holder, kept) : Object.keys(fields);
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i] as string;
      const own = edits.get(key);
      if (!own) setOwn(object, key, fields[key]);
      else if (!own.removal) setOwn(object, own.key ?? key, this.build(own.place));
    }
    if (additions) for (const [key, later] of additions) setOwn(object, key, later(this));
    // The note holds key names, so it must lose the removed ones too.
    const order = keyOrder(fields)?.filter((key) => Object.hasOwn(object, key));
    setKeyOrder(object, order);
    const name = noteOn(fields, 'name');
    return name === undefined ? object : setNote(object, 'name', name);
  }
}

/** A slice keeps a few of very many children, and the main job nearly all. Each is cheap in its own way. */
function keysInOrder(holder: Place, kept: ReadonlySet<Place>): string[] {
  const keepsMost = kept.size * 2 > holder.size;
  const children = keepsMost
    ? holder.children().filter((child) => kept.has(child))
    : [...kept].sort((a, b) => a.position - b.position);
  return children.map(({ key }) => String(key));
}
