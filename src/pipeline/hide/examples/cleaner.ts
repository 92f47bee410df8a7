// Walks one example beside its schemas, and notes what they hide in it.
import type { Warning } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { isObject, type JsonObject } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import type { Key } from '../../../openapi/pointer.js';
import { ITEMS, PROPERTIES } from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import { warning, type Loss } from '../../terms.js';
import type { Verdicts } from '../verdicts.js';
import { SchemaFinder, UNDESCRIBED, type Described, type Position } from './schema-finder.js';
import { STRUCTURE, TextSearch } from './text.js';

const MAX_DETOURS = 64;

/** A spot in an example. Its place is made only when something happens there. */
interface Cursor {
  readonly start: Place;
  readonly keys: Key[];
}

export class Cleaner {
  readonly finder: SchemaFinder;
  /** The examples, and the values in them, that have to go. */
  readonly discarded: Loss[] = [];
  /** Items of tuples that have to go, but whose position must stay taken. */
  readonly blanked: Loss[] = [];
  readonly warnings: Warning[] = [];
  private readonly texts: TextSearch;
  /** The values that references have led into, so that a circle of them ends. */
  private readonly entered = new Set<Place>();

  constructor(
    private readonly index: DocumentIndex,
    verdicts: Verdicts,
  ) {
    this.finder = new SchemaFinder(index, verdicts);
    this.texts = new TextSearch(index, verdicts);
  }

  /** Cleans a value. Gives a reason when it cannot stay at all; the caller knows how much goes with it. */
  clean(data: Place, position: Position): Reason | undefined {
    return this.cleanValue({ start: data, keys: [] }, data.value, position);
  }

  private cleanValue(at: Cursor, value: unknown, position: Position): Reason | undefined {
    if (position.hidden) return position.hidden;
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (at.start.depth + at.keys.length >= LIMITS.depth) placeOf(at);
    const described = this.finder.describe(position, value);
    const hidden = this.finder.verdictOn(described, value);
    if (hidden) return hidden;
    if (typeof value === 'string')
      return described.traits & STRUCTURE ? this.checkText(at, value, described) : undefined;
    if (Array.isArray(value)) this.cleanList(at, value, position, described);
    else if (isObject(value)) return this.cleanObject(at, value, position, described);
    return undefined;
  }

  private cleanList(at: Cursor, list: unknown[], position: Position, described: Described): void {
    // Authors also write a list of examples where one is asked for.
    const isList = described.special.some(({ fields }) => fields.items ?? fields.prefixItems ?? fields.contains);
    const tuple = isList && described.special.some(({ fields }) => fields.prefixItems ?? Array.isArray(fields.items));
    let inner = position;
    let last = true;
    for (let i = list.length - 1; i >= 0; i--) {
      if (isList && (tuple || inner === position)) inner = this.finder.item(described, i);
      const loss = this.cleanChild(at, i, list[i], inner);
      if (loss) (tuple && !last ? this.blanked : this.discarded).push(loss);
      else last = false;
    }
  }

  private cleanObject(at: Cursor, object: JsonObject, position: Position, described: Described): Reason | undefined {
    const { finder } = this;
    const target = Object.hasOwn(object, '$ref') ? this.index.source.target(placeOf(at)!) : undefined;
    if (target) return this.cleanTarget(target, position);
    // And one item, where a list is asked for.
    const isList = (described.traits & (ITEMS | PROPERTIES)) === ITEMS;
    const own = isList ? finder.describe(finder.item(described, 0), object) : described;
    if (own.hidden) return own.hidden;
    for (const key in object) {
      const inner = finder.property(own, key);
      const loss = inner === UNDESCRIBED ? undefined : this.cleanChild(at, key, object[key], inner);
      if (loss) this.discarded.push(loss);
    }
    return undefined;
  }

  private cleanChild(at: Cursor, key: Key, value: unknown, position: Position): Loss | undefined {
    at.keys.push(key);
    const reason = this.cleanValue(at, value, position);
    const place = reason && placeOf(at);
    at.keys.pop();
    return reason && place && { place, reason, kind: 'exampleValue' };
  }

  /** An example that is a `$ref` to data elsewhere: that data is what the schema describes. */
  private cleanTarget(start: Place, position: Position): Reason | undefined {
    const target = this.index.source.deref(start);
    const data = target.type.name === 'example' ? target.child('value') : target.type.opaque ? target : undefined;
    if (!data || this.entered.has(data) || this.entered.size > MAX_DETOURS) return undefined;
    this.entered.add(data);
    const reason = this.clean(data, position);
    this.entered.delete(data);
    if (reason) this.discarded.push({ place: target, reason, kind: 'example' });
    return reason;
  }

  /** A string where the schema wants structure is JSON, XML or a query in text. It cannot be mended, only removed. */
  private checkText(at: Cursor, text: string, { sets }: Described): Reason | undefined {
    const found = this.texts.findIn(text, sets);
    if (!found) return undefined;
    const message = `This example is text that holds the hidden name "${found.name}". It is removed.`;
    this.warnings.push(warning('example-removed', placeOf(at), message, found.name));
    return found.reason;
  }
}

function placeOf({ start, keys }: Cursor): Place | undefined {
  return start.at(keys);
}
