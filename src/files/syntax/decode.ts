import { SieveError } from '../../errors.js';
import { positionAt } from './position.js';

/** Turns a file's bytes into text. UTF-8 and UTF-16 are read; anything else is refused by name, never guessed. */
export function decode(bytes: Uint8Array | string, file: string | undefined): string {
  if (typeof bytes === 'string') return bytes;
  const startsWith = (...start: number[]): boolean => start.every((byte, i) => bytes[i] === byte);
  const refuse = (what: string): never => {
    throw new SieveError('unsupported-encoding', `This is ${what}. Save it as JSON or YAML in UTF-8.`, { file });
  };
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0) || (bytes[1] === 0 && bytes[2] === 0 && bytes[3] === 0))
    refuse('UTF-32, or not text');
  if (startsWith(0x1f, 0x8b)) refuse('a gzip archive');
  if (startsWith(0x50, 0x4b, 3, 4)) refuse('a zip archive');
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character, which is ASCII.
  const encoding =
    startsWith(0xff, 0xfe) || bytes[1] === 0
      ? 'UTF-16LE'
      : startsWith(0xfe, 0xff) || bytes[0] === 0
        ? 'UTF-16BE'
        : 'UTF-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const guess =
      encoding === 'UTF-8'
        ? 'It is probably in a legacy code page, such as Windows-1252 or Latin-1'
        : 'It may be cut short';
    const message = `The file is not valid ${encoding} here. ${guess}. Save it as UTF-8.`;
    throw new SieveError('unsupported-encoding', message, { file, ...positionAt(text, text.indexOf('\ufffd')) });
  }
}
