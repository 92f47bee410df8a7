// Which members of a union a value belongs to.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { isObject, remember } from '../../../openapi/json.js';
import { MemberIndex } from '../../../openapi/json-schema/member-index.js';
import type { Shape } from '../../../openapi/json-schema/shape.js';
import type { Place } from '../../../openapi/place.js';
import type { Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';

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

/** A union with more members than this is wide. */
const FEW_MEMBERS = 32;

export class Union {
  private readonly shown: readonly Place[];
  /** In a wide union, the members that take any object. They all match each, so they are chosen as one list. */
  private readonly open: ReadonlySet<Member>;
  private readonly openShown: readonly Place[];
  /** The first shown one of those and the first hidden one speak for them: for any object, and for each key. */
  private readonly speakers = new Map<string | undefined, Member[]>();
  private readonly others: MemberIndex<Member>;

  constructor(index: DocumentIndex, verdicts: Verdicts, places: readonly Place[]) {
    const members = places.map((place) => ({ place, shape: index.shapeOf(place), reason: verdicts.asCause(place) }));
    this.shown = placesShown(members);
    this.open = new Set(members.length > FEW_MEMBERS ? members.filter(({ shape }) => shape.takesAnyObject) : []);
    this.openShown = placesShown([...this.open]);
    const others = members.filter((member) => !this.open.has(member));
    this.others = new MemberIndex(others, ({ shape }) => shape.demands);
    for (const member of this.open) {
      for (const key of [undefined, ...member.shape.names]) {
        const speakers = remember(this.speakers, key, (): Member[] => []);
        if (!speakers.some((speaker) => isShown(speaker) === isShown(member))) speakers.push(member);
      }
    }
  }

  choose(value: unknown): Choice {
    const matching = this.candidatesFor(value)
      .map((member) => ({ member, match: member.shape.match(value) }))
      .filter(({ match }) => match > 0);
    const shown = matching.filter(({ member }) => isShown(member));
    // The value is one of a hidden member when only that matches it, or only that knows any of its keys.
    const bar = shown.reduce((best, { match }) => Math.max(best, match), 0);
    const hidden = matching.find(({ member, match }) => member.reason && match > bar)?.member.reason;
    if (shown.length === 0) return { schemas: [this.shown], hidden };
    const open = isObject(value) ? this.open : undefined;
    const single = shown.filter(({ member }) => !open?.has(member)).map(({ member }) => [member.place]);
    const groups = single.length < shown.length ? [...single, this.openShown] : single;
    return { schemas: groups.sort((a, b) => endOf(a) - endOf(b)), hidden };
  }

  private candidatesFor(value: unknown): Member[] {
    const keys = this.open.size > 0 && isObject(value) ? [undefined, ...Object.keys(value)] : undefined;
    const open = keys ? new Set(keys.flatMap((key) => this.speakers.get(key) ?? [])) : this.open;
    return [...this.others.candidatesFor(value), ...open].sort((a, b) => a.place.position - b.place.position);
  }
}

const isShown = ({ reason }: Member): boolean => reason === undefined;
const placesShown = (members: readonly Member[]): Place[] => members.filter(isShown).map(({ place }) => place);
const endOf = (places: readonly Place[]): number => places.at(-1)?.position ?? 0;
