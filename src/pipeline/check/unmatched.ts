// Warnings about the rules themselves: a mask that matches nothing is most likely a typo.
import type { Warning } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { isCollection, isExtensionKey, type JsonObject } from '../../openapi/json.js';
import { eachPlace } from '../../openapi/place.js';
import { closure, ownerOf } from '../../openapi/schemas.js';
import { MaskList } from '../../rules/masks.js';
import type { Unmatched } from '../../rules/selectors.js';
import type { Outcome } from '../reach/outcome.js';
import type { Reached } from '../reach/reached.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';

export function* unmatchedMasks(
  subject: Subject,
  { visibility, reached }: Outcome,
  again: boolean,
): Generator<Warning> {
  if (!again) {
    for (const [rule, { text, name }] of [...masksOf(subject), ...idleStrips(subject, reached)])
      yield warning('unmatched-selector', undefined, `${rule} ${text} matches nothing.`, name);
  }
  if (visibility.routes.shown.every(({ shown }) => shown.length === 0))
    yield warning('no-operations', undefined, 'The result has no operation.');
}

function* masksOf(subject: Subject): Generator<[rule: string, mask: Unmatched]> {
  const { index, rulebook } = subject;
  const { lists, keep, judge } = rulebook;
  const { routes } = index.operations;
  for (const [rule, list] of Object.entries(lists))
    for (const selector of list?.unmatched(routes) ?? []) yield [rule, selector];
  if (keep.unmatched().length > 0) for (const name of index.tags.declared.keys()) keep.tag(name);
  for (const mask of keep.unmatched()) yield ['keep', mask];
  for (const mask of rulebook.rules.stripTags ?? [])
    if (!new MaskList([mask]).matchesAny([...index.tags.names]))
      yield ['stripTags', { text: JSON.stringify(mask), name: mask }];
  if (judge.marks.unmatched(routes).length > 0) tryMarksEverywhere(subject);
  for (const mask of judge.marks.unmatched(routes)) yield ['mark', mask];
}

/** `x-*` stands for whatever extensions there are, so it is no typo where there are none. */
function idleStrips({ index, rulebook }: Subject, { extensions }: Reached): [rule: string, mask: Unmatched][] {
  const keys = new Set(['x-', ...extensions.map(({ key }) => key)]);
  const idle = (): string[] =>
    (rulebook.rules.strip ?? []).filter((mask) => !new MaskList([mask]).matchesAny([...keys]));
  const noteKeys = (value: unknown, depth: number): void => {
    if (!isCollection(value) || depth >= LIMITS.depth) return;
    for (const key in value) {
      if (isExtensionKey(key)) keys.add(key);
      noteKeys((value as JsonObject)[key], depth + 1);
    }
  };
  if (idle().length > 0) noteKeys(index.source.root.value, 0);
  return idle().map((mask) => ['strip', { text: JSON.stringify(mask), name: mask }]);
}

/** A mark on a part that this reader never reaches is no typo, so the rest of the input gets its turn. */
function tryMarksEverywhere({ index, rulebook }: Subject): void {
  const { marks } = rulebook.judge;
  const { routes } = index.operations;
  for (const { tags } of routes.flatMap(({ operations }) => operations))
    for (const tag of tags) marks.forTag(tag, index.tags.declared.get(tag)?.[0]);
  for (const [name, [declaration]] of index.tags.declared) marks.forTag(name, declaration);
  for (const operation of routes.flatMap(({ operations }) => operations)) marks.forOperation(operation);
  if (marks.unmatched(routes).length === 0) return;
  eachPlace(index.source.root, (place) => {
    marks.touch(place);
    if (place.type.name !== 'schema' || !marks.has('properties')) return;
    const named = place.keywordEntries('properties').filter(({ key }) => marks.mayName(String(key)));
    const children = named.length > 0 ? closure([ownerOf(place)], (one) => index.inheritance.childrenOf(one)) : [];
    for (const child of children)
      if (child.isComponent) for (const property of named) marks.forInherited(child, property);
  });
}
