// Cuts the passages that a marker hides out of the texts that stay, and takes the markers' comments out of the rest.
import type { Warning, WarningCode } from '../../../errors.js';
import type { Place } from '../../../openapi/place.js';
import type { Reason } from '../../../rules/judge.js';
import { HIDING_NOTHING } from '../../../rules/markers.js';
import { isSplitComment, passagesIn, type Range } from '../../../rules/passages.js';
import type { Outcome } from '../../reach/outcome.js';
import type { Subject } from '../../subject.js';
import { warning } from '../../warning.js';
import type { Edits } from '../edits.js';
import { without, withOwnLines } from './cuts.js';
import { replaceText } from './texts.js';

export function cutPassages({ subject, reached, verdicts }: Outcome, edits: Edits): void {
  const texts = new Set<Place>();
  reached.visits.forEach(({ outline, opened }) => {
    for (const { key, site } of outline.texts) {
      const text = site.place.child(key);
      if (text && (opened?.stays(text) ?? true) && !verdicts.hidden(text)) texts.add(text);
    }
  });
  for (const place of texts) {
    const { text, reasons, warnings } = withoutPassages(subject, withWholeComments(subject, place), place);
    for (const reason of reasons) edits.note({ place, reason, kind: 'passage' });
    edits.warnings.push(...warnings);
    if (reasons.length > 0 || !subject.rulebook.rules.keepMarkers)
      replaceText(subject.index.source, place, text, edits);
  }
}

/** Closes a protobuf comment at the end of a summary, and opens it again in the description where it goes on. */
function withWholeComments({ rulebook }: Subject, { key, value, parent }: Place): string {
  const text = String(value);
  const { summary, title, description } = parent?.fields ?? {};
  const head = summary ?? title;
  if (!rulebook.judge.keys.readsProtobufComments || !isSplitComment(head, description)) return text;
  if (key === 'description') return `(--\n${text}`;
  return text === head ? `${text}--)` : text;
}

export interface CutText {
  readonly text: string;
  /** One for each passage that is gone. */
  readonly reasons: readonly Reason[];
  readonly warnings: readonly Warning[];
}

/** @param place Where the text stands. */
export function withoutPassages({ rulebook: { judge, rules } }: Subject, text: string, place: Place): CutText {
  const reasons: Reason[] = [];
  const warnings: Warning[] = [];
  const { passages, strays, nearMisses } = passagesIn(text, judge.keys);
  const warn = (code: WarningCode, key: string, message: string): void =>
    void warnings.push(warning(code, place, message, key));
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
    reasons.push(reason);
  }
  if (!rules.keepMarkers) for (const comment of comments) cuts.push(withOwnLines(text, comment));
  return { text: without(text, cuts, place.key !== 'source'), reasons, warnings };
}
