/** The line and column of an offset, both from 1. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  while (breaks.exec(text) && breaks.lastIndex <= offset) {
    line++;
    start = breaks.lastIndex;
  }
  return { line, column: Math.max(0, offset - start) + 1 };
}
