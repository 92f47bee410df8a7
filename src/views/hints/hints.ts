// Advice that is short of a warning: it fails nothing.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { valueText } from '../../openapi/json.js';
import type { View } from '../../pipeline/run.js';
import { readVendorMarker, VENDOR_MARKERS, type VendorMarker } from '../../rules/conventions.js';
import { MarkerKeys } from '../../rules/marker-names.js';
import type { Rules } from '../../rules/types.js';
import { hints, type Hint } from './hint.js';
import { nameHints } from './names.js';
import { resultHints } from './results.js';
import { ruleHints } from './rules.js';

/** @param views One, or those of a `split`. */
export function hintsFor(
  index: DocumentIndex,
  rules: Rules,
  warnings: readonly Warning[],
  views: readonly View[],
): Hint[] {
  return [
    ...hints('unknown-name', nameHints(index, rules, warnings)),
    ...hints('unread-marker', unreadMarkers(rules, views)),
    ...ruleHints(index, rules, warnings, views),
    ...new Map(views.flatMap(resultHints).map((hint) => [hint.message, hint])).values(),
  ];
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
