// What becomes of the hidden names that the search has found: warnings, or a list for `leftovers: 'remove'`.
import type { Warning } from '../../errors.js';
import { remember, type JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { UNKNOWN } from '../../openapi/types.js';
import { unaccepted } from '../../rules/accept.js';
import type { Leftover } from '../finish/leftovers.js';
import { originFinder } from '../finish/origin.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import { runToEnd, type Steps } from '../steps.js';
import { warning } from '../warning.js';
import { searchForLeftovers, type Found } from './leftovers.js';
import { isProse, keysOf, type Role } from './result.js';

const WHERE: Record<Exclude<Role, 'prose' | 'extension'>, string> = {
  name: 'this name',
  exampleName: 'the name of this example',
  listed: 'this enum',
  mention: 'this list',
  dataKey: 'this example, as a key',
  data: 'this example',
  extensionKey: 'this extension, as a key',
};

/** One for each name in a text, an example or an extension. */
export function* leftoverWarnings(outcome: Outcome, plan: Plan, document: JsonObject): Steps<Warning[]> {
  const originOf = originFinder(outcome.subject.index.source, plan);
  const warnings = new Map<object, Map<string, Warning>>();
  for (const found of yield* searchForLeftovers(outcome, plan, document)) {
    let top = found.at;
    while (top.type === UNKNOWN && top.up && !isProse(found.role)) top = top.up;
    const byName = remember(warnings, top, () => new Map<string, Warning>());
    remember(byName, found.name, () => warningOf(found, originOf(keysOf(found.at))));
  }
  return [...warnings.values()].flatMap((byName) => [...byName.values()]);
}

/** What `accept` calls harmless may stay. */
export function leftoversToRemove(outcome: Outcome, plan: Plan, document: JsonObject): Leftover[] {
  const { index, rulebook } = outcome.subject;
  const originOf = originFinder(index.source, plan);
  const all = new Map(
    runToEnd(searchForLeftovers(outcome, plan, document)).map((found) => [
      warningOf(found, originOf(keysOf(found.at))),
      found,
    ]),
  );
  return unaccepted([...all.keys()], rulebook.rules).flatMap((one) => {
    const found = all.get(one);
    return found
      ? { keys: keysOf(found.at), name: found.name, start: isProse(found.role) ? found.start : undefined }
      : [];
  });
}

function warningOf({ role, kind, name }: Found, place: Place): Warning {
  if (isProse(role))
    return warning(
      'prose-mention',
      place,
      `This text mentions the hidden ${kind} "${name}". Reword it, or set leftovers: 'remove'.`,
      name,
    );
  const isInExample = role === 'exampleName' || role === 'data' || role === 'dataKey';
  const advice = isInExample ? "Remove it, mark that too, or set leftovers: 'remove'." : 'Remove it, or mark that too.';
  return warning('leftover-name', place, `The hidden ${kind} "${name}" is left in ${WHERE[role]}. ${advice}`, name);
}
