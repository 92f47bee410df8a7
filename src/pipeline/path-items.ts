// Mends path items: the parameters that their operations share, and those items that several paths share.
import { isObject, setOwn, type JsonObject } from '../openapi/json.js';
import { parameterKey } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import type { Pass } from './pass.js';
import { layerOf, shownOperations, type Decision } from './selection.js';
import { lostParameters } from './viability.js';

/**
 * Hiding an operation's parameter would uncover the path's parameter of the same name. That one therefore moves down,
 * into the operations that use it. Returns the parameters that moved.
 */
export function mendSharedParameters(pass: Pass, decision: Decision): Place[] {
  const { source, visibility, edits } = pass;
  if (decision.route.layers.every(({ fields }) => fields.parameters === undefined)) return [];
  const operations = shownOperations(decision);
  const shared = decision.route.layers.flatMap((layer) => layer.entries('parameters'));
  const lost = operations.flatMap((operation) => lostParameters(pass, operation));
  return shared.filter((parameter) => {
    if (lost.length === 0 || visibility.hidden(parameter) || edits.isRemoved(parameter)) return false;
    const key = parameterKey(source, parameter);
    const isTwin = (other: Place): boolean => parameterKey(source, other) === key;
    const cover = lost.find(isTwin);
    if (!cover) return false;
    pass.remove(parameter, visibility.asCause(cover)!);
    const users = operations.filter(({ place }) => !place.entries('parameters').some(isTwin));
    for (const { place } of users) {
      const list = place.child('parameters');
      if (list && Array.isArray(list.value)) edits.add(list, '', () => edits.build(parameter));
      else
        edits.add(place, 'parameters', () =>
          shared.filter((one) => movesTo(pass, one, place)).map((one) => edits.build(one)),
        );
    }
    return users.length > 0;
  });
}

function movesTo({ edits, visibility }: Pass, parameter: Place, operation: Place): boolean {
  return edits.isRemoved(parameter) && !visibility.hidden(parameter) && operation.entries('parameters').length === 0;
}

/**
 * A path whose `$ref` leads to other operations than it may show itself is written out in place.
 * Returns the operations that it then holds, or nothing when the `$ref` can stay.
 */
export function inlineIfNeeded(pass: Pass, decision: Decision): Place[] | undefined {
  const { visibility, edits, report } = pass;
  const { route, reasons } = decision;
  const [item, ...behind] = route.layers;
  if (behind.length === 0) return undefined;
  const borrowed = route.operations.flatMap(({ place }, i) =>
    layerOf(place) === item ? [] : [{ place, reason: reasons[i] }],
  );
  const differs =
    route.kind !== 'callback' && borrowed.some(({ place, reason }) => !reason !== !visibility.hidden(place));
  const useless = borrowed.length > 0 && borrowed.every(({ reason }) => reason);
  if (!differs && !useless && !behind.some((layer) => visibility.hidden(layer))) return undefined;

  // A callback never shows more than stays where it is written: writing it out could otherwise go on for ever.
  const shown = shownOperations(decision).filter(({ place }) => route.kind !== 'callback' || !visibility.hidden(place));
  const kept = new Set(shown.map(({ place }) => place));
  route.operations.forEach(
    ({ place }, i) => kept.has(place) || report.lost(place, reasons[i] ?? visibility.hidden(place)!),
  );
  edits.replace(item, () => {
    const merged: JsonObject = {};
    const put = (into: JsonObject, part: Place): void => {
      const stays = part.type.name === 'operation' ? kept.has(part) : !edits.isRemoved(part);
      if (stays && !Object.hasOwn(into, part.key)) setOwn(into, String(part.key), edits.build(part));
    };
    for (const part of route.layers.flatMap((layer) => layer.children())) {
      if (part.type.name === 'operations') {
        const more = isObject(merged[part.key]) ? (merged[part.key] as JsonObject) : {};
        for (const operation of part.children()) put(more, operation);
        if (Object.keys(more).length > 0) merged[part.key] = more;
      } else if (part.key !== '$ref') {
        put(merged, part);
      }
    }
    return merged;
  });
  return [...kept];
}
