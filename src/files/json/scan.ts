// One quick pass over JSON text for all that `JSON.parse` would refuse or lose. It judges no syntax.
import { LIMITS } from '../../limits.js';
import type { Key } from '../../openapi/pointer.js';
import { ExactNumber, readNumber } from '../syntax/exact-number.js';
import { isReordered } from '../syntax/key-order.js';

export interface Scan {
  /** Comments and trailing commas, as pairs of offsets. */
  readonly extras: [start: number, end: number][];
  readonly numbers: { path: Key[]; number: ExactNumber }[];
  readonly orders: { path: Key[]; keys: string[] }[];
  /** More than the parsed value has means a duplicate. */
  keyCount: number;
  tooDeepAt: number | undefined;
}

interface Frame {
  /** Where this object's keys start in the list of key offsets; -1 in a list. */
  readonly firstKey: number;
  /** The offset of the current key, or the current index. */
  at: number;
  hasDigitKey: boolean;
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LINE_END = /[\r\n]|$/g;

export function scanJson(text: string): Scan {
  const scan: Scan = { extras: [], numbers: [], orders: [], keyCount: 0, tooDeepAt: undefined };
  const frames: Frame[] = [];
  const keyOffsets: number[] = [];
  const keyAt = (offset: number): string => readString(text.slice(offset, endOfString(text, offset) + 1));
  const path = (): Key[] => frames.map(({ firstKey, at }) => (firstKey < 0 ? at : keyAt(at)));
  let frame: Frame | undefined;
  let lastString = 0;
  let comma = -1;
  let afterValue = false;

  for (let i = 0; i < text.length; i++) {
    let char = text.charCodeAt(i);
    // Indentation is most of a file.
    while (char <= 32 && i + 1 < text.length) char = text.charCodeAt(++i);
    if (char <= 32) break;
    if (char === 47 /* / */ && (text[i + 1] === '/' || text[i + 1] === '*')) {
      const end = endOfComment(text, i);
      if (end < 0) break;
      scan.extras.push([i, end]);
      i = end - 1;
      continue;
    }
    const pendingComma = comma;
    comma = char === 44 /* , */ && afterValue ? i : -1;
    afterValue = char !== 44 && char !== 58 && char !== 123 && char !== 91;
    if (char === 34 /* " */) {
      lastString = i;
      i = endOfString(text, i);
    } else if (char === 58 /* : */ && frame) {
      scan.keyCount++;
      keyOffsets.push((frame.at = lastString));
      const first = text.charCodeAt(lastString + 1);
      if (first >= 48 && first <= 57) frame.hasDigitKey = true;
    } else if (char === 44) {
      if (frame && frame.firstKey < 0) frame.at++;
    } else if (char === 123 /* { */ || char === 91 /* [ */) {
      if (frames.length >= LIMITS.depth) return { ...scan, tooDeepAt: i };
      frames.push((frame = { firstKey: char === 123 ? keyOffsets.length : -1, at: 0, hasDigitKey: false }));
    } else if (char === 125 /* } */ || char === 93 /* ] */) {
      if (pendingComma >= 0) scan.extras.push([pendingComma, pendingComma + 1]);
      const closed = frames.pop();
      frame = frames.at(-1);
      if (!closed || closed.firstKey < 0) continue;
      const keys = closed.hasDigitKey ? keyOffsets.slice(closed.firstKey).map(keyAt) : undefined;
      if (keys && isReordered(keys)) scan.orders.push({ path: path(), keys });
      keyOffsets.length = closed.firstKey;
    } else if (char === 45 /* - */ || (char >= 48 && char <= 57)) {
      NUMBER.lastIndex = i;
      const digits = NUMBER.exec(text)?.[0];
      const number = digits === undefined ? undefined : readNumber(digits);
      if (number instanceof ExactNumber) scan.numbers.push({ path: path(), number });
      i += (digits?.length ?? 1) - 1;
    }
  }
  return scan;
}

export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text.charCodeAt(end - 1 - slashes) === 92) slashes++;
    if (slashes % 2 === 0) return end;
  }
  return text.length;
}

export function endOfComment(text: string, start: number): number {
  if (text[start + 1] === '*') {
    const end = text.indexOf('*/', start + 2);
    return end < 0 ? -1 : end + 2;
  }
  LINE_END.lastIndex = start;
  return LINE_END.exec(text)?.index ?? text.length;
}

export function readString(quoted: string): string {
  try {
    return quoted.includes('\\') ? (JSON.parse(quoted) as string) : quoted.slice(1, -1);
  } catch {
    // The text is no JSON, which the parser is about to say.
    return quoted;
  }
}
