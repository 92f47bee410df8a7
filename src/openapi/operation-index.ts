// All operations of a description, callbacks included, and the ways to look them up.
import { append, asList, remember, valueText } from './json.js';
import { besideRoutes, callbackRoutes, routeAt, routesOf, type Operation, type Route } from './operations.js';
import type { Place } from './place.js';
import { fromPointer, percentDecode } from './pointer.js';
import type { Source } from './source.js';

interface Inventory {
  readonly all: readonly Operation[];
  readonly spare: readonly Route[];
}

/** A security requirement that asks for a scope, with its operation unless it is the document's. */
export interface Asker {
  readonly requirement: Place;
  readonly operation: Operation | undefined;
}

export class OperationIndex {
  /** The paths and webhooks, in the document's order. */
  readonly routes: readonly Route[];
  private inventory: Inventory | undefined = undefined;
  private empty: Route[] | undefined = undefined;
  private byId: Map<string | undefined, Operation[]> | undefined = undefined;
  private byLayer: Map<Place, Route[]> | undefined = undefined;
  /** By security scheme, and then by scope. */
  private askers: Map<Place, Map<string, Asker[]>> | undefined = undefined;
  private readonly others = new Map<Place, Place[]>();

  constructor(private readonly source: Source) {
    this.routes = routesOf(source);
  }

  get all(): readonly Operation[] {
    return (this.inventory ??= this.takeInventory()).all;
  }

  /** The path items and callbacks among the components that no path or webhook leads to. */
  get spare(): readonly Route[] {
    return (this.inventory ??= this.takeInventory()).spare;
  }

  /** The paths and webhooks that have no operation. */
  get emptyRoutes(): readonly Route[] {
    return (this.empty ??= this.routes.filter(({ operations }) => operations.length === 0));
  }

  withId(operationId: string): readonly Operation[] {
    if (!this.byId) {
      this.byId = new Map();
      for (const operation of this.all) append(this.byId, operation.operationId, operation);
    }
    return this.byId.get(operationId) ?? [];
  }

  /** The paths and webhooks that are this path item, or whose `$ref` leads through it. */
  routesThrough(item: Place): readonly Route[] {
    if (!this.byLayer) {
      this.byLayer = new Map();
      for (const route of this.routes) for (const layer of route.layers) append(this.byLayer, layer, route);
    }
    return this.byLayer.get(item) ?? [];
  }

  askersOf(scheme: Place, scope: string): readonly Asker[] {
    return (this.askers ??= this.findAskers()).get(scheme)?.get(scope) ?? [];
  }

  private findAskers(): Map<Place, Map<string, Asker[]>> {
    const { source } = this;
    const askers = new Map<Place, Map<string, Asker[]>>();
    for (const operation of [undefined, ...this.all]) {
      for (const requirement of (operation?.place ?? source.root).entries('security')) {
        for (const [name, scopes] of Object.entries(requirement.fields)) {
          const scheme = source.resolveName(name, 'securityScheme', requirement);
          if (!scheme) continue;
          const byScope = remember(askers, source.deref(scheme), () => new Map<string, Asker[]>());
          for (const scope of asList(scopes)) append(byScope, valueText(scope), { requirement, operation });
        }
      }
    }
    return askers;
  }

  besideRoutes(map: Place): readonly Place[] {
    return remember(this.others, map, besideRoutes);
  }

  /** `#/paths/~1a/get` where `/a` is a `$ref`: no valid pointer, but it does name the operation. */
  throughRoute(reference: string): Place | undefined {
    const [section = '', path = '', method] = reference.startsWith('#/') ? fromPointer(percentDecode(reference)) : [];
    const item = this.source.root.at([section, path]);
    const route = item && this.routesThrough(item).find(({ layers }) => layers[0] === item);
    return route?.operations.find((operation) => operation.method === method)?.place;
  }

  /** The operations of some routes and, through the callbacks that `enters` allows, of theirs. */
  follow(
    start: readonly Route[],
    operationsOf: (route: Route) => readonly Operation[] = (route) => route.operations,
    enters: (place: Place) => boolean = () => true,
  ): Operation[] {
    const found: Operation[] = [];
    const seen = new Set<Place>();
    const stack = start.toReversed();
    for (let route = stack.pop(); route; route = stack.pop()) {
      for (const operation of operationsOf(route)) {
        found.push(operation);
        if (!operation.hasCallbacks || seen.has(operation.place)) continue;
        seen.add(operation.place);
        const routes = callbackRoutes(this.source, operation.place.entries('callbacks').filter(enters));
        stack.push(...routes.filter(({ layers }) => enters(layers[0])));
      }
    }
    return found;
  }

  private takeInventory(): Inventory {
    const { source } = this;
    const used = this.follow(this.routes);
    const written = (section: string): Place[] =>
      (source.root.child('components')?.entries(section) ?? []).filter(({ fields }) => fields.$ref === undefined);
    const declared = [
      ...written('pathItems').map((item) => routeAt(source, item, 'callback')),
      ...callbackRoutes(source, written('callbacks')),
    ];
    const known = new Set(declared.length > 0 ? used.map(({ place }) => place) : []);
    const spare = declared.filter((route) => route.operations.some(({ place }) => !known.has(place)));
    return { all: used.concat(this.follow(spare)), spare };
  }
}
