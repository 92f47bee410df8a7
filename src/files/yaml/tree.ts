// Where each node of a YAML text starts and ends.
import * as yaml from 'js-yaml';
import { eventsOf } from './events.js';

export interface Node {
  readonly kind: 'scalar' | 'alias' | 'map' | 'list';
  /** Without its anchor and tag. */
  readonly start: number;
  readonly end: number;
  /** The anchor that it has, or that an alias names. */
  readonly anchor: string | undefined;
  /** An anchor or an alias stands at it or in it. */
  readonly linked: boolean;
  readonly flow: boolean;
  readonly tagged: boolean;
  readonly entries: readonly Entry[];
}

export interface Entry {
  /** Of its key, or its dash. */
  readonly start: number;
  /** Where the token before it ends. */
  readonly after: number;
  /** In a list, the index. */
  readonly key: string;
  readonly value: Node;
}

const { EVENT_ID, SCALAR_STYLE, COLLECTION_STYLE } = yaml;
const NO_ENTRIES: readonly Entry[] = [];

/** The offset of the next thing that is neither white space nor a comment. */
export function nextToken(text: string, from: number, skipped = ' \t\r\n'): number {
  let at = from;
  while (at < text.length && (text[at] === '#' || skipped.includes(text[at]!)))
    at = text[at] === '#' ? lineEnd(text, at) : at + 1;
  return at;
}

export function lineEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== '\n' && text[at] !== '\r') at++;
  return at;
}

export function lineStart(text: string, from: number): number {
  let at = from;
  while (at > 0 && text[at - 1] !== '\n' && text[at - 1] !== '\r') at--;
  return at;
}

/** The root of the first document that is not empty. */
export function treeOf(text: string, events = eventsOf(text)): Node {
  const first = events.findIndex(({ type }) => type === EVENT_ID.MAPPING || type === EVENT_ID.SEQUENCE);
  // A text without a map or a list has a scalar, right behind the start of its document.
  let next = first < 0 ? 1 : first;

  /** @param from Where the indicator before it ends. */
  function read(from: number): Node {
    const event = events[next++] as yaml.ScalarEvent | yaml.AliasEvent | yaml.MappingEvent | yaml.SequenceEvent;
    const anchor = event.anchorStart >= 0 ? text.slice(event.anchorStart, event.anchorEnd) : undefined;
    const leaf = (kind: Node['kind'], start: number, end: number): Node => {
      return { kind, start, end, anchor, linked: !!anchor, flow: false, tagged: false, entries: NO_ENTRIES };
    };
    if (event.type === EVENT_ID.ALIAS) return leaf('alias', event.anchorStart - 1, event.anchorEnd);
    const after = Math.max(from, event.anchorEnd, event.tagEnd);
    if (event.type === EVENT_ID.SCALAR) return leaf('scalar', ...extentOf(text, event, after));

    const flow = event.style === COLLECTION_STYLE.FLOW;
    // In `[a: b]`, a map has no braces.
    const isEnclosed = flow && text[event.start] === (event.type === EVENT_ID.MAPPING ? '{' : '[');
    const entries: Entry[] = [];
    let end = isEnclosed ? event.start + 1 : after;
    while (events[next]!.type !== EVENT_ID.POP) {
      const start =
        entries.length === 0 && !isEnclosed ? event.start : nextToken(text, end, flow ? ' \t\r\n,' : undefined);
      let key = String(entries.length);
      let indicator = flow ? start : start + 1;
      if (event.type === EVENT_ID.MAPPING) {
        const keyEvent = events[next]!;
        const keyEnd = read(start).end;
        key = keyEvent.type === EVENT_ID.SCALAR ? yaml.getScalarValue(text, keyEvent) : '';
        indicator = text[nextToken(text, keyEnd)] === ':' ? nextToken(text, keyEnd) + 1 : keyEnd;
      }
      const value = read(indicator);
      entries.push({ start, after: end, key, value });
      end = value.end;
    }
    next++;
    if (isEnclosed) end = nextToken(text, end, ' \t\r\n,') + 1;
    const linked = !!anchor || entries.some(({ value }) => value.linked);
    const kind = event.type === EVENT_ID.MAPPING ? 'map' : 'list';
    return { kind, start: event.start, end, anchor, linked, flow, tagged: event.tagStart >= 0, entries };
  }
  return read(0);
}

function extentOf(
  text: string,
  { style, valueStart, valueEnd }: yaml.ScalarEvent,
  after: number,
): [start: number, end: number] {
  if (style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED)
    return [valueStart - 1, valueEnd + 1];
  if (style === SCALAR_STYLE.PLAIN) return valueStart < 0 ? [after, after] : [valueStart, valueEnd];
  let end = valueEnd;
  while (end > after && /\s/.test(text[end - 1]!)) end--;
  return [nextToken(text, after), lineEnd(text, end)];
}
