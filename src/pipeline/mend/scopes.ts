// OAuth scopes that only hidden operations ask for.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { append, asList, valueText } from '../../openapi/json.js';
import type { Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { because, UNREACHABLE } from '../../rules/judge.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../terms.js';
import type { Edits } from './edits.js';

/** By scheme and scope, the requirements that ask for it, each with its operation unless it is the document's. */
type Askers = Map<string, { requirement: Place; operation?: Operation }[]>;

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
  const askers = index.original.once(findAskers);
  for (const scheme of trimmed) {
    for (const place of scopesOf(scheme)) {
      const key = keyOf(scheme, place.key);
      // One that the input never asks for was not hidden by anyone.
      const hidden = asked.has(key) ? undefined : askers.get(key);
      const unlocks = ({ operation }: { operation?: Operation }): boolean =>
        !!operation && visibility.selection.isUnlockable(operation);
      if (!hidden || (rulebook.keep.signIn && hidden.some(unlocks))) continue;
      const { requirement, operation } = hidden[0]!;
      const cause = operation && visibility.hidden(operation.place) ? operation.place : requirement;
      edits.remove({ place, reason: because(visibility.hidden(cause) ?? UNREACHABLE, cause), kind: 'scope' });
    }
  }
}

function findAskers({ source, operations }: DocumentIndex): Askers {
  const askers: Askers = new Map();
  for (const operation of [undefined, ...operations.all]) {
    for (const requirement of (operation?.place ?? source.root).entries('security')) {
      for (const [name, scopes] of Object.entries(requirement.fields)) {
        const scheme = source.resolveName(name, 'securityScheme', requirement);
        for (const scope of scheme ? asList(scopes) : [])
          append(askers, keyOf(source.deref(scheme!), scope), { requirement, operation });
      }
    }
  }
  return askers;
}
