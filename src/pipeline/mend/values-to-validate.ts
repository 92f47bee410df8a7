// Finds the values in a sample that its cuts may have turned invalid, so that only those have to be validated.
//
// 1. Go down from the sample to each cut, and to each value whose union now accepts more.
// 2. Stop at the first value whose schemas judge it as a whole, as a union, an `enum` or `minItems` does. That is one.
// 3. So is an object that has lost a key which its schemas still require, and a list whose items have moved in a
//    tuple or have been blanked.
//
// Under `{ properties: { owner: { properties: { email } } } }`, the cut of `owner.email` needs no check. If `owner`
// were a `oneOf`, step 2 would stop there.
import { append } from '../../openapi/json.js';
import type { SchemaSet } from '../../openapi/json-schema/schema-set.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import type { Source } from '../../openapi/source.js';
import { JUDGES_WHOLE, NAMES } from '../../openapi/traits.js';
import type { Risks, UnionValue } from '../hide/examples/cleaner.js';
import type { EditedParts } from './edited-parts.js';
import type { Edit, Plan } from './edits.js';

/** A value, and the schemas that it has to meet. */
export interface ValueToValidate {
  readonly data: Place;
  readonly schemas: readonly Place[];
}

export class ValuesToValidate {
  private found: ValueToValidate[] = [];
  /** The children of each value that lie on the way to a union which accepts more. */
  private towardsUnions: ReadonlyMap<Place | undefined, Place[]> | undefined = undefined;

  /** @param loosened The schemas whose `oneOf` stays although a member of it may accept more. */
  constructor(
    private readonly source: Source,
    private readonly edited: EditedParts,
    private readonly plan: Plan,
    private readonly loosened: ReadonlySet<Place>,
  ) {}

  /** @param risks What the cleaning of this sample beside this schema has seen. */
  in(data: Place, schema: Place, { isDoubtful, unionValues, harmlessCuts }: Risks): ValueToValidate[] {
    if (isDoubtful) return [{ data, schemas: [schema] }];
    const underLoosened = unionValues.filter(this.isLoosened).map(({ site }) => site.place);
    // Another user of a shared example may have cut more.
    if (underLoosened.length === 0 && changesIn(this.plan.at(data)) === harmlessCuts) return [];
    this.found = [];
    this.towardsUnions = underLoosened.length > 0 ? byParent(withAncestors(underLoosened)) : undefined;
    this.search(data, [schema]);
    return this.found;
  }

  private readonly isLoosened = ({ sets }: UnionValue): boolean =>
    sets.some(({ constraining }) => constraining.some((schema) => this.loosened.has(schema)));

  private search(data: Place, schemas: readonly Place[]): void {
    const only = schemas.length === 1 ? schemas[0] : undefined;
    const set = only ? this.edited.sets.ofOne(this.source.aliased(only) ?? only) : this.edited.sets.of(schemas);
    const changed: Place[] = [];
    let mayBeInvalid = (set.traits & JUDGES_WHOLE) !== 0;
    for (const { place, removal, replacement } of this.plan.at(data)?.below ?? []) {
      if (removal)
        mayBeInvalid ||= this.isRequired(set, place) || (typeof place.key === 'number' && set.tupleLength > 0);
      else if (replacement) mayBeInvalid = true;
      else changed.push(place);
    }
    if (mayBeInvalid) return void this.found.push({ data, schemas });
    for (const place of this.towardsUnions?.get(data) ?? []) if (!this.plan.at(place)) changed.push(place);
    for (const place of changed) this.enter(place, set);
  }

  private isRequired(set: SchemaSet, { key }: Place): boolean {
    return (
      typeof key === 'string' &&
      (set.traits & NAMES) !== 0 &&
      set.mentioning(key).some(({ schema }) => this.edited.requiredBy(schema).has(key))
    );
  }

  private enter(data: Place, around: SchemaSet): void {
    const { key } = data;
    const written =
      typeof key === 'number' ? around.items(key) : around.declarations(key).concat(around.undeclared(key));
    const schemas = written.filter(this.edited.stays);
    if (schemas.length > 0) this.search(data, schemas);
  }
}

/** How many values an edit, and those under it, remove or replace. */
function changesIn(edit: Readonly<Edit> | undefined): number {
  const own = edit?.removal || edit?.replacement ? 1 : 0;
  return edit?.below?.reduce((count, inner) => count + changesIn(inner), own) ?? own;
}

function byParent(places: Iterable<Place>): Map<Place | undefined, Place[]> {
  const children = new Map<Place | undefined, Place[]>();
  for (const place of places) append(children, place.parent, place);
  return children;
}
