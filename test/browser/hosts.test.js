// The page beside an app's own sign-in, with its files elsewhere, and Scalar's page over our document.
import { readFileSync } from 'node:fs';
import express from 'express';
import { SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { basicAuth, bearerAuth, createDocsHandler, toNodeHandler } from '../../dist/server.js';
import { CHROMIUM } from '../support/browser.js';
import { ROOT, start } from '../support/command.js';
import { fixture } from '../support/documents.js';
import { ADMIN, ANONYMOUS, CUSTOMER, listen } from '../support/servers.js';
import { open } from './page-object.js';

const handler = (options) => toNodeHandler(createDocsHandler({ document: fixture('shop.yaml'), ...options }));
const serve = async (options) => `${await listen(handler(options))}/docs/`;

describe.skipIf(!CHROMIUM)('the page', () => {
  test.each([
    ['admin', ADMIN],
    ['customer', CUSTOMER],
  ])('in the passport example, for the %s', async (name, want) => {
    const url = await start([`${ROOT}examples/express-passport/server.js`], { env: { PORT: '0' } });
    const { page, shows } = await open(`${url}docs/`);
    await shows(ANONYMOUS);
    await page.goto(url);
    for (const field of ['username', 'password']) await page.locator(`[name=${field}]`).fill(name);
    await page.getByRole('button').click();
    await shows(want);
  });

  test("behind basicAuth, the API's token is kept from the document", async () => {
    const authenticate = basicAuth({ users: [{ username: 'ops', password: 'pw', viewer: { roles: ['admin'] } }] });
    const docs = handler({ authenticate, requireSignIn: true });
    const sent = [];
    const origin = await listen((request, response) => {
      if (request.url.endsWith('openapi.json')) sent.push(request.headers.authorization);
      return docs(request, response);
    });
    const { shows, authorize } = await open(`${origin}/docs/`, {
      httpCredentials: { username: 'ops', password: 'pw' },
    });
    await shows(ADMIN);
    await authorize('for the API');
    await expect.poll(() => sent).toEqual(Array(2).fill(`Basic ${btoa('ops:pw')}`));
    await shows(ADMIN);
  });

  test('with requireSignIn and only bearerAuth, Authorize is the way in', async () => {
    const tokens = { issuer: 'shop', audience: 'api', secret: 's'.repeat(32) };
    const token = await new SignJWT({ iss: 'shop', aud: 'api', roles: ['admin'] })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1h')
      .sign(Buffer.from(tokens.secret));
    const { page, shows, authorize, logOut } = await open(
      await serve({ authenticate: bearerAuth(tokens), requireSignIn: true }),
    );
    await page.getByText('You are not signed in').waitFor();
    await authorize(token);
    await shows(ADMIN);
    await logOut();
    await shows([]);
  });

  test('without its slash, and with its files on another origin', async () => {
    const assets = `${await listen(express().use('/ui', express.static(`${ROOT}node_modules/swagger-ui-dist`)))}/ui`;
    const url = await serve({ page: { assets } });
    const { shows, problems } = await open(url.slice(0, -1));
    await shows(ANONYMOUS);
    expect([problems, await (await fetch(`${url}oauth2-redirect.html`)).text()]).toEqual([
      [],
      expect.stringContaining(`${assets}/oauth2-redirect.js`),
    ]);
  });

  test("Scalar's, as the docs give it", async () => {
    const [, html] = /```html\n(.*?)```/s.exec(readFileSync(`${ROOT}docs/frameworks.md`, 'utf8'));
    const app = express()
      .use(handler())
      .use('/scalar', express.static(`${ROOT}node_modules/@scalar/api-reference/dist/browser`))
      .get('/reference', (_, response) => response.send(html));
    const { page, problems } = await open(`${await listen(app)}/reference`);
    await page.getByText('/products').first().waitFor({ state: 'attached' });
    expect([problems, (await page.content()).includes('/admin/audit')]).toEqual([[], false]);
  });
});
