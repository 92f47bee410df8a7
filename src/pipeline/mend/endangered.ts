// Finds the values in a sample that its cuts may have turned invalid, so that only those have to be validated.
//
// 1. Go down from the sample to each cut, and to each value whose union now accepts more.
// 2. Stop at the first value whose schemas judge it as a whole, as a union, an `enum` or `minItems` does. That is one.
// 3. So is an object that has lost a key which its schemas still require.
//
// Under `{ properties: { owner: { properties: { email } } } }`, the cut of `owner.email` endangers nothing. If `owner`
// were a `oneOf`, step 2 would stop there.
import { append } from '../../openapi/json.js';
import type { SchemaSets } from '../../openapi/json-schema/resolver.js';
import type { SchemaSet } from '../../openapi/json-schema/schema-set.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import type { Source } from '../../openapi/source.js';
import { ALL_ITEMS, BRANCHES, CONDITION, COUNT, DEPENDENT, OTHER_KEYS, VALUES } from '../../openapi/traits.js';
import type { Plan } from './edits.js';

const JUDGES_WHOLE = BRANCHES | CONDITION | DEPENDENT | COUNT | VALUES | ALL_ITEMS;

/** A value, and the schemas that it has to meet. */
export interface Endangered {
  readonly data: Place;
  readonly schemas: readonly Place[];
}

export class EndangeredValues {
  private found: Endangered[] = [];
  private towardsUnions = new Map<Place | undefined, Place[]>();

  /** @param sets They leave out what the edits remove. */
  constructor(
    private readonly source: Source,
    private readonly sets: SchemaSets,
    private readonly plan: Plan,
  ) {}

  /** @param loosened The values in it whose union now accepts more. */
  in(data: Place, schema: Place, loosened: readonly Place[]): Endangered[] {
    this.found = [];
    if (loosened.length === 0 && !this.plan.at(data)) return this.found;
    this.towardsUnions = new Map();
    for (const place of withAncestors(loosened)) append(this.towardsUnions, place.parent, place);
    this.search(data, [schema]);
    return this.found;
  }

  private search(data: Place, schemas: readonly Place[]): void {
    const only = schemas.length === 1 ? schemas[0] : undefined;
    const set = only ? this.sets.ofOne(this.source.aliased(only) ?? only) : this.sets.of(schemas);
    const edits = this.plan.at(data)?.below ?? [];
    if (this.judgesWhole(set, data) || edits.some(({ place, removal }) => removal && this.isRequired(set, place)))
      return void this.found.push({ data, schemas });
    for (const { place, removal } of edits) if (!removal) this.enter(place, set);
    for (const place of this.towardsUnions.get(data) ?? []) if (!this.plan.at(place)) this.enter(place, set);
  }

  private judgesWhole(set: SchemaSet, data: Place): boolean {
    if (set.traits & JUDGES_WHOLE) return true;
    // Which schema an item or a key gets may have changed.
    return Array.isArray(data.value) ? set.tupleLength > 0 : (set.traits & OTHER_KEYS) !== 0;
  }

  private isRequired(set: SchemaSet, { key }: Place): boolean {
    return typeof key === 'string' && set.requirements(key).some(this.stays);
  }

  private enter(data: Place, around: SchemaSet): void {
    const { key } = data;
    const written = typeof key === 'number' ? around.items(key) : around.declarations(key);
    const schemas = written.filter(this.stays);
    if (schemas.length > 0) this.search(data, schemas);
  }

  private readonly stays = (part: Place): boolean => !this.plan.isRemoved(part);
}
