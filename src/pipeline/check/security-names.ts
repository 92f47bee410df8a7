// Some generators write roles and policies as the names in `security`. Without `scopes` or `securityNames` those are not
// checked, so the result for such a role looks filtered, and is not.
import type { Warning } from '../../errors.js';
import { operationLabel, securityOf } from '../../openapi/operations.js';
import { scopesIn } from '../../rules/access.js';
import type { Outcome } from '../reach/outcome.js';
import { meetsSecurity } from '../select/select.js';
import { warning } from '../warning.js';

export function uncheckedSecurity({ subject, visibility }: Outcome): Warning[] {
  const { index, rulebook } = subject;
  const { rules, judge, access } = rulebook;
  const { roles, policies, scopes } = judge.reader;
  if (scopes || rules.securityNames || rules.reveal?.includes('security') || roles.size + policies.size === 0)
    return [];
  const name = index.operations.all
    .flatMap((operation) => securityOf(index.source, operation).alternatives)
    .flatMap(({ fields }) => scopesIn(fields))
    .find((one) => roles.has(one) || policies.has(one));
  if (name === undefined) return [];
  const shown = visibility.routes.shown.flatMap((decision) => decision.shown);
  const unmet = shown.find((operation) => !meetsSecurity(subject, operation, access.levels(operation), 'all'));
  if (!unmet) return [];
  const message =
    `security names the viewer's "${name}", but its names are not checked, so ${operationLabel(unmet)} is shown ` +
    "although it asks for others. Set securityNames to 'all', or to 'any' if one name of a list is enough.";
  return [warning('unchecked-security', unmet.place, message, name)];
}
