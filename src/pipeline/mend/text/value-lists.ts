// Generators list the values of an enum in the text beside it. The entry of a hidden value goes.
//
// 1. Find the texts: that of the enum, and those of the parameters and properties that only wrap it or refer to it.
// 2. Find the entries of the lists in each text (list-entries.ts), and the value that each starts with.
// 3. In a list that has entries for two values or more, cut those of the hidden ones.
import { enumNamesIn } from '../../../openapi/enum-names.js';
import { append, asList, isCollection, remember, valueText } from '../../../openapi/json.js';
import { keywordIn, keywordOf, roleOf } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import { closure, schemaOf } from '../../../openapi/schemas.js';
import { PROPERTIES } from '../../../openapi/traits.js';
import { because } from '../../../rules/judge.js';
import type { Range } from '../../../rules/passages.js';
import type { Loss } from '../../loss.js';
import type { Outcome } from '../../reach/outcome.js';
import { isReached } from '../../reach/reached.js';
import type { Edits } from '../edits.js';
import { without } from './cuts.js';
import { entriesIn, type ListEntry } from './list-entries.js';
import { replaceText, textAt } from './texts.js';
import { ValueLabels } from './value-labels.js';

/** @param lost By the part that has it, the entries that an `enum` loses. */
export function cutValueLists(outcome: Outcome, lost: ReadonlyMap<Place, readonly Loss[]>, edits: Edits): void {
  if (lost.size === 0) return;
  const referrers = referrersIn(outcome);
  for (const [listing, losses] of lost) {
    const parts = closure([listing], (part) => [...(referrers.get(part) ?? []), ...wrapperOf(part)]);
    const texts = [...parts].flatMap((part) => asList(part.child('description')));
    const values = asList(keywordIn(listing.fields, 'enum')).filter((value) => !isCollection(value));
    const labels = new ValueLabels(values.map(valueText), enumNamesIn(listing.fields));
    const byValue = new Map(losses.map((loss) => [valueText(loss.place.value), loss]));
    for (const place of texts) {
      if (typeof place.value !== 'string' || !isReached(outcome.reached, place)) continue;
      const cuts = cutsIn(textAt(place, edits), labels, byValue);
      for (const { loss } of cuts) edits.note({ place, reason: because(loss.reason, loss.place), kind: 'passage' });
      if (cuts.length > 0) replaceText(outcome.subject.index.source, place, without(textAt(place, edits), cuts), edits);
    }
  }
}

function referrersIn({ reached }: Outcome): Map<Place, Place[]> {
  const listings = closure(reached.enums, wrapperOf);
  const referrers = new Map<Place, Place[]>();
  // An alias of an enum is a schema without properties.
  const mayLeadToEnum = (target: Place): boolean =>
    listings.has(target) || (target.type.name === 'schema' && !target.has(PROPERTIES));
  for (const outline of reached.outlines) {
    for (const { site, target, kind } of outline.edges)
      if (kind === 'reference' && target && mayLeadToEnum(target)) append(referrers, target, site.place);
  }
  return referrers;
}

/** The part that has this schema as its own, as a member, or for its items. */
function wrapperOf(part: Place): Place[] {
  const owner = schemaOf(part);
  const key = part.parent === owner ? part.key : part.parent?.key;
  const role = roleOf(key);
  if (owner.type.name === 'response' || owner.type.name === 'requestBody') return [];
  return key === 'schema' || key === 'content' || keywordOf(key) === 'items' || role === 'base' || role === 'union'
    ? [owner]
    : [];
}

/** Steps 2 and 3. */
function cutsIn(text: string, labels: ValueLabels, lost: ReadonlyMap<string, Loss>): (Range & { loss: Loss })[] {
  const entries = entriesIn(text).map((entry) => ({ entry, values: labels.startOf(entry.head) }));
  const listed = new Map<string, Set<string>>();
  for (const { entry, values } of entries)
    for (const value of values.slice(0, 1)) remember(listed, entry.list, () => new Set<string>()).add(value);
  const inLists = entries.filter(({ entry, values }) => values.length > 0 && (listed.get(entry.list)?.size ?? 0) > 1);
  inLists.sort((a, b) => a.entry.start - b.entry.start);

  const cuts: (Range & { loss: Loss })[] = [];
  // Backwards, so that it is known where the next entry that stays starts, and whether anything stays behind this one.
  let nextShown = Infinity;
  let end = text.length;
  for (const [index, { entry, values }] of [...inLists.entries()].reverse()) {
    const [loss, ...others] = values.map((value) => lost.get(value));
    if (!loss || !others.every(Boolean) || nextShown < entry.end) {
      nextShown = entry.start;
      continue;
    }
    const next = inLists[index + 1]?.entry;
    const cut = extentOf(text, entry, next, (line) => labels.namedIn(line).some((value) => !lost.has(value)));
    // A text that ended without a line break still does.
    const isLast = cut.end >= end && !/[\n>]$/.test(text.slice(-1)) && !entry.list.startsWith('tag');
    if (isLast) end = startOfBreakBefore(text, cut.start);
    cuts.push({ start: isLast ? end : cut.start, end: cut.end, loss });
  }
  return cuts.reverse();
}

function extentOf(
  text: string,
  entry: ListEntry,
  next: ListEntry | undefined,
  namesShown: (line: string) => boolean,
): Range {
  const { start, end, unindentedFrom } = entry;
  // Blank lines between two entries go with the first.
  if (next && next.start >= end && text.slice(end, next.start).trim() === '') return { start, end: next.start };
  const isAboutOthers = unindentedFrom !== undefined && namesShown(text.slice(unindentedFrom, end));
  return { start, end: isAboutOthers ? unindentedFrom : end };
}

function startOfBreakBefore(text: string, position: number): number {
  let start = position;
  while (/\s/.test(text.charAt(start - 1))) start--;
  return start - (/<br ?\/?>$/i.exec(text.slice(Math.max(0, start - 6), start))?.[0].length ?? 0);
}
