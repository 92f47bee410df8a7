// The readers of a matrix, each with their view.
import { valueText } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import type { Source } from '../../../openapi/source.js';
import type { View } from '../../../pipeline/run.js';
import { heed, makeAll, makeDocument, notesOn, type Made } from '../../../project/documents.js';
import type { Job } from '../../../project/job.js';
import type { Setup } from '../../../project/setup.js';
import type { Reason } from '../../../rules/judge.js';
import { MARKERS } from '../../../rules/markers.js';
import type { Rules } from '../../../rules/types.js';
import { markersIn } from '../../../rules/vocabulary.js';
import { nameOf } from '../../../views/part-names.js';

export interface Column {
  readonly name: string;
  /** Its input. Overlays can give a document one of its own. */
  readonly source: Source;
  readonly view: View;
}

/** The config's documents, or else the anonymous reader and each role and audience that a marker names. */
export function columnsOf(setup: Setup): Column[] {
  const { shared, config } = setup;
  const toColumn = ({ name, view }: Made): Column => ({ name, view, source: view.subject.index.source });
  if (config.documents ?? config.split) return Object.values(makeAll(setup, false)).flat().map(toColumn);
  return readersOf(shared).map(([name, reader]) => {
    const made = makeDocument({ ...shared, rules: { ...shared.rules, ...reader } }, name);
    if (shared.rules.strict) heed(made.job, notesOn(made));
    return toColumn(made);
  });
}

function readersOf({ input, rules }: Job): [string, Rules][] {
  const markers = markersIn(input.index, rules);
  const named = (kind: 'roles' | 'audience', identity: (name: string) => string): string[] => {
    const names = markers.flatMap((marker) => (marker.kind === kind ? MARKERS[kind].reads!.names(marker.value) : []));
    return [...new Map(names.reverse().map((name) => [identity(name), name])).values()].sort();
  };
  const { viewer } = rules;
  return [
    ['anonymous', { viewer: { allow: viewer?.allow } }],
    ...named('roles', String).map((role): [string, Rules] => [
      `role ${role}`,
      { viewer: { ...viewer, authenticated: true, roles: [role] } },
    ]),
    ...named('audience', (name) => name.toLowerCase()).map((name): [string, Rules] => [
      `audience ${name}`,
      { audiences: [name] },
    ]),
  ];
}

const WORDS = new Map([
  ['include', 'not included'],
  ['exclude', 'excluded'],
  ['optIn', 'not x-public'],
  ['security', 'needs a credential'],
  ['split', 'in another document'],
  ['unreachable', 'unused'],
]);

/** Words why a column lacks a part of its input: `x-roles: admin, on Orders`. */
export function explainer({ source, view }: Column): (place: Place) => string {
  let losses: Map<Place, Reason> | undefined;
  const reasonAt = (place: Place): Reason | undefined => {
    losses ??= new Map(view.losses().map((loss) => [loss.place, loss.reason]));
    return losses.get(place) ?? view.reasonFor(place);
  };
  return (part) => {
    const place = part.closest((above) => !!reasonAt(above));
    if (!place) return WORDS.get('unreachable')!;
    const { rule, entry, cause } = reasonAt(place)!;
    const value = rule.startsWith('x-') ? (cause ?? place).fields[rule] : undefined;
    const said =
      value === undefined || value === true
        ? ''
        : `: ${Array.isArray(value) ? value.map(valueText).join(', ') : valueText(value)}`;
    const words = rule === 'mark' && entry ? entry : (WORDS.get(rule) ?? rule) + said;
    const origin = cause && !WORDS.has(rule) && nameOf(source, cause);
    return origin ? `${words}, on ${origin}` : words;
  };
}
