// Writes a filtered document in its source's own words: what went is cut out of the text, with its comments, and only
// what changed is written anew. The caller checks the result.
import { isCollection, isObject, orderedKeys } from '../../openapi/json.js';
import { isSame, lineUp } from './pairing.js';
import { stringifyFlow, stringifyYaml } from './stringify.js';
import { lineEnd, lineStart, nextToken, treeOf, type Entry, type Node } from './tree.js';

/** An entry of the output, with the entry of the text that it has come from, if there is one. */
interface Pair {
  readonly key: string;
  readonly output: unknown;
  readonly entry?: Entry | undefined;
  readonly source?: unknown;
}

interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Nothing when the text is of no use for this output. */
export function inLayout(text: string, source: unknown, output: unknown): string | undefined {
  const editor = new Editor(text);
  if (!editor.edit(treeOf(text), source, output)) return undefined;
  const pieces: string[] = [];
  let at = 0;
  for (const { start, end, text: insertion } of editor.changes.sort((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push(text.slice(at, Math.max(at, start)), insertion);
    at = Math.max(at, end);
  }
  return pieces.join('') + text.slice(at);
}

class Editor {
  readonly changes: Change[] = [];
  private readonly newline: string;
  /** The anchors that the output has so far, with their values as they were. */
  private readonly intact = new Set<string>();

  constructor(private readonly text: string) {
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  }

  /** False when a node in a block has to be written anew, key and all. */
  edit(node: Node, source: unknown, output: unknown): boolean {
    if (this.stays(node, source, output)) return true;
    const pairs = this.pair(node, source, output);
    if (!pairs?.some(({ entry }) => entry)) return false;
    if (!node.flow) this.editBlock(node, pairs);
    // A comment behind it may be about what has gone.
    else this.change(node.start, lineEnd(this.text, node.end), this.flowText(node, pairs));
    return true;
  }

  private stays(node: Node, source: unknown, output: unknown): boolean {
    if (node.anchor && node.kind !== 'alias') this.intact.delete(node.anchor);
    if (!isSame(source, output)) return false;
    const defined: string[] = [];
    const resolves = ({ kind, anchor, linked, entries }: Node): boolean => {
      if (kind === 'alias') return this.intact.has(anchor!) || defined.includes(anchor!);
      if (anchor) defined.push(anchor);
      return !linked || entries.every(({ value }) => resolves(value));
    };
    if (!resolves(node)) return false;
    for (const anchor of defined) this.intact.add(anchor);
    return true;
  }

  private pair({ kind, entries, tagged }: Node, source: unknown, output: unknown): Pair[] | undefined {
    if (tagged) return undefined;
    if (kind === 'list' && Array.isArray(source) && Array.isArray(output))
      return lineUp(source, output).map((i, at) => ({
        key: '',
        output: output[at],
        entry: entries[i ?? -1],
        source: source[i ?? -1],
      }));
    if (kind !== 'map' || !isObject(source) || !isObject(output)) return undefined;
    const byKey = new Map(entries.map((entry) => [entry.key, entry]));
    const merge = byKey.get('<<');
    const merged = merge ? Object.keys(source).filter((key) => !byKey.has(key)) : [];
    // With a key of its own gone, a map could uncover the one that this had overridden.
    const keepsMerge =
      merge &&
      entries.every(({ key }) => key === '<<' || Object.hasOwn(output, key)) &&
      merged.every((key) => isSame(source[key], output[key])) &&
      this.stays(merge.value, 0, 0);
    const pairs = orderedKeys(output)
      .filter((key) => output[key] !== undefined && !(keepsMerge && merged.includes(key)))
      .map((key): Pair => ({ key, output: output[key], entry: byKey.get(key), source: source[key] }));
    // The text's order holds. A new entry follows the one before it in the output.
    let position = -1;
    const placed = [...pairs, ...(keepsMerge ? [{ key: '<<', output: 0, source: 0, entry: merge }] : [])].map(
      (pair) => ({ pair, at: (position = pair.entry?.start ?? position) }),
    );
    return placed.sort((a, b) => a.at - b.at).map(({ pair }) => pair);
  }

  private editBlock({ kind, entries, start }: Node, pairs: readonly Pair[]): void {
    const { text } = this;
    const margin = this.newline + ' '.repeat(start - lineStart(text, start));
    const anew = ({ key, output }: Pair): string =>
      stringifyYaml(kind === 'list' ? [output] : Object.fromEntries([[key, output]]))
        .replace(/\n$/, '')
        .replace(/\n(?!\n)|(\n)/g, (_, blank) => (blank ? this.newline : margin));
    const kept = new Set(pairs.map(({ entry }) => entry));
    const first = pairs.find(({ entry }) => entry)!.entry!;
    // The first entry of a list's item shares the line of the dash, so the first that stays moves up.
    const sharesLine = text.slice(lineStart(text, start), start).trim() !== '';
    if (sharesLine) this.change(start, first.start, '');
    for (const entry of entries) {
      if (kept.has(entry) || (sharesLine && entry.start < first.start)) continue;
      this.change(entry.after > 0 ? lineEnd(text, entry.after) : entry.start, this.tail(entry, true), '');
    }

    let previous: Entry | undefined;
    for (const pair of pairs) {
      const { entry } = pair;
      if (entry && !this.edit(entry.value, pair.source, pair.output))
        this.change(entry.start, this.tail(entry), anew(pair));
      else if (!entry && previous) this.change(this.tail(previous), this.tail(previous), margin + anew(pair));
      else if (!entry) this.change(first.start, first.start, anew(pair) + margin);
      previous = entry ?? previous;
    }
  }

  /**
   * Where an entry ends with the comments behind it: all but those that stand right above what comes next.
   *
   * @param isHidden Then those must also line up with it. An editor comments lines out at the left margin.
   */
  private tail({ value }: Entry, isHidden = false): number {
    const { text } = this;
    const end = lineEnd(text, value.end);
    const next = nextToken(text, end);
    const indent = next < text.length ? next - lineStart(text, next) : -1;
    const comments = [...text.slice(end, next).matchAll(/^([ \t]*)#+([ \t]*).*/gm)].map(
      ({ 0: line, 1: spaces = '', 2: gap = '', index }) => ({
        start: end + index,
        end: end + index + line.length,
        indent: spaces.length,
        isCommentedOut: gap.length > 1,
      }),
    );
    let below = lineStart(text, next);
    for (const comment of comments.reverse()) {
      const isInDoubt = isHidden && (comment.indent !== indent || comment.isCommentedOut);
      if (isInDoubt || comment.indent > indent || comment.end + this.newline.length < below) return comment.end;
      below = comment.start;
    }
    return end;
  }

  private flowText(node: Node, pairs: readonly Pair[]): string {
    const { text } = this;
    const { entries, start, end } = node;
    const items = pairs.map(({ key, entry, source, output }) => {
      if (!entry)
        return node.kind === 'list'
          ? stringifyFlow(output)
          : stringifyFlow(Object.fromEntries([[key, output]]))
              .slice(1, -1)
              .trim();
      const { value } = entry;
      const lead = text.slice(entry.start, value.start);
      if (this.stays(value, source, output)) return lead + text.slice(value.start, value.end);
      const inner = isCollection(output) ? this.pair(value, source, output) : undefined;
      return lead + (inner?.length ? this.flowText(value, inner) : stringifyFlow(output));
    });
    const gap = (from: number, to: number): string =>
      text
        .slice(from, to)
        .replace(/\s*#.*/g, '')
        .replace(/(\r?\n)\s*\n/g, '$1');
    const separator = entries[1] ? gap(entries[1].after, entries[1].start) : ', ';
    return (
      gap(start, entries[0]?.start ?? start + 1) +
      items.join(separator) +
      gap(entries.at(-1)?.value.end ?? end - 1, end)
    );
  }

  private change(start: number, end: number, text: string): void {
    this.changes.push({ start, end, text });
  }
}
