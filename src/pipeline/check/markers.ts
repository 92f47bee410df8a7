// Markers that stand where they cannot work, and keys that are nearly markers.
import type { Warning } from '../../errors.js';
import { keywordIn } from '../../openapi/json-schema/keywords.js';
import { UNKNOWN } from '../../openapi/types.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';

export function* markerMistakes({ rulebook }: Subject, { reached }: Outcome): Generator<Warning> {
  const { keys } = rulebook.judge;
  for (const [place, { rule, cause }] of reached.hidden) {
    if (place.type === UNKNOWN && !cause)
      yield warning('misplaced-marker', place, `${rule} stands inside an extension. The object that has it is hidden.`);
  }
  for (const { holder, key } of reached.extensions) {
    const { type, parent, fields } = holder;
    const [kind, place] = [keys.kinds.get(key) ?? keys.readKey(key, fields[key])?.kind, holder.child(key)];
    const works =
      type.markable ||
      !parent ||
      keys.worksOnPaths(type, key) ||
      (kind === 'enumVisibility' && keywordIn(fields, 'enum'));
    const couldWork = (type.markable && type.shape !== 'unknown') || !parent || (type.extensible && key.includes(':'));
    const meant = !kind && couldWork && keys.nearMiss(key);
    if (kind && place && !works)
      yield warning('misplaced-marker', place, `${key} has no effect here: this part cannot be left out.`, key);
    // A group hides nothing, and `x-groups` on the root is some teams' own list.
    if (meant && (parent || keys.kinds.get(meant) !== 'group'))
      yield warning(
        'misspelled-marker',
        place ?? holder,
        `${key} is no marker, and hides nothing. ${key.includes(':') ? 'Put a plain space after its colon.' : `Did you mean ${meant}?`}`,
        key,
      );
  }
}
