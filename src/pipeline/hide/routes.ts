// Which operations and path items stay: those that were selected, and still make sense without their hidden parts.
import type { Warning } from '../../errors.js';
import { operationLabel, pathItemOf, routeAt, type Operation, type Route } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Selection } from '../select/select.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';
import { mayHideParts } from './units.js';
import type { Verdicts } from './verdicts.js';
import { vitalLoss } from './viability.js';

export interface Decision {
  readonly route: Route;
  /** Why each of the route's operations is hidden, in their order. */
  readonly reasons: readonly (Reason | undefined)[];
  /** Why the route as a whole is. */
  readonly reason: Reason | undefined;
  readonly shown: readonly Operation[];
  /** All its operations are shown, and nothing in it has a marker or points at something hidden. Most routes are so. */
  readonly isIntact: boolean;
}

export class RouteVerdicts {
  /** One for each operation that was selected, and then had to go. */
  readonly warnings: Warning[] = [];
  /** The operations that `addSecurity` applies to. */
  readonly secured = new Set<Place>();
  private readonly decisions = new Map<Place, Decision>();
  /** Whether an operation or path item that routes share stays where it is written. It does if any route shows it. */
  private readonly votes = new Map<Place, Reason | undefined>();
  private readonly settled = new Set<Place | Route>();
  private isRootIntact: boolean | undefined = undefined;
  private showing: Decision[] | undefined = undefined;

  constructor(
    private readonly subject: Subject,
    private readonly selection: Selection,
    private readonly parts: Verdicts,
  ) {}

  /** The paths and webhooks that stay. */
  get shown(): readonly Decision[] {
    return (this.showing ??= this.selection.candidates
      .map((route) => this.decide(route))
      .filter(({ reason }) => !reason));
  }

  hidden(place: Place): Reason | undefined {
    const item = pathItemOf(place);
    if (item.type.name !== 'pathItem') return this.subject.rulebook.judge.own(place);
    const decision = this.decisionAt(item);
    if (!decision) return this.votes.get(place);
    if (place === item) return decision.reason;
    return decision.reasons[decision.route.operations.findIndex((operation) => operation.place === place)];
  }

  /**
   * The decision for a path item; nothing for one that is there only for others to refer to. One that no path or
   * webhook uses is judged as a callback is: by markers alone.
   */
  decisionAt(item: Place): Decision | undefined {
    const known = this.decisions.get(item);
    if (known) return known;
    if (!this.settled.has(item)) {
      this.settle(item);
      if (!this.decisions.has(item) && !this.votes.has(item)) {
        const route = routeAt(this.subject.index.source, item, 'callback');
        for (const layer of route.layers.slice(1)) this.settle(layer);
        this.vote(this.decide(route));
      }
    }
    return this.decisions.get(item);
  }

  /** Hears the paths and webhooks that use a path item. */
  private settle(item: Place): void {
    if (this.settled.has(item)) return;
    this.settled.add(item);
    for (const route of this.subject.index.operations.routesThrough(item)) {
      const decision = this.decide(route);
      if (route.layers.length > 1 && !this.settled.has(route)) this.vote(decision);
      this.settled.add(route);
    }
  }

  private vote({ route, reasons, reason }: Decision): void {
    const vote = (place: Place, verdict: Reason | undefined): void => {
      if (!this.votes.has(place) || (!verdict && route.kind !== 'callback')) this.votes.set(place, verdict);
    };
    for (const layer of route.layers) vote(layer, reason);
    route.operations.forEach(({ place }, i) => vote(place, reasons[i]));
  }

  private decide(route: Route): Decision {
    const { operations, layers } = route;
    const known = this.decisions.get(layers[0]);
    if (known) return known;
    const reasons = operations.map(this.selection.verdict);
    const isIntact = !reasons.some(Boolean) && this.losesNothing(route);
    if (!isIntact) for (const [i, operation] of operations.entries()) reasons[i] ??= this.byLoss(operation);
    const shown = isIntact ? operations : operations.filter((_, i) => !reasons[i]);
    const [[first], [firstOperation]] = [reasons, operations];
    let reason = operations.length === 0 ? this.selection.verdictOnEmpty(route) : undefined;
    if (first && firstOperation && shown.length === 0)
      reason =
        first.cause === layers[0] ? { rule: first.rule, entry: first.entry } : because(first, firstOperation.place);
    const decision = { route, reasons, reason, shown, isIntact };
    this.decisions.set(layers[0], decision);
    return decision;
  }

  private losesNothing({ layers, operations, isBare }: Route): boolean {
    const { subject, parts } = this;
    if (layers.length > 1 || operations.length === 0 || !this.rootLosesNothing()) return false;
    for (const { place } of operations) if (mayHideParts(subject, parts, place)) return false;
    return isBare || !mayHideParts(subject, parts, layers[0]);
  }

  /** Operations inherit the document's `security`, or get the scheme that `addSecurity` names. */
  private rootLosesNothing(): boolean {
    const { index, rulebook } = this.subject;
    this.isRootIntact ??=
      !rulebook.addedScheme && !index.source.root.entries('security').some((one) => this.parts.hidden(one));
    return this.isRootIntact;
  }

  private byLoss(operation: Operation): Reason | undefined {
    const scheme = this.selection.secures(operation) ? this.subject.rulebook.addedScheme : undefined;
    const loss =
      scheme && this.parts.hidden(scheme)
        ? { part: scheme, role: 'its only security scheme' }
        : vitalLoss(this.subject, this.parts, operation);
    if (scheme && !loss) this.secured.add(operation.place);
    if (!loss) return undefined;
    const message = `${operationLabel(operation)} is hidden because ${loss.role} is (${loss.part.pointer}).`;
    this.warnings.push(warning('operation-dropped', operation.place, message));
    return this.parts.asCause(loss.part);
  }
}
