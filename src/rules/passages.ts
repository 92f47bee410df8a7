// Markers in text. A pair of comments marks the passage between them:
//
//     Lists orders. <!-- x-roles: admin -->Pass `force` to skip the queue.<!-- /x-roles -->
//
// Each marker is paired by itself, so passages may nest, or even overlap. The time is linear in the text.
import { LIMITS } from '../limits.js';
import { mayHoldPassage } from '../openapi/data-scans.js';
import { append, isCollection } from '../openapi/json.js';
import type { MarkerKeys } from './marker-names.js';
import { VERSION_KINDS, type Marker } from './markers.js';
import type { MarkerKind } from './types.js';

/** A piece of a text, from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Passage {
  /** As its comment writes it. */
  readonly key: string;
  /** Nothing for a vendor's marker that restricts nobody. */
  readonly marker: Marker | undefined;
  readonly opening: Range;
  /** Nothing when it is never closed. */
  closing: Range | undefined;
}

export interface MarkedText {
  readonly passages: Passage[];
  /** Comments that close a passage which was never opened. */
  readonly strays: (Range & { readonly key: string })[];
  /** Comments that nearly are markers, each with the one that it resembles. */
  readonly nearMisses: { readonly key: string; readonly meant: string }[];
}

const PROTOBUF: Marker = { kind: 'internal', value: true, reason: '(-- --)', entry: 'convention google' };
/** No marker has a longer name. */
const LONGEST_KEY = 100;

export function passagesIn(text: string, keys: MarkerKeys): MarkedText {
  const found: MarkedText = { passages: [], strays: [], nearMisses: [] };
  const open = new Map<string, Passage[]>();
  for (const comment of commentsIn(text)) {
    const { closes, key, rest } = partsOf(text.slice(comment.start + '<!--'.length, comment.end - '-->'.length));
    if (!keys.kinds.has(key) && !keys.nested.has(key)) {
      const meant = key.length <= LONGEST_KEY ? keys.nearMiss(key) : undefined;
      if (meant) found.nearMisses.push({ key, meant });
    } else if (closes) {
      const passage = open.get(key)?.pop();
      if (passage) passage.closing = comment;
      else found.strays.push({ ...comment, key });
    } else {
      const passage = {
        key,
        marker: keys.readKey(key, valueOf(rest, keys.kinds.get(key), keys)),
        opening: comment,
        closing: undefined,
      };
      found.passages.push(passage);
      append(open, key, passage);
    }
  }
  if (keys.readsProtobufComments) for (const passage of protobufPassagesIn(text)) found.passages.push(passage);
  return found;
}

export function markersInText(text: string, keys: MarkerKeys): Marker[] {
  return passagesIn(text, keys).passages.flatMap(({ marker }) => marker ?? []);
}

/** A `<!--` that is never closed, as in a code sample, does not swallow the comment behind it. */
function* commentsIn(text: string): Generator<Range> {
  for (let from = text.indexOf('<!--'); from >= 0;) {
    const close = text.indexOf('-->', from + '<!--'.length);
    if (close < 0) return;
    const end = close + '-->'.length;
    yield { start: from + text.slice(from, close).lastIndexOf('<!--'), end };
    from = text.indexOf('<!--', end);
  }
}

/** ` x-roles: a, b ` has the key `x-roles`, and the rest `: a, b`. */
function partsOf(body: string): { closes: boolean; key: string; rest: string } {
  const [head = '', slash, key = ''] = /^-*\s*(\/\s*)?([^\s:=]*)/.exec(body) ?? [];
  return { closes: slash !== undefined, key, rest: body.slice(head.length).trim() };
}

/** Quotes, brackets or operators around or between names, or a further `key: value`. */
const NOT_NAMES = /(^|[\s,])['"`‘“#]|['"`’”]($|[\s,])|[[\]{}<>;]|\s[|=]|:\s/;

/** A name, `a, b`, or JSON. What cannot be read for certain gives `null`, which no marker takes, so the passage is hidden. */
function valueOf(rest: string, kind: MarkerKind | undefined, keys: MarkerKeys): unknown {
  if (/^-*$/.test(rest)) return true;
  if (!rest.startsWith(':')) return null;
  const written = rest.slice(1).trim();
  if (!/^["[{]/.test(written)) {
    const hasFurtherMarker = written.split(/[\s,:]/).some((word) => keys.kinds.has(word) || keys.nested.has(word));
    const isOddVersion = !!kind && VERSION_KINDS.includes(kind) && /[^\s,]\s+[^\s,]|-$/.test(written);
    return NOT_NAMES.test(written) || hasFurtherMarker || isOddVersion ? null : written || true;
  }
  try {
    return JSON.parse(written);
  } catch {
    return null;
  }
}

function protobufPassagesIn(text: string): Passage[] {
  const passages: Passage[] = [];
  const open: Passage[] = [];
  const lastClosing = text.lastIndexOf('--)');
  for (const { 0: token, index: start } of text.matchAll(/\(--|--\)/g)) {
    const range = { start, end: start + token.length };
    // `(--verbose)` names a flag.
    const isOpening = token === '(--' && (start < lastClosing || /\s/.test(text.charAt(range.end)));
    const closed = token === '--)' ? open.pop() : undefined;
    if (closed) closed.closing = range;
    if (!isOpening) continue;
    const passage = { key: PROTOBUF.reason, marker: PROTOBUF, opening: range, closing: undefined };
    passages.push(passage);
    open.push(passage);
  }
  return passages;
}

/** grpc-gateway makes a comment's first paragraph the summary and the rest the description, even inside `(-- --)`. */
export function isSplitComment(head: unknown, description: unknown): boolean {
  if (typeof head !== 'string' || typeof description !== 'string') return false;
  const [whole, first] = [protobufPassagesIn(`${head}\n${description}`), head.length];
  return whole.some(({ opening, closing }) => opening.start < first && !!closing && closing.start > first);
}

/** The markers in all strings of a value, however deep. */
export function markersInStrings(value: unknown, keys: MarkerKeys, depth = 0): Marker[] {
  if (mayHoldPassage(value)) return markersInText(value, keys);
  if (!isCollection(value) || depth > LIMITS.depth) return [];
  return Object.values(value).flatMap((inner) => markersInStrings(inner, keys, depth + 1));
}
