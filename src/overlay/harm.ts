// What overlays have done that their authors hardly meant.
import type { Warning } from '../errors.js';
import { asList, valueText } from '../openapi/json.js';
import { eachPlace, type Place } from '../openapi/place.js';
import { tagName } from '../openapi/tag-index.js';
import type { MarkerKeys } from '../rules/marker-names.js';
import { HIDING_NOTHING } from '../rules/markers.js';
import type { Draft } from './draft.js';
import { rootOf, shapeFaultsIn } from './shapes.js';

/** @param before The document as it was. Ask before the removed parts are put back. */
export function harmDone(before: unknown, draft: Draft, keys: MarkerKeys): Warning[] {
  const [original, root] = [rootOf(before), rootOf(draft.document)];
  return original && root ? [...misshapen(draft, root), ...uncovered(original, root, keys)] : [];
}

function misshapen(draft: Draft, root: Place): Warning[] {
  return shapeFaultsIn(root).flatMap(({ place, list, problem }): Warning | [] => {
    const action = (draft.writingOf(place.keys) ?? draft.lastAdditionTo(list?.value))?.action;
    if (!action) return [];
    const message = `overlay ${action.label} leaves ${place.pointer} invalid: ${problem}.`;
    return { code: 'invalid-update', pointer: '', message, name: action.query };
  });
}

/** The operations that a tag restricted, and that no tag restricts in that way now: it was renamed on one side only. */
function uncovered(original: Place, root: Place, keys: MarkerKeys): Warning[] {
  const [was, is] = [restrictionsByTag(original, keys), restrictionsByTag(root, keys)];
  const warnings: Warning[] = [];
  const tagsOf = (operation: Place | undefined): string[] => asList(operation?.fields.tags).map(valueText);
  const check = (operation: Place): void => {
    if (operation.type.name !== 'operation') return;
    const now = tagsOf(operation);
    const kept = new Set([...now.flatMap((tag) => is.get(tag) ?? []), ...restrictionsOf(operation, keys)]);
    for (const tag of tagsOf(original.at(operation.keys))) {
      // Where the tag is as it was but for its marker, that was meant. Where it is removed, the follow-up hides.
      const isSettled = now.includes(tag) && (is.has(tag) || is.size < was.size);
      const [lost] = isSettled ? [] : (was.get(tag) ?? []).filter((restriction) => !kept.has(restriction));
      if (lost === undefined) continue;
      const message = `An overlay has separated this operation from the tag "${tag}", so ${lost} no longer hides it. Rename the tag in "tags" and on its operations alike.`;
      warnings.push({ code: 'meaning-changed', pointer: operation.pointer, message, name: tag });
    }
  };
  if ([...was.values()].some(({ length }) => length > 0)) eachPlace(root, check, ({ type }) => type.name !== 'schema');
  return warnings;
}

function restrictionsByTag(root: Place, keys: MarkerKeys): Map<string, string[]> {
  return new Map(root.entries('tags').map((tag) => [tagName(tag), restrictionsOf(tag, keys)]));
}

function restrictionsOf({ fields }: Place, keys: MarkerKeys): string[] {
  const markers = keys
    .read(fields)
    .filter(({ kind, value }) => !HIDING_NOTHING.includes(kind) && valueText(value) !== 'false');
  return markers.map(({ reason, value }) => `${reason}: ${valueText(value)}`);
}
