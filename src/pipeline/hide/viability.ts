// Whether an operation still makes sense once its hidden parts are gone.
import { asList } from '../../openapi/json.js';
import { parameterKey, securityOf, type Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import type { Subject } from '../subject.js';
import { mayHideParts } from './units.js';
import type { Verdicts } from './verdicts.js';

/** The hidden part that an operation cannot do without, and what that part is to it. */
export function vitalLoss(
  subject: Subject,
  verdicts: Verdicts,
  operation: Operation,
): { part: Place; role: string } | undefined {
  const { source } = subject.index;
  const inPath = lostParameters(subject, verdicts, operation).find((one) => source.deref(one).fields.in === 'path');
  if (inPath) return { part: inPath, role: 'a path parameter' };
  const isLost = (choices: readonly Place[]): boolean =>
    choices.length > 0 && choices.every((one) => verdicts.hidden(one));
  const responses =
    Array.isArray(operation.place.fields.responses) || !mayHideParts(subject, verdicts, operation.place)
      ? []
      : operation.place.entries('responses');
  if (isLost(responses)) return { part: responses[0]!, role: 'its last response' };
  // With its own servers gone, it would seem to be served by the document's.
  const servers =
    [operation.place, ...operation.route.layers]
      .find(({ fields }) => asList(fields.servers).length > 0)
      ?.entries('servers') ?? [];
  if (isLost(servers)) return { part: servers[0]!, role: 'its last server' };
  const { alternatives } = securityOf(source, operation);
  return isLost(alternatives) ? { part: alternatives[0]!, role: 'its last security alternative' } : undefined;
}

/** The hidden parameters of an operation for which no visible one of the same name and location stands in. */
export function lostParameters(subject: Subject, verdicts: Verdicts, { place, route }: Operation): Place[] {
  const { source } = subject.index;
  const mayLoseOne = (unit: Place): boolean => !!unit.fields.parameters && mayHideParts(subject, verdicts, unit);
  if (!mayLoseOne(place) && !route.layers.some(mayLoseOne)) return [];
  const own = place.entries('parameters');
  const all = own.concat(...route.layers.map((layer) => layer.entries('parameters')));
  if (!all.some((parameter) => verdicts.hidden(parameter))) return [];
  const [shownOwn, shown] = [own, all].map(
    (list) => new Set(list.filter((one) => !verdicts.hidden(one)).map((one) => parameterKey(source, one))),
  );
  return all.filter(
    (one, i) => verdicts.hidden(one) && !(i < own.length ? shownOwn : shown)!.has(parameterKey(source, one)),
  );
}
