// Some generators keep schemas in an extension, such as `x-swagger-bake.components.schemas`. An extension stays whole, so
// a part of it that references lead to is taken out once no visible part does.
import { append, asList, isObject } from '../../openapi/json.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import { closure } from '../../openapi/schemas.js';
import { UNKNOWN } from '../../openapi/types.js';
import { UNREACHABLE } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';
import type { Reached } from './reached.js';

export function unusedInExtensions({ index, rulebook }: Subject, reached: Reached): Loss[] {
  const { source, inheritance } = index;
  const holders = [source.root, ...asList(source.root.child('components'))];
  const hasSection = holders.some((holder) =>
    holder.children().some(({ type, value }) => type === UNKNOWN && isObject(value)),
  );
  const parts = new Set(hasSection ? source.targetsInExtensions() : []);
  if (parts.size === 0) return [];

  /** By the part that holds a reference, the parts that it leads into. Nothing stands for the rest of the document. */
  const leadsTo = new Map<Place | undefined, Place[]>();
  const partsAround = (place: Place): Place[] => [...withAncestors([place])].filter((above) => parts.has(above));
  const note = (from: Place, target: Place | undefined): void => {
    for (const part of target ? partsAround(target) : []) append(leadsTo, partsAround(from).at(-1), part);
  };
  for (const { site, target } of reached.edges) note(site.place, target);
  for (const parent of reached.parents) for (const { target } of inheritance.mapped(parent)) note(parent, target);

  const kept = [...parts].filter((part) => rulebook.keep.component(part));
  const used = closure([...kept, ...(leadsTo.get(undefined) ?? [])], (part) => leadsTo.get(part) ?? []);
  const unused = [...parts].filter((part) => !partsAround(part).some((one) => used.has(one)));
  return unused.map((place) => ({ place, reason: UNREACHABLE, collapses: true }));
}
