// The keywords of one schema that name properties without defining them.
import { isExtensionKey } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { basesOf, branchesOf, closure } from '../openapi/schemas.js';
import { CONDITION } from '../openapi/traits.js';
import { UNKNOWN } from '../openapi/types.js';
import { because } from '../rules/judge.js';
import type { Gone } from './family.js';
import type { Pass } from './pass.js';

export function removeMentions(pass: Pass, schema: Place, gone: Gone): void {
  const { fields } = schema;
  if (schema.has(CONDITION) && fields.not !== undefined) removeCondition(pass, schema, ['not'], gone);
  if (schema.has(CONDITION) && fields.if !== undefined) removeCondition(pass, schema, ['if', 'then', 'else'], gone);
  if (gone.size === 0) return;

  const removeNames = (list: Place, kind: string): void => {
    if (!Array.isArray(list.value)) return;
    list.value.forEach((name: unknown, i) => {
      const lost = typeof name === 'string' && gone.get(name);
      if (!lost) return;
      const entry = list.enter(i, name);
      if (list.key === 'required' && !pass.edits.isRemoved(entry))
        pass.unrequired.push({ entry, property: lost.property });
      pass.removeEntry(entry, because(lost.reason, lost.property), kind);
    });
  };
  for (const key in fields) {
    if (key === 'required') {
      removeNames(schema.enter(key, fields[key]), key);
    } else if (key === 'dependentRequired' || key === 'dependentSchemas' || key === 'dependencies') {
      for (const dependent of schema.entries(key)) {
        const lost = gone.get(String(dependent.key));
        if (lost) pass.force(dependent, because(lost.reason, lost.property), key);
        else removeNames(dependent, key);
        pass.edits.collapseWhenEmpty(dependent.parent!);
      }
    } else if (key === 'propertyNames') {
      const names = schema.at([key, 'enum']);
      if (names) removeNames(names, key);
    } else if (Array.isArray(fields[key]) && (isExtensionKey(key) || /order/i.test(key)) && !/enum/i.test(key)) {
      // Generators list property names in extensions: `x-propertyOrder`, `x-order`, `x-required`.
      const list = schema.enter(key, fields[key]);
      if (list.type === UNKNOWN && !pass.judge.keys.kinds.has(key)) removeNames(list, 'extension');
    }
  }
}

/** A condition with one name less would say something else (`not: {}` allows nothing), so it goes whole. */
function removeCondition(pass: Pass, schema: Place, keys: readonly [string, ...string[]], gone: Gone): void {
  const { source, visibility } = pass;
  const condition = schema.child(keys[0])!;
  const parts = closure([condition], (part) => [
    ...basesOf(source, part),
    ...branchesOf(part).flat(),
    ...(part.fields.not ? [part.child('not')!] : []),
  ]);
  for (const part of parts) {
    const properties = part.entries('properties');
    const names = [...properties.map(({ key }) => key), ...part.entries('required').map(({ value }) => value)];
    const lost = names.map((name) => gone.get(String(name))).find(Boolean);
    // A referenced schema that loses a property is still a condition worth stating; an inline one is not.
    const hidden = [part, ...properties].find(
      (one) => visibility.hidden(one) && one.closest((above) => above === condition),
    );
    const reason = lost ? because(lost.reason, lost.property) : hidden && visibility.asCause(hidden)!;
    if (!reason) continue;
    for (const key of keys) if (schema.child(key)) pass.force(schema.child(key)!, reason);
    return;
  }
}
