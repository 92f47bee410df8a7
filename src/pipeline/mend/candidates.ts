// Which members of a union an object could match at all. A wide union with an example for each member must not try
// every member on every example.
//
// Each member is filed under the one of its required keys that the fewest other members share. Where it lists the
// values of that key, it is filed under each value. An object is then tried only on the members under its own keys and
// values, and on those that require nothing.
import { append, isCollection, valueText } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { propertyOf } from '../../openapi/schemas.js';
import type { EditedParts } from './edited-parts.js';

/** A key that a member requires, with the values that it allows there if it lists any. */
interface KeyWithValues {
  readonly key: string;
  readonly values: readonly string[] | undefined;
}

const labelOf = (key: string, value?: string): string => JSON.stringify([key, value]);

export class Candidates {
  private readonly byLabel = new Map<string, Place[]>();
  /** The members that list values, by the key alone. */
  private readonly listing = new Map<string, Place[]>();
  private readonly unrestricted: Place[] = [];

  constructor(
    private readonly parts: EditedParts,
    members: readonly Place[],
  ) {
    const labelsOf = ({ key, values }: KeyWithValues): string[] =>
      values ? values.map((value) => labelOf(key, value)) : [labelOf(key)];
    const demands = new Map(members.map((member) => [member, this.requiredKeysOf(member)]));
    const counts = new Map<string, number>();
    for (const label of [...demands.values()].flat().flatMap(labelsOf)) counts.set(label, (counts.get(label) ?? 0) + 1);
    const sharers = (demand: KeyWithValues): number =>
      labelsOf(demand).reduce((most, label) => Math.max(most, counts.get(label) ?? 0), 0);
    for (const [member, own] of demands) {
      const [rarest] = own.toSorted((a, b) => sharers(a) - sharers(b));
      if (!rarest) this.unrestricted.push(member);
      else for (const label of labelsOf(rarest)) append(this.byLabel, label, member);
      if (rarest?.values) append(this.listing, rarest.key, member);
    }
  }

  /** Each member comes at most once, since it is filed under one key, and the object has one value there. */
  *for(object: Place): Generator<Place> {
    for (const child of this.parts.childrenOf(object)) {
      const key = String(child.key);
      const value = this.parts.valueOf(child);
      const isPlain = value !== null && !isCollection(value);
      yield* this.byLabel.get(labelOf(key)) ?? [];
      yield* (isPlain ? this.byLabel.get(labelOf(key, this.parts.textOf(child))) : this.listing.get(key)) ?? [];
    }
    yield* this.unrestricted;
  }

  private requiredKeysOf(member: Place): KeyWithValues[] {
    const { parts } = this;
    const withBases = (start: Place): Place[] =>
      parts.withBases(start).filter((one) => parts.valueOf(one) === one.value);
    const schemas = withBases(member);
    const lists = schemas.flatMap((schema) => parts.keywordOf(schema, 'required') ?? []);
    const names = lists.flatMap((list) => (Array.isArray(list.value) ? parts.childrenOf(list) : []));
    return names.map(({ value }) => {
      const key = valueText(value);
      const declarations = schemas.flatMap((schema) => propertyOf(schema, key) ?? []).filter(parts.stays);
      const listings = declarations.flatMap(withBases).map((schema) => parts.listedIn(schema));
      const listed = listings.find(({ length }) => length > 0);
      return { key, values: listed && [...new Set(listed.map(parts.textOf))] };
    });
  }
}
