// Takes out the hidden parts and values, the markers, and what `strip` names.
import { isObject, remember } from '../../openapi/json.js';
import { restOfItems } from '../../openapi/json-schema/applicators.js';
import { DEPENDENTS, keywordIn } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { schemaOf } from '../../openapi/schemas.js';
import { because, UNREACHABLE, type Reason } from '../../rules/judge.js';
import { isValueLoss } from '../hide/implied-values.js';
import type { Verdicts } from '../hide/verdicts.js';
import type { Visibility } from '../hide/visibility.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';

const STRIPPED: Reason = { rule: 'strip' };

export function removeHidden({ visibility, reached, implied }: Outcome, edits: Edits): void {
  for (const loss of implied.values()) {
    if (loss.filler !== undefined) blank(edits, loss, loss.filler);
    // Values leave their enums in `enums.ts`.
    else if (!isValueLoss(loss)) edits.remove(loss);
  }
  const lengths = new Map<Place, number>();
  const holdsPosition = (place: Place): boolean =>
    place.parent?.type.name === 'tuple' &&
    place.position < remember(lengths, place.parent, (tuple) => lengthToKeep(tuple, visibility));
  for (const [place, reason] of reached.hidden) {
    if (place.type.name === 'pathItem') edits.losses.push(...operationsLost(visibility, { place, reason }));
    if (place.parent && overridesRoot(place.parent)) keepEmpty(place.parent, edits);
    if (holdsPosition(place)) blank(edits, { place, reason }, {});
    else if (!implied.has(place)) edits.remove({ place, reason });
  }
  for (const { kind, site, target } of reached.edges)
    if (kind === 'pointer' && target && !reached.units.has(target))
      edits.remove({ place: site.place, reason: because(UNREACHABLE, target), collapses: true });
}

/** In Swagger 2.0, an operation without `produces` or `consumes` has those of the root, and `[]` cancels them. */
function overridesRoot({ key, parent, value }: Place): boolean {
  if (parent?.type.name !== 'operation' || (key !== 'produces' && key !== 'consumes')) return false;
  return Array.isArray(value) && parent.closest(({ depth }) => depth === 0)?.fields[key] !== undefined;
}

function keepEmpty(list: Place, edits: Edits): void {
  edits.replace(list, (builder) => builder.copy(list));
}

/**
 * In a tuple, position is meaning. A hidden member leaves `{}` in its place if anything still describes the items
 * behind it, or if the array must be that long.
 */
function lengthToKeep(tuple: Place, verdicts: Verdicts): number {
  const owner = schemaOf(tuple);
  const rest = restOfItems(owner) ?? owner.child('itemEncoding');
  if (rest && isObject(rest.value) && !verdicts.hidden(rest)) return tuple.size;
  const lastShown = tuple.children().findLastIndex((member) => !verdicts.hidden(member));
  return Math.max(lastShown + 1, Number(keywordIn(owner.fields, 'minItems')) || 0);
}

/** The operations of a hidden path item, each of which has its own reason. */
export function operationsLost({ routes }: Visibility, item: Loss): Loss[] {
  const decision = routes.decisionAt(item.place);
  return (
    decision?.route.operations.map(({ place }, i) => ({ place, reason: decision.reasons[i] ?? item.reason })) ?? []
  );
}

/** Takes the names of hidden properties out of `required` and its like. */
export function removePropertyNames({ groups, implied }: Outcome, edits: Edits): void {
  for (const loss of groups.names.values()) {
    const list = loss.place.parent;
    if (!list?.parent || implied.has(list)) continue;
    edits.remove(loss);
    if (DEPENDENTS.includes(loss.kind ?? '')) edits.collapseWhenEmpty(list.parent);
  }
}

export function removeValues({ discarded, values }: Outcome, edits: Edits): void {
  for (const loss of [...discarded.values(), ...values.linkArguments]) edits.remove(loss);
  for (const loss of values.blanked) blank(edits, loss, null);
}

function blank(edits: Edits, loss: Loss, filler: unknown): void {
  edits.replaceWith(loss.place, filler);
  edits.note(loss);
}

export function removeExtensions({ rulebook }: Subject, { reached }: Outcome, edits: Edits): void {
  for (const { holder, key } of reached.extensions) {
    const place = holder.child(key);
    if (!place) continue;
    const { keys } = rulebook.judge;
    if (rulebook.strips(key)) edits.remove({ place, reason: STRIPPED, kind: 'extension' });
    else if (rulebook.rules.keepMarkers || keys.isTagLabel(holder.type, key, place.value)) continue;
    else if (rulebook.consumes(key)) edits.strip(place);
    else for (const field of keys.nested.get(key) ?? []) stripField(place, field, edits);
  }
}

/** Takes a marker out of a vendor's extension, and with it each object that has nothing else left. */
function stripField(extension: Place, keys: readonly string[], edits: Edits): void {
  for (let part = extension.at(keys); part?.isWithin(extension); part = part.parent) {
    edits.strip(part);
    if (!part.parent?.children().every((sibling) => edits.isRemoved(sibling))) return;
  }
}
