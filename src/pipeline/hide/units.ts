// What an outline tells of a whole unit, before any part of it is looked at.
import type { Outline } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import type { Subject } from '../terms.js';
import type { Verdicts } from './verdicts.js';

/** Whether a unit has a marker, nearly one, something to strip, or a part that `mark` names. */
export function holdsMarker({ index, rulebook }: Subject, unit: Place, { extensions }: Outline): boolean {
  if (extensions) for (const key of extensions.keys()) if (rulebook.heeds(key)) return true;
  const { marks } = rulebook.judge;
  return marks.any && index.partsOf(unit).some((part) => marks.touch(part));
}

/** False when nothing in a unit is hidden, other than perhaps its links and the units within it. */
export function mayHideParts(
  subject: Subject,
  verdicts: Verdicts,
  unit: Place,
  outline = subject.index.outline(unit),
): boolean {
  if (holdsMarker(subject, unit, outline)) return true;
  for (const { target } of outline.edges) if (target && verdicts.verdictOnTarget(target)) return true;
  return false;
}
