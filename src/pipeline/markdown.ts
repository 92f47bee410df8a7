// As much of Markdown's blocks as it takes to keep two lines apart that a cut has brought together.

const ITEM = /^\s*([-*+]|\d+[.)])\s/;
const UNDERLINE = /^ {0,3}(-+|=+)\s*$/;
const FENCE = /^[ \t]*(```|~~~)/gm;

/**
 * Joins the pieces of a text. A blank line goes between two lines if the second would be drawn as a part of the first
 * one's block, though it is of another kind. Lines of prose may join, and so may items of a list and rows of a table.
 */
export function joinBlocks(pieces: readonly string[]): string {
  let fences = 0;
  let above = '';
  const joined = pieces.map((piece) => {
    const below = /^.*/.exec(piece)?.[0] ?? '';
    const areInBlocks = above.trim() !== '' && below.trim() !== '' && !/^\s*(#|```|~~~)/.test(above);
    const blank =
      areInBlocks && fences % 2 === 0 && wouldBeSwallowed(above, below) ? (above.endsWith('\r') ? '\r\n' : '\n') : '';
    fences += piece.match(FENCE)?.length ?? 0;
    above = piece.endsWith('\n') ? (piece.split('\n').at(-2) ?? '') : '';
    return blank + piece;
  });
  return joined.join('');
}

function wouldBeSwallowed(above: string, below: string): boolean {
  if (UNDERLINE.test(below)) return true;
  if (/^\s*\|/.test(above)) return !below.includes('|');
  if (/^\s*>/.test(above)) return !/^\s*>/.test(below);
  if (ITEM.test(above)) return /^\S/.test(below) && !ITEM.test(below);
  // Neither indented code nor a list that starts at another number than 1 can interrupt a paragraph.
  return /^\S/.test(above) && /^( {4}|\t|(?!1[.)])\d+[.)]\s)/.test(below);
}
