// The smallest piece of a Markdown text that can be left out for a word in it.
import type { Range } from '../../rules/passages.js';
import { withOwnLines } from '../mend/text/cuts.js';

const FENCED = /^[ \t]*(`{3,}|~{3,}).*\n[^]*?(?:^[ \t]*\1.*$|$(?![^]))/gm;
const ELEMENT = /<(li|tr|pre)\b[^>]*>(?:(?!<\1\b)[^])*?<\/\1>/gi;
const ITEM = /^([ \t]*)(?:[-*+]|\d+[.)])\s/;
const TABLE_RULE = /^[ \t]*\|?[ \t]*:?-+:?[ \t]*(\|[ \t:-]*)+\r?$/;
/** A heading, or the definition of a link. */
const ON_ITS_OWN = /^[ \t]*(#{1,6}\s|\[[^\]]+\]:\s)/;
/** A full stop in code or in a link ends no sentence. */
const UNBROKEN = /`[^`\n]*`|\[[^[\]]*\]\([^()]*\)/g;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|etc|vs|cf))[.!?]["')*_]*(?:\s+|(?=<))|[。！？]|<\/?(?:p|br|div)\b[^>]*>/gi;

interface Line extends Range {
  readonly text: string;
}

/** Divides a text into code blocks, list items, table rows and sentences. Where one lies in another, the inner comes later. */
export function piecesOf(text: string): Range[] {
  const blocks = [...text.matchAll(FENCED), ...text.matchAll(ELEMENT)].map(({ index, 0: { length } }) =>
    withOwnLines(text, { start: index, end: index + length }),
  );
  const lines = [...text.matchAll(/.*(?:\r?\n|\r|$)/g)].map(({ index, 0: line }) => ({
    start: index,
    end: index + line.length,
    text: line.trimEnd(),
  }));
  const pieces: Range[] = [];
  for (let first = 0; first < lines.length;) {
    const block = blockAt(lines, first);
    const range = { start: block[0]?.start ?? 0, end: block.at(-1)?.end ?? 0 };
    const isTable = TABLE_RULE.test(block[1]?.text ?? '');
    const isWhole = isTable || ITEM.test(block[0]?.text ?? '') || ON_ITS_OWN.test(block[0]?.text ?? '');
    // A table cannot do without its head, and an item takes those under it along.
    for (const piece of isWhole ? [range, ...(isTable ? block.slice(2) : [])] : sentencesIn(text, range))
      pieces.push(piece);
    const nested = ITEM.test(block[0]?.text ?? '') ? block.findIndex((line, i) => i > 0 && ITEM.test(line.text)) : -1;
    first += nested > 0 ? nested : block.length;
  }
  return [...pieces, ...blocks];
}

function blockAt(lines: readonly Line[], first: number): Line[] {
  const head = lines[first]?.text ?? '';
  const indent = ITEM.exec(head)?.[1]?.length;
  const goesOn = (index: number): boolean => {
    const text = lines[index]?.text ?? '';
    if (text === '' || ON_ITS_OWN.test(text) || /^\s*(```|~~~)/.test(text)) return false;
    if (TABLE_RULE.test(lines[index + 1]?.text ?? '')) return false;
    const own = ITEM.exec(text)?.[1]?.length;
    return own === undefined || (indent !== undefined && own > indent);
  };
  let end = first + 1;
  if (head !== '' && !ON_ITS_OWN.test(head) && !/^\s*(```|~~~)/.test(head)) while (goesOn(end)) end++;
  return lines.slice(first, end);
}

function sentencesIn(text: string, { start, end }: Range): Range[] {
  const paragraph = text
    .slice(start, end)
    .trimEnd()
    .replace(UNBROKEN, ({ length }) => 'x'.repeat(length));
  const sentences: Range[] = [];
  let from = 0;
  for (const { index, 0: mark } of paragraph.matchAll(SENTENCE_END)) {
    // A tag stays, so that the elements around it stay whole.
    sentences.push({ start: start + from, end: start + index + (mark.startsWith('<') ? 0 : mark.length) });
    from = index + mark.length;
  }
  // The last sentence takes the space before it along, or the line break if it has its line to itself.
  const last = { start: start + from, end: start + paragraph.length };
  const withLine = withOwnLines(text, last);
  return [
    ...sentences,
    withLine === last && text[last.start - 1] === ' ' ? { ...last, start: last.start - 1 } : withLine,
  ];
}
