// Where Swagger UI's files are.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isUrl } from '../../files/disk/load.js';
import { SieveError } from '../../errors.js';
import type { PageOptions } from '../options.js';
import { missingPeer } from '../peers.js';

const MAIN_FILE = 'swagger-ui-bundle.js';

/** The address that browsers load the files from, with its last slash, if we do not serve them ourselves. */
export function vendorUrl({ assets }: PageOptions): URL | undefined {
  return assets !== undefined && isUrl(String(assets)) ? new URL(String(assets).replace(/\/?$/, '/')) : undefined;
}

export function vendorFolder({ assets }: PageOptions): string {
  if (assets === undefined) return installedFolder();
  const folder = String(assets).startsWith('file:') ? fileURLToPath(assets) : resolve(String(assets));
  if (existsSync(join(folder, MAIN_FILE))) return folder;
  throw new SieveError('invalid-options', `Invalid options at /page/assets: there is no ${MAIN_FILE} in ${folder}.`);
}

/** In a bundle, this file has no place of its own, so the program's and the working folder's packages are tried too. */
function installedFolder(): string {
  // Asked for in this way, `createRequire` is not taken over by a bundler.
  const { createRequire } = process.getBuiltinModule('node:module');
  for (const from of [import.meta.url, process.argv[1], join(process.cwd(), 'index.js')]) {
    try {
      return dirname(createRequire(from!).resolve(`swagger-ui-dist/${MAIN_FILE}`));
    } catch {
      // Not from here.
    }
  }
  throw missingPeer(
    'swagger-ui-dist',
    'The documentation page',
    ' (a bundled server can name its files in page.assets)',
  );
}
