import { append, remember, valueText } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { branchesOf, listedBy } from '../../openapi/schemas.js';
import type { Supports } from '../../openapi/supports.js';
import { ENUM, SAMPLE } from '../../openapi/traits.js';
import { UNKNOWN } from '../../openapi/types.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Selection } from '../select/select.js';
import type { Loss, Subject } from '../terms.js';
import { Links } from './links.js';
import { RouteVerdicts } from './routes.js';
import { Verdicts } from './verdicts.js';

interface Group {
  readonly owner: Place;
  readonly members: readonly Place[];
}

/** Whether a schema is hidden does not depend on the selection, so the documents of a `split` work it out once. */
const schemaVerdicts = new WeakMap<Subject, Map<Place, Reason | null>>();

/** `null` is "shown". */
class VerdictTable {
  private readonly others = new Map<Place, Reason | null>();

  constructor(private readonly schemas: Map<Place, Reason | null>) {}

  get(place: Place): Reason | null | undefined {
    return (place.type.name === 'schema' ? this.schemas : this.others).get(place);
  }

  set(place: Place, verdict: Reason | null): void {
    (place.type.name === 'schema' ? this.schemas : this.others).set(place, verdict);
  }
}

/** @param implied Parts that are hidden for a reason that lies outside them, such as a relative's marker. */
export function hide(subject: Subject, selection: Selection, implied: ReadonlyMap<Place, Loss>): Visibility {
  return new Visibility(subject, selection, implied);
}

/**
 * Answers "is this part hidden?", by its own markers or because all that it stands on is. Hiding spreads as the least
 * fixed point over what parts stand on, so neither cycles nor the order of questions change an answer.
 */
export class Visibility extends Verdicts {
  readonly routes: RouteVerdicts;
  readonly links: Links;
  private readonly verdicts: VerdictTable;
  private readonly enums = new Map<Place, Map<string, Reason> | undefined>();
  private readonly barred = new Map<Place, Map<Place, Reason>>();

  constructor(
    private readonly subject: Subject,
    readonly selection: Selection,
    readonly implied: ReadonlyMap<Place, Loss>,
  ) {
    super();
    this.verdicts = new VerdictTable(implied.size > 0 ? new Map() : remember(schemaVerdicts, subject, () => new Map()));
    for (const [place, { reason }] of implied) this.verdicts.set(place, reason);
    this.routes = new RouteVerdicts(subject, selection, this);
    this.links = new Links(subject, this.routes, this);
  }

  hidden(place: Place): Reason | undefined {
    const known = this.verdicts.get(place);
    if (known !== undefined) return known ?? undefined;
    const supports = this.open(place);
    if (supports?.some((members) => this.verdicts.get(members[0]!) !== null)) this.explore(place, supports);
    return this.verdicts.get(place) ?? undefined;
  }

  hiddenValues(place: Place): ReadonlyMap<string, Reason> | undefined {
    if (!place.has(ENUM) && !(place.has(SAMPLE) && place.fields.const !== undefined)) return undefined;
    return remember(this.enums, place, () => this.subject.rulebook.judge.hiddenEnumValues(place));
  }

  verdictOnTarget(target: Place): Reason | undefined {
    return this.hidden(target) ?? this.subject.rulebook.judge.enclosing(target);
  }

  verdictOnSubtype(parent: Place, subtype: Place): Reason | undefined {
    return this.verdictOnTarget(subtype) ?? remember(this.barred, parent, this.barredMembers).get(subtype);
  }

  private readonly barredMembers = (parent: Place): Map<Place, Reason> => {
    const { source, inheritance } = this.subject.index;
    const members = branchesOf(parent).flat();
    const verdicts = new Map<Place, Reason>();
    for (const member of members) {
      const reason = this.hidden(member);
      if (reason) verdicts.set(source.target(member) ?? member, reason);
    }
    for (const member of members) if (!this.hidden(member)) verdicts.delete(source.target(member) ?? member);
    // So is one that only hidden values of the discriminator's property name.
    const values = new Map(
      inheritance
        .enumsOf(parent)
        .flatMap((holder) =>
          [...(this.hiddenValues(holder) ?? [])].map(([text, reason]) => [text, because(reason, holder)] as const),
        ),
    );
    const named = new Set(
      values.size > 0
        ? inheritance.mapped(parent).flatMap(({ entry, target }) => (values.has(String(entry.key)) ? [] : target))
        : [],
    );
    for (const [text, reason] of values) {
      const subtype = inheritance.select(parent, text);
      if (subtype && !named.has(subtype) && !verdicts.has(subtype)) verdicts.set(subtype, reason);
    }
    return verdicts;
  };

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
    const { index, rulebook } = this.subject;
    const { name } = index.source.typeOf(place);
    this.verdicts.set(place, null);
    const selected = name === 'operation' || name === 'pathItem';
    const target = selected ? undefined : index.source.target(place);
    const reason = selected
      ? this.routes.hidden(place)
      : (this.direct(place) ?? (target && rulebook.judge.enclosing(target)));
    if (reason) this.verdicts.set(place, reason);
    if (reason || selected) return undefined;
    return index.supportsOf(place);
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
    const reason = this.subject.rulebook.judge.own(place);
    if (reason) return reason;
    const pointed =
      place.type === UNKNOWN && typeof place.value === 'string' && this.subject.index.source.pointedAt(place.value);
    if (pointed || place.type.opaque) return pointed ? this.asCause(pointed) : undefined;
    if (place.type.name === 'link') return this.links.verdict(place);
    if (place.type.name === 'server') return this.hiddenDefault(place);
    const values = place.type.markable ? this.hiddenValues(place) : undefined;
    if (!values) return undefined;
    const listed = listedBy(place.fields)!;
    const reasons = listed.map((value) => values.get(valueText(value)));
    const first = reasons.findIndex(Boolean);
    const emptied = first >= 0 && listed.every((value, i) => value === null || reasons[i]);
    return emptied ? because(reasons[first]!, place.at(['enum', first]) ?? place.child('const')!) : undefined;
  }

  /** A server variable must have a default, so a server cannot outlive it. */
  private hiddenDefault(server: Place): Reason | undefined {
    for (const variable of server.entries('variables')) {
      const reason = this.hiddenValues(variable)?.get(valueText(variable.fields.default));
      if (reason) return because(reason, variable);
    }
    return undefined;
  }
}
