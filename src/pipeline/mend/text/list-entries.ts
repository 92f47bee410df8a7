// Finds the entries of the lists in a text: Markdown items, table rows, `<li>` and `<tr>`, and lines like `1 = Name`.
import type { Range } from '../../../rules/passages.js';
import { withOwnLines } from './cuts.js';

export interface ListEntry {
  /** Entries of one form, at one depth, have the same. */
  readonly list: string;
  /** How it starts, behind its bullet or its tag. */
  readonly head: string;
  /** The entry with its further lines. */
  readonly start: number;
  end: number;
  /** Where the lines start that follow it without being indented. They may be about the whole list. */
  unindentedFrom?: number;
}

interface Line extends Range {
  readonly text: string;
  readonly indent: number;
}

/** No value that a list names is longer. */
const HEAD_LENGTH = 300;
const BULLET = /^(?:[-*+•]|\d{1,3}[.)])\s+/;
const ASSIGNMENT = /^\S.{0,99}?(?:\s*=|:\s|\s[-–—]\s)/;

export function entriesIn(text: string): ListEntry[] {
  return [...lineEntries(text), ...tagEntries(text)];
}

function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let start = 0;
  for (const { 0: lineBreak, index } of text.matchAll(/(?:<br ?\/?>)?\r?\n|<br ?\/?>|$/gi)) {
    const written = text.slice(start, index);
    const end = index + lineBreak.length;
    lines.push({ start, end, text: written.trim(), indent: written.length - written.trimStart().length });
    start = end;
  }
  return lines;
}

function entryAt({ text, indent, start, end }: Line): ListEntry | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  const bullet = BULLET.exec(head);
  // The first item of a text has often lost its indent.
  if (bullet) return { list: `item ${indent >> 1}`, head: head.slice(bullet[0].length), start, end };
  if (/<\/?(li|tr|td|ul|p)\b/i.test(text)) return undefined;
  if (head.includes('|')) return { list: 'row', head: head.replace(/^\|/, ''), start, end };
  return ASSIGNMENT.test(head) ? { list: `line ${indent >> 1}`, head, start, end } : undefined;
}

function lineEntries(text: string): ListEntry[] {
  const entries: ListEntry[] = [];
  /** The entries that further lines may belong to, the outermost first. */
  const open: { entry: ListEntry; indent: number }[] = [];
  let afterBlank = false;
  for (const line of linesOf(text)) {
    if (line.text === '') {
      afterBlank = true;
      continue;
    }
    const entry = entryAt(line);
    const innermost = open.at(-1);
    const isIndented = (under: number): boolean => line.indent > under + (entry ? 1 : 0);
    // As in Markdown, a line of prose right under an item belongs to it.
    const continues = !afterBlank && !entry && !line.text.startsWith('#') && innermost?.entry.list.startsWith('item');
    if (continues && innermost && !isIndented(innermost.indent)) innermost.entry.unindentedFrom ??= line.start;
    while (!continues && !isIndented(open.at(-1)?.indent ?? -Infinity)) close(open);
    const holder = open.at(-1)?.entry;
    if (holder) holder.end = line.end;
    if (entry) entries.push(entry);
    if (entry) open.push({ entry, indent: line.indent });
    afterBlank = false;
  }
  while (open.length > 0) close(open);
  return entries;
}

/** An entry reaches at least as far as those within it. */
function close(open: { entry: ListEntry }[]): void {
  const inner = open.pop()?.entry;
  const outer = open.at(-1)?.entry;
  if (inner && outer) outer.end = Math.max(outer.end, inner.end);
}

function tagEntries(text: string): ListEntry[] {
  const entries: ListEntry[] = [];
  /** For each open list, its open item. HTML lets an item end where the next starts. */
  const open: (Range | undefined)[] = [undefined];
  const endItem = (end: number): void => {
    const tag = open.pop();
    open.push(undefined);
    if (!tag) return;
    const head = text.slice(tag.end, Math.min(end, tag.end + HEAD_LENGTH));
    entries.push({ list: `tag ${open.length}`, head, ...withOwnLines(text, { start: tag.start, end }) });
  };
  for (const { 0: tag, 1: slash, 2: name = '', index } of text.matchAll(/<(\/?)(li|tr|ul|ol|table)\b[^<>]*>/gi)) {
    if (/li|tr/i.test(name)) {
      endItem(slash ? index + tag.length : index);
      if (!slash) open[open.length - 1] = { start: index, end: index + tag.length };
    } else if (!slash) {
      open.push(undefined);
    } else {
      endItem(index);
      if (open.length > 1) open.pop();
    }
  }
  return entries;
}
