// Finds any of many names in a text, in time that follows the text and not the number of names.
import { remember } from '../openapi/json.js';

// Ranges, because `\p{L}` takes longer to compile than the whole search takes to run.
const WORDS = /[\w\u00c0-\u1fff]+|[\u3040-\ud7ff]/g;

export interface Occurrence {
  readonly name: string;
  readonly start: number;
}

export class NameFinder {
  private readonly names = new Set<string>();
  /** By a name's first word: where in a name that word starts, and the lengths of such names. */
  private readonly shapes = new Map<string, Map<number, Set<number>>>();
  private readonly wordless: string[] = [];

  constructor(names: Iterable<string> = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): void {
    if (name === '' || this.names.has(name)) return;
    this.names.add(name);
    WORDS.lastIndex = 0;
    const word = WORDS.exec(name);
    if (!word) return void this.wordless.push(name);
    const shapes = remember(this.shapes, word[0], () => new Map<number, Set<number>>());
    remember(shapes, word.index, () => new Set<number>()).add(name.length);
  }

  /** Where a name stands whose first word is a whole word of the text. What may follow it is for the caller to judge. */
  findIn(text: string): Occurrence[] {
    const found: Occurrence[] = [];
    WORDS.lastIndex = 0;
    for (let word; this.shapes.size > 0 && (word = WORDS.exec(text));) {
      const shapes = this.shapes.get(word[0]);
      if (!shapes) continue;
      for (const [offset, lengths] of shapes) {
        const start = word.index - offset;
        for (const length of start < 0 ? [] : lengths) {
          const name = text.slice(start, start + length);
          if (name.length === length && this.names.has(name)) found.push({ name, start });
        }
      }
    }
    for (const name of this.wordless)
      for (let start = text.indexOf(name); start >= 0; start = text.indexOf(name, start + 1))
        found.push({ name, start });
    return found;
  }
}
