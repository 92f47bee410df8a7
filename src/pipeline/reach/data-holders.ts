// Which of the reached parts hold data that needs a look: those from which something hidden can be reached.
import { pathItemOf } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { CALLBACKS, EXCHANGES } from '../../openapi/traits.js';
import type { MarkerReach } from '../hide/marker-reach.js';
import type { Verdicts } from '../hide/verdicts.js';
import type { Subject } from '../subject.js';
import { isReached, type Reached } from './reached.js';

/** A media type may borrow its neighbour's schema. */
const withNeighbours = (part: Place): Place => (part.parent?.type.name === 'content' ? part.parent : part);

/** The parameters, headers and media types that are not in the output, but refer to an example that is. */
export function absentUsers(
  { index, rulebook }: Subject,
  verdicts: Verdicts,
  reached: Reached,
  markers: MarkerReach,
): Place[] {
  const section = index.source.root.at(['components', 'examples']);
  const examples = (section && reached.sections.get(section)) ?? [];
  const mayHaveLostUser = (unit: Place): boolean => !reached.units.has(unit) || reached.opened.has(unit);
  const users = new Set(index.exampleUsers.of(examples, mayHaveLostUser).filter((user) => !isReached(reached, user)));
  // A schema that is hidden as a whole takes the example along only if nothing visible asked for it.
  const isKept = (entry: Place): boolean => rulebook.keep.component(index.source.deref(entry));
  return [...users].filter((user) => {
    if (!markers.from(withNeighbours(user))) return false;
    const schema = user.child('schema');
    return !schema || !verdicts.hidden(schema) || user.entries('examples').some(isKept);
  });
}

/** The reached operations that may have links or callbacks. */
export function linkingOperations({ visits, operations }: Reached): Place[] {
  const withLinks = new Set(visits.filter(({ outline }) => outline.links.length > 0).map(({ unit }) => unit));
  const sharesLinks = [...withLinks].some(({ type }) => type.name !== 'operation');
  return operations.filter((operation) => sharesLinks || operation.has(CALLBACKS) || withLinks.has(operation));
}

/** The reached operations whose `x-ms-examples` need a look. */
export function illustratedOperations({ rulebook }: Subject, { operations }: Reached, markers: MarkerReach): Place[] {
  if (rulebook.strips('x-ms-examples')) return [];
  const illustrated = operations.filter((operation) => operation.has(EXCHANGES));
  return illustrated.filter((operation) => markers.from(operation) || markers.from(pathItemOf(operation)));
}
