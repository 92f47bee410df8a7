// What the `addSecurity` rule gives an operation.
import { isObject } from '../../openapi/json.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';

const REFUSALS = { 401: 'Unauthorized', 403: 'Forbidden' };

export function addSecurity(
  { rulebook: { addedScheme } }: Subject,
  { visibility, reached }: Outcome,
  edits: Edits,
): void {
  if (!addedScheme) return;
  for (const operation of reached.operations.filter((one) => visibility.routes.secured.has(one))) {
    const responses = isObject(operation.fields.responses) ? operation.child('responses') : undefined;
    const missing = Object.entries(REFUSALS)
      .filter(([status]) => !responses?.child(status))
      .map(([status, description]) => [status, { description }] as const);
    if (responses) for (const [status, response] of missing) edits.add(responses, status, () => response);
    else edits.add(operation, 'responses', () => Object.fromEntries(missing));
    edits.add(operation, 'security', () => [{ [addedScheme.key]: [] }]);
  }
}
