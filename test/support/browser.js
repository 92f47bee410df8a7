import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** Chromium from PATH, if there is one. */
export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);

/** vitest's global setup: without a browser the tests say so, and in CI they fail. */
export function setup() {
  if (!CHROMIUM && process.env.REQUIRE_BROWSER)
    throw new Error('REQUIRE_BROWSER is set, but there is no chromium on PATH.');
  return () => {
    if (!CHROMIUM)
      console.warn(
        'SKIPPED: the browser tests (the Swagger UI page, the preview, the OpenID Connect login). There is no chromium on PATH.',
      );
  };
}
