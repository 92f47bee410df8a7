// Our output, as other tools draw it.
import { readFileSync } from 'node:fs';
import { filter } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { createDocsHandler, toNodeHandler } from '../../dist/server.js';
import { CHROMIUM } from '../support/browser.js';
import { ROOT, start } from '../support/command.js';
import { api, op } from '../support/documents.js';
import { listen } from '../support/servers.js';
import { open } from './page-object.js';

const name = '_[a](http://b.example)<b>c</b>_';
const document = api({
  '/a': { get: op('a', { summary: 'Lists', description: 'All of them.', 'x-roles': ['admin', name] }) },
});
const rulesFor = (as) => ({ reveal: ['roles'], labels: { markers: ['roles'], as } });

describe.skipIf(!CHROMIUM)('in a browser', () => {
  test('Swagger UI draws a label as a paragraph, in which names stay text', async () => {
    const { page } = await open(
      `${await listen(toNodeHandler(createDocsHandler({ document, rules: rulesFor('text') })))}/docs/`,
    );
    await page.locator('.opblock-summary-control').click();
    const paragraphs = page.locator('.opblock-description p');
    await expect
      .poll(() => paragraphs.allTextContents())
      .toEqual(['All of them.', `Requires the role admin or ${name}.`]);
    expect(await paragraphs.locator('*').count()).toBe(0);
  });

  test('Scalar draws a badge', async () => {
    const script = readFileSync(`${ROOT}node_modules/@scalar/api-reference/dist/browser/standalone.js`);
    const settings = {
      content: filter(document, rulesFor('badges')),
      withDefaultFonts: false,
      telemetry: false,
      agent: { disabled: true },
      mcp: { disabled: true },
    };
    const html = `<!doctype html><meta charset="utf-8"><div id="app"></div><script src="/scalar.js"></script><script>Scalar.createApiReference('#app', ${JSON.stringify(settings)})</script>`;
    const { page } = await open(
      await listen(({ url }, response) => response.end(url === '/scalar.js' ? script : html)),
    );
    expect(await page.locator('.badge', { hasText: 'Requires' }).first().textContent()).toBe(
      `Requires the role admin or ${name}`,
    );
  });

  test("Redoc draws each reader's document from a route of one's own", async () => {
    const origin = await start([`${ROOT}examples/own-route/server.js`], { env: { PORT: '0' } });
    for (const extraHTTPHeaders of [{}, { 'x-demo-roles': 'admin' }]) {
      const { page } = await open(`${origin}redoc`, { extraHTTPHeaders });
      await page.getByRole('heading', { name: 'List the catalogue' }).waitFor();
      expect(await page.getByRole('heading', { name: 'Read the audit log' }).count()).toBe(
        Object.keys(extraHTTPHeaders).length,
      );
    }
  });
});
