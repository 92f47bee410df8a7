import { SieveError } from '../errors.js';

/** Loads an optional peer dependency, and says how to install it if it is not there. */
export async function loadPeer<T>(name: string, purpose: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code !== 'ERR_MODULE_NOT_FOUND' && code !== 'MODULE_NOT_FOUND') throw cause;
    throw new SieveError('missing-peer', `${purpose} needs the package ${name}. Install it: npm install ${name}`, {
      cause,
    });
  }
}
