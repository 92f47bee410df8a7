// The keywords of a schema that cannot stay once a property that they name is hidden.
import type { PartKind } from '../../../kinds.js';
import { asList } from '../../../openapi/json.js';
import { basesOf, branchesOf } from '../../../openapi/json-schema/applicators.js';
import { DEPENDENTS, keywordOf } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import {
  closure,
  discriminatorName,
  isProperty,
  requiredBy,
  schemaOf,
  subschemasOf,
} from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import { DISCRIMINATOR } from '../../../openapi/traits.js';
import { isByOverlay, type Reason } from '../../../rules/judge.js';
import type { Loss } from '../../loss.js';
import type { Verdicts } from '../verdicts.js';
import { becauseOf, type LostProperties, type PropertyLosses } from './lost-properties.js';

/** A `not`, or an `if` with its `then` and `else`. With one name less it would say something else, so it goes whole. */
export function lostConditions(source: Source, verdicts: Verdicts, schema: Place, missing: PropertyLosses): Loss[] {
  return subschemasOf(schema, 'condition').flatMap((condition) => {
    const reason = namesMissing(source, condition, missing) ?? holdsHidden(source, verdicts, condition);
    return reason ? [condition, ...consequencesOf(condition)].map((place) => ({ place, reason })) : [];
  });
}

/** The `then` and `else` of an `if`. */
export function consequencesOf(condition: Place): Place[] {
  if (keywordOf(condition.key) !== 'if') return [];
  const schema = schemaOf(condition);
  return [...asList(schema.keyword('then')), ...asList(schema.keyword('else'))];
}

/** The entries of `dependentRequired` and its like that depend on a missing property. */
export function lostDependents(schema: Place, missing: PropertyLosses): Loss[] {
  const losses: Loss[] = [];
  for (const key of DEPENDENTS) {
    for (const place of schema.entries(key)) {
      const loss = missing.get(String(place.key));
      if (loss) losses.push({ place, reason: becauseOf(loss), kind: keywordOf(key) as PartKind, collapses: true });
    }
  }
  return losses;
}

/**
 * A discriminator whose property is hidden.
 *
 * @param appliesAlways Then a marker in one branch is enough. A branch that only loses the type of its tag goes
 *   itself, and leaves the others to be told apart as before.
 */
export function lostDiscriminator(schema: Place, lost: LostProperties, appliesAlways: boolean): Loss | undefined {
  const place = schema.has(DISCRIMINATOR) ? schema.child('discriminator') : undefined;
  if (!place) return undefined;
  const name = discriminatorName(schema) ?? '';
  const inBranch = appliesAlways ? lost.inOneBranch.get(name) : undefined;
  const loss = lost.missing.get(name) ?? (inBranch?.marked && !isByOverlay(inBranch.reason) ? inBranch : undefined);
  return loss && { place, reason: becauseOf(loss) };
}

function sameValue(source: Source, schema: Place): Place[] {
  return [...basesOf(source, schema), ...branchesOf(schema), ...subschemasOf(schema, 'condition')];
}

function namesMissing(source: Source, condition: Place, missing: PropertyLosses): Reason | undefined {
  for (const schema of closure([condition], (one) => sameValue(source, one))) {
    const declared = schema.keywordEntries('properties').map(({ key }) => String(key));
    for (const name of [...declared, ...requiredBy(schema)]) {
      const loss = missing.get(name);
      if (loss) return becauseOf(loss);
    }
  }
  return undefined;
}

function holdsHidden(source: Source, verdicts: Verdicts, condition: Place): Reason | undefined {
  const inner = (schema: Place): Place[] =>
    verdicts.hidden(schema)
      ? []
      : [...sameValue(source, schema), ...subschemasOf(schema, 'property', 'otherKeys', 'item')];
  for (const schema of closure([condition], inner)) {
    if (verdicts.hidden(schema) && changesCondition(schema, condition)) return verdicts.asCause(schema);
  }
  return undefined;
}

/** A referenced schema that loses an optional property is still a condition worth stating. An inline one is not. */
function changesCondition(hidden: Place, condition: Place): boolean {
  if (!isProperty(hidden) || hidden.isWithin(condition)) return true;
  const owner = schemaOf(hidden);
  return requiredBy(owner).includes(String(hidden.key)) || owner.keyword('minProperties') !== undefined;
}
