import type { Mapped } from '../../openapi/inheritance.js';
import { asList } from '../../openapi/json.js';
import { noteOn } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import { because, UNREACHABLE, type Reason } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import { isReached } from '../reach/reached.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';
import type { Pointer } from './pointers.js';

/**
 * Removes the entries of discriminators' mappings whose subtype is not in the output, and gives those that may have to
 * be redirected.
 */
export function trimMappings(subject: Subject, { visibility, reached }: Outcome, edits: Edits): Pointer[] {
  const { inheritance } = subject.index;
  const staying: Pointer[] = [];
  for (const parent of reached.parents) {
    const hiddenTags = visibility.hiddenTags(parent);
    const mapping = parent.at(['discriminator', 'mapping']);
    // A small slice leaves out most of a large mapping. Those entries get no edit of their own.
    const listed: Place[] = [];
    for (const mapped of inheritance.mapped(parent)) {
      const { entry, holder, target } = mapped;
      const key = String(entry.key);
      const hidden = hiddenTags.get(key) ?? (target && visibility.verdictOnSubtype(parent, target));
      const isUnreached = !hidden && target !== undefined && !isReached(reached, target);
      if (hidden || (isUnreached && holder !== mapping)) edits.remove(lossOf(mapped, hidden));
      else if (isUnreached) continue;
      else if (!target?.isTopLevel || noteOn(target.fields, 'name'))
        staying.push({ site: { place: holder }, key, target });
      if (holder === mapping) listed.push(entry);
    }
    if (mapping) keepListed(mapping, listed, inheritance.mapped(parent), edits);
  }
  return staying;
}

function lossOf({ entry, target }: Mapped, reason: Reason = UNREACHABLE): Loss {
  return { place: entry, reason: target ? because(reason, target) : reason, kind: 'mapping', collapses: true };
}

function keepListed(mapping: Place, listed: readonly Place[], mapped: readonly Mapped[], edits: Edits): void {
  // An entry that is no string names no subtype, and stays as it is.
  const isOdd = ({ value }: Place): boolean => typeof value !== 'string';
  const kept = listed.concat(mapping.children().filter(isOdd));
  if (kept.length === mapping.size) return;
  let byEntry: Map<Place, Mapped> | undefined;
  edits.keepOnly(mapping, kept, (entry) => {
    byEntry ??= new Map(mapped.map((one) => [one.entry, one]));
    return asList(byEntry.get(entry)).map((one) => lossOf(one));
  });
  edits.collapseWhenEmpty(mapping);
}
