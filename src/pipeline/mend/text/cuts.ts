// Takes pieces out of a text.
import type { Range } from '../../../rules/passages.js';
import { joinBlocks } from '../../markdown.js';

/**
 * The ranges may overlap, and come in any order.
 *
 * @param keepsBlocks Put a blank line where the lines around a cut would be drawn otherwise without it.
 */
export function without(text: string, cuts: readonly Range[], keepsBlocks = false): string {
  const pieces: string[] = [];
  let from = 0;
  for (const { start, end } of cuts.toSorted((a, b) => a.start - b.start)) {
    if (start > from) pieces.push(text.slice(from, start));
    from = Math.max(from, end);
  }
  pieces.push(text.slice(from));
  return keepsBlocks ? joinBlocks(pieces) : pieces.join('');
}

/** A piece that is alone on its lines takes those along. */
export function withOwnLines(text: string, range: Range): Range {
  let { start, end } = range;
  while (isBlank(text[start - 1])) start--;
  while (isBlank(text[end])) end++;
  const lineBreak = /^(\r\n?|\n|$)/.exec(text.slice(end, end + 2));
  const startsLine = start === 0 || text[start - 1] === '\n' || text[start - 1] === '\r';
  return startsLine && lineBreak ? { start, end: end + lineBreak[0].length } : range;
}

function isBlank(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}
