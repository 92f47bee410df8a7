/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export function positionAt(text: string, offset: number): Position {
  return positionsAt(text, [offset]).get(offset) ?? { line: 1, column: 1 };
}

/** The positions of some offsets, in one pass over the text. */
export function positionsAt(text: string, offsets: readonly number[]): Map<number, Position> {
  const positions = new Map<number, Position>();
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  let nextLineStart = breaks.test(text) ? breaks.lastIndex : Infinity;
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    while (nextLineStart <= offset) {
      line++;
      lineStart = nextLineStart;
      nextLineStart = breaks.test(text) ? breaks.lastIndex : Infinity;
    }
    positions.set(offset, { line, column: Math.max(0, offset - lineStart) + 1 });
  }
  return positions;
}
