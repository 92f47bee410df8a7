// Which members of a union an object could match at all. A wide union with an example for each member must not try
// every member on every example.
//
// Each member is filed under the one of its required keys that the fewest other members share. Where it lists the
// values of that key, it is filed under each value. An object is then tried only on the members under its own keys and
// values, and on those that require nothing.
import { append } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';

/** A key of an object. For a member, `values` are those that it allows; for an object, its one plain value. */
export interface KeyWithValues {
  readonly key: string;
  readonly values: readonly string[] | undefined;
}

const labelOf = (key: string, value?: string): string => JSON.stringify([key, value]);

export class Candidates {
  private readonly byLabel = new Map<string, Place[]>();
  /** The members that list values, by the key alone. */
  private readonly listing = new Map<string, Place[]>();
  private readonly unrestricted: Place[] = [];

  constructor(members: readonly Place[], requiredBy: (member: Place) => KeyWithValues[]) {
    const labelsOf = ({ key, values }: KeyWithValues): string[] =>
      values ? values.map((value) => labelOf(key, value)) : [labelOf(key)];
    const demands = new Map(members.map((member) => [member, requiredBy(member)]));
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
  *for(keys: readonly KeyWithValues[]): Generator<Place> {
    for (const { key, values: [value] = [] } of keys) {
      yield* this.byLabel.get(labelOf(key)) ?? [];
      yield* (value === undefined ? this.listing.get(key) : this.byLabel.get(labelOf(key, value))) ?? [];
    }
    yield* this.unrestricted;
  }
}
