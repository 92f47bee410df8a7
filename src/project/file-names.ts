const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/**
 * File names for names that come from a document. None can leave its folder, and no two are the same, not even on a
 * file system that ignores case.
 */
export function fileNames(names: readonly string[]): string[] {
  const safe = names.map((name) => {
    const cleaned = [...name.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}._-]+/gu, '-')].slice(0, 60).join('');
    const stem = cleaned.replace(/^[.-]+|[.-]+$/g, '') || 'document';
    return RESERVED.test(stem) ? `_${stem}` : stem;
  });
  const taken = new Set<string>();
  const result: string[] = [];
  // A name that needs no change chooses first, so that it keeps its file when another one is added.
  const order = names.map((_, i) => i).sort((a, b) => Number(safe[a] !== names[a]) - Number(safe[b] !== names[b]));
  for (const i of order) {
    let name = safe[i]!;
    for (let n = 2; taken.has(name.toUpperCase().toLowerCase()); n++) name = `${safe[i]}-${n}`;
    taken.add(name.toUpperCase().toLowerCase());
    result[i] = name;
  }
  return result;
}
