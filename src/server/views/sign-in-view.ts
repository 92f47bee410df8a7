// What a reader gets who may have none of the named documents: the security schemes, so that they can sign in.
// The shared rules alone may show what every document hides, and a document's rules may show what is not for this
// reader. So a scheme, and each of its fields, is shown only if both the shared rules and some document show it.
import { asList, isObject, setOwn, valueAt, type JsonObject } from '../../openapi/json.js';
import type { Rules } from '../../rules/types.js';

/** Laid over other rules, these leave no operation, and of the components only the security schemes. */
export const NO_OPERATIONS: Rules = { include: [], sweep: 'unreachable', keep: [], strict: false };

const FLOW_ADDRESSES = ['authorizationUrl', 'tokenUrl', 'refreshUrl', 'deviceAuthorizationUrl'];

/**
 * @param shared The view by the shared rules and {@link NO_OPERATIONS}.
 * @param named The same for the rules of each named document.
 */
export function signInView(shared: JsonObject, named: readonly JsonObject[], title: string): JsonObject {
  const schemes: JsonObject = {};
  for (const [name, scheme] of Object.entries(schemesOf(shared))) {
    const shown = named.map(schemesOf).find((own) => Object.hasOwn(own, name));
    if (shown) setOwn(schemes, name, inBoth(scheme, shown[name]));
  }
  const rest = { info: { title, version: '' }, paths: {} };
  if (shared.swagger !== undefined) return { swagger: shared.swagger, ...rest, securityDefinitions: schemes };
  const servers = Object.values(schemes).some(hasRelativeAddress) ? serversInBoth(shared, named) : [];
  return {
    openapi: shared.openapi,
    ...rest,
    ...(servers.length > 0 && { servers }),
    components: { securitySchemes: schemes },
  };
}

function schemesOf(document: JsonObject): JsonObject {
  const schemes = document.securityDefinitions ?? valueAt(document, ['components', 'securitySchemes']);
  return isObject(schemes) ? schemes : {};
}

/** The fields that two views of an object both have. A text that differs between them is left empty. */
function inBoth(one: unknown, other: unknown): unknown {
  if (!isObject(one) || !isObject(other)) return typeof one === 'string' && one !== other ? '' : one;
  const common = Object.keys(one).filter((key) => Object.hasOwn(other, key));
  return Object.fromEntries(common.map((key) => [key, inBoth(one[key], other[key])]));
}

/** Such an address is resolved against the URL of a server, so the sign-in needs that too. */
function hasRelativeAddress(scheme: unknown): boolean {
  const flows = valueAt(scheme, ['flows']);
  const addresses = [
    valueAt(scheme, ['openIdConnectUrl']),
    ...Object.values(isObject(flows) ? flows : {}).flatMap((flow) => FLOW_ADDRESSES.map((key) => valueAt(flow, [key]))),
  ];
  return addresses.some((address) => typeof address === 'string' && !URL.canParse(address));
}

function serversInBoth(shared: JsonObject, named: readonly JsonObject[]): unknown[] {
  const shown = named.flatMap((document) => asList(document.servers));
  const isShown = (server: unknown): boolean => shown.some((one) => JSON.stringify(one) === JSON.stringify(server));
  return asList(shared.servers).filter(isShown).slice(0, 1);
}
