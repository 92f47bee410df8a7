// From a part of a file's value to its line and column.
import { statSync } from 'node:fs';
import type { FilePosition } from '../errors.js';
import { append } from '../openapi/json.js';
import { fromPointer } from '../openapi/pointer.js';
import { readContent } from './disk/load.js';
import type { Syntax } from './syntax/format.js';
import { toText, type Parsed } from './syntax/parse.js';
import { positionsAt } from './syntax/position.js';

/** A file, and the keys of a part in it. */
export interface Written {
  readonly file: Pick<Parsed, 'file' | 'syntax' | 'text'>;
  readonly keys: readonly string[];
}

/** Each file is searched once. */
export function positionsOf(parts: readonly (Written | undefined)[]): FilePosition[] {
  const positions = parts.map((): FilePosition => ({}));
  const byFile = new Map<Written['file'], { index: number; keys: readonly string[] }[]>();
  parts.forEach((part, index) => part && append(byFile, part.file, { index, keys: part.keys }));
  for (const [{ text, syntax, file }, entries] of byFile) {
    const offsets = syntax.locate(
      text,
      entries.map(({ keys }) => keys),
    );
    const found = positionsAt(text, offsets);
    entries.forEach(({ index }, i) => (positions[index] = { file, ...found.get(offsets[i] ?? 0) }));
  }
  return positions;
}

/** For a description in one file. It is read again when it is needed, so that a server does not hold its text. */
export function locatorOfFile(file: string, syntax: Syntax): (pointers: readonly string[]) => FilePosition[] {
  return (pointers) => {
    try {
      if (!statSync(file).isFile()) return [];
      const read = { file, syntax, text: toText(readContent(file), file) };
      return positionsOf(pointers.map((pointer) => ({ file: read, keys: fromPointer(pointer) })));
    } catch {
      // It has gone or changed. The failure that asked for the positions is the one to report.
      return [];
    }
  };
}
