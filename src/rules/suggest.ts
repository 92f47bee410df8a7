/** The number of single-letter edits, swaps of neighbours included, that turn one word into another. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  /** The distance between the first `i` letters of one and the first `j` of the other. */
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]), swapped);
    }
  }
  return at(a.length, b.length);
}

/** A sentence that names the nearest of the known words, or all of them when none is near. */
export function suggest(word: string, known: readonly string[]): string {
  const distance = (other: string): number => editDistance(word.slice(0, 64).toLowerCase(), other.toLowerCase());
  const nearest = known.toSorted((a, b) => distance(a) - distance(b))[0];
  if (nearest === undefined) return 'There is none to choose from.';
  if (distance(nearest) <= Math.max(2, word.length / 3)) return `Did you mean "${nearest}"?`;
  return `Use one of: ${known.join(', ')}.`;
}

/** The few words that are nearest to one. A word that holds it is near, however long. */
export function nearestOf(word: string, known: Iterable<string>, most: number): string[] {
  const wanted = word.slice(0, 128).toLowerCase();
  const slack = Math.max(2, wanted.length / 3);
  const near = [...known].flatMap((name) => {
    const extra = name.length - wanted.length;
    if (name.toLowerCase().includes(wanted)) return { name, distance: Math.min(extra, 2 + extra / 100) };
    const distance = Math.abs(extra) > slack ? Infinity : editDistance(wanted, name.toLowerCase());
    return distance <= slack ? { name, distance } : [];
  });
  return near
    .sort((a, b) => a.distance - b.distance)
    .slice(0, most)
    .map(({ name }) => name);
}
