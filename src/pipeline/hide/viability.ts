// Whether an operation still makes sense once its hidden parts are gone.
import { asList } from '../../openapi/json.js';
import { parameterKey, securityOf, type Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import type { Subject } from '../subject.js';
import { mayHideParts } from './units.js';
import type { Verdicts } from './verdicts.js';

/** A hidden part that an operation cannot do without, and what that part is to it. */
interface VitalLoss {
  readonly part: Place;
  readonly role: string;
}

export function vitalLoss(subject: Subject, verdicts: Verdicts, operation: Operation): VitalLoss | undefined {
  const { source } = subject.index;
  const inPath = lostParameters(subject, verdicts, operation).find((one) => source.deref(one).fields.in === 'path');
  if (inPath) return { part: inPath, role: 'a path parameter' };
  const lastOf = (choices: readonly Place[], role: string): VitalLoss | undefined => {
    const [part] = choices;
    return part && choices.every((one) => verdicts.hidden(one)) ? { part, role } : undefined;
  };
  const { place, route } = operation;
  const mayLoseResponses = !Array.isArray(place.fields.responses) && mayHideParts(subject, verdicts, place);
  // With its own servers gone, it would seem to be served by the document's.
  const served = [place, ...route.layers].find(({ fields }) => asList(fields.servers).length > 0);
  return (
    lastOf(mayLoseResponses ? place.entries('responses') : [], 'its last response') ??
    lastOf(served?.entries('servers') ?? [], 'its last server') ??
    lastOf(securityOf(source, operation).alternatives, 'its last security alternative')
  );
}

/** The hidden parameters of an operation for which no visible one of the same name and location stands in. */
export function lostParameters(subject: Subject, verdicts: Verdicts, { place, route }: Operation): Place[] {
  const { source } = subject.index;
  const mayLoseOne = (unit: Place): boolean => !!unit.fields.parameters && mayHideParts(subject, verdicts, unit);
  if (!mayLoseOne(place) && !route.layers.some(mayLoseOne)) return [];
  const own = place.entries('parameters');
  const all = own.concat(...route.layers.map((layer) => layer.entries('parameters')));
  if (!all.some((parameter) => verdicts.hidden(parameter))) return [];
  const shownKeys = (list: readonly Place[]): Set<string> =>
    new Set(list.filter((one) => !verdicts.hidden(one)).map((one) => parameterKey(source, one)));
  const [shownOwn, shown] = [shownKeys(own), shownKeys(all)];
  return all.filter(
    (one, i) => verdicts.hidden(one) && !(i < own.length ? shownOwn : shown).has(parameterKey(source, one)),
  );
}
