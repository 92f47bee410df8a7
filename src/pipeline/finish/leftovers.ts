// The rule `leftovers: 'remove'`. An example or a code sample that holds a hidden name goes whole, and a text loses the
// sentence. A name anywhere else is part of the structure, and stays for `check` to warn of.
import { DocumentIndex } from '../../openapi/document-index.js';
import { append, type JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import type { Key } from '../../openapi/pointer.js';
import { SCOPES, TEXT_FIELDS, UNKNOWN } from '../../openapi/types.js';
import type { Reason } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import { without } from '../mend/text/cuts.js';
import { Rewrite } from '../rewrite.js';
import { exampleAround, removeExamples, removeText } from './remove.js';
import { piecesOf } from './sentences.js';
import type { Finished, Finishing } from './step.js';

/** A hidden name in a filtered document. */
export interface Leftover {
  readonly keys: readonly Key[];
  readonly name: string;
  /** Where it starts, if it stands in a string that is written for people. */
  readonly start: number | undefined;
}

export function withoutLeftovers(finishing: Finishing, document: JsonObject, leftovers: readonly Leftover[]): Finished {
  const index = new DocumentIndex(document);
  const examples = new Map<Place, Reason>();
  const texts = new Map<Place, Leftover[]>();
  for (const leftover of leftovers) {
    const place = index.source.root.at(leftover.keys);
    const example = place && exampleAround(place);
    if (example) examples.set(example, examples.get(example) ?? reasonFor(leftover));
    else if (place && leftover.start !== undefined && isText(place)) append(texts, place, leftover);
  }

  const rewrite = new Rewrite();
  const losses: Loss[] = [];
  for (const [{ value, parent, key, keys }, found] of texts) {
    const pieces = piecesOf(String(value));
    const cuts = new Map(
      found.map((one) => [
        pieces.findLast(({ start, end }) => start <= (one.start ?? 0) && (one.start ?? 0) < end),
        one,
      ]),
    );
    const ranges = [...cuts.keys()].map((piece) => piece ?? { start: 0, end: Infinity });
    const text = without(String(value), ranges, true).replace(/^\s*\n|(?<=\n\n)\n+|(?<=\n)\n+$| +$/g, '');
    if (text.trim() === '' && parent) removeText(index, parent, String(key), rewrite);
    else rewrite.set(keys, text);
    for (const one of cuts.values())
      losses.push({ place: finishing.originOf(keys), reason: reasonFor(one), kind: 'sentence' });
  }
  for (const example of removeExamples(finishing, index, [...examples.keys()], rewrite)) {
    const kind = example.type.name === 'codeSample' ? 'codeSample' : 'example';
    losses.push({
      place: finishing.originOf(example.keys),
      reason: examples.get(example) ?? { rule: 'leftovers' },
      kind,
    });
  }
  return { document: rewrite.applyTo(document) as JsonObject, losses };
}

function reasonFor({ name }: Leftover): Reason {
  return { rule: 'leftovers', entry: `it holds "${name}"` };
}

/** A single word in an extension is a setting rather than a text. */
function isText({ key, value, parent, type }: Place): boolean {
  return (
    TEXT_FIELDS.has(String(key)) ||
    parent?.type === SCOPES ||
    (type === UNKNOWN && /\s/.test(String(value)) && key !== 'pattern')
  );
}
