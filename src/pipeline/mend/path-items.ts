// Mends path items: the parameters that their operations share, and those items that several paths share.
import { append, isObject, setOwn, type JsonObject } from '../../openapi/json.js';
import type { Route } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { UNREACHABLE } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import type { Builder, Edits } from './edits.js';

export function mendPathItems({ visibility, reached }: Outcome, edits: Edits): void {
  const gained = new Map<Place, Place[]>();
  for (const displaced of reached.displaced) {
    edits.remove(displaced);
    for (const user of displaced.users) append(gained, user, displaced.place);
  }
  for (const [operation, parameters] of gained) {
    const list = operation.child('parameters');
    if (!list || !Array.isArray(list.value))
      edits.add(operation, 'parameters', (builder) => parameters.map((one) => builder.build(one)));
    else for (const parameter of parameters) edits.add(list, '', (builder) => builder.build(parameter));
  }

  for (const [{ route, reasons }, operations] of reached.inlined) {
    const kept = new Set(operations);
    route.operations.forEach(({ place }, i) => {
      if (!kept.has(place)) edits.losses.push({ place, reason: reasons[i] ?? visibility.hidden(place) ?? UNREACHABLE });
    });
    const stays = (part: Place): boolean => (part.type.name === 'operation' ? kept.has(part) : !edits.isRemoved(part));
    edits.replace(route.layers[0], (builder) => mergeLayers(route, stays, builder));
  }
}

function mergeLayers({ layers }: Route, stays: (part: Place) => boolean, builder: Builder): JsonObject {
  const merged: JsonObject = {};
  const put = (into: JsonObject, part: Place): void => {
    if (stays(part) && !Object.hasOwn(into, part.key)) setOwn(into, String(part.key), builder.build(part));
  };
  for (const part of layers.flatMap((layer) => layer.children())) {
    if (part.type.name === 'operations') {
      const more = isObject(merged[part.key]) ? (merged[part.key] as JsonObject) : {};
      for (const operation of part.children()) put(more, operation);
      if (Object.keys(more).length > 0) merged[part.key] = more;
    } else if (part.key !== '$ref') {
      put(merged, part);
    }
  }
  return merged;
}
