// How a text refers to the values of an enum: as they are written, or by the names that a generator gives them.
import { NameFinder } from '../../name-finder.js';

/** Quotes, emphasis and tags around a value. */
const DECORATION = /^(?:[\s*_`"'“‘[(]|\\(?=[*_"])|<[a-z][^<>]*>|&quot;)+/i;
/** What stands between two values that share an entry: `a`, `b` or `c`. */
const JOINER = /^(?:[*_`"'”’\])]|<\/[a-z]+>)*\s*(?:[,/&]\s*(?:or |and )?|or |and )/i;
/** With this behind it, a label is only the start of a longer word. */
const GOES_ON = /^(?:[\p{L}\p{N}+#]|[-_./:]+[\p{L}\p{N}])/u;

/** The value that a text starts with, and the text behind it. */
interface Label {
  readonly value: string;
  readonly rest: string;
}

export class ValueLabels {
  private readonly exact = new Map<string, string>();
  /** `undefined` where two values differ only in case. */
  private readonly inLowerCase = new Map<string, string | undefined>();
  private readonly lengths: number[];
  private finder: NameFinder | undefined = undefined;

  constructor(values: readonly string[], names: ReadonlyMap<string, readonly string[]>) {
    for (const [value, own] of names) for (const name of own) this.exact.set(name, value);
    for (const value of values) this.exact.set(value, value);
    this.exact.delete('');
    for (const [label, value] of this.exact) {
      const lower = label.toLowerCase();
      const isAmbiguous = this.inLowerCase.has(lower) && this.inLowerCase.get(lower) !== value;
      this.inLowerCase.set(lower, isAmbiguous ? undefined : value);
    }
    this.lengths = [...new Set([...this.exact.keys()].map(({ length }) => length))].sort((a, b) => b - a);
  }

  /** The values that an entry starts with. As a rule, that is one or none. */
  startOf(head: string): string[] {
    const values: string[] = [];
    let rest: string | undefined = head;
    while (rest !== undefined) {
      // A value may itself start with `_` or `*`.
      const found: Label | undefined =
        this.labelAt(rest.replace(/^[\s`"']+/, '')) ?? this.labelAt(rest.replace(DECORATION, ''));
      if (!found) break;
      values.push(found.value);
      const joiner = JOINER.exec(found.rest);
      rest = joiner ? found.rest.slice(joiner[0].length) : undefined;
    }
    return values;
  }

  /** The values that a text names anywhere. */
  namedIn(text: string): string[] {
    if (!this.finder) {
      this.finder = new NameFinder();
      for (const label of this.exact.keys()) this.finder.add(label);
    }
    return this.finder.findIn(text).flatMap(({ name }) => this.exact.get(name) ?? []);
  }

  /** The longest label that a text starts with. */
  private labelAt(text: string): Label | undefined {
    for (const length of this.lengths) {
      if (length > text.length) continue;
      const [label, rest] = [text.slice(0, length), text.slice(length)];
      const value = this.exact.get(label) ?? this.inLowerCase.get(label.toLowerCase());
      if (value !== undefined && !GOES_ON.test(rest)) return { value, rest };
    }
    return undefined;
  }
}
