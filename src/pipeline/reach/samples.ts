// Which examples need a look. As long as no schema hides anything, none does.
import type { Edge } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import { closure, isProperty } from '../../openapi/schemas.js';
import { holdsMarker } from '../hide/units.js';
import type { Visibility } from '../hide/visibility.js';
import type { Subject } from '../terms.js';
import { isReached, sitesIn, type Reached } from './reached.js';

/** Whether the walk found anything hidden in a schema. */
export function hidesInSchemas({ hidden, enums }: Reached): boolean {
  return enums.size > 0 || [...hidden.keys()].some((place) => place.type.name === 'schema' || isProperty(place));
}

/** The reached parts with examples. */
export function reachedSamples({ index }: Subject, reached: Reached, anyHidden: boolean): Place[] {
  // The example of a parent may hold the hidden keys of a subtype that was not reached.
  const hasUnseen = (parent: Place): boolean =>
    index.inheritance.subtypesOf(parent).some((subtype) => !isReached(reached, subtype));
  if (!anyHidden && ![...reached.parents].some(hasUnseen)) return [];
  return reached.visits.flatMap((visit) => sitesIn(visit, 'samples'));
}

/** The parameters, headers and media types that are not in the output, but refer to an example that is. */
export function absentUsers(subject: Subject, visibility: Visibility, reached: Reached, anyHidden: boolean): Place[] {
  const { index, rulebook } = subject;
  const section = index.source.root.at(['components', 'examples']);
  const users = new Set<Place>();
  for (const example of (section && reached.sections.get(section)) ?? []) {
    for (const user of index.exampleUsers.of(example)) if (!isReached(reached, user)) users.add(user);
  }
  if (!anyHidden && !leadToMarker(subject, users)) return [];
  // A schema that is hidden as a whole takes the example along only if nothing visible asked for it.
  const isKept = (entry: Place): boolean => rulebook.keep.component(index.source.deref(entry));
  return [...users].filter((user) => {
    const schema = user.child('schema');
    return !schema || !visibility.hidden(schema) || user.entries('examples').some(isKept);
  });
}

function leadToMarker(subject: Subject, users: Iterable<Place>): boolean {
  const { index, rulebook } = subject;
  const next = ({ kind, site, target }: Edge): Place[] => (kind === 'inner' ? [site.place] : target ? [target] : []);
  // A media type may borrow its neighbour's schema.
  const starts = [...users].map((user) => (user.parent?.type.name === 'content' ? user.parent : user));
  const units = closure(starts, (unit) => {
    const { edges, discriminators = [] } = index.outline(unit);
    return [...edges.flatMap(next), ...discriminators.flatMap(({ place }) => index.inheritance.subtypesOf(place))];
  });
  return [...units].some((unit) => holdsMarker(subject, unit, index.outline(unit)) || rulebook.judge.enclosing(unit));
}
