// Walks one example beside its schemas, and notes what they hide in it. It starts at the ties (ties.ts), and takes
// these steps for each value:
//
// 1. Find the schemas that describe the value for this reader (schema-finder.ts).
// 2. The value goes if its schema is hidden, if it is a hidden value of an enum, or if it is text with a hidden name.
// 3. Otherwise do the same for each item, and for each key whose schemas lead to something hidden (key-filter.ts).
//
//     schema: { properties: { id, owner: { properties: { email: { x-internal: true } } } } }
//     example: { id: 1, owner: { email: ada@example.com } }
//
// `owner.email` is the one tie, and step 2 finds that it has to go. Were `owner` a union, that would be the tie: step 1
// would choose its member, and step 3 would go on to `email`.
import type { Warning } from '../../../errors.js';
import { isObject, type JsonObject } from '../../../openapi/json.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import { Site } from '../../../openapi/outline.js';
import type { Place } from '../../../openapi/place.js';
import { listedBy } from '../../../openapi/schemas.js';
import { ITEMS, PROPERTIES, STRUCTURE, UNION } from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import type { Loss } from '../../loss.js';
import type { Subject } from '../../subject.js';
import { warning } from '../../warning.js';
import type { Verdicts } from '../verdicts.js';
import { locationWith, UNDESCRIBED, type Description, type Location } from './descriptions.js';
import { keyFilter } from './key-filter.js';
import { SchemaFinder } from './schema-finder.js';
import { TextSearch } from './text.js';
import type { Ties } from './ties.js';

/** How many references in a row are followed from one example into another. */
const MAX_DETOURS = 64;

/** A value in an example that a union describes. It may turn invalid although it loses nothing. */
export interface UnionValue {
  readonly site: Site;
  readonly sets: readonly SchemaSet[];
}

/** What cleaning has seen of whether a sample can turn invalid. */
export interface Risks {
  /** It may do so without an edit: one of its values stands under `contains`, or a union that has lost a member. */
  isDoubtful: boolean;
  readonly unionValues: UnionValue[];
  /** How many keys go with their property, under simple schemas alone. Nothing misses those. */
  harmlessCuts: number;
}

export const noRisks = (): Risks => ({ isDoubtful: false, unionValues: [], harmlessCuts: 0 });

export class Cleaner {
  readonly finder: SchemaFinder;
  /** The examples, and the values in them, that have to go. */
  readonly discarded: Loss[] = [];
  /** Items of tuples that have to go, but whose position must stay taken. */
  readonly blanked: Loss[] = [];
  readonly warnings: Warning[] = [];
  /** Those of the sample that is being cleaned. */
  private risks = noRisks();
  private readonly texts: TextSearch;
  /** The values that references have led into, so that a circle of them ends. */
  private readonly entered = new Set<Place>();

  /** @param ties Without them, the cleaning starts at the top of each sample. */
  constructor(
    private readonly subject: Subject,
    verdicts: Verdicts,
    private readonly ties: Ties | undefined,
  ) {
    const onDoubt = (): void => void (this.risks.isDoubtful = true);
    this.finder = new SchemaFinder(subject.index, verdicts, onDoubt);
    this.texts = new TextSearch(subject.index, verdicts);
  }

  /**
   * Cleans a value. Gives a reason when it cannot stay at all; the caller knows how much goes with it.
   *
   * @param risks Takes what is seen on the way.
   */
  clean(data: Place, schemas: readonly Place[], risks = noRisks()): Reason | undefined {
    this.risks = risks;
    const top = Site.at(data);
    const only = schemas.length === 1 ? schemas[0] : undefined;
    const ties = only && this.ties?.in(data.value, top, only);
    if (!ties || ties[0]?.site === top) return this.cleanValue(data.value, top, this.finder.locationOf(schemas));
    for (const { value, site, schema } of ties) {
      const location = this.finder.locationOfOne(schema);
      const reason = this.cleanValue(value, site, location);
      if (reason) this.discarded.push({ place: site.place, reason, kind: 'exampleValue' });
      if (location.hidden) risks.harmlessCuts++;
    }
    return undefined;
  }

  private cleanValue(value: unknown, site: Site, location: Location): Reason | undefined {
    if (location.hidden) return location.hidden;
    const description = this.finder.describe(location, value);
    const { traits, sets } = description;
    const hidden = this.finder.verdictOn(description, value);
    if (hidden) return hidden;
    if (traits & UNION) this.risks.unionValues.push({ site, sets });
    if (typeof value === 'string') return traits & STRUCTURE ? this.checkText(site.place, description) : undefined;
    if (Array.isArray(value)) this.cleanList(value, site, location, description);
    return isObject(value) ? this.cleanObject(value, site, location, description) : undefined;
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
    description.needsLook ??= keyFilter(description, this.ties?.marked);
    for (const key of Object.keys(object).filter(description.needsLook)) {
      const inner = this.finder.property(description, key);
      if (inner === UNDESCRIBED) continue;
      const child = new Site(site, key);
      const reason = this.cleanValue(object[key], child, inner);
      if (reason) this.discarded.push({ place: child.place, reason, kind: 'exampleValue' });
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
    const reason = this.cleanValue(data.value, Site.at(data), location);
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
