// All operations of a document, callbacks included: those that it has, and those that the reader gets.
import { callbackRoutes, routeAt, type Operation, type Route } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import { fromPointer, percentDecode } from '../openapi/pointer.js';
import { because, type Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';
import { shownOperations } from './selection.js';

interface Count {
  readonly all: readonly Operation[];
  /** The operations that no path or webhook leads to. */
  readonly spare: readonly Route[];
}

export class Census {
  private count: Count | undefined = undefined;
  private tagNames: Set<string> | undefined = undefined;
  private shown: Set<Place> | undefined = undefined;
  private byId: Map<string, Operation> | undefined = undefined;

  constructor(private readonly pass: Pass) {}

  /** The tags that the operations of the input use. */
  tags(): ReadonlySet<string> {
    if (this.tagNames) return this.tagNames;
    const names = new Set<string>();
    let last: readonly string[] | undefined;
    for (const { tags } of this.take().all) if (tags !== last) for (const tag of (last = tags)) names.add(tag);
    return (this.tagNames = names);
  }

  /** The operation that a link names, if the input has it. Of several with one id, a shown one. */
  linkTarget(link: Place): Place | undefined {
    const { operationId, operationRef } = link.fields;
    if (typeof operationRef === 'string')
      return this.pass.source.resolve(operationRef, link) ?? this.throughRoute(operationRef);
    if (typeof operationId !== 'string') return undefined;
    if (!this.byId) {
      this.byId = new Map();
      for (const operation of this.take().all) {
        const id = operation.operationId;
        if (id !== undefined && (!this.byId.has(id) || this.isShown(operation.place))) this.byId.set(id, operation);
      }
    }
    return this.byId.get(operationId)?.place;
  }

  /** A link goes with the operation that it leads to. */
  linkVerdict(link: Place): Reason | undefined {
    const { visibility, source } = this.pass;
    const target = this.linkTarget(link);
    if (!target) return undefined;
    const { operationRef } = link.fields;
    const route = typeof operationRef === 'string' && source.resolve(operationRef.replace(/\/[^/]*$/, ''), link);
    const lost = route && visibility.hidden(route) ? route : undefined;
    if (
      !lost &&
      (target.type.name !== 'operation' || this.isShown(target)) &&
      !(operationRef && visibility.hidden(target))
    )
      return undefined;
    const hidden = target.closest((place) => !!place.parent && !!visibility.hidden(place)) ?? lost;
    return because((hidden && visibility.hidden(hidden)) ?? { rule: 'unreachable' }, target);
  }

  /** `#/paths/~1a/get` where `/a` is a `$ref`: no valid pointer, but it does name the operation. */
  private throughRoute(reference: string): Place | undefined {
    const [section, path, method] = reference.startsWith('#/') ? fromPointer(percentDecode(reference)) : [];
    const route = this.pass.routes.find((one) => one.path === path && one.layers[0].parent?.key === section);
    return route?.operations.find((operation) => operation.method === method)?.place;
  }

  private isShown(operation: Place): boolean {
    if (!this.shown) {
      const { routes, selection, visibility, isRoot } = this.pass;
      const kept = this.take().spare.filter(({ layers }) =>
        layers[0].closest((place) => place.isComponent && isRoot(place)),
      );
      const operations = this.follow(
        [...routes, ...kept],
        (place) => !visibility.hidden(place),
        (route) => {
          const decision = selection.decisionAt(route.layers[0]);
          return decision && route.kind !== 'callback'
            ? shownOperations(decision)
            : route.operations.filter(({ place }) => !visibility.hidden(place));
        },
      );
      this.shown = new Set(operations.map(({ place }) => place));
    }
    return this.shown.has(operation);
  }

  private take(): Count {
    if (this.count) return this.count;
    const { source, routes } = this.pass;
    const everything = (start: readonly Route[]): Operation[] =>
      this.follow(
        start,
        () => true,
        (route) => route.operations,
      );
    const used = everything(routes);
    const components = source.root.child('components');
    const items = (components?.entries('pathItems') ?? []).filter((item) => item.fields.$ref === undefined);
    const declared = [
      ...items.map((item) => routeAt(source, item, 'callback')),
      ...callbackRoutes(
        source,
        (components?.entries('callbacks') ?? []).filter((one) => one.fields.$ref === undefined),
      ),
    ];
    const known = declared.length > 0 ? new Set(used.map(({ place }) => place)) : undefined;
    const spare = declared.filter((route) => route.operations.some(({ place }) => !known?.has(place)));
    return (this.count = { all: spare.length > 0 ? [...used, ...everything(spare)] : used, spare });
  }

  /** The operations of some routes and, through the callbacks that `enters` allows, of theirs. */
  private follow(
    start: readonly Route[],
    enters: (place: Place) => boolean,
    operationsOf: (route: Route) => readonly Operation[],
  ): Operation[] {
    const found: Operation[] = [];
    const seen = new Set<Place>();
    const stack = start.toReversed();
    for (let route = stack.pop(); route; route = stack.pop()) {
      for (const operation of operationsOf(route)) {
        found.push(operation);
        if (!operation.hasCallbacks || seen.has(operation.place)) continue;
        seen.add(operation.place);
        const routes = callbackRoutes(this.pass.source, operation.place.entries('callbacks').filter(enters));
        stack.push(...routes.filter(({ layers }) => enters(layers[0])));
      }
    }
    return found;
  }
}
