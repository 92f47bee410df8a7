// The keywords of a schema that cannot stay once a property that they name is hidden.
import type { Place } from '../../../openapi/place.js';
import { basesOf, branchesOf, closure, isProperty, requiredBy } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import { CONDITION } from '../../../openapi/traits.js';
import { because, type Reason } from '../../../rules/judge.js';
import type { Loss } from '../../terms.js';
import type { Gone } from './family.js';
import type { Verdicts } from '../verdicts.js';

const CONDITIONS = [['not'], ['if', 'then', 'else']] as const;
export const DEPENDENTS = ['dependentRequired', 'dependentSchemas', 'dependencies'];

export function lostConditions(source: Source, verdicts: Verdicts, schema: Place, gone: Gone): Loss[] {
  const losses: Loss[] = [];
  for (const keys of schema.has(CONDITION) ? CONDITIONS : []) {
    const condition = schema.child(keys[0]);
    const reason = condition && verdictOn(source, verdicts, condition, gone);
    if (!reason) continue;
    // With one name less it would say something else (`not: {}` allows nothing), so it goes whole.
    for (const place of keys.flatMap((key) => schema.child(key) ?? [])) losses.push({ place, reason });
  }
  for (const kind of gone.size > 0 ? DEPENDENTS : []) {
    for (const place of schema.entries(kind)) {
      const lost = gone.get(String(place.key));
      if (lost) losses.push({ place, reason: because(lost.reason, lost.property), kind, collapses: true });
    }
  }
  return losses;
}

function verdictOn(source: Source, verdicts: Verdicts, condition: Place, gone: Gone): Reason | undefined {
  const sameValue = (part: Place): Place[] => [
    ...basesOf(source, part),
    ...branchesOf(part).flat(),
    ...(part.fields.not ? [part.child('not')!] : []),
  ];
  for (const part of closure([condition], sameValue)) {
    const names = [...part.entries('properties').map(({ key }) => String(key)), ...requiredBy(part)];
    const lost = names.map((name) => gone.get(name)).find(Boolean);
    if (lost) return because(lost.reason, lost.property);
  }
  const inner = (part: Place): Place[] =>
    verdicts.hidden(part)
      ? []
      : [...sameValue(part), ...part.entries('properties'), ...(part.fields.items ? [part.child('items')!] : [])];
  // A referenced schema that loses an optional property is still a condition worth stating; an inline one is not.
  const matters = (part: Place): boolean => {
    const owner = isProperty(part) ? part.parent!.parent! : undefined;
    return (
      !owner ||
      requiredBy(owner).includes(String(part.key)) ||
      'minProperties' in owner.fields ||
      !!part.closest((above) => above === condition)
    );
  };
  const hidden = [...closure([condition], inner)].find((part) => verdicts.hidden(part) && matters(part));
  return hidden && verdicts.asCause(hidden);
}
