// Advice that is short of a warning: the command line prints it, and nothing fails.
import type { Warning } from '../../errors.js';
import type { Input } from '../../files/read.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { valueText } from '../../openapi/json.js';
import { eachPlace } from '../../openapi/place.js';
import { Source } from '../../openapi/source.js';
import { readVendorMarker, VENDOR_MARKERS, type VendorMarker } from '../../rules/conventions.js';
import { MarkerKeys } from '../../rules/marker-names.js';
import { flagsOn, hasName, readerOf, type NamedFact } from '../../rules/reader.js';
import { suggest } from '../../rules/suggest.js';
import type { View } from '../../pipeline/run.js';
import type { Rules } from '../../rules/types.js';
import { vocabularyOf } from '../../rules/vocabulary.js';
import { nameOf } from './part-names.js';
import { ruleHints } from './rule-hints.js';

/** What hints read of a job. */
interface Job {
  readonly input: Input & { readonly index: DocumentIndex };
  readonly rules: Rules;
}

const ANY_VENDOR_KEY = new RegExp(`x-(${VENDOR_MARKERS.map(({ key }) => key.slice(2)).join('|')})`);

const NOUNS: Record<NamedFact, string> = { roles: 'role', policies: 'policy', audiences: 'audience', features: 'flag' };

export function hintsFor(job: Job, warnings: readonly Warning[], views: readonly View[]): string[] {
  const withComma = warnings.some(({ code, message }) => code === 'unmatched-selector' && /^\w+ "[^"]*,/.test(message));
  return [
    ...unknownNames(job, warnings),
    ...unreadMarkers(
      job,
      views.map(({ document }) => document),
    ),
    ...ruleHints(job.input.index, job.rules, warnings),
    ...(job.rules.conventions?.length
      ? new Set(views.flatMap((view) => lostBodies(job.input.index.source, view)))
      : []),
    ...(withComma ? ['A comma is part of a mask. Repeat the flag for each: --include A --include B'] : []),
  ];
}

function unknownNames({ input, rules }: Job, warnings: readonly Warning[]): string[] {
  const { viewer, audiences = [], features } = rules;
  const given = {
    roles: viewer?.roles ?? [],
    policies: viewer?.policies ?? [],
    audiences,
    features: [...flagsOn(features)],
  };
  if (Object.values(given).every(({ length }) => length === 0)) return [];
  const vocabulary = vocabularyOf(input.index, [rules]);
  const isWarned = (name: string): boolean =>
    warnings.some(({ code, message }) => code === 'misspelled-name' && message.includes(`has "${name}"`));
  return (Object.keys(NOUNS) as NamedFact[]).flatMap((fact) => {
    const known = [...(vocabulary.get(fact) ?? []), ...((fact === 'roles' && vocabulary.get('scopes')) || [])];
    const named = readerOf({ audiences: known, features: known, viewer: { roles: known, policies: known } });
    const unknown = given[fact].filter((name) => !hasName(named, fact, name) && !isWarned(name));
    return unknown.map((name) =>
      `No marker names the ${NOUNS[fact]} "${name}". ${known.length > 0 ? suggest(name, known) : ''}`.trim(),
    );
  });
}

/** One hint for the vendors' markers that are still on kept parts. */
function unreadMarkers({ input, rules }: Job, outputs: readonly object[]): string[] {
  const keys = new MarkerKeys(rules.markers, rules.conventions);
  if (input.parts.length === 0 && !ANY_VENDOR_KEY.test(input.text)) return [];
  const unread = VENDOR_MARKERS.filter(({ key }) => !keys.kinds.has(key) && !keys.nested.has(key));
  const found = new Set<VendorMarker>();
  for (const output of unread.length > 0 ? outputs : []) {
    eachPlace(new Source(output).root, ({ type, fields }) => {
      for (const row of type.extensible ? unread : []) {
        const marker = readVendorMarker(row, fields[row.key]);
        if (marker && valueText(marker.value) !== 'false') found.add(row);
      }
    });
  }
  if (found.size === 0) return [];
  const names = [...found].map(({ key, fields = [] }) => [key, ...(fields[0] ?? [])].join('.'));
  const flags = new Set([...found].map(({ convention }) => `--convention ${convention}`));
  return [
    `Parts with ${names.join(', ')} were kept. To read that as a marker, add ${[...flags].join(' ')} (the rule "conventions").`,
  ];
}

/** Other tools use their markers on a schema to keep it out of a list of models, and still show it in a response. */
function lostBodies(source: Source, view: View): string[] {
  return view.losses().flatMap(({ place, reason: { rule, entry, cause } }) => {
    const response = place.type.name === 'mediaType' ? place.parent?.parent : place.parent;
    const isBody = response?.type.name === 'response' && (place.type.name === 'mediaType' || place.key === 'schema');
    if (!isBody || !cause || !entry?.startsWith('convention')) return [];
    return `${nameOf(source, response)} has lost its body, since ${rule} hides its schema. To keep the body, take that marker off.`;
  });
}
