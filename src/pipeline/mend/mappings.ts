import { noteOn } from '../../openapi/notes.js';
import { because, UNREACHABLE } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import { isReached } from '../reach/reached.js';
import type { Subject } from '../terms.js';
import type { Edits } from './edits.js';
import type { Pointer } from './pointers.js';

/** Removes the entries of discriminators' mappings whose subtype is not in the output, and gives those that may have to be redirected. */
export function trimMappings(
  { index: { inheritance } }: Subject,
  { visibility, reached }: Outcome,
  edits: Edits,
): Pointer[] {
  const staying: Pointer[] = [];
  for (const parent of reached.parents) {
    const hiddenTags = visibility.hiddenTags(parent);
    for (const { entry, target } of inheritance.mapped(parent)) {
      const key = String(entry.key);
      const byValue = hiddenTags.get(key);
      const hidden = byValue ?? (target && visibility.verdictOnSubtype(parent, target));
      const reason = hidden ?? (target && !isReached(reached, target) ? UNREACHABLE : undefined);
      if (reason)
        edits.remove({
          place: entry,
          reason: target ? because(reason, target) : reason,
          kind: 'mapping',
          collapses: true,
        });
      else if (!target?.isTopLevel || noteOn(target.fields, 'name'))
        staying.push({ site: { place: entry.parent! }, key, target });
    }
  }
  return staying;
}
