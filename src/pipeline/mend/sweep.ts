// The sweep: of the paths and the components, only those stay that were reached.
import type { Place } from '../../openapi/place.js';
import { UNREACHABLE } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';
import { operationsLost } from './parts.js';

export function sweep(
  { index }: Subject,
  { visibility, reached }: Outcome,
  replaced: readonly Place[],
  edits: Edits,
): void {
  for (const [map, items] of reached.routeMaps) {
    edits.keepOnly(map, [...items, ...index.operations.besideRoutes(map)], (place) => {
      const item = { place, reason: visibility.hidden(place) ?? UNREACHABLE };
      return [...operationsLost(visibility, item), item];
    });
  }
  for (const [section, components] of reached.sections)
    edits.keepOnly(section, components.concat(replaced.filter(({ parent }) => parent === section)), (place) => [
      { place, reason: visibility.hidden(place) ?? UNREACHABLE },
    ]);
}
