// Taking a property out makes a schema accept more. Under `oneOf` and `minProperties`, that can refuse valid values.
import { asList, isObject, valueText } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { basesOf, branchesOf, closure, listedBy, listingsOf, ownerOf, requiredBy } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import { sitesIn } from '../reach/reached.js';
import { warning, type Loss, type Subject } from '../terms.js';
import type { Edits } from './edits.js';
import { Loosened } from './loosened.js';

export function keepMeaning({ index: { source } }: Subject, outcome: Outcome, edits: Edits): void {
  if (outcome.gone.length + outcome.implied.size + outcome.reached.hidden.size === 0) return;
  const stays = (part: Place): boolean => !edits.isRemoved(part);
  const partsOf = (schema: Place): Place[] => [...closure([schema], (part) => basesOf(source, part).filter(stays))];
  for (const [schema, gone] of outcome.gone) {
    const [lost] = gone.values();
    if (lost && schema.fields.minProperties !== undefined)
      lowerMinimum(schema, partsOf(ownerOf(schema)), because(lost.reason, lost.property), edits);
  }
  const unions = outcome.reached.visits
    .flatMap((visit) => sitesIn(visit, 'relatives'))
    .filter(({ fields }) => Array.isArray(fields.oneOf));
  const loosened = new Loosened(
    source,
    edits,
    unions.flatMap((schema) => schema.entries('oneOf')),
  );
  for (const schema of new Set(unions)) {
    const members = schema.entries('oneOf').filter(stays);
    const loss = members.length > 1 && loosened.among(members);
    if (loss && !areExclusive(source, members.map(partsOf), partsOf(ownerOf(schema)), stays))
      widen(schema, loss, edits);
  }
}

function widen(schema: Place, { place: cause, reason }: Loss, edits: Edits): void {
  const place = schema.child('oneOf')!;
  if (schema.fields.anyOf === undefined) {
    edits.rename(place, 'anyOf');
    edits.losses.push({ place, reason: because(reason, cause), kind: 'oneOf' });
    return;
  }
  const message = `A member has lost what told it apart (${cause.pointer}), so valid values may now match several and be refused. Hide the member too.`;
  edits.warnings.push(warning('meaning-changed', place, message));
}

/** Whether no value can match two members: each has types, or values of one required property, that no other has. */
function areExclusive(
  source: Source,
  members: readonly Place[][],
  around: readonly Place[],
  stays: (part: Place) => boolean,
): boolean {
  const typesOf = (parts: readonly Place[]): string[] => {
    const { type, nullable } = parts.find(({ fields }) => fields.type)?.fields ?? {};
    return type
      ? [...asList(type).map((one) => (one === 'integer' ? 'number' : String(one))), ...(nullable ? ['null'] : [])]
      : ['any', 'any'];
  };
  const types = members.map(typesOf);
  if (isDistinct(types.flat().filter((type) => type !== 'object'))) {
    members = members.filter((_, i) => types[i]!.includes('object'));
    if (members.length < 2) return true;
  }
  const required = (parts: readonly Place[]): string[] =>
    parts.flatMap((part) => requiredBy(part).filter((_, i) => stays(part.at(['required', i])!)));
  const shared = required(around);
  const valuesOf = (parts: readonly Place[], name: string): string[] => {
    const isSure = shared.includes(name) || required(parts).includes(name);
    const listings = isSure
      ? listingsOf(source, parts, name).filter((one) => !one.closest((above) => !stays(above)))
      : [];
    const [narrowest] = listings
      .map(({ fields }) => listedBy(fields)!.map(valueText))
      .sort((a, b) => a.length - b.length);
    return narrowest ?? ['any', 'any'];
  };
  return [...shared, ...required(members[0]!)].some((name) =>
    isDistinct(members.flatMap((parts) => valuesOf(parts, name))),
  );
}

const isDistinct = (texts: readonly string[]): boolean => new Set(texts).size === texts.length;

function lowerMinimum(schema: Place, parts: readonly Place[], reason: Reason, edits: Edits): void {
  const place = schema.child('minProperties')!;
  const isClosed = parts.some(
    ({ fields }) => fields.additionalProperties === false || fields.unevaluatedProperties === false,
  );
  if (!isClosed || parts.some(({ fields }) => isObject(fields.patternProperties)) || edits.at(place)) return;
  const properties = [...parts, ...parts.flatMap(branchesOf).flat()].flatMap((part) => part.entries('properties'));
  const left = new Set(properties.filter((one) => !edits.isRemoved(one)).map(({ key }) => key)).size;
  if (Number(place.value) <= left) return;
  edits.replace(place, () => left);
  edits.losses.push({ place, reason, kind: 'minProperties' });
}
