/** The number of single-letter edits, swaps of neighbours included, that turn one word into another. */
export function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let old = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (older[j - 2] ?? Infinity) + 1 : Infinity;
      row[j] = Math.min(old[j]! + 1, row[j - 1]! + 1, old[j - 1]! + Number(a[i - 1] !== b[j - 1]), swapped);
    }
    [older, old] = [old, row];
  }
  return old[b.length]!;
}

/** A sentence that names the nearest of the known words, or all of them when none is near. */
export function suggest(word: string, known: readonly string[]): string {
  const distance = (other: string): number => editDistance(word.slice(0, 64).toLowerCase(), other.toLowerCase());
  const nearest = known.toSorted((a, b) => distance(a) - distance(b))[0];
  if (nearest === undefined) return 'There is none to choose from.';
  if (distance(nearest) <= Math.max(2, word.length / 3)) return `Did you mean "${nearest}"?`;
  return `Use one of: ${known.join(', ')}.`;
}
