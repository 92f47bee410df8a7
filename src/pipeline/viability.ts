// Whether an operation still makes sense once its hidden parts are gone.
import { asList, isExtensionKey, isObject } from '../openapi/json.js';
import { parameterKey, type Operation } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import type { Pass } from './pass.js';

/** The hidden part that an operation cannot do without, and what that part is to it. */
export function vitalLoss(pass: Pass, operation: Operation): { part: Place; role: string } | undefined {
  const { source, visibility } = pass;
  const lost = mayLosePathParameter(pass, operation) ? lostParameters(pass, operation) : [];
  const inPath = lost.find((parameter) => source.deref(parameter).fields.in === 'path');
  if (inPath) return { part: inPath, role: 'a path parameter' };
  const responses = operation.place.child('responses');
  const statuses = Object.keys(responses?.fields ?? {}).filter((key) => !isExtensionKey(key));
  if (
    responses &&
    statuses.length > 0 &&
    statuses.every((status) => visibility.hidden(responses.child(status) ?? responses))
  ) {
    return { part: responses.child(statuses[0]!)!, role: 'its last response' };
  }
  const { alternatives } = securityOf(pass, operation);
  const unreachable = alternatives.length > 0 && alternatives.every((alternative) => visibility.hidden(alternative));
  return unreachable ? { part: alternatives[0]!, role: 'its last security alternative' } : undefined;
}

/** The quick answer for most operations, which needs no place for each of their parameters. */
function mayLosePathParameter({ source, visibility }: Pass, { place, route }: Operation): boolean {
  const maybe = (parameter: unknown): boolean => {
    if (!isObject(parameter)) return false;
    if (typeof parameter.$ref !== 'string') return parameter.in === 'path';
    const target = source.resolve(parameter.$ref, place);
    return !target?.isComponent || Object.keys(parameter).length > 1 || visibility.hidden(target) !== undefined;
  };
  return [place, ...route.layers].some(({ fields }) => asList(fields.parameters).some(maybe));
}

/** The hidden parameters of an operation for which no visible one of the same name and location stands in. */
export function lostParameters({ source, visibility }: Pass, { place, route }: Operation): Place[] {
  const own = place.entries('parameters');
  let all = own;
  for (const layer of route.layers)
    if (layer.fields.parameters !== undefined) all = all.concat(layer.entries('parameters'));
  return all.filter((parameter) => {
    if (!visibility.hidden(parameter)) return false;
    const key = parameterKey(source, parameter);
    const standIns = own.includes(parameter) ? own : all;
    return !standIns.some((other) => !visibility.hidden(other) && parameterKey(source, other) === key);
  });
}

export function securityOf(
  { source }: Pass,
  { place, route }: Operation,
): { alternatives: readonly Place[]; inherited: boolean } {
  const inherited = place.fields.security === undefined || place.fields.security === null;
  if (!inherited) return { alternatives: place.entries('security'), inherited };
  return { alternatives: route.kind === 'callback' ? [] : source.root.entries('security'), inherited };
}
