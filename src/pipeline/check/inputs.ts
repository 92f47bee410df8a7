// What a request had to have, and readers are no longer told of.
import type { Warning } from '../../errors.js';
import { append } from '../../openapi/json.js';
import { operationLabel, type Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { closure } from '../../openapi/schemas.js';
import { lostParameters } from '../hide/viability.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import { warning, type Subject } from '../terms.js';

const CONSEQUENCE = 'Readers can no longer build a valid request.';

export function* lostInputs(subject: Subject, outcome: Outcome, plan: Plan): Generator<Warning> {
  for (const { route, shown } of outcome.reached.pathItems)
    if (route.kind === 'path') for (const operation of shown) yield* ofOperation(subject, outcome, operation);
  yield* lostProperties(subject, outcome, plan);
}

function* ofOperation(subject: Subject, { visibility }: Outcome, operation: Operation): Generator<Warning> {
  const {
    index: { source },
    rulebook,
  } = subject;
  const body = operation.place.child('requestBody');
  for (const input of [
    ...lostParameters(subject, visibility, operation),
    ...(body && visibility.hidden(body) ? [body] : []),
  ]) {
    const chain = source.chain(input);
    const { fields } = chain.at(-1)!;
    const isBody = input === body || fields.in === 'body';
    const emptied = isBody && !chain.some((link) => rulebook.judge.own(link));
    if (fields.required !== true && !emptied) continue;
    const what = isBody ? 'The request body' : `The required parameter "${String(fields.name)}"`;
    yield warning('required-input-hidden', input, `${what} of ${operationLabel(operation)} is hidden. ${CONSEQUENCE}`);
  }
}

function* lostProperties(subject: Subject, outcome: Outcome, plan: Plan): Generator<Warning> {
  const unrequired = plan.losses.filter(({ kind }) => kind === 'required');
  const isSent = unrequired.length > 0 ? sentParts(subject, outcome, plan) : undefined;
  for (const { place, reason } of unrequired) {
    const property = reason.cause!;
    if (!isSent?.(place) || subject.index.source.chain(property).some(isReadOnly)) continue;
    yield warning(
      'required-input-hidden',
      property,
      `The required request property "${property.key}" is hidden. ${CONSEQUENCE}`,
    );
  }
}

const isReadOnly = ({ fields }: Place): boolean => fields.readOnly === true;

/** Tells whether a part of a schema describes something that a caller sends. */
function sentParts({ index }: Subject, { reached }: Outcome, plan: Plan): (part: Place) => boolean {
  const isInput = ({ type }: Place): boolean => type.name === 'requestBody' || type.name === 'parameter';
  const isOutgoing = ({ type }: Place): boolean => type.name === 'webhooks' || type.name === 'callback';
  const isInRequest = (place: Place): boolean => !!place.closest(isInput) && !place.closest(isOutgoing);
  const componentOf = (place: Place): Place => place.closest(({ isComponent }) => isComponent) ?? place;

  const mapped = [...reached.parents].flatMap((parent) => index.inheritance.mapped(parent));
  const references = [
    ...reached.edges.map(({ site, target }) => ({ holder: site.place, target })),
    ...mapped.flatMap(({ entry, target }) => (plan.isRemoved(entry) ? [] : { holder: entry, target })),
  ];
  const edges = new Map<Place | undefined, Place[]>();
  for (const { holder, target } of references) {
    if (target && !holder.closest(isReadOnly))
      append(edges, isInRequest(holder) ? undefined : componentOf(holder), componentOf(target));
  }
  const sent = closure(edges.get(undefined) ?? [], (component) => edges.get(component) ?? []);
  return (part) => isInRequest(part) || sent.has(componentOf(part));
}
