// OAuth scopes that only hidden operations ask for.
import { asList, valueText } from '../../openapi/json.js';
import type { Asker } from '../../openapi/operation-index.js';
import type { Place } from '../../openapi/place.js';
import { because, UNREACHABLE } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';

const keyOf = (scheme: Place | undefined, scope: unknown): string => `${String(scheme?.key)} ${valueText(scope)}`;

export function trimScopes(subject: Subject, { reached, visibility }: Outcome, edits: Edits): void {
  const { index, rulebook } = subject;
  const schemes = [...reached.sections].flatMap(([{ type }, kept]) =>
    type.entries?.name === 'securityScheme' ? kept : [],
  );
  const scopesOf = (scheme: Place): Place[] =>
    [scheme, ...scheme.entries('flows')].flatMap((flow) => flow.child('scopes')?.children() ?? []);
  const trimmed = schemes.filter((scheme) => scopesOf(scheme).length > 0 && !rulebook.keep.whole(scheme));
  if (trimmed.length === 0) return;

  const asked = new Set(
    reached.edges.flatMap(({ kind, site, key, target }) =>
      kind === 'scheme' && target
        ? asList(site.place.fields[key]).map((scope) => keyOf(index.source.deref(target), scope))
        : [],
    ),
  );
  for (const scheme of trimmed) {
    for (const place of scopesOf(scheme)) {
      // One that the input never asks for was not hidden by anyone.
      const askers = asked.has(keyOf(scheme, place.key)) ? [] : index.operations.askersOf(scheme, String(place.key));
      const unlocks = ({ operation }: Asker): boolean => !!operation && visibility.selection.isUnlockable(operation);
      const [first] = askers;
      if (!first || (rulebook.keep.signIn && askers.some(unlocks))) continue;
      const { requirement, operation } = first;
      const cause = operation && visibility.hidden(operation.place) ? operation.place : requirement;
      edits.remove({ place, reason: because(visibility.hidden(cause) ?? UNREACHABLE, cause), kind: 'scope' });
    }
  }
}
