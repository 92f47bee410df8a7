// Rare shapes in which a loss changes what a schema means, and which are not mended.
import type { Warning } from '../../errors.js';
import { branchesOf, unionsOf, withBases } from '../../openapi/json-schema/applicators.js';
import { keywordIn, keywordOf, roleOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { declares, discriminatorName, ownerOf, requiredBy, schemaOf } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import { warning } from '../warning.js';

export function* changedMeanings(outcome: Outcome, plan: Plan): Generator<Warning> {
  const { source } = outcome.subject.index;
  for (const { place } of plan.losses) {
    if (place.key === 'defaultMapping' && needsDefault(source, plan, place)) {
      const problem =
        'This discriminator has lost its defaultMapping, which OpenAPI 3.2 asks for while its property is optional.';
      yield warning('meaning-changed', place, `${problem} Require the property, or show that schema.`);
    }
    const name = outcome.implied.has(place) ? noLongerEvaluated(outcome, plan, place) : undefined;
    if (name !== undefined) {
      const problem = `Only this subschema declared "${name}", so unevaluatedProperties now refuses that key.`;
      yield warning('meaning-changed', place, `${problem} Declare it beside the others, or hide it too.`, name);
    }
  }
}

function needsDefault(source: Source, plan: Plan, { parent: discriminator }: Place): boolean {
  if (source.dialect < '3.2' || !discriminator?.parent || plan.isRemoved(discriminator)) return false;
  const schema = discriminator.parent;
  const name = discriminatorName(schema) ?? '';
  const requires = (one: Place): boolean => withBases(source, [one]).some((part) => requiredBy(part).includes(name));
  const members = unionsOf(schema)
    .flat()
    .filter((member) => !plan.isRemoved(member));
  return !requires(ownerOf(schema)) && (members.length === 0 || !members.every(requires));
}

/** A visible property that only a lost condition, or what depended on it, had declared in a closed schema. */
function noLongerEvaluated({ subject, verdicts }: Outcome, plan: Plan, lost: Place): string | undefined {
  const { source } = subject.index;
  const keyword = lost.parent?.type.name === 'schema' ? lost.key : lost.parent?.key;
  if (roleOf(keyword) !== 'conditional' && keywordOf(keyword) !== 'if') return undefined;
  const around = withBases(source, [ownerOf(schemaOf(lost))]);
  if (!around.some((part) => keywordIn(part.fields, 'unevaluatedProperties') === false)) return undefined;
  const others = withBases(source, [...around, ...around.flatMap(branchesOf).filter((one) => !plan.isRemoved(one))]);
  const declarations = withBases(source, [lost]).flatMap((part) => part.keywordEntries('properties'));
  const names = declarations.filter((one) => !verdicts.hidden(one)).map(({ key }) => String(key));
  return names.find((name) => !others.some((part) => declares(part, name)));
}
