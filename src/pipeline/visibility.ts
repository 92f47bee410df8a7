import { append, valueText } from '../openapi/json.js';
import { PlaceTable, type Place } from '../openapi/place.js';
import type { Source } from '../openapi/source.js';
import { ENUM } from '../openapi/traits.js';
import { because, type Judge, type Reason } from '../rules/judge.js';
import type { Census } from './census.js';
import type { Selection } from './selection.js';
import { supportsOf, type Supports } from './supports.js';

interface Group {
  readonly owner: Place;
  readonly members: readonly Place[];
}

/**
 * Answers "is this part hidden?", by its own markers or because all that it stands on is. Hiding spreads as the least
 * fixed point over {@link supportsOf}, so neither cycles nor the order of questions change an answer.
 */
export class Visibility {
  /** `null` is "shown". */
  private readonly verdicts = new PlaceTable<Reason | null>();
  private readonly enums = new PlaceTable<Map<string, Reason> | null>();

  constructor(
    private readonly source: Source,
    private readonly judge: Judge,
    private readonly selection: Selection,
    private readonly census: Census,
  ) {}

  hidden(place: Place): Reason | undefined {
    if (this.verdicts.get(place) === undefined) this.solve(place);
    return this.verdicts.get(place) ?? undefined;
  }

  /** If a part is hidden, the reason for whatever goes along with it. */
  asCause(place: Place): Reason | undefined {
    const reason = this.hidden(place);
    return reason && because(reason, place);
  }

  /** Whether a part is hidden from what points at it. */
  verdictOnTarget(target: Place): Reason | undefined {
    return this.hidden(target) ?? this.enclosing(target);
  }

  /** Hides a part for a reason that lies outside it, such as a relative's marker. */
  force(place: Place, reason: Reason): void {
    this.verdicts.set(place, reason);
  }

  /** The hidden values of a place's `enum`, by their text. */
  hiddenValues(place: Place): Map<string, Reason> | undefined {
    if (!place.has(ENUM)) return undefined;
    if (this.enums.get(place) === undefined) this.enums.set(place, this.judge.hiddenEnumValues(place) ?? null);
    return this.enums.get(place) ?? undefined;
  }

  private solve(start: Place): void {
    const supports = this.open(start);
    if (supports && !this.allStand(supports)) this.explore(start, supports);
  }

  /** Whether each group is known to have a visible member. */
  private allStand(supports: Supports): boolean {
    for (const members of supports) if (this.verdicts.get(members[0]!) !== null) return false;
    return true;
  }

  /** Explores with a stack of its own, since a chain of references may be far longer than the call stack. */
  private explore(start: Place, supports: Supports): void {
    const groups: Group[] = supports.map((members) => ({ owner: start, members }));
    const stack = [...groups];
    let anyHidden = false;
    for (let group = stack.pop(); group; group = stack.pop()) {
      for (const owner of group.members) {
        const inner = this.verdicts.get(owner) === undefined ? this.open(owner) : undefined;
        if (this.verdicts.get(owner)) anyHidden = true;
        if (!inner) continue;
        for (const members of inner) {
          const next = { owner, members };
          groups.push(next);
          stack.push(next);
        }
      }
    }
    if (anyHidden) this.spread(groups);
  }

  /** Notes what can be told of a place by itself, and gives what the rest depends on. */
  private open(place: Place): Supports | undefined {
    this.verdicts.set(place, null);
    const { name } = place.type;
    const selected = name === 'operation' || name === 'pathItem';
    const target = selected ? undefined : this.source.target(place);
    const reason = selected ? this.selection.hidden(place) : (this.direct(place) ?? (target && this.enclosing(target)));
    if (reason) this.verdicts.set(place, reason);
    if (reason || selected) return undefined;
    const supports = supportsOf(this.source, place);
    return !target ? supports : supports ? [[target], ...supports] : [[target]];
  }

  private spread(groups: readonly Group[]): void {
    const waiting = new Map<Place, { group: Group; left: number }[]>();
    for (const group of groups) {
      const count = { group, left: group.members.length };
      for (const member of group.members) append(waiting, member, count);
    }
    const hidden = [...waiting.keys()].filter((place) => this.verdicts.get(place));
    for (const member of hidden) {
      for (const count of waiting.get(member) ?? []) {
        const { owner, members } = count.group;
        if (--count.left > 0 || this.verdicts.get(owner)) continue;
        this.verdicts.set(owner, because(this.verdicts.get(members[0]!)!, members[0]!));
        hidden.push(owner);
      }
    }
  }

  private direct(place: Place): Reason | undefined {
    const reason = this.judge.own(place);
    if (reason || place.type.opaque) return reason;
    if (place.type.name === 'link') return this.census.linkVerdict(place);
    if (place.type.name === 'server') return this.hiddenDefault(place);
    const values = place.type.markable ? this.hiddenValues(place) : undefined;
    if (!values) return undefined;
    const reasons = (place.fields.enum as unknown[]).map((value) => values.get(valueText(value)));
    const first = reasons.findIndex(Boolean);
    const emptied = first >= 0 && (place.fields.enum as unknown[]).every((value, i) => value === null || reasons[i]);
    return emptied ? because(reasons[first]!, place.at(['enum', first])!) : undefined;
  }

  /** A server variable must have a default, so a server cannot outlive it. */
  private hiddenDefault(server: Place): Reason | undefined {
    for (const variable of server.entries('variables')) {
      const reason = this.hiddenValues(variable)?.get(valueText(variable.fields.default));
      if (reason) return because(reason, variable);
    }
    return undefined;
  }

  /** The inside of a marked part is hidden with it. That of an operation is not: it gets a new home. */
  private enclosing(target: Place): Reason | undefined {
    for (let above = target.parent; above?.parent; above = above.parent) {
      if (above.type.name === 'operation' || above.type.name === 'pathItem') break;
      const reason = above.type.markable ? this.judge.own(above) : undefined;
      if (reason) return because(reason, above);
    }
    return undefined;
  }
}
