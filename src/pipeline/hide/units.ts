// What an outline tells of a whole unit, before any part of it is looked at.
import type { Outline } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import type { Subject } from '../subject.js';
import type { Verdicts } from './verdicts.js';

/** Whether a unit has a marker, nearly one, something to strip, or a part that `mark` names. */
export function holdsMarker({ rulebook }: Subject, unit: Place, outline: Outline): boolean {
  if (outline.extensions.some(({ key }) => rulebook.heeds(key))) return true;
  return rulebook.judge.marks.partsIn(unit, outline).length > 0;
}

/** Whether a unit has a marker on single values of an enum. */
export function holdsValueMarker({ rulebook }: Subject, unit: Place, outline: Outline): boolean {
  const { keys, marks } = rulebook.judge;
  if (outline.extensions.some(({ key }) => keys.kinds.get(key) === 'enumVisibility')) return true;
  return marks.partsIn(unit, outline).some((part) => marks.mayHideValuesOf(part));
}

/** False when nothing in a unit is hidden, other than perhaps its links and the units within it. */
export function mayHideParts(
  subject: Subject,
  verdicts: Verdicts,
  unit: Place,
  outline = subject.index.outline(unit),
): boolean {
  if (!subject.shortcuts || holdsMarker(subject, unit, outline)) return true;
  return outline.edges.some(({ target }) => target && verdicts.verdictOnTarget(target));
}
