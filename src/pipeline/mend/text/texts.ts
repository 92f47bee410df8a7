// The descriptions and summaries that lose a piece.
import type { Place } from '../../../openapi/place.js';
import type { Source } from '../../../openapi/source.js';
import type { Range } from '../../../rules/passages.js';
import type { Edits } from '../edits.js';
import { without } from './cuts.js';

/** A text as the edits so far have left it. */
export function textAt(place: Place, edits: Edits): string {
  return String(edits.at(place)?.constant ?? place.value);
}

/** A text that is left empty goes, unless it is required. */
export function cutText(source: Source, place: Place, cuts: readonly Range[], edits: Edits): void {
  if (cuts.length === 0) return;
  const rest = without(textAt(place, edits), cuts);
  if (rest.trim() !== '') return edits.replaceWith(place, rest);
  edits.replaceWith(place, '');
  const owner = place.parent;
  const isOfResponse =
    place.key === 'description' && owner?.type.name === 'response' && owner.fields.$ref === undefined;
  if (!isOfResponse || source.dialect >= '3.2') edits.removeUnlisted(place);
}
