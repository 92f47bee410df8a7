import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^openapi-sieve$/, replacement: source('index.ts') },
      { find: /^openapi-sieve\/(files|overlay|project|server)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.js', 'examples/**/*.spec.js'],
    globalSetup: 'test/support/browser.js',
    // The provider of the login tests warns at length that it runs with its development settings.
    // Handlers print the warnings of their documents, many of which are faulty on purpose.
    onConsoleLog: (log) => !log.includes('oidc-provider') && !log.startsWith('openapi-sieve: '),
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
