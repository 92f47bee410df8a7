// The chain of parts that keeps a part in a view, or that has taken it out.
import { remember } from '../../openapi/json.js';
import { securityOf } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { tagName } from '../../openapi/tag-index.js';
import type { View } from '../../pipeline/run.js';
import { componentsOf, startAt, usesIn, Ways, type Use, type Way } from '../../pipeline/uses.js';
import { UNREACHABLE, type Reason } from '../../rules/judge.js';

export class Chains {
  private readonly reasons: ReadonlyMap<Place, Reason>;
  /** By whether they go only through shown parts. */
  private readonly searches = new Map<boolean, ReadonlyMap<Place, Way>>();

  constructor(private readonly view: View) {
    this.reasons = new Map(view.losses().map(({ place, reason }) => [place, reason]));
  }

  /** From an operation, or from whatever else keeps it, to a shown part. */
  to(part: Place): Place[] {
    return this.wayTo(part, true);
  }

  /** From a hidden part to the one that was decided on. */
  from(part: Place): { reason: Reason; chain: Place[] } {
    const chain = new Set([part]);
    const own = this.follow(part, chain);
    if (own) return { reason: own, chain: [...chain] };
    // It was swept, so each way to it leads through something hidden.
    for (const user of this.wayTo(part, false).reverse()) {
      chain.add(user);
      if (this.follow(user, chain)) break;
    }
    return { reason: UNREACHABLE, chain: [...chain] };
  }

  /** Adds the causes of a part's loss to a chain. Gives nothing if it is only unused. */
  private follow(part: Place, chain: Set<Place>): Reason | undefined {
    const lost = part.closest((above) => this.reasonAt(above) !== undefined);
    const reason = lost && this.reasonAt(lost);
    if (!lost || !reason) return undefined;
    chain.add(lost);
    const cause = reason.cause && this.valueIn(reason.cause, lost);
    if (cause && !chain.has(cause)) this.follow(cause, chain.add(cause));
    return reason;
  }

  /** The cause of a lost value is the schema that lists it. */
  private valueIn(cause: Place, lost: Place): Place {
    return cause.keywordEntries('enum').find((one) => one.value === lost.value && this.reasons.has(one)) ?? cause;
  }

  /** Why a part itself is hidden, unless it is only unused. */
  reasonAt(place: Place): Reason | undefined {
    const reason = this.reasons.get(place) ?? (place.type.markable ? this.view.reasonFor(place) : undefined);
    return reason?.rule === UNREACHABLE.rule ? undefined : reason;
  }

  private wayTo(part: Place, isShown: boolean): Place[] {
    const ways = remember(this.searches, isShown, () => this.search(isShown));
    const holder = part.closest((above) => above.parent !== undefined && ways.has(above));
    const chain = [part];
    for (let way = holder && ways.get(holder); way; way = way.from) chain.push(way.target, way.via);
    if (!holder && isShown) chain.push(this.keeperOf(part));
    return [...new Set(chain)].reverse();
  }

  /** A path item stays for its operations. Anything else that no way leads to stays for itself. */
  private keeperOf(part: Place): Place {
    const { operations } = this.view.subject.index;
    const item = part.closest((above) => operations.routesThrough(above).length > 0);
    const users = item ? operations.routesThrough(item).flatMap((route) => route.operations) : [];
    return users.find(({ place }) => this.view.shows(place))?.place ?? part;
  }

  private search(isShown: boolean): ReadonlyMap<Place, Way> {
    const { index, rulebook } = this.view.subject;
    const { source, tags } = index;
    const passes = (place: Place): boolean => !isShown || this.view.shows(place);
    const follows = ({ via, target, isSubtype }: Use): boolean =>
      passes(via) && passes(target) && !(isSubtype && rulebook.rules.subtypes === 'none');
    const operations = index.operations.routes
      .flatMap((route) => route.operations)
      .filter(({ place }) => passes(place));
    // What an operation uses without a reference.
    const implicit = operations.flatMap((operation) => {
      const from = startAt(operation.place);
      const { alternatives, inherited } = securityOf(source, operation);
      const declared = operation.tags
        .flatMap((tag) => tags.lineage(tag))
        .flatMap((tag) => tags.declared.get(tag) ?? []);
      const parameters = operation.route.layers.flatMap((layer) => layer.entries('parameters'));
      return [...parameters, ...declared, ...(inherited ? alternatives : [])].map((part) => ({
        ...startAt(part),
        from,
      }));
    });
    const pages = [...tags.declared.values()].flat().filter((tag) => !tags.isUsed(tagName(tag)));
    return new Ways(index, follows)
      .search([...operations.map(({ place }) => startAt(place)), ...implicit.filter(follows)])
      .search(usesIn(index, source.root).filter(follows))
      .search(
        [...componentsOf(index).filter((one) => rulebook.keep.component(one)), ...pages].map(startAt).filter(follows),
      ).found;
  }
}
