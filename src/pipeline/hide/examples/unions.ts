// Which members of a union a value belongs to. A wide union with an example for each member must not try all on each.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { append, isCollection, isObject, remember, valueText, type JsonObject } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import type { Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';
import { shapeOf, type Shape } from './match.js';

interface Member {
  readonly place: Place;
  readonly shape: Shape;
  readonly reason: Reason | undefined;
}

export interface Choice {
  /** The visible members that describe the value, in lists that recur. */
  readonly schemas: readonly (readonly Place[])[];
  /** Set when the value is one of a hidden member. */
  readonly hidden: Reason | undefined;
}

/** With up to this many members, each is tried on a value. */
const FEW_MEMBERS = 32;

export class Union {
  private readonly members: readonly Member[];
  private readonly shown: readonly Place[];
  /** Each member that asks something of a value, under the rarest facts of which one must hold for it to match. */
  private readonly byFact = new Map<string, Member[]>();
  /** The keys whose absence is such a fact. */
  private readonly optional = new Set<string>();
  private readonly unlisted: readonly Member[];
  /** The members that take any object. They all match, so a few speak for them: the first that knows each key. */
  private readonly open = new Set<Member>();
  private readonly openShown: readonly Place[];

  constructor(index: DocumentIndex, verdicts: Verdicts, members: readonly Place[]) {
    this.members = members.map((place) => ({
      place,
      shape: shapeOf(index, place),
      reason: verdicts.asCause(place),
    }));
    this.shown = placesShown(this.members);
    this.unlisted = this.members.filter(({ shape }) => shape.listed.length === 0);
    if (members.length > FEW_MEMBERS) this.fileMembers();
    this.openShown = placesShown([...this.open]);
  }

  private fileMembers(): void {
    const demands = new Map(this.members.map((member) => [member, demandsOf(member.shape)]));
    const counts = new Map<string, number>();
    for (const fact of [...demands.values()].flat(2)) counts.set(fact, (counts.get(fact) ?? 0) + 1);
    const weigh = (facts: string[]): number =>
      facts.reduce((sum, fact) => sum + (isAbsence(fact) ? 0 : counts.get(fact)!), 0);
    for (const [member, choices] of demands) {
      for (const text of member.shape.listed[0] ?? []) append(this.byFact, `is ${text}`, member);
      if (!member.shape.takesTypeOf({})) continue;
      const [rarest] = choices.sort((a, b) => weigh(a) - weigh(b));
      if (rarest) this.file(member, rarest);
      else if (member.shape.listed.length > 0) this.file(member, ['object']);
      else this.fileOpen(member);
    }
  }

  choose(value: unknown): Choice {
    const matching = this.candidates(value)
      .map((member) => ({ member, match: member.shape.match(value) }))
      .filter(({ match }) => match > 0);
    const shown = matching.filter(({ member }) => !member.reason);
    // The value is one of a hidden member when only that matches it, or only that knows any of its keys.
    const bar = shown.reduce((best, { match }) => Math.max(best, match), 0);
    const hidden = matching.find(({ member, match }) => member.reason && match > bar)?.member.reason;
    if (shown.length === 0) return { schemas: [this.shown], hidden };
    const open = isObject(value) ? this.open : undefined;
    const single = shown.filter(({ member }) => !open?.has(member)).map(({ member }) => [member.place]);
    const groups = single.length < shown.length ? [...single, this.openShown] : single;
    return { schemas: groups.sort((a, b) => a.at(-1)!.position - b.at(-1)!.position), hidden };
  }

  private candidates(value: unknown): readonly Member[] {
    if (value === null || this.members.length <= FEW_MEMBERS) return this.members;
    const facts = isObject(value) ? this.factsOf(value) : [`is ${valueText(value)}`];
    const found = new Set([
      ...facts.flatMap((fact) => this.byFact.get(fact) ?? []),
      ...(isObject(value) ? [] : this.unlisted),
    ]);
    return [...found].sort((a, b) => a.place.position - b.place.position);
  }

  private factsOf(value: JsonObject): string[] {
    const facts = ['object'];
    for (const key in value)
      facts.push(`has ${key}`, `knows ${key}`, isCollection(value[key]) ? `any ${key}` : keyIs(key, value[key]));
    for (const key of this.optional) if (!Object.hasOwn(value, key)) facts.push(`lacks ${key}`);
    return facts;
  }

  private file(member: Member, facts: readonly string[]): void {
    for (const fact of facts) append(this.byFact, fact, member);
    for (const fact of facts) if (fact.startsWith('lacks ')) this.optional.add(fact.slice('lacks '.length));
  }

  private fileOpen(member: Member): void {
    this.open.add(member);
    for (const fact of ['object', ...member.shape.names.map((key) => `knows ${key}`)]) {
      const known = remember(this.byFact, fact, () => [] as Member[]);
      if (!known.some((other) => this.open.has(other) && !other.reason === !member.reason)) known.push(member);
    }
  }
}

const placesShown = (members: readonly Member[]): Place[] =>
  members.flatMap(({ place, reason }) => (reason ? [] : place));
const keyIs = (key: string, value: unknown): string =>
  value === null ? `any ${key}` : `key ${key} ${valueText(value)}`;
const isAbsence = (fact: string): boolean => fact.startsWith('any ') || fact.startsWith('lacks ');

/** What a shape asks of an object, each demand as the facts of which one must hold. */
function demandsOf({ required, tags }: Shape): string[][] {
  const demands = [...required].map((key) => [`has ${key}`]);
  for (const [key, [listed]] of tags) {
    if (listed)
      demands.push([
        ...[...listed].map((text) => keyIs(key, text)),
        `any ${key}`,
        ...(required.has(key) ? [] : [`lacks ${key}`]),
      ]);
  }
  return demands;
}
