// With `inherited: 'own'`, a child may have its own copy of a shared schema. Each copy becomes a component.
import { implicitName } from '../../openapi/inheritance.js';
import { remember } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { toFragment } from '../../openapi/pointer.js';
import { homeOf } from '../../openapi/types.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';

/** Gives the originals in whose place a copy stands. */
export function placeCopies({ index: { source, inheritance } }: Subject, { reached }: Outcome, edits: Edits): Place[] {
  const counts = new Map<string, number>();
  const replaced = new Set<Place>();
  for (const copy of source.copies.values()) {
    if (!reached.units.has(copy)) continue;
    const original = copy.original!;
    // Where nothing else uses the original, the first copy stands in for it.
    if (
      original.isTopLevel &&
      !reached.units.has(original) &&
      copy.value === original.value &&
      !replaced.has(original)
    ) {
      replaced.add(original);
      edits.replace(original, (builder) => builder.build(copy));
      edits.homes.set(copy, original.keys);
      continue;
    }
    const section = homeOf(copy.type, source.dialect)!;
    const stem = `Shared${original.isTopLevel ? String(original.key).replace(/\d+$/, '$&_') : 'Schema'}`;
    do counts.set(stem, remember(counts, stem, () => 0) + 1);
    while (source.root.at([...section, `${stem}${counts.get(stem)}`]));
    edits.homes.set(copy, [...section, `${stem}${counts.get(stem)}`]);
    // Two schemas must not answer to one address.
    for (const key of ['$id', '$anchor']) if (copy.child(key)) edits.strip(copy.child(key)!);
  }

  // A discriminator finds a member by its name, which a copy does not have.
  for (const parent of source.copies.size > 0 ? reached.parents : []) {
    const mapped = new Set(inheritance.mapped(parent).map(({ target }) => target));
    const entries = inheritance.membersOf(parent).flatMap((member) => {
      const home = mapped.has(member) ? undefined : edits.homes.get(member);
      return home && home.at(-1) !== member.key ? [[String(implicitName(member)), toFragment(home)] as const] : [];
    });
    const mapping = parent.at(['discriminator', 'mapping']);
    if (mapping) for (const [name, to] of entries) edits.add(mapping, name, () => to);
    else if (entries.length > 0)
      edits.add(parent.child('discriminator')!, 'mapping', () => Object.fromEntries(entries));
  }
  return [...replaced];
}
