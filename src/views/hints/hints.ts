// Advice that is short of a warning: it fails nothing.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { valueText } from '../../openapi/json.js';
import type { View } from '../../pipeline/run.js';
import { readVendorMarker, VENDOR_MARKERS, type VendorMarker } from '../../rules/conventions.js';
import { MarkerKeys } from '../../rules/marker-names.js';
import { flagsOn, hasName, readerOf, type NamedFact } from '../../rules/reader.js';
import { suggest } from '../../rules/suggest.js';
import type { Rules } from '../../rules/types.js';
import { vocabularyOf } from '../../rules/vocabulary.js';
import { nameOf } from '../part-names.js';
import { hints, type Hint } from './hint.js';
import { ruleHints } from './rules.js';

const NOUNS: Record<NamedFact, string> = { roles: 'role', policies: 'policy', audiences: 'audience', features: 'flag' };

/** @param views One, or those of a `split`. */
export function hintsFor(
  index: DocumentIndex,
  rules: Rules,
  warnings: readonly Warning[],
  views: readonly View[],
): Hint[] {
  return [
    ...hints('unknown-name', unknownNames(index, rules, warnings)),
    ...hints('unread-marker', unreadMarkers(rules, views)),
    ...ruleHints(index, rules, warnings),
    ...hints('lost-body', rules.conventions?.length ? views.flatMap(lostBodies) : []),
  ];
}

function unknownNames(index: DocumentIndex, rules: Rules, warnings: readonly Warning[]): string[] {
  const { viewer, audiences = [], features } = rules;
  const given = {
    roles: viewer?.roles ?? [],
    policies: viewer?.policies ?? [],
    audiences,
    features: [...flagsOn(features)],
  };
  if (Object.values(given).every(({ length }) => length === 0)) return [];
  const vocabulary = vocabularyOf(index, [rules]);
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
function unreadMarkers(rules: Rules, views: readonly View[]): string[] {
  const keys = new MarkerKeys(rules.markers, rules.conventions);
  const unread = VENDOR_MARKERS.filter(({ key }) => !keys.kinds.has(key) && !keys.nested.has(key));
  const found = new Set<VendorMarker>();
  for (const { key, site } of views.flatMap((view) => view.extensions())) {
    const row = unread.find((one) => one.key === key);
    const marker = row && readVendorMarker(row, site.fields[key]);
    if (!row || !marker || valueText(marker.value) === 'false' || site.place.type.opaque) continue;
    if (views.some((view) => view.shows(site.place.child(key) ?? site.place))) found.add(row);
  }
  if (found.size === 0) return [];
  const names = [...found].map(({ key, fields = [] }) => [key, ...(fields[0] ?? [])].join('.'));
  const flags = new Set([...found].map(({ convention }) => `--convention ${convention}`));
  return [
    `Parts with ${names.join(', ')} were kept. To read that as a marker, add ${[...flags].join(' ')} (the rule "conventions").`,
  ];
}

/** Other tools use their markers on a schema to keep it out of a list of models, and still show it in a response. */
function lostBodies(view: View): string[] {
  const { source } = view.subject.index;
  return view.losses().flatMap(({ place, reason: { rule, entry, cause } }) => {
    const response = place.type.name === 'mediaType' ? place.parent?.parent : place.parent;
    const isBody = response?.type.name === 'response' && (place.type.name === 'mediaType' || place.key === 'schema');
    if (!isBody || !cause || !entry?.startsWith('convention')) return [];
    return `${nameOf(source, response)} has lost its body, since ${rule} hides its schema. To keep the body, take that marker off.`;
  });
}
