// Walks one example beside its schemas and takes out what they hide.
import { LIMITS } from '../limits.js';
import { isObject, type JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';
import { BASES, ITEMS, PROPERTIES, REFERENCE, REST, SAMPLE } from '../openapi/traits.js';
import type { Reason } from '../rules/judge.js';
import { Describer } from './describer.js';
import { UNDESCRIBED, type Description } from './description.js';
import { HiddenNames } from './hidden-names.js';
import type { Pass } from './pass.js';
import type { Subtypes } from './subtypes.js';

const STRUCTURE = PROPERTIES | ITEMS | REST | BASES;
const MAX_DETOURS = 64;

/** A position in an example. Its place is made only when something happens there. */
interface Cursor {
  readonly start: Place;
  readonly keys: Key[];
}

export class Cleaner {
  readonly describer: Describer;
  private readonly names: HiddenNames;
  /** The values that references have led into, so that a circle of them ends. */
  private readonly entered = new Set<Place>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly pass: Pass,
    subtypes: Subtypes,
  ) {
    this.describer = new Describer(pass, subtypes);
    this.names = new HiddenNames(pass, subtypes);
  }

  /** Cleans a value. Gives a reason when it cannot stay at all; the caller knows how much goes with it. */
  clean(data: Place, description: Description): Reason | undefined {
    return this.cleanValue({ start: data, keys: [] }, data.value, description);
  }

  /** Many operations share an example and its schema, or a list of it. True for all but the first to ask. */
  hasSeen(example: Place, { schemas }: Description): boolean {
    const [schema] = schemas;
    const isList = schema?.has(ITEMS) && !schema.has(~(ITEMS | SAMPLE));
    const reference = isList ? schema?.child('items') : schema;
    const target =
      schemas.length === 1 && reference && !reference.has(~REFERENCE) ? this.pass.source.target(reference) : undefined;
    if (!target || this.pass.visibility.hidden(schema!)) return false;
    return this.seen.size === this.seen.add(`${example.id} ${target.id} ${isList}`).size;
  }

  /** Drops what has been worked out so far: more is hidden now. */
  forget(): void {
    this.seen.clear();
    this.describer.forget();
  }

  discard(place: Place, reason: Reason, kind: string): void {
    this.pass.remove(place, reason, kind);
    this.pass.discarded.set(place, reason);
  }

  private cleanValue(at: Cursor, value: unknown, start: Description): Reason | undefined {
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (at.start.depth + at.keys.length >= LIMITS.depth) placeOf(at);
    const description = this.describer.expand(start, value);
    const hidden = this.describer.valueVerdict(description, value);
    if (hidden) return hidden;
    if (typeof value === 'string') return this.checkText(at, value, description);
    if (Array.isArray(value)) this.cleanList(at, value, start, description);
    else if (isObject(value)) return this.cleanObject(at, value, start, description);
    return undefined;
  }

  private cleanList(at: Cursor, list: unknown[], start: Description, description: Description): void {
    // Authors also write a list of examples where one is asked for.
    const isList = description.schemas.some(({ fields }) => fields.items ?? fields.prefixItems ?? fields.contains);
    const tuple = isList && description.schemas.some(({ fields }) => fields.prefixItems ?? Array.isArray(fields.items));
    let inner = start;
    let last = true;
    for (let i = list.length - 1; i >= 0; i--) {
      if (isList && (tuple || inner === start)) inner = this.describer.item(description, i);
      at.keys.push(i);
      const reason = this.cleanValue(at, list[i], inner);
      const item = reason && placeOf(at);
      at.keys.pop();
      if (!reason || !item) {
        last = false;
      } else if (tuple && !last) {
        this.pass.edits.replace(item, () => null);
        this.pass.report.lost(item, reason, 'exampleValue');
      } else {
        this.discard(item, reason, 'exampleValue');
      }
    }
  }

  private cleanObject(
    at: Cursor,
    object: JsonObject,
    start: Description,
    description: Description,
  ): Reason | undefined {
    const { describer } = this;
    const target = Object.hasOwn(object, '$ref') ? this.pass.source.target(placeOf(at)!) : undefined;
    if (target) return this.cleanTarget(target, start);
    // And one item, where a list is asked for.
    const { schemas } = description;
    const isList = schemas.some((schema) => schema.has(ITEMS)) && !schemas.some((schema) => schema.has(PROPERTIES));
    const own = isList ? describer.expand(describer.item(description, 0), object) : description;
    if (own.hidden) return own.hidden;
    for (const key in object) {
      const inner = describer.property(own, key);
      if (inner === UNDESCRIBED) continue;
      at.keys.push(key);
      const reason = this.cleanValue(at, object[key], inner);
      const child = reason && placeOf(at);
      at.keys.pop();
      if (reason && child) this.discard(child, reason, 'exampleValue');
    }
    return undefined;
  }

  /** An example that is a `$ref` to data elsewhere: that data is what the schema describes. */
  private cleanTarget(start: Place, description: Description): Reason | undefined {
    const target = this.pass.source.deref(start);
    const data = target.type.name === 'example' ? target.child('value') : target.type.opaque ? target : undefined;
    if (!data || this.entered.has(data) || this.entered.size > MAX_DETOURS) return undefined;
    this.entered.add(data);
    const reason = this.clean(data, description);
    this.entered.delete(data);
    if (reason) this.discard(target, reason, 'example');
    return reason;
  }

  /** A string where the schema wants structure is JSON, XML or a query in text. It cannot be mended, only removed. */
  private checkText(at: Cursor, text: string, { schemas }: Description): Reason | undefined {
    const structured = schemas.filter((schema) => schema.has(STRUCTURE));
    const found = structured.length > 0 ? this.names.findIn(text, structured) : undefined;
    if (!found) return undefined;
    const message = `This example is text that holds the hidden name "${found.name}". It is removed.`;
    this.pass.report.warn('example-removed', placeOf(at), message);
    return found.reason;
  }
}

function placeOf({ start, keys }: Cursor): Place | undefined {
  return start.at(keys);
}
