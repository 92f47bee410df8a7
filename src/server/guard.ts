import type { DocumentIndex } from '../openapi/document-index.js';
import { asList, valueText } from '../openapi/json.js';
import { keywordIn } from '../openapi/json-schema/keywords.js';
import { parameterKey, type Operation } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import { closure } from '../openapi/schemas.js';
import { MARKERS } from '../rules/markers.js';
import { readerOf } from '../rules/reader.js';
import { compileRules } from '../rules/rulebook.js';
import type { Rules } from '../rules/types.js';
import { toNodeHandler, type NodeHandler } from './adapters/node.js';
import type { GivenViewer } from './auth/authenticator.js';
import { Gate } from './auth/gate.js';
import {
  fail,
  notFound,
  toHandler,
  type AppUser,
  type CallbackContext,
  type Handler,
  type Incoming,
} from './exchange.js';
import { currentDocument, currentFlags } from './inputs.js';
import { checkOptions, SHARED_FIELDS, type SharedOptions } from './options.js';
import { RouteTable } from './route-table.js';

/** The options of `createFeatureGuard`. */
export interface FeatureGuardOptions<User = AppUser, Context = CallbackContext> extends SharedOptions<User, Context> {
  /** The paths that the API is served under. Default: those of the document's `servers` or `basePath`. */
  basePath?: string | readonly string[] | undefined;
}

/** Both Express middleware and a function of a web-standard Request. */
export type FeatureGuard = NodeHandler & Handler;

/**
 * Answers 404 for an operation whose feature flag is off, and nothing for any other request, so that the API agrees
 * with its documentation. It is not authorization: it looks at no role, policy or other marker.
 *
 * @throws {@link SieveError} `invalid-options`, `invalid-rules` or `invalid-document`, at once and not on the first request.
 * @example
 * app.use(createFeatureGuard({ document, features: () => flags.current() }));
 */
export function createFeatureGuard<User extends GivenViewer = AppUser, Context = CallbackContext>(
  options: FeatureGuardOptions<User, Context>,
): FeatureGuard;
export function createFeatureGuard(options: FeatureGuardOptions): FeatureGuard {
  const { basePath, ...shared } = options;
  const path = { type: 'string' } as const;
  checkOptions(options, { ...SHARED_FIELDS, basePath: { anyOf: [path, { type: 'array', items: path }] } });
  // The guard stands before the whole API, so it never waits for a revalidation.
  const table = currentDocument(shared, (index) => flaggedRoutes(index, options.rules ?? {}, basePath), false);
  const flagsFor = currentFlags(shared);
  const gate = new Gate(options.authenticate);

  const guard = toHandler(
    async (incoming) => {
      try {
        const routes = await table(incoming);
        const paths = pathsOf(incoming);
        const markers = [...paths].flatMap((one) => [...routes.find(incoming.method.toLowerCase(), one)].flat());
        if (markers.length === 0) return undefined;
        // Turning a bad credential away is the API's own job; here it only earns no flags of its own.
        const { given } = await gate.identify(incoming);
        const reader = readerOf({ features: [...(await flagsFor(incoming, given))] });
        return markers.every((value) => MARKERS.featureFlags.shows(value, reader) === true) ? undefined : notFound();
      } catch (error) {
        return fail(error, incoming, options.onError);
      }
    },
    () => undefined,
  );
  const middleware = toNodeHandler(guard);
  const either = (...parameters: Parameters<NodeHandler> | Parameters<Handler>): unknown =>
    typeof (parameters[0] as Request).headers.get !== 'function'
      ? middleware(...(parameters as Parameters<NodeHandler>))
      : guard(...(parameters as Parameters<Handler>));
  return Object.assign(either as FeatureGuard, guard);
}

/** The path as it was sent and as it is routed, each with and without the mount. */
function pathsOf({ path, routedPath, mount }: Incoming): Set<string> {
  const underMount = (one: string): boolean => one.toLowerCase().startsWith(mount.toLowerCase());
  const whole = [path, routedPath];
  return new Set([...whole, ...whole.filter(underMount).map((one) => one.slice(mount.length))]);
}

/** Every operation, with the values of the flag markers on it, its path item, its tags and its path parameters. */
function flaggedRoutes(
  index: DocumentIndex,
  rules: Rules,
  basePath: FeatureGuardOptions['basePath'],
): RouteTable<unknown[]> {
  const { source } = index;
  const operations = index.operations.routes.flatMap((route) => (route.kind === 'path' ? route.operations : []));
  const { access, judge } = compileRules(index, { markers: rules.markers, mark: rules.mark });
  const table = new RouteTable<unknown[]>();
  for (const operation of operations) {
    const inPath = [operation.place, ...operation.route.layers]
      .flatMap((holder) => holder.entries('parameters'))
      .filter((parameter) => source.deref(parameter).fields.in === 'path');
    // The operation's own parameter overrides its path's.
    const effective = new Map(inPath.reverse().map((parameter) => [parameterKey(source, parameter), parameter]));
    const parts = closure(effective.values(), (part) =>
      (index.supportsOf(part) ?? []).flatMap((group) => (group.length === 1 ? group : [])),
    );
    const markers = [
      ...access.levels(operation).flatMap((level) => level.markers),
      ...[...parts].flatMap((part) => judge.markersAt(part)),
    ];
    const values = markers.filter(({ kind }) => kind === 'featureFlags').map(({ value }) => value);
    for (const base of basePath === undefined ? basePathsOf(source.root, operation) : asList(basePath)) {
      table.add(operation.method, base, operation.route.path, values);
    }
  }
  return table;
}

function basePathsOf(root: Place, { place, route }: Operation): Set<string> {
  const servers = [place, ...route.layers, root]
    .map((holder) => holder.entries('servers'))
    .find((list) => list.length > 0);
  const urls = servers?.flatMap(urlsOf) ?? [valueText(root.fields.basePath ?? '')];
  return new Set(urls.map((url) => url.replace(/^([^/]*:)?\/\/[^/]*|^\.(?=\/|$)/, '')));
}

/** A server's URL with each listed value of its variables; one without a list may also be any single segment. */
function urlsOf(server: Place): string[] {
  return server.entries('variables').reduce(
    (urls, { key, fields }) => {
      const values = new Set(
        [...asList(keywordIn(fields, 'enum') ?? `{${key}}`), keywordIn(fields, 'default') ?? ''].map(valueText),
      );
      return urls.flatMap((url) =>
        url.includes(`{${key}}`) ? [...values].map((value) => url.replaceAll(`{${key}}`, value)) : url,
      );
    },
    [valueText(server.fields.url ?? '')],
  );
}
