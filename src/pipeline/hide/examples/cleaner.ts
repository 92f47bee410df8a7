// Walks one example beside its schemas, and notes what they hide in it.
//
// 1. Ask which of its values could be affected at all (suspects.ts). Most examples end here.
// 2. On the way down to each of those, find the schemas that describe the value for this reader (schema-finder.ts).
// 3. A value goes if its schema is hidden, if it is a hidden value of an enum, or if it is text with a hidden name.
import type { Warning } from '../../../errors.js';
import { isObject, type JsonObject } from '../../../openapi/json.js';
import { STRUCTURE } from '../../../openapi/json-schema/instances.js';
import type { Place } from '../../../openapi/place.js';
import type { Key } from '../../../openapi/pointer.js';
import { listedBy } from '../../../openapi/schemas.js';
import { ITEMS, PROPERTIES } from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import { warning, type Loss, type Subject } from '../../terms.js';
import type { Verdicts } from '../verdicts.js';
import { SchemaFinder, UNDESCRIBED, type Description, type Location } from './schema-finder.js';
import { EVERYTHING, namesFromOutside, SuspectFinder, type Suspects } from './suspects.js';
import { TextSearch } from './text.js';

/** How many references in a row are followed from one example into another. */
const MAX_DETOURS = 64;

export class Cleaner {
  readonly finder: SchemaFinder;
  /** The examples, and the values in them, that have to go. */
  readonly discarded: Loss[] = [];
  /** Items of tuples that have to go, but whose position must stay taken. */
  readonly blanked: Loss[] = [];
  readonly warnings: Warning[] = [];
  private readonly suspects: SuspectFinder;
  private readonly texts: TextSearch;
  /** The values that references have led into, so that a circle of them ends. */
  private readonly entered = new Set<Place>();

  constructor(
    private readonly subject: Subject,
    private readonly verdicts: Verdicts,
    implied: ReadonlyMap<Place, unknown>,
  ) {
    this.finder = new SchemaFinder(subject.index, verdicts);
    this.suspects = new SuspectFinder(verdicts, namesFromOutside(subject, implied));
    this.texts = new TextSearch(subject.index, verdicts);
  }

  /** Cleans a value. Gives a reason when it cannot stay at all; the caller knows how much goes with it. */
  clean(data: Place, schemas: readonly Place[]): Reason | undefined {
    if (!this.subject.shortcuts) return this.cleanValue(data, this.finder.locationOf(schemas), EVERYTHING);
    const { instances } = this.subject.index;
    // A plain reference has no part in the slot behind it.
    if (schemas.some(this.isHidden)) return this.finder.locationOf(schemas).hidden;
    const instance = instances.of(data, instances.slotOf(schemas));
    const suspects = this.suspects.in(instance);
    return suspects && this.cleanValue(data, this.finder.locationOf(schemas), suspects);
  }

  private readonly isHidden = (schema: Place): boolean => this.verdicts.hidden(schema) !== undefined;

  private cleanValue(data: Place, location: Location, suspects: Suspects): Reason | undefined {
    if (location.hidden) return location.hidden;
    const { value } = data;
    const description = this.finder.describe(location, value);
    const hidden = this.finder.verdictOn(description, value);
    if (hidden) return hidden;
    if (typeof value === 'string')
      return description.traits & STRUCTURE ? this.checkText(data, description) : undefined;
    if (Array.isArray(value)) this.cleanList(data, location, description, suspects);
    return isObject(value) ? this.cleanObject(data, location, description, suspects) : undefined;
  }

  private cleanList(list: Place, location: Location, description: Description, suspects: Suspects): void {
    // Authors also write a list of examples where one is asked for.
    const isAskedFor = (description.traits & ITEMS) !== 0;
    const tupleLength = Math.max(0, ...description.sets.map((set) => set.tupleLength));
    let rest: Location | undefined = isAskedFor ? undefined : location;
    let isLast = true;
    for (let index = list.size - 1; index >= 0; index--) {
      const inner = suspectsUnder(suspects, index);
      const item = inner && list.child(index);
      const itemLocation = (): Location =>
        index < tupleLength ? this.finder.item(description, index) : (rest ??= this.finder.item(description, index));
      const reason = item && this.cleanValue(item, itemLocation(), inner);
      if (!reason) isLast = false;
      else if (tupleLength > 0 && !isLast) this.blanked.push({ place: item, reason, kind: 'exampleValue' });
      else this.discarded.push({ place: item, reason, kind: 'exampleValue' });
    }
  }

  private cleanObject(data: Place, location: Location, given: Description, suspects: Suspects): Reason | undefined {
    const { finder } = this;
    const object = data.fields;
    const target = Object.hasOwn(object, '$ref') ? this.subject.index.source.target(data) : undefined;
    if (target) return this.cleanTarget(target, location);
    // Authors also write one item where a list is asked for.
    const isItem = (given.traits & (ITEMS | PROPERTIES)) === ITEMS;
    const description = isItem ? this.describeAsItem(given, object) : given;
    if (description.hidden) return description.hidden;
    for (const key of keysToVisit(object, suspects)) {
      const inner = finder.property(description, key);
      if (inner === UNDESCRIBED) continue;
      const place = data.enter(key, object[key]);
      const reason = this.cleanValue(place, inner, suspectsUnder(suspects, key) ?? EVERYTHING);
      if (reason) this.discarded.push({ place, reason, kind: 'exampleValue' });
    }
    return undefined;
  }

  /** The other members of a union may still describe it as the object that it is. */
  private describeAsItem(given: Description, object: JsonObject): Description {
    const item = this.finder.item(given, 0);
    return this.finder.describe({ ...item, possible: [...item.possible, ...given.possible] }, object);
  }

  /** An example that is a `$ref` to data elsewhere: that data is what the schema describes. */
  private cleanTarget(start: Place, location: Location): Reason | undefined {
    const target = this.subject.index.source.deref(start);
    const data = target.type.name === 'example' ? target.child('value') : target;
    if (!data?.type.opaque || this.entered.has(data) || this.entered.size > MAX_DETOURS) return undefined;
    this.entered.add(data);
    const reason = this.cleanValue(data, location, EVERYTHING);
    this.entered.delete(data);
    if (reason) this.discarded.push({ place: target, reason, kind: 'example' });
    return reason;
  }

  /** A string where the schema wants structure is JSON, XML or a query in text. It cannot be mended, only removed. */
  private checkText(data: Place, { sets }: Description): Reason | undefined {
    const isListed = ({ fields }: Place): boolean => listedBy(fields)?.includes(data.value) ?? false;
    if (sets.some(({ constraining }) => constraining.some(isListed))) return undefined;
    const found = this.texts.findIn(String(data.value), sets);
    if (!found) return undefined;
    const message = `This example is text that holds the hidden name "${found.name}". It is removed.`;
    this.warnings.push(warning('example-removed', data, message, found.name));
    return found.reason;
  }
}

function suspectsUnder(suspects: Suspects, key: Key): Suspects | undefined {
  return suspects === EVERYTHING ? EVERYTHING : suspects.get(key);
}

/** In the object's order. */
function keysToVisit(object: JsonObject, suspects: Suspects): Iterable<string> {
  if (suspects === EVERYTHING) return Object.keys(object);
  return suspects.size === 1
    ? (suspects.keys() as Iterable<string>)
    : Object.keys(object).filter((key) => suspects.has(key));
}
