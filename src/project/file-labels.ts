import { isAbsolute, relative } from 'node:path';

/** A file as we name it to the user: from the working folder, if it lies in that. */
export function shown(file: string): string {
  const way = isAbsolute(file) ? relative('.', file) : file;
  return way.startsWith('..') ? file : way;
}
