// The declarations of tags.
import type { Place } from '../../openapi/place.js';
import { tagName } from '../../openapi/tag-index.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import { STRIPPED_TAG } from '../reach/tags.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';
import { pruneTagGroups } from './tag-groups.js';

export function pruneTags(subject: Subject, { reached: { tags } }: Outcome, edits: Edits): void {
  const { index, rulebook } = subject;
  const lossOf = (place: Place): Loss[] => {
    const reason = tags.verdict(tagName(place));
    return reason ? [{ place, reason }] : [];
  };
  const list = index.source.root.child('tags');
  if (list?.type.name === 'tags') edits.keepOnly(list, [...tags.whole, ...tags.nameOnly.keys()], lossOf);
  else for (const loss of index.source.root.entries('tags').flatMap(lossOf)) edits.remove(loss);

  for (const [tag, reason] of tags.nameOnly) {
    for (const place of tag.children()) {
      if (!rulebook.judge.keys.kinds.has(String(place.key))) {
        if (place.key !== 'name') edits.remove({ place, reason, kind: 'tagField' });
      } else if (!rulebook.rules.keepMarkers) edits.strip(place);
    }
  }
  for (const place of tags.stripped)
    edits.remove({ place, reason: STRIPPED_TAG, kind: 'tag', collapses: Array.isArray(place.parent?.value) });
  pruneTagGroups(subject, tags, edits);
}
