// Makes the output. Only what has an edit at it or under it is copied; the rest is shared with the input.
import { SieveError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { isObject, keyOrder, setKeyOrder, setOwn, type JsonObject } from '../../openapi/json.js';
import { noteOn, setNote } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import type { Key } from '../../openapi/pointer.js';
import type { Builder, Plan } from '../mend/edits.js';

const REMOVED = Symbol('removed');

export function build(root: Place, plan: Plan): JsonObject {
  const copier = new Copier(plan);
  const document = copier.copy(root) as JsonObject;
  const copies = new Set<unknown>([document]);
  for (const [place, keys] of plan.homes) {
    let holder = document;
    for (const key of keys.slice(0, -1)) holder = holder[key] = ownCopy(holder[key], copies);
    holder[keys.at(-1)!] = copier.build(place);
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
    const { kept, below = [], additions = [] } = this.plan.at(place) ?? {};
    const keys = kept && [...kept].sort((a, b) => a.position - b.position).map(({ key }) => key);
    const changed = new Map<Key, unknown>();
    for (const { place: child, removal } of below)
      if (!kept || kept.has(child)) changed.set(child.key, removal ? REMOVED : this.build(child));
    const { value, fields } = place;
    if (Array.isArray(value)) {
      const items = (keys ?? [...value.keys()]).map((i) => (changed.has(i) ? changed.get(i) : value[i as number]));
      return [...items.filter((item) => item !== REMOVED), ...additions.map(([, later]) => later(this))];
    }
    const renamed = below.some(({ key }) => key) ? new Map(below.map((edit) => [edit.place.key, edit.key])) : undefined;
    const object: JsonObject = {};
    for (const key of (keys as string[] | undefined) ?? Object.keys(fields)) {
      const inner = changed.has(key) ? changed.get(key) : fields[key];
      if (inner !== REMOVED) setOwn(object, renamed?.get(key) ?? key, inner);
    }
    for (const [key, later] of additions) setOwn(object, key, later(this));
    // The note holds key names, so it must lose the removed ones too.
    setKeyOrder(
      object,
      keyOrder(fields)?.filter((key) => Object.hasOwn(object, key)),
    );
    const name = noteOn(fields, 'name');
    return name === undefined ? object : setNote(object, 'name', name);
  }
}
