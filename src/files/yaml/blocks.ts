// Lays out maps and lists in YAML's block style, and leaves all else to the library: how a key or a scalar is quoted,
// and whatever is no plain map or list.
//
// Given a whole description, the library makes a tree several times its size, and decides anew how to quote each
// `type` and each `string`. Here it is asked once for each distinct key and value. The text is the same.
import { isCollection, isObject, orderedKeys, type JsonObject } from '../../openapi/json.js';
import { hasShortForm } from './cloudformation.js';

const INDENT = '  ';
/** How many keys or scalars the library gets at once. */
const BATCH = 1000;
/** The text is joined whenever it has this many pieces, since a piece takes more memory than its characters. */
const MAX_PIECES = 20_000;

/** The library leaves these out. */
const isWritable = (value: unknown): boolean =>
  value !== undefined && typeof value !== 'function' && typeof value !== 'symbol';

export function isFilledMap(value: unknown): value is JsonObject {
  const isLeftToLibrary = ArrayBuffer.isView(value) || Boolean(hasShortForm(value));
  if (isLeftToLibrary || !isObject(value)) return false;
  for (const key in value) if (Object.hasOwn(value, key) && isWritable(value[key])) return true;
  return false;
}

function isFilledList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0 && value.findIndex((item) => !isWritable(item)) < 0;
}

export class BlockWriter {
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  /** Each key with its colon. Nothing for one that takes the explicit form, `? key`. */
  private readonly labels = new Map<string, string | undefined>();
  /** What follows the colon or the dash, up to the end of its last line. */
  private readonly scalars = new Map<unknown, string>();

  /** @param dump Writes any value as a document. */
  constructor(private readonly dump: (value: unknown) => string) {}

  write(root: JsonObject): string {
    const [keys, scalars] = [new Set<string>(), new Set<unknown>()];
    collect(root, keys, scalars);
    this.eachItem(
      [...scalars],
      (scalar) => scalar,
      (scalar, text) => this.scalars.set(scalar, text),
    );
    this.eachItem(
      [...keys],
      (key) => ({ [key]: 0 }),
      (key, text) => this.labels.set(key, labelIn(text)),
    );
    this.writeMap(root, '', '');
    return [...this.chunks, this.pieces.join('')].join('');
  }

  /** Has the library write many values as one list, and calls back with what follows the dash of each. */
  private eachItem<T>(all: T[], toItem: (one: T) => unknown, callback: (one: T, text: string) => void): void {
    for (let start = 0; start < all.length; start += BATCH) {
      const some = all.slice(start, start + BATCH);
      const texts = `\n${this.dump(some.map(toItem)).slice(0, -1)}`.split('\n-').slice(1);
      some.forEach((one, index) => callback(one, `${texts[index]}\n`));
    }
  }

  /** @param start What stands before the first key: a new line, or a space behind a dash. */
  private writeMap(map: JsonObject, start: string, margin: string): void {
    let before = start;
    for (const key of orderedKeys(map)) {
      const value = map[key];
      if (!isWritable(value)) continue;
      // At the start of a line, these would begin or end a document.
      const label = margin === '' && /^(---|\.\.\.)/.test(key) ? undefined : this.labels.get(key);
      this.pieces.push(before, label ?? indented(this.dump({ [key]: value }), margin));
      if (label) this.writeValue(value, false, margin);
      before = margin;
    }
  }

  private writeList(items: readonly unknown[], start: string, margin: string): void {
    items.forEach((item, index) => {
      this.pieces.push(index === 0 ? start : margin, '-');
      this.writeValue(item, true, margin);
    });
  }

  /** @param margin That of its key or its dash. */
  private writeValue(value: unknown, isItem: boolean, margin: string): void {
    const scalar = isCommonScalar(value) ? this.scalars.get(value) : undefined;
    if (scalar) return void this.pieces.push(indented(scalar, margin));
    const inner = margin + INDENT;
    const start = isItem ? ' ' : `\n${inner}`;
    if (isFilledMap(value)) this.writeMap(value, start, inner);
    else if (isFilledList(value)) this.writeList(value, start, inner);
    else this.pieces.push(indented(isItem ? this.dump([value]).slice(1) : this.dump({ k: value }).slice(2), margin));
    if (this.pieces.length < MAX_PIECES) return;
    this.chunks.push(this.pieces.join(''));
    this.pieces = [];
  }
}

/** A `Set` would take -0 for 0. */
function isCommonScalar(value: unknown): boolean {
  if (typeof value === 'number') return !Object.is(value, -0);
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}

function collect(holder: object, keys: Set<string>, scalars: Set<unknown>): void {
  const isList = Array.isArray(holder);
  for (const key in holder) {
    const value = (holder as JsonObject)[key];
    if (!isList) keys.add(key);
    if (isCommonScalar(value)) scalars.add(value);
    else if (isCollection(value)) collect(value, keys, scalars);
  }
}

/** @param entry ` key: 0`, with the end of its line. */
function labelIn(entry: string): string | undefined {
  return entry.startsWith(' ? ') ? undefined : entry.slice(1, -' 0\n'.length);
}

/** Moves all lines but the first to the right. Empty lines stay empty. */
function indented(text: string, margin: string): string {
  return text.indexOf('\n') === text.length - 1 ? text : text.replace(/\n(?=[^\n])/g, `\n${margin}`);
}
