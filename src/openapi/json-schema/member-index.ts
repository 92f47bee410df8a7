// Which members of a union a value could match at all. A wide union with an example for each member must not try every
// member on every example.
//
// A member that asks for keys is filed under the one that the fewest others ask for, and where it lists the values of
// that key, under each value. An object is then tried only on the members under its own keys and values, and on those
// that ask for no key. A member that lists its own values is filed under those, for the scalars.
import { append, isCollection, isObject, valueText } from '../json.js';

/** What a member asks of one key of an object. */
export interface KeyDemand {
  readonly key: string;
  readonly isRequired: boolean;
  /** The values that it allows there, as text. Nothing when it lists none. */
  readonly values?: Iterable<string> | undefined;
}

export interface MemberDemands {
  readonly keys: readonly KeyDemand[];
  /** The values that the member itself lists, as text. */
  readonly values?: Iterable<string> | undefined;
}

/** The members are filed only once trying them all has taken this many trials. */
const MAX_TRIALS = 512;

const labelOf = (key: string, text?: string): string => (text === undefined ? key : `${key}\0${text}`);
const labelsOf = ({ key, values }: KeyDemand): string[] =>
  values ? Array.from(new Set(values), (text) => labelOf(key, text)) : [labelOf(key)];

export class MemberIndex<Member> {
  private readonly byLabel = new Map<string, Member[]>();
  /** The members that are filed under the values of a key, by that key. */
  private readonly listing = new Map<string, Member[]>();
  /** Those of them that do without the key. */
  private readonly optional = new Map<string, Member[]>();
  private readonly withoutKeys: Member[] = [];
  private readonly byValue = new Map<string, Member[]>();
  private readonly withoutValues: Member[] = [];
  private trials = 0;

  constructor(
    readonly members: readonly Member[],
    private readonly demandsOf: (member: Member) => MemberDemands,
  ) {}

  /** Each member comes at most once, in no certain order. */
  candidatesFor(value: unknown): Iterable<Member> {
    if (value === null || Array.isArray(value)) return this.members;
    if (this.trials > MAX_TRIALS) return this.lookUp(value);
    this.trials += this.members.length;
    if (this.trials > MAX_TRIALS) this.fileAll();
    return this.members;
  }

  private fileAll(): void {
    const demands = new Map(this.members.map((member) => [member, this.demandsOf(member)]));
    const counts = new Map<string, number>();
    for (const { keys } of demands.values())
      for (const label of keys.flatMap(labelsOf)) counts.set(label, (counts.get(label) ?? 0) + 1);
    const sharers = (demand: KeyDemand): number =>
      labelsOf(demand).reduce((most, label) => Math.max(most, counts.get(label) ?? 0), 0);
    for (const [member, { keys, values }] of demands) {
      this.fileByKey(member, keys.toSorted((a, b) => sharers(a) - sharers(b))[0]);
      if (!values) this.withoutValues.push(member);
      else for (const text of new Set(values)) append(this.byValue, text, member);
    }
  }

  private fileByKey(member: Member, demand: KeyDemand | undefined): void {
    if (!demand) return void this.withoutKeys.push(member);
    for (const label of labelsOf(demand)) append(this.byLabel, label, member);
    if (demand.values) append(this.listing, demand.key, member);
    if (!demand.isRequired) append(this.optional, demand.key, member);
  }

  private *lookUp(value: unknown): Generator<Member> {
    if (!isObject(value)) {
      yield* this.byValue.get(valueText(value)) ?? [];
      return yield* this.withoutValues;
    }
    for (const [key, inner] of Object.entries(value)) {
      const isScalar = inner !== null && !isCollection(inner);
      yield* this.byLabel.get(labelOf(key)) ?? [];
      yield* (isScalar ? this.byLabel.get(labelOf(key, valueText(inner))) : this.listing.get(key)) ?? [];
    }
    for (const [key, members] of this.optional) if (!Object.hasOwn(value, key)) yield* members;
    yield* this.withoutKeys;
  }
}
