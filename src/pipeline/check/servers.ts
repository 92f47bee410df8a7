// A description without `servers` is served from `/`, so hiding the root's last server sends clients somewhere else.
import type { Warning } from '../../errors.js';
import { asList, type JsonObject } from '../../openapi/json.js';
import type { Operation } from '../../openapi/operations.js';
import type { Outcome } from '../reach/outcome.js';
import { warning } from '../warning.js';

export function lostServers({ subject, verdicts, visibility }: Outcome, document: JsonObject): Warning[] {
  // A named document may have servers of its own.
  if (asList(document.servers).length > 0) return [];
  const servers = subject.index.source.root.entries('servers');
  const [first] = servers;
  if (!first || !servers.every((server) => verdicts.hidden(server))) return [];
  const paths = visibility.routes.shown.filter(({ route }) => route.kind === 'path');
  if (paths.every(({ shown }) => shown.every(hasOwnServers))) return [];
  const message =
    'Every server of the description is hidden, so clients will call "/" instead. Add one for this reader.';
  return [warning('meaning-changed', first, message)];
}

function hasOwnServers({ place, route }: Operation): boolean {
  return [place, ...route.layers].some(({ fields }) => asList(fields.servers).length > 0);
}
