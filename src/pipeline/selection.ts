// The first stage: which operations, and so which paths, this reader gets.
import { SieveError } from '../errors.js';
import { routeAt, summarize, type Operation, type Route } from '../openapi/operations.js';
import { PlaceTable, type Place } from '../openapi/place.js';
import { nearest, needsCredential, needsSignIn, type Level } from '../rules/access.js';
import { because, type Reason } from '../rules/judge.js';
import { declares } from '../rules/markers.js';
import { SelectorList } from '../rules/selectors.js';
import type { OperationContext, Selector } from '../rules/types.js';
import type { Pass } from './pass.js';
import { securityOf, vitalLoss } from './viability.js';

export interface Decision {
  readonly route: Route;
  /** Why each of the route's operations is hidden, in their order. */
  readonly reasons: readonly (Reason | undefined)[];
  /** Why the route as a whole is. */
  readonly reason: Reason | undefined;
}

const BY = Object.fromEntries(
  ['exclude', 'include', 'allow', 'optIn', 'security', 'where', 'split', 'strip'].map((rule) => [rule, { rule }]),
);

export class Selection {
  readonly lists: Partial<Record<'include' | 'exclude' | 'allow', SelectorList>>;
  /** The operations that `addSecurity` applies to. */
  readonly toSecure = new Set<Place>();
  private readonly decisions = new PlaceTable<Decision>();
  /** Whether an operation or path item stays where it is written. One that routes share stays if any route shows it. */
  private readonly verdicts = new PlaceTable<Reason | null>();

  constructor(private readonly pass: Pass) {
    const { include, exclude, viewer } = pass.rules;
    const list = (selectors: readonly Selector[] | undefined): SelectorList | undefined =>
      selectors && new SelectorList(selectors, pass.isTag);
    this.lists = { include: list(include), exclude: list(exclude), allow: list(viewer?.allow) };
  }

  /** Decides every path and webhook. Callbacks are decided when they are reached. */
  run(): void {
    const shared = this.pass.routes.map((route) => this.decide(route)).filter(({ route }) => route.layers.length > 1);
    for (const decision of shared) this.share(decision);
  }

  hidden(place: Place): Reason | undefined {
    if (this.verdicts.get(place) === undefined) {
      const item = place.closest(({ type }) => type.name === 'pathItem');
      if (!item) return this.pass.judge.own(place);
      const decision = this.decisionAt(item);
      const index = decision?.route.operations.findIndex((operation) => operation.place === place) ?? -1;
      if (index >= 0) return decision?.reasons[index];
    }
    return this.verdicts.get(place) ?? undefined;
  }

  /** The decision for a path item. One that no path or webhook uses is judged as a callback is: by markers alone. */
  decisionAt(item: Place): Decision | undefined {
    if (this.verdicts.get(item) === undefined) {
      this.verdicts.set(item, null);
      this.share(this.decide(routeAt(this.pass.source, item, 'callback')));
    }
    return this.decisions.get(item);
  }

  private decide(route: Route): Decision {
    const { operations, layers } = route;
    const reasons = operations.map((operation) => this.judge(operation));
    let reason = operations.length === 0 ? this.judgeEmpty(route) : undefined;
    if (reasons[0] && reasons.every(Boolean)) {
      const hasCause = this.pass.report.enabled && reasons[0].cause !== layers[0];
      reason = hasCause
        ? because(reasons[0], operations[0]!.place)
        : reasons[0].cause
          ? { rule: reasons[0].rule }
          : reasons[0];
    }
    const decision = { route, reasons, reason };
    this.decisions.set(layers[0], decision);
    this.verdicts.set(layers[0], reason ?? null);
    return decision;
  }

  private share({ route, reasons, reason }: Decision): void {
    const vote = (place: Place, verdict: Reason | undefined): void => {
      const known = this.verdicts.get(place);
      if (this.decisions.get(layerOf(place))) return;
      if (known === undefined || (known && !verdict && route.kind !== 'callback'))
        this.verdicts.set(place, verdict ?? null);
    };
    for (const layer of route.layers) vote(layer, reason);
    route.operations.forEach(({ place }, i) => vote(place, reasons[i]));
  }

  private judge(operation: Operation): Reason | undefined {
    const { pass } = this;
    const { route } = operation;
    const listed = route.kind === 'callback' ? undefined : this.byLists(operation);
    if (listed) return listed;
    const { place } = operation;
    if (pass.rules.strip && place.closest(({ key, parent }) => !!parent?.type.extensible && pass.strips(String(key))))
      return BY.strip;
    const levels = pass.access.levels(operation);
    const marked = pass.access.check(levels, place) ?? this.byReference(place);
    const reason = marked ?? (route.kind === 'callback' ? undefined : this.byRules(operation, levels));
    if (reason) return reason;

    const secured = this.needsScheme(operation, levels);
    const scheme =
      secured && pass.addedScheme && pass.visibility.hidden(pass.addedScheme) ? pass.addedScheme : undefined;
    const loss = scheme ? { part: scheme, role: 'its only security scheme' } : vitalLoss(pass, operation);
    if (secured && !loss) this.toSecure.add(place);
    if (!loss) return undefined;
    const name = `${operation.method.toUpperCase()} ${route.path}`;
    pass.report.warn('operation-dropped', place, `${name} is hidden because ${loss.role} is (${loss.part.pointer}).`);
    return pass.visibility.asCause(loss.part)!;
  }

  /** All lists are asked, even when the first settles it: each must learn which of its selectors match. */
  private byLists(subject: Operation | Route): Reason | undefined {
    const { include, exclude, allow } = this.lists;
    const excluded = exclude && exclude.matches(subject);
    const included = !include || include.matches(subject);
    const allowed = !allow || allow.matches(subject);
    return excluded ? BY.exclude : !included ? BY.include : allowed ? undefined : BY.allow;
  }

  /** An operation may not be a `$ref`, but where one is, the markers behind it count. */
  private byReference(place: Place): Reason | undefined {
    if (place.fields.$ref === undefined) return undefined;
    for (const target of this.pass.source.chain(place).slice(1)) {
      const reason = this.pass.judge.own(target);
      if (reason) return because(reason, target);
    }
    return undefined;
  }

  private byRules(operation: Operation, levels: readonly Level[]): Reason | undefined {
    const { rules, access, visibility, pick } = this.pass;
    if (rules.optIn && !isPublic(levels)) return BY.optIn;
    if (rules.viewer) {
      const { alternatives, inherited } = securityOf(this.pass, operation);
      const shown = alternatives.filter((alternative) => !visibility.hidden(alternative));
      if (!access.meetsSecurity(shown.length > 0 ? shown : alternatives, inherited, levels)) return BY.security;
    }
    if (pick && !pick(operation, levels)) return BY.split;
    if (!rules.where) return undefined;
    const kept = rules.where({ ...operation.place.fields, ...summarize(operation) } as OperationContext);
    if (typeof (kept as PromiseLike<unknown> | undefined)?.then === 'function') {
      const message =
        'Invalid rules at /where: it returned a promise. Look up what it needs first, and answer at once.';
      throw new SieveError('invalid-rules', message, { pointer: '/where' });
    }
    return kept ? undefined : BY.where;
  }

  /** A path item that the author left without operations stays, unless the rules pick some operations and not it. */
  private judgeEmpty(route: Route): Reason | undefined {
    const { access, rules, pick } = this.pass;
    const levels = access.routeLevels(route);
    const marked = access.check(levels, route.layers[0]);
    if (route.kind === 'callback') return marked;
    const unpicked = rules.optIn && !isPublic(levels) ? BY.optIn : pick && BY.split;
    return this.byLists(route) ?? marked ?? unpicked;
  }

  private needsScheme(operation: Operation, levels: readonly Level[]): boolean {
    if (!this.pass.addedScheme || operation.route.kind !== 'path' || !needsSignIn(levels)) return false;
    const { alternatives, inherited } = securityOf(this.pass, operation);
    return inherited && !needsCredential(alternatives);
  }
}

function isPublic(levels: readonly Level[]): boolean {
  return declares(nearest(levels, 'public'), 'public') === true;
}

/** The path item that an operation is written in. */
export function layerOf(place: Place): Place {
  return place.closest(({ type }) => type.name === 'pathItem') ?? place;
}

export function shownOperations({ route, reasons }: Decision): Operation[] {
  return route.operations.filter((_, i) => !reasons[i]);
}
