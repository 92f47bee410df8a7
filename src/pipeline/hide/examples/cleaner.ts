// Walks one example beside its schemas, and notes what they hide in it.
//
// 1. Find the schemas that describe the value for this reader (schema-finder.ts).
// 2. The value goes if its schema is hidden, if it is a hidden value of an enum, or if it is text with a hidden name.
// 3. Otherwise do the same for each item, and for each key whose schemas lead to something hidden (unaffected.ts).
//
//     schema: { properties: { id, owner: { properties: { email: { x-internal: true } } } } }
//     example: { id: 1, owner: { email: ada@example.com } }
//
// Step 3 passes over `id` and enters `owner`. There, step 2 finds that `email` has to go.
import type { Warning } from '../../../errors.js';
import { isObject, type JsonObject } from '../../../openapi/json.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import { Site } from '../../../openapi/outline.js';
import type { Place } from '../../../openapi/place.js';
import { listedBy } from '../../../openapi/schemas.js';
import {
  COMBINING,
  DISCRIMINATOR,
  ITEMS,
  JUDGES_WHOLE,
  OTHER_KEYS,
  PROPERTIES,
  STRUCTURE,
  UNION,
  VALUES,
} from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import { warning, type Loss, type Subject } from '../../terms.js';
import type { Verdicts } from '../verdicts.js';
import { locationWith, UNDESCRIBED, type Description, type Location } from './descriptions.js';
import { SchemaFinder } from './schema-finder.js';
import { TextSearch } from './text.js';
import type { Unaffected } from './unaffected.js';

/** How many references in a row are followed from one example into another. */
const MAX_DETOURS = 64;

/** In a schema without these, a hidden property leaves `required` too, and nothing else asks for it. */
const MAY_MISS_KEYS = JUDGES_WHOLE | COMBINING | DISCRIMINATOR | OTHER_KEYS;

/** A value in an example that a union describes. It may turn invalid although it loses nothing. */
export interface UnionValue {
  readonly site: Site;
  readonly sets: readonly SchemaSet[];
}

export class Cleaner {
  readonly finder: SchemaFinder;
  /** The examples, and the values in them, that have to go. */
  readonly discarded: Loss[] = [];
  /** Items of tuples that have to go, but whose position must stay taken. */
  readonly blanked: Loss[] = [];
  readonly unionValues: UnionValue[] = [];
  readonly warnings: Warning[] = [];
  /** Counts the keys that go with their property, under schemas that cannot miss them. Those need no validation. */
  harmlessCuts = 0;
  private readonly texts: TextSearch;
  /** The values that references have led into, so that a circle of them ends. */
  private readonly entered = new Set<Place>();

  constructor(
    private readonly subject: Subject,
    verdicts: Verdicts,
    unaffected: Unaffected,
  ) {
    this.finder = new SchemaFinder(subject.index, verdicts, unaffected);
    this.texts = new TextSearch(subject.index, verdicts);
  }

  /** Cleans a value. Gives a reason when it cannot stay at all; the caller knows how much goes with it. */
  clean(data: Place, schemas: readonly Place[]): Reason | undefined {
    return this.cleanValue(data.value, Site.at(data), this.finder.locationOf(schemas));
  }

  private cleanValue(value: unknown, site: Site, location: Location): Reason | undefined {
    if (location.hidden) return location.hidden;
    const description = this.finder.describe(location, value);
    const { traits, sets } = description;
    const mayBeHidden = description.hidden || traits & VALUES || description.possible.length > 0;
    const hidden = mayBeHidden && this.finder.verdictOn(description, value);
    if (hidden) return hidden;
    if (traits & UNION) this.unionValues.push({ site, sets });
    if (typeof value === 'string') return traits & STRUCTURE ? this.checkText(site.place, description) : undefined;
    const { harmlessCuts } = this;
    if (Array.isArray(value)) this.cleanList(value, site, location, description);
    const reason = isObject(value) ? this.cleanObject(value, site, location, description) : undefined;
    if (traits & MAY_MISS_KEYS) this.harmlessCuts = harmlessCuts;
    return reason;
  }

  private cleanList(items: readonly unknown[], list: Site, location: Location, description: Description): void {
    // Authors also write a list of examples where one is asked for.
    const isAskedFor = (description.traits & ITEMS) !== 0;
    const { tupleLength } = description;
    const rest = isAskedFor ? this.finder.item(description, tupleLength) : location;
    let isLast = true;
    for (let index = items.length - 1; index >= 0; index--) {
      const item = new Site(list, index);
      const reason = this.cleanValue(
        items[index],
        item,
        index < tupleLength ? this.finder.item(description, index) : rest,
      );
      if (!reason) isLast = false;
      else if (tupleLength > 0 && !isLast) this.blanked.push({ place: item.place, reason, kind: 'exampleValue' });
      else this.discarded.push({ place: item.place, reason, kind: 'exampleValue' });
    }
  }

  private cleanObject(object: JsonObject, site: Site, location: Location, given: Description): Reason | undefined {
    const target = Object.hasOwn(object, '$ref') ? this.subject.index.source.target(site.place) : undefined;
    if (target) return this.cleanTarget(target, location);
    // Authors also write one item where a list is asked for.
    const isItem = (given.traits & (ITEMS | PROPERTIES)) === ITEMS;
    const description = isItem ? this.describeAsItem(given, object) : given;
    if (description.hidden) return description.hidden;
    const needsLook = this.finder.keyFilterOf(description);
    for (const key in object) {
      if (!needsLook(key)) continue;
      const inner = this.finder.property(description, key);
      if (inner === UNDESCRIBED) continue;
      const child = new Site(site, key);
      const reason = this.cleanValue(object[key], child, inner);
      if (reason) this.discarded.push({ place: child.place, reason, kind: 'exampleValue' });
      if (inner.hidden && description === given) this.harmlessCuts++;
    }
    return undefined;
  }

  /** The other members of a union may still describe it as the object that it is. */
  private describeAsItem(given: Description, object: JsonObject): Description {
    const { sure, possible, hidden } = this.finder.item(given, 0);
    return this.finder.describe(locationWith(sure, [...possible, ...given.possible], hidden), object);
  }

  /** An example that is a `$ref` to data elsewhere: that data is what the schema describes. */
  private cleanTarget(start: Place, location: Location): Reason | undefined {
    const target = this.subject.index.source.deref(start);
    const data = target.type.name === 'example' ? target.child('value') : target;
    if (!data?.type.opaque || this.entered.has(data) || this.entered.size > MAX_DETOURS) return undefined;
    this.entered.add(data);
    const { harmlessCuts } = this;
    const reason = this.cleanValue(data.value, Site.at(data), location);
    // Those cuts lie in another example.
    this.harmlessCuts = harmlessCuts;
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
