// What a request had to have, and readers are no longer told of. What a version or a flag has not added is not needed.
import type { Warning } from '../../errors.js';
import { append, valueText } from '../../openapi/json.js';
import { basesOf, conditionalsOf, unionsOf, withBases } from '../../openapi/json-schema/applicators.js';
import { spellingsOf } from '../../openapi/json-schema/keywords.js';
import { operationLabel, type Operation } from '../../openapi/operations.js';
import type { Site } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import { closure, isBase, propertyOf, requiredBy, schemaOf, subschemasOf } from '../../openapi/schemas.js';
import { reachOfParts } from '../hide/marker-reach.js';
import { lostParameters } from '../hide/viability.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';

const CONSEQUENCE = 'Readers can no longer build a valid request.';

export function* lostInputs(subject: Subject, outcome: Outcome, plan: Plan): Generator<Warning> {
  const operations = outcome.reached.pathItems.flatMap(({ route, shown }) => (route.kind === 'path' ? shown : []));
  for (const operation of operations) yield* ofOperation(subject, outcome, operation);
  const lost = lostProperties(subject, outcome, plan);
  if (lost.size === 0) return;
  for (const part of sentParts(outcome, plan, operations, lost)) {
    for (const { name, property } of lost.get(part) ?? [])
      yield warning(
        'required-input-hidden',
        property,
        `The required request property "${name}" is hidden. ${CONSEQUENCE}`,
        name,
      );
  }
}

function* ofOperation(subject: Subject, { visibility }: Outcome, operation: Operation): Generator<Warning> {
  const body = operation.place.child('requestBody');
  for (const input of [...lostParameters(subject, visibility, operation), ...(body ? [body] : [])]) {
    const reason = visibility.hidden(input);
    const { fields } = subject.index.source.deref(input);
    if (!reason || reason.absent || fields.required !== true) continue;
    const name = input === body || fields.in === 'body' ? undefined : valueText(fields.name);
    const what = name === undefined ? 'The request body' : `The required parameter "${name}"`;
    yield warning(
      'required-input-hidden',
      input,
      `${what} of ${operationLabel(operation)} is hidden. ${CONSEQUENCE}`,
      name,
    );
  }
}

type LostInputs = Map<Place, { name: string; property: Place }[]>;

/** For each schema, the properties that it required and has lost: out of its `required`, or with a hidden base. */
function lostProperties({ index: { source } }: Subject, { visibility }: Outcome, plan: Plan): LostInputs {
  const lost: LostInputs = new Map();
  const partsOf = (schema: Place): Place[] => withBases(source, [schema]);
  const note = (schema: Place, name: string, property: Place): void => {
    if (!partsOf(property).some(isReadOnly)) append(lost, schema, { name, property });
  };
  for (const { place, kind, reason } of plan.losses) {
    if (reason.absent) continue;
    if (kind === 'required') note(schemaOf(place), valueText(place.value), reason.cause ?? place);
    if (!isBase(place)) continue;
    const owner = schemaOf(place);
    const parts = partsOf(place);
    const shown = [...closure([owner], (part) => basesOf(source, part).filter((base) => !visibility.hidden(base)))];
    for (const name of parts.flatMap(requiredBy).filter((one) => !shown.some((part) => propertyOf(part, one))))
      note(owner, name, parts.map((part) => propertyOf(part, name)).find(Boolean) ?? place);
  }
  return lost;
}

function isInResponses({ above, key }: Site): boolean {
  return above !== undefined && (above.above ? isInResponses(above) : key === 'responses');
}

const isReadOnly = ({ fields }: Place): boolean => fields.readOnly === true;

/** The parts that describe something that a caller sends. A member of a union is not needed while another still works. */
function sentParts({ subject }: Outcome, plan: Plan, operations: readonly Operation[], lost: LostInputs): Set<Place> {
  const { source, inheritance } = subject.index;
  const stays = (part: Place): boolean => !plan.isRemoved(part) && !isReadOnly(part);
  const works = (member: Place): boolean => !withBases(source, [member]).some((part) => lost.has(part));
  const needed = (choices: readonly Place[]): readonly Place[] =>
    choices.some(works) ? choices.filter(works) : choices;
  const leadsToLost = reachOfParts(subject.index, lost.keys());
  const holders = operations.flatMap(({ place, route }) => (route.isBare ? place : [place, ...route.layers]));
  const inputs = holders
    .filter((holder) => leadsToLost.through(holder, ({ site }) => !isInResponses(site)))
    .flatMap((holder) => holder.entries('parameters').concat(holder.child('requestBody') ?? []));
  return closure(inputs.filter(stays), (part) => {
    if ((part.isComponent || part.type.name === 'requestBody') && !leadsToLost.from(part)) return [];
    if (part.type.name !== 'schema') {
      const schemas = ['schema', 'itemSchema', ...spellingsOf('items')].flatMap((key) => part.child(key) ?? []);
      return [...basesOf(source, part), ...schemas, ...part.entries('content')].filter(stays);
    }
    const mapped = part.fields.discriminator
      ? inheritance.mapped(part).flatMap(({ entry, target }) => (stays(entry) && target) || [])
      : [];
    const choices = [mapped, ...unionsOf(part).map((members) => members.filter(stays))].flatMap(needed);
    const children = subschemasOf(part, 'property', 'otherKeys', 'item');
    return [...basesOf(source, part), ...children, ...conditionalsOf(part), ...choices].filter(stays);
  });
}
