// What a shown operation gains, and what its readers should be told that it lost.
import { append, isObject } from '../openapi/json.js';
import type { Operation } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import type { Pass } from './pass.js';
import { reach } from './reach.js';
import { lostParameters } from './viability.js';

const REFUSALS = { 401: 'Unauthorized', 403: 'Forbidden' };

export function mendOperation(pass: Pass, operation: Place): void {
  const { edits, addedScheme } = pass;
  pass.operations.push(operation);
  pass.linking.push(operation);
  if (!addedScheme || !pass.selection.toSecure.has(operation)) return;
  reach(pass, addedScheme);
  const responses = isObject(operation.fields.responses) ? operation.child('responses') : undefined;
  const missing = Object.entries(REFUSALS).filter(([status]) => !responses?.child(status));
  if (responses) for (const [status, description] of missing) edits.add(responses, status, () => ({ description }));
  else
    edits.add(operation, 'responses', () =>
      Object.fromEntries(missing.map(([status, description]) => [status, { description }])),
    );
  edits.add(operation, 'security', () => [{ [addedScheme.key]: [] }]);
}

const CONSEQUENCE = 'Readers can no longer build a valid request.';

export function warnOfLostInputs(pass: Pass, operation: Operation): void {
  const { source, visibility, report } = pass;
  if (operation.route.kind !== 'path') return;
  const name = `${operation.method.toUpperCase()} ${operation.route.path}`;
  const body = operation.place.child('requestBody');
  for (const input of [...lostParameters(pass, operation), ...(body && visibility.hidden(body) ? [body] : [])]) {
    const chain = source.chain(input);
    const { fields } = chain.at(-1)!;
    const isBody = input === body || fields.in === 'body';
    const emptied = isBody && !chain.some((link) => pass.judge.own(link));
    if (fields.required !== true && !emptied) continue;
    const what = isBody ? 'The request body' : `The required parameter "${String(fields.name)}"`;
    report.warn('required-input-hidden', input, `${what} of ${name} is hidden. ${CONSEQUENCE}`);
  }
}

/** Warns of each hidden property that a request had to have. */
export function warnOfLostProperties(pass: Pass): void {
  const { unrequired, references, source, report } = pass;
  if (unrequired.length === 0) return;
  const isInput = ({ type }: Place): boolean => type.name === 'requestBody' || type.name === 'parameter';
  const isOutgoing = ({ type }: Place): boolean => type.name === 'webhooks' || type.name === 'callback';
  const isReadOnly = ({ fields }: Place): boolean => fields.readOnly === true;
  const isWritten = (place: Place): boolean => !!place.closest(isInput) && !place.closest(isOutgoing);
  const componentOf = (place: Place): Place => place.closest(({ isComponent }) => isComponent) ?? place;

  const edges = new Map<Place, Place[]>();
  const written = new Set<Place>();
  for (const { holder, target } of references) {
    if (holder.closest(isReadOnly)) continue;
    if (isWritten(holder)) written.add(componentOf(target));
    else append(edges, componentOf(holder), componentOf(target));
  }
  for (const component of written) for (const next of edges.get(component) ?? []) written.add(next);

  for (const { entry, property } of unrequired) {
    if (!(isWritten(entry) || written.has(componentOf(entry))) || source.chain(property).some(isReadOnly)) continue;
    report.warn(
      'required-input-hidden',
      property,
      `The required request property "${property.key}" is hidden. ${CONSEQUENCE}`,
    );
  }
}
