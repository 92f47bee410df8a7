// A rules or config file that is a JavaScript or TypeScript module. Loading one runs it, so only one that was named is loaded.
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { SieveError } from '../../errors.js';
import { fileFault } from '../faults.js';

export function isModule(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

/** Checks the module's default export, so that an error names the file. */
export async function fromModule<T>(
  file: string,
  subject: 'rules' | 'config',
  check: (value: unknown) => T,
): Promise<T> {
  const url = pathToFileURL(file);
  try {
    // Node keeps a module by its URL, and the preview has to see an edit.
    url.search = String(statSync(file).mtimeMs);
  } catch (error) {
    throw fileFault('read', file, error);
  }
  let loaded: { default?: unknown };
  try {
    loaded = await import(/* webpackIgnore: true */ /* @vite-ignore */ url.href);
  } catch (cause) {
    const lacksTypeScript = /ts$/i.test(file) && (cause as NodeJS.ErrnoException).code === 'ERR_UNKNOWN_FILE_EXTENSION';
    const message = lacksTypeScript
      ? `Node ${process.versions.node} cannot load TypeScript. Use Node 22.18 or later, or write this file as .mjs.`
      : `Loading it failed: ${String(cause)}`;
    throw new SieveError(`invalid-${subject}`, message, { file, cause });
  }
  if (loaded.default === undefined)
    throw new SieveError(`invalid-${subject}`, 'It has no default export. Write: export default { … }', { file });
  try {
    return check(loaded.default);
  } catch (error) {
    throw error instanceof SieveError
      ? new SieveError(error.code, error.message, { file, pointer: error.pointer })
      : error;
  }
}
