// Which tags stay.
import { asList, valueText } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { UNREACHABLE, type Reason } from '../../rules/judge.js';
import type { Subject } from '../subject.js';

export interface ReachedTags {
  /** The declarations that stay whole, in the document's order. */
  readonly whole: readonly Place[];
  /** An `x-anonymous` operation shows under a tag that this reader may not see. Such a tag keeps only its name. */
  readonly nameOnly: ReadonlyMap<Place, Reason>;
  /** The names of those, and of the undeclared tags that shown operations have. */
  readonly staying: ReadonlySet<string>;
  /** Where an operation or a tag that stays names one that `stripTags` removes. */
  readonly stripped: readonly Place[];
  /** Why a name has to go. */
  verdict(name: string): Reason | undefined;
}

export const STRIPPED_TAG: Reason = { rule: 'stripTags' };

/** @param names The tags that the operations have. */
export function reachTags(
  { index: { tags }, rulebook: { keep, rules, stripsTag, restrictionOnTag } }: Subject,
  operations: readonly Place[],
  names: readonly string[],
): ReachedTags {
  const used = new Set(names.filter((name) => !stripsTag(name)));
  // A tag that no operation of the input used is a page of prose.
  const isWanted = (name: string): boolean => used.has(name) || !tags.isUsed(name) || keep.tag(name);
  const isEachUsed = tags.declared.size <= used.size && [...tags.declared.keys()].every((name) => used.has(name));
  const others = isEachUsed ? [] : keep.anyTag ? tags.declared.keys() : tags.unused;
  const shown = [...used, ...others].filter((name) => !stripsTag(name) && isWanted(name) && !restrictionOnTag(name));
  const lineage = (name: string): string[] => {
    const names = tags.lineage(name);
    return names.some(stripsTag) ? names.slice(0, names.findIndex(stripsTag)) : names;
  };
  const staying = new Set([...used, ...shown.flatMap(lineage)]);

  const whole: Place[] = [];
  const nameOnly = new Map<Place, Reason>();
  for (const name of staying) {
    for (const tag of tags.declared.get(name) ?? []) {
      const restriction = restrictionOnTag(name);
      if (restriction) nameOnly.set(tag, restriction);
      else whole.push(tag);
    }
  }
  const mentions = (): Place[] => [
    ...operations
      .flatMap((operation) => asList(operation.child('tags')))
      .flatMap((list) => (list.size > 0 ? list.children() : list)),
    ...whole.flatMap((tag) => asList(tag.child('parent'))),
  ];
  return {
    stripped: rules.stripTags
      ? mentions().filter(({ value }) => !Array.isArray(value) && stripsTag(valueText(value)))
      : [],
    whole: whole.sort((a, b) => a.position - b.position),
    nameOnly,
    staying,
    verdict: (name) =>
      staying.has(name)
        ? undefined
        : stripsTag(name)
          ? STRIPPED_TAG
          : (restrictionOnTag(name) ?? (isWanted(name) ? undefined : UNREACHABLE)),
  };
}
