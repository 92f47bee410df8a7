// Cuts the passages that a marker hides out of the texts that stay, and takes the markers' comments out of the rest.
import type { WarningCode } from '../../../errors.js';
import type { Place } from '../../../openapi/place.js';
import { HIDING_NOTHING, passagesIn, type Range } from '../../../rules/passages.js';
import type { Outcome } from '../../reach/outcome.js';
import type { Subject } from '../../subject.js';
import { warning } from '../../warning.js';
import type { Edits } from '../edits.js';
import { withOwnLines } from './cuts.js';
import { cutText } from './texts.js';

export function cutPassages({ subject, reached, verdicts }: Outcome, edits: Edits): void {
  const texts = new Set<Place>();
  reached.visits.forEach(({ outline, opened }) => {
    for (const { key, site } of outline.texts) {
      const text = site.place.child(key);
      if (text && (opened?.stays(text) ?? true) && !verdicts.hidden(text)) texts.add(text);
    }
  });
  for (const place of texts) cutText(subject.index.source, place, cutsIn(subject, place, edits), edits);
}

function cutsIn({ rulebook: { judge, rules } }: Subject, place: Place, edits: Edits): Range[] {
  const text = String(place.value);
  const { passages, strays, nearMisses } = passagesIn(text, judge.keys);
  const warn = (code: WarningCode, key: string, message: string): void =>
    void edits.warnings.push(warning(code, place, message, key));
  for (const { key, meant } of nearMisses)
    warn('misspelled-marker', key, `${key} in this text is no marker, and hides nothing. Did you mean ${meant}?`);
  for (const { key } of strays)
    warn('invalid-marker', key, `This text closes a passage of ${key} that it never opens. Nothing is hidden.`);

  const cuts: Range[] = [];
  const comments: Range[] = [...strays];
  for (const { marker, opening, closing } of passages) {
    comments.push(opening, ...(closing ? [closing] : []));
    if (!marker) continue;
    const key = marker.reason;
    if (HIDING_NOTHING.includes(marker.kind)) {
      warn('misplaced-marker', key, `${key} has no effect in a text: it neither shows nor hides a passage.`);
      continue;
    }
    if (!closing) warn('invalid-marker', key, `A passage of ${key} is never closed. The rest of this text is hidden.`);
    const reason = closing ? judge.check([marker], place) : { rule: key, entry: marker.entry };
    if (!reason) continue;
    const end = closing ? withOwnLines(text, closing).end : text.length;
    cuts.push({ start: withOwnLines(text, opening).start, end });
    edits.note({ place, reason, kind: 'passage' });
  }
  return rules.keepMarkers ? cuts : cuts.concat(comments.map((comment) => withOwnLines(text, comment)));
}
