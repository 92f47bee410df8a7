// Tags: which declarations stay, and their names in `x-tagGroups`.
import { asList, valueText } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { tagName } from '../rules/access.js';
import type { Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';
import { UNREACHABLE } from './sweep.js';

/** Removes the tags that have to go, and gives the declarations that stay whole. */
export function pruneTags(pass: Pass, keepsUnused: (name: string) => boolean): Place[] {
  const { source, access, edits } = pass;
  const declared = source.root.entries('tags');
  const groups = source.root.child('x-tagGroups');
  if (declared.length === 0 && !groups) return [];

  const used = new Set(pass.operations.flatMap(({ fields }) => asList(fields.tags).map(valueText)));
  const usedBefore = new Set([...pass.census.tags()].flatMap((name) => access.lineage(name)));
  const restriction = (name: string): Reason | undefined =>
    access.check(access.tagLevels(name), access.tagsNamed(name)[0] ?? source.root);
  // A tag that no operation of the input used is a page of prose.
  const wanted = (name: string): boolean => used.has(name) || !usedBefore.has(name) || keepsUnused(name);
  const shown = [...used, ...declared.map(tagName)].filter((name) => wanted(name) && !restriction(name));
  const staying = new Set([...used, ...shown.flatMap((name) => access.lineage(name))]);
  const verdict = (name: string): Reason | undefined =>
    staying.has(name) ? undefined : (restriction(name) ?? (wanted(name) ? undefined : UNREACHABLE));

  if (groups) pruneGroups(pass, groups, verdict);
  return declared.filter((tag) => {
    const gone = verdict(tagName(tag));
    const restricted = !gone && restriction(tagName(tag));
    if (gone) pass.remove(tag, gone);
    if (!restricted) return !gone;
    // An `x-anonymous` operation shows under a tag that this reader may not see: the tag keeps only its name.
    for (const field of tag.children()) {
      if (pass.judge.keys.kinds.has(String(field.key))) {
        if (!pass.rules.keepMarkers) edits.strip(field);
      } else if (field.key !== 'name') {
        pass.remove(field, restricted, 'tagField');
      }
    }
    return false;
  });
}

/** `x-tagGroups` is not always a list of `{ name, tags }`, so every list of names in it is pruned. */
function pruneGroups(pass: Pass, place: Place, verdict: (name: string) => Reason | undefined): void {
  const children = place.children().filter(({ key }) => !pass.judge.keys.kinds.has(String(key)));
  const reasons = children.map((child) => {
    const isName = typeof child.value === 'string' && (Array.isArray(place.value) || child.key === 'tags');
    const reason = isName ? verdict(child.value as string) : undefined;
    if (reason) pass.remove(child, reason, 'tag');
    else if (!isName) pruneGroups(pass, child, verdict);
    return reason;
  });
  const tags = place.child('tags');
  const isGone = (child: Place): boolean => pass.edits.isRemoved(child);
  const emptied = tags ? isGone(tags) : children.length > 0 && children.every(isGone);
  if (!emptied) return;
  if (tags) pass.remove(place, reasons.find(Boolean) ?? UNREACHABLE, 'tagGroup');
  else pass.edits.remove(place);
}
