// The texts that lose a piece.
import type { Place } from '../../../openapi/place.js';
import type { Source } from '../../../openapi/source.js';
import type { Edits } from '../edits.js';

/** A text as the edits so far have left it. */
export function textAt(place: Place, edits: Edits): string {
  return String(edits.at(place)?.constant ?? place.value);
}

/** A description, a summary or a title that is left empty goes, unless it is required. Any other text stays as `''`. */
export function replaceText(source: Source, place: Place, rest: string, edits: Edits): void {
  if (rest === textAt(place, edits)) return;
  if (rest.trim() !== '') return edits.replaceWith(place, rest);
  edits.replaceWith(place, '');
  const { key, parent: owner } = place;
  const isOfResponse = owner?.type.name === 'response' && owner.fields.$ref === undefined && source.dialect < '3.2';
  const isRequired =
    key === 'description' ? isOfResponse : key === 'title' ? owner?.type.name === 'info' : key !== 'summary';
  if (!isRequired && owner?.type.extensible) edits.removeUnlisted(place);
}
