// Where the markers stand is the same for every reader, and so is all that follows from it alone. The index keeps such
// results on a shelf. Rules that name the markers otherwise get another shelf, and so do views with other implied parts.
import { Once } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import type { Subject } from '../terms.js';

export type Shelf = Once<void>;

/** Beyond this many, the shelf that has gone unused the longest is dropped. */
const MAX_SHELVES = 8;

const newShelves = (): Map<string, Shelf> => new Map();

/** @param implied The parts that are hidden for a reason outside them. They count as marked. */
export function shelfFor(subject: Subject, implied: Iterable<Place> = []): Shelf {
  const { rules, judge } = subject.rulebook;
  // What `mark` names holds only for these rules.
  const shelves = judge.marks.any ? subject.once.get(newShelves, subject) : subject.index.once(newShelves);
  const pointers = Array.from(implied, ({ pointer }) => pointer);
  const key = JSON.stringify([rules.markers, rules.conventions, rules.strip, pointers]);
  const shelf = shelves.get(key) ?? new Once();
  shelves.delete(key);
  shelves.set(key, shelf);
  for (const oldest of shelves.keys()) {
    if (shelves.size > MAX_SHELVES) shelves.delete(oldest);
  }
  return shelf;
}
