import { SieveError } from '../errors.js';
import { asList, isCollection, isExtensionKey, isObject, isString, valueText, type JsonObject } from './json.js';
import type { Place } from './place.js';
import { isExternal, type Source } from './source.js';
import { REFERENCE } from './traits.js';
import { ANY_METHOD, type NodeType } from './types.js';

/** A path, a webhook or a callback's URL, with the path item behind it. */
export interface Route {
  readonly path: string;
  readonly kind: 'path' | 'webhook' | 'callback';
  /** The path item as written, then those that its `$ref` leads through. */
  readonly layers: readonly [Place, ...Place[]];
  readonly operations: readonly Operation[];
  /** The path item holds nothing but its operations. */
  readonly isBare: boolean;
}

/** An operation under one route. A shared path item gives one for each route that uses it. */
export class Operation {
  /** In lower case. */
  readonly method: string;
  readonly operationId: string | undefined;
  readonly tags: readonly string[];
  readonly hasCallbacks: boolean;
  private made: Place | undefined = undefined;

  /** @param holder The path item that it is written in, or that item's `additionalOperations`. */
  constructor(
    readonly route: Route,
    private readonly holder: Place,
    private readonly key: string,
    { operationId, tags, callbacks }: JsonObject,
  ) {
    this.method = key === ANY_METHOD ? 'any' : key.toLowerCase();
    this.operationId = operationId === undefined || operationId === null ? undefined : valueText(operationId);
    this.tags = tagNames(tags);
    this.hasCallbacks = callbacks !== undefined;
  }

  /** Made on demand: most operations of a large document are turned away by their tags alone. */
  get place(): Place {
    return (this.made ??= this.holder.enter(this.key, this.holder.fields[this.key]));
  }
}

const NO_OPERATIONS: readonly Operation[] = [];

/** The paths and webhooks of a document, in its order. */
export function routesOf(source: Source): Route[] {
  const routes: Route[] = [];
  for (const holder of source.root.children()) {
    const declared = source.root.type.fields.get(holder.key as string)?.name;
    if (declared !== 'paths' && declared !== 'webhooks') continue;
    const { value, pointer } = holder;
    if (Array.isArray(value) ? value.length > 0 : value !== null && !isObject(value)) {
      if (isExtensionKey(holder.key as string)) continue;
      throw new SieveError('invalid-document', `${pointer} must be an object that maps names to path items.`, {
        pointer,
      });
    }
    refuseExternal(source, holder);
    const shared = source.chain(holder).slice(1);
    for (const map of [holder, ...shared]) {
      for (const item of map.children()) {
        if (!isRouteEntry(item)) continue;
        routes.push(routeAt(source, item, declared === 'paths' ? 'path' : 'webhook'));
      }
    }
  }
  return routes;
}

/** The operations of those routes. */
export function operationsOf(source: Source): Operation[] {
  return routesOf(source).flatMap(({ operations }) => operations);
}

/** True for an entry of `paths` or `webhooks` that is a path item, rather than an extension or the map's own `$ref`. */
export function isRouteEntry({ type, key, value }: Place): boolean {
  return type.name === 'pathItem' && (key !== '$ref' || isObject(value));
}

/** What a map of paths or webhooks holds besides them: extensions, and its own `$ref`. */
export function besideRoutes(map: Place): Place[] {
  return map.children().filter((child) => !isRouteEntry(child));
}

export function isRouteMap({ name }: NodeType): boolean {
  return name === 'paths' || name === 'webhooks';
}

/** The path item that an operation is written in. */
export function pathItemOf(place: Place): Place {
  return place.closest(({ type }) => type.name === 'pathItem') ?? place;
}

/** `GET /users` */
export function operationLabel({ method, route }: Operation): string {
  return `${method.toUpperCase()} ${route.path}`;
}

/** The alternatives of an operation's `security`: its own, or else the document's. */
export function securityOf(
  source: Source,
  { place, route }: Operation,
): { alternatives: readonly Place[]; inherited: boolean } {
  const inherited = place.fields.security === undefined || place.fields.security === null;
  if (!inherited) return { alternatives: place.entries('security'), inherited };
  return { alternatives: route.kind === 'callback' ? [] : source.root.entries('security'), inherited };
}

type RouteDraft = { -readonly [Field in keyof Route]: Route[Field] };

export function routeAt(source: Source, item: Place, kind: Route['kind']): Route {
  const layers = (item.has(REFERENCE) ? source.chain(item) : [item]) as [Place, ...Place[]];
  const route: RouteDraft = { path: String(item.key), kind, layers, operations: NO_OPERATIONS, isBare: true };
  layers.forEach((layer) => {
    if (layer.has(REFERENCE)) refuseExternal(source, layer);
    for (const key in layer.fields) {
      const name = layer.type.fields.get(key)?.name;
      if (name === 'operation' && addOperation(source, route, layer, key)) continue;
      route.isBare = false;
      if (name === 'operations')
        for (const one of layer.entries(key))
          addOperation(source, route, layer.enter(key, layer.fields[key]), String(one.key));
    }
  });
  return route;
}

/** False when the value under the key is no object. */
function addOperation(source: Source, route: RouteDraft, holder: Place, key: string): boolean {
  const value = holder.fields[key];
  if (!isObject(value)) return false;
  let fields = value;
  if (value.$ref !== undefined) {
    const place = holder.enter(key, value);
    refuseExternal(source, place);
    fields = { ...source.deref(place).fields, ...value };
  }
  const operation = new Operation(route, holder, key, fields);
  // `push` would reserve room for many more, on each of many thousand paths.
  route.operations = route.operations.length === 0 ? [operation] : route.operations.concat(operation);
  return true;
}

/** The names in an operation's `tags`. */
export function tagNames(tags: unknown): readonly string[] {
  if (Array.isArray(tags) && tags.every(isString)) return tags;
  return asList(tags).flatMap((tag) => (tag === null || isCollection(tag) ? [] : [valueText(tag)]));
}

function refuseExternal(source: Source, place: Place): void {
  const reference = place.fields.$ref;
  if (typeof reference !== 'string' || !isExternal(reference) || source.target(place)) return;
  throw new SieveError(
    'external-path-item',
    `${place.pointer} refers to "${reference}", so its operations cannot be filtered. Bundle the description first: ` +
      'readDocument from "openapi-sieve/files" does that for local files.',
    { pointer: place.pointer },
  );
}

/** The routes in some Callback Objects. */
export function callbackRoutes(source: Source, callbacks: readonly Place[]): Route[] {
  return callbacks
    .flatMap((callback) => source.deref(callback).children())
    .filter((item) => item.type.name === 'pathItem' && isObject(item.value))
    .map((item) => routeAt(source, item, 'callback'));
}

/** The name that selectors match: the operationId, or `GetUsersId` for `GET /users/{id}` without one. */
export function operationName({ operationId, method, route }: Operation): string {
  if (operationId) return operationId;
  const words = `${method} ${route.path}`.split(/[^\p{L}\p{N}]+/u);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

/** What makes two parameters the same one: location and name. Header names ignore case. */
export function parameterKey(source: Source, parameter: Place): string {
  const { in: location, name } = source.deref(parameter).fields;
  return `${valueText(location)} ${location === 'header' ? valueText(name).toLowerCase() : valueText(name)}`;
}

/** An operation, as `listOperations` gives it. */
export interface OperationSummary {
  /** In lower case. */
  method: string;
  /** The path, or a webhook's name. */
  path: string;
  /** Its `operationId`, if it has one. */
  operationId: string | undefined;
  /** Its tags. The list is empty if it has none. */
  tags: string[];
}

export function summarize({ method, route, operationId, tags }: Operation): OperationSummary {
  return { method, path: route.path, operationId, tags: [...tags] };
}

/** `?limit`, `{id}`, `header X-Trace` */
export function parameterLabel(source: Source, parameter: Place): string {
  const { fields } = source.deref(parameter);
  const name = valueText(fields.name ?? fields.$ref);
  return fields.in === 'query'
    ? `?${name}`
    : fields.in === 'path'
      ? `{${name}}`
      : `${valueText(fields.in ?? 'parameter')} ${name}`;
}
