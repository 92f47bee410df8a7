// Finds any of many names in a text, in time that follows the text and not the number of names.
//
// Names are filed by a hash of their first word. One pass over a text hashes each of its words, and only where that
// hash is known is the text compared with the names.
import { append } from '../openapi/json.js';

export interface Occurrence {
  readonly name: string;
  readonly start: number;
}

/** Where the first word starts in some names, and how long those are. */
interface Extent {
  readonly offset: number;
  readonly length: number;
}

export class NameFinder {
  private readonly names = new Set<string>();
  private readonly byFirstWord = new Map<number, Extent[]>();
  private readonly wordless: string[] = [];

  add(name: string): void {
    if (name === '' || this.names.has(name)) return;
    this.names.add(name);
    const words: { hash: number; offset: number }[] = [];
    eachWord(name, (hash, offset) => words.push({ hash, offset }));
    const [first] = words;
    if (!first) return void this.wordless.push(name);
    const isSame = ({ offset, length }: Extent): boolean => offset === first.offset && length === name.length;
    if (!this.byFirstWord.get(first.hash)?.some(isSame))
      append(this.byFirstWord, first.hash, { offset: first.offset, length: name.length });
  }

  /** Where a name stands whose first word is a whole word of the text. What may follow it is for the caller to judge. */
  findIn(text: string): Occurrence[] {
    const found: Occurrence[] = [];
    if (this.byFirstWord.size > 0) {
      eachWord(text, (hash, wordStart) => {
        this.byFirstWord.get(hash)?.forEach(({ offset, length }) => {
          const start = wordStart - offset;
          const name = start < 0 ? '' : text.slice(start, start + length);
          if (name.length === length && this.names.has(name)) found.push({ name, start });
        });
      });
    }
    for (const name of this.wordless) {
      for (let start = text.indexOf(name); start >= 0; start = text.indexOf(name, start + 1))
        found.push({ name, start });
    }
    return found;
  }
}

/** Keeps a hash a small integer, which a `Map` finds fastest. */
const HASH_MASK = 0x3fffffff;

/** A word is a run of letters, digits and `_`. Chinese and Japanese have no spaces, so there each character is one. */
function eachWord(text: string, callback: (hash: number, start: number) => void): void {
  let start = 0;
  let hash = 0;
  for (let i = 0; i <= text.length; i++) {
    const code = i < text.length ? text.charCodeAt(i) : 0;
    const isLetter = (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 0xc0 && code <= 0x1fff);
    if (isLetter || (code >= 48 && code <= 57) || code === 95) {
      hash = (Math.imul(hash, 31) + code) & HASH_MASK;
      continue;
    }
    if (i > start) callback(hash, start);
    if (code >= 0x3040 && code <= 0xd7ff) callback(code, i);
    start = i + 1;
    hash = 0;
  }
}
