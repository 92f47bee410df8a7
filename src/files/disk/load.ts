import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SieveError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { fileFault, tooLarge } from '../faults.js';
import type { NumberOptions } from '../syntax/numbers.js';
import { parse, type Parsed } from '../syntax/parse.js';

export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

export function pathOf(file: string | URL): string {
  if (typeof file !== 'string' && !(file instanceof URL)) {
    throw new SieveError('invalid-options', 'The first argument must be the path of a file.');
  }
  const text = String(file);
  if (isUrl(text)) {
    throw new SieveError(
      'read-failed',
      'Nothing is fetched from the network here. For a description, use fetchDocument.',
      {
        file: text,
      },
    );
  }
  return text.startsWith('file:') ? fileURLToPath(text) : text;
}

/** Reads a file, and stops at the size limit even where it is a pipe or a device that gives no size. */
export function readContent(file: string): string | Uint8Array {
  let handle: number | undefined;
  try {
    handle = openSync(file, 'r');
    const stats = fstatSync(handle);
    if (stats.size > LIMITS.fileBytes) throw tooLarge(file);
    if (stats.isFile()) {
      // Nearly all files are UTF-8, and reading one as such spares a copy. Any other shows by what it turns into.
      const text = readFileSync(handle, 'utf8');
      return text.includes('\ufffd') || text.slice(0, 4).includes('\0') ? readFileSync(file) : text;
    }
    const chunks: Buffer[] = [];
    const buffer = Buffer.alloc(1 << 16);
    for (let size = 0, count; (count = readSync(handle, buffer)) > 0;) {
      if ((size += count) > LIMITS.fileBytes) throw tooLarge(file);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw fileFault('read', file, error);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

export async function load(file: string, options?: NumberOptions): Promise<Parsed> {
  return parse(readContent(file), file, options);
}
