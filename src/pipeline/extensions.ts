// The extensions of a part that stays: markers go, and so does what `strip` names.
import type { Place } from '../openapi/place.js';
import type { Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';

const STRIPPED: Reason = { rule: 'strip' };

/** True when the extension is neither, and is to be walked. */
export function keepsExtension(pass: Pass, holder: Place, key: string): boolean {
  const { judge, edits, rules, report } = pass;
  const marker = judge.keys.kinds.get(key);
  const stripped = pass.strips(key);
  const place = marker || stripped ? holder.child(key) : undefined;
  if (!place) return true;
  const works = holder.type.markable || !holder.parent || (marker === 'enumVisibility' && holder.fields.enum);
  if (marker && !works)
    report.warn('misplaced-marker', place, `${key} has no effect here: this part cannot be left out.`);
  if (stripped) pass.remove(place, STRIPPED, 'extension');
  else if (!rules.keepMarkers) edits.strip(place);
  return false;
}

export function warnOfNearMisses(pass: Pass, place: Place): void {
  const { judge, report } = pass;
  for (const key in place.fields) {
    if ((key.charCodeAt(0) | 32) !== 120 || judge.keys.kinds.has(key) || !place.type.markable) continue;
    const meant = judge.keys.nearMiss(key);
    if (meant)
      report.warn(
        'misspelled-marker',
        place.child(key),
        `${key} is no marker, and hides nothing. Did you mean ${meant}?`,
      );
  }
}
