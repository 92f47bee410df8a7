// What a shown path item cannot keep where it is written.
import { parameterKey, pathItemOf } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';
import type { Decision } from './routes.js';
import type { Verdicts } from './verdicts.js';
import { lostParameters } from './viability.js';

/** A path's parameter that moves down, into the operations that use it. */
export interface Displaced extends Loss {
  readonly users: readonly Place[];
}

/** Hiding an operation's parameter would uncover the path's parameter of the same name, so that one has to move. */
export function displacedParameters(subject: Subject, verdicts: Verdicts, { route, shown }: Decision): Displaced[] {
  if (route.layers.every(({ fields }) => !fields.parameters)) return [];
  // With `inherited: 'own'`, what a hidden operation covers counts too, so that showing it takes nothing away.
  const covering = subject.rulebook.rules.inherited === 'own' ? route.operations : shown;
  const lost = covering.flatMap((operation) => lostParameters(subject, verdicts, operation));
  if (lost.length === 0) return [];
  const shared = route.layers.flatMap((layer) => layer.entries('parameters'));
  const keyOf = (parameter: Place): string => parameterKey(subject.index.source, parameter);
  const covers = new Map(lost.reverse().map((parameter) => [keyOf(parameter), parameter]));
  const operations = shown.map(({ place }) => ({ place, own: new Set(place.entries('parameters').map(keyOf)) }));
  return shared.flatMap((parameter) => {
    const cover = verdicts.hidden(parameter) ? undefined : covers.get(keyOf(parameter));
    const reason = cover && verdicts.asCause(cover);
    if (!reason) return [];
    const users = operations.filter(({ own }) => !own.has(keyOf(parameter))).map(({ place }) => place);
    return { place: parameter, reason, users };
  });
}

/**
 * A path whose `$ref` leads to other operations than it may show itself is written out in place.
 * Gives the operations that it then holds, or nothing when the `$ref` can stay.
 */
export function operationsToInline(verdicts: Verdicts, { route, reasons, shown }: Decision): Place[] | undefined {
  const [item, ...behind] = route.layers;
  if (behind.length === 0) return undefined;
  const borrowed = route.operations.flatMap(({ place }, i) =>
    pathItemOf(place) === item ? [] : [{ place, reason: reasons[i] }],
  );
  const isJudgedOtherwise = ({ place, reason }: (typeof borrowed)[number]): boolean => {
    const isHiddenHere = reason !== undefined;
    const isHiddenWhereWritten = verdicts.hidden(place) !== undefined;
    return isHiddenHere !== isHiddenWhereWritten;
  };
  const differs = route.kind !== 'callback' && borrowed.some(isJudgedOtherwise);
  const useless = borrowed.length > 0 && borrowed.every(({ reason }) => reason);
  if (!differs && !useless && !behind.some((layer) => verdicts.hidden(layer))) return undefined;
  // A callback never shows more than stays where it is written: writing it out could otherwise go on for ever.
  return shown.map(({ place }) => place).filter((place) => route.kind !== 'callback' || !verdicts.hidden(place));
}
