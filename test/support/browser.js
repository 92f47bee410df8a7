import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const onPath = (...names) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const CHROMIUM = onPath('chromium', 'chromium-browser', 'google-chrome');
export const FIREFOX = onPath('firefox-esr', 'firefox');

/** vitest's global setup: without a browser the tests say so, and in CI they fail. */
export function setup() {
  const missing = Object.entries({ chromium: CHROMIUM, firefox: FIREFOX }).flatMap(([name, path]) =>
    path ? [] : name,
  );
  if (missing.length > 0 && process.env.REQUIRE_BROWSER)
    throw new Error(`REQUIRE_BROWSER is set, but there is no ${missing.join(' or ')} on PATH.`);
  return () => {
    for (const name of missing) console.warn(`SKIPPED: the browser tests in ${name}, which is not on PATH.`);
  };
}
