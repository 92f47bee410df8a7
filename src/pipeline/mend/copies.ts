// With `inherited: 'own'`, a child may have its own copy of a shared schema. Each copy becomes a component.
import { implicitName } from '../../openapi/inheritance.js';
import type { Place } from '../../openapi/place.js';
import { toFragment } from '../../openapi/pointer.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';
import { giveHome } from './names.js';

/** Gives the originals in whose place a copy stands. */
export function placeCopies({ index: { source, inheritance } }: Subject, { reached }: Outcome, edits: Edits): Place[] {
  if (source.copies.size === 0) return [];
  const replaced = new Set<Place>();
  for (const copy of new Set(source.copies.values())) {
    const { original } = copy;
    if (!original || !reached.units.has(copy)) continue;
    // Where nothing else uses the original, the first copy stands in for it.
    const isVacant = original.isTopLevel && !reached.units.has(original) && !replaced.has(original);
    if (isVacant && copy.value === original.value) {
      replaced.add(original);
      edits.replace(original, (builder) => builder.build(copy));
      edits.homes.set(copy, original.keys);
      continue;
    }
    giveHome(source, copy, original.isTopLevel ? String(original.key).replace(/\d+$/, '$&_') : 'Schema', edits);
    // Two schemas must not answer to one address.
    for (const address of ['$id', '$anchor'].flatMap((key) => copy.child(key) ?? [])) edits.strip(address);
  }
  // A discriminator finds a member by its name, which a copy does not have.
  for (const parent of reached.parents) {
    const mapped = new Set(inheritance.mapped(parent).map(({ target }) => target));
    const entries = inheritance.membersOf(parent).flatMap((member) => {
      const home = mapped.has(member) ? undefined : edits.homes.get(member);
      return home && home.at(-1) !== member.key ? [[String(implicitName(member)), toFragment(home)] as const] : [];
    });
    const discriminator = parent.child('discriminator');
    const mapping = discriminator?.child('mapping');
    if (mapping) for (const [name, to] of entries) edits.add(mapping, name, () => to);
    else if (discriminator && entries.length > 0)
      edits.add(discriminator, 'mapping', () => Object.fromEntries(entries));
  }
  return [...replaced];
}
