// Where the marks with `within` count. pipeline/within has noted that on the document.
import { noteOn } from '../openapi/notes.js';
import type { Place } from '../openapi/place.js';
import type { MarkEntry } from './mark-entries.js';
import type { Marker } from './markers.js';
import type { Mark, Rules } from './types.js';

export function hasWithin(mark: NonNullable<Rules['mark']>[number]): mark is Mark {
  return typeof mark === 'object' && mark.within !== undefined;
}

export function withScopes(entries: readonly MarkEntry[], { mark = [] }: Rules, root: Place): MarkEntry[] {
  return entries.map((entry, index) => {
    if (!hasWithin(mark[index] ?? {})) return entry;
    const noted = noteOn(root.fields, 'scopes')?.get(index) ?? [];
    const scope = new Set(noted.flatMap((keys) => root.at(keys) ?? []));
    return { ...entry, isScoped: true, markers: entry.markers.map((marker) => ({ ...marker, scope })) };
  });
}

/** The markers that count for a part. */
export function inScope(markers: readonly Marker[], part: Place): readonly Marker[] {
  if (!markers.some(({ scope }) => scope)) return markers;
  const isIn = (scope: ReadonlySet<Place>, place: Place | undefined): boolean =>
    !!place && (scope.has(place) || isIn(scope, place.original ?? place.parent));
  return markers.filter(({ scope }) => !scope || isIn(scope, part));
}
