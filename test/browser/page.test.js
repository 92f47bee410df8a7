// The page's script is sent as its own source text, so these tests use the built package, in both module formats.
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browser.js';
import { ROOT, start } from '../support/command.js';
import { api, fixture, json, object, op, text } from '../support/documents.js';
import { ADMIN, ANONYMOUS, listen, SUPPORT } from '../support/servers.js';
import { open } from './page-object.js';

const { apiKeyAuth, basicAuth, createDocsHandler, InvalidCredentialError, shareLink, toNodeHandler } = createRequire(
  import.meta.url,
)('../../dist/server.cjs');
const shop = fixture('shop.yaml');
const viewer = { roles: ['admin'] };

function byToken(request) {
  const token = request.headers.get('authorization');
  if (token && token !== 'Bearer good') throw new InvalidCredentialError();
  return token && viewer;
}

/** Serves the docs, and answers any other request as an API or a token endpoint would. */
async function serve(options, { scheme, hold } = {}) {
  const calls = [];
  const document = scheme
    ? { ...shop, components: { ...shop.components, securitySchemes: { bearerAuth: scheme } } }
    : shop;
  const docs = toNodeHandler(createDocsHandler({ document, authenticate: byToken, ...options }));
  const origin = await listen(async (request, response) => {
    await hold?.(request);
    await docs(request, response, () => {
      calls.push(request);
      const { searchParams } = new URL(request.url, 'http://localhost');
      if (!searchParams.has('redirect_uri'))
        return response
          .setHeader('content-type', 'application/json')
          .end('{"access_token":"good","token_type":"Bearer"}');
      response
        .writeHead(302, {
          location: `${searchParams.get('redirect_uri')}?code=1&state=${encodeURIComponent(searchParams.get('state'))}`,
        })
        .end();
    });
  });
  return { url: `${origin}/docs/`, calls };
}

async function tryOut(page, id) {
  const block = page.locator(`.opblock[id$="-${id}"]`);
  await block.locator('.opblock-summary-control').click();
  await block.getByText('Try it out').click();
  await block.locator('.execute').click();
  await block.locator('.live-responses-table').waitFor();
  return block;
}

describe.skipIf(!CHROMIUM)('the page', () => {
  /** One operation for all, whose body has a field for admins. */
  const withBody = api(
    {
      '/notes': {
        post: op('addNote', { requestBody: json(object({ note: text, salary: { ...text, 'x-roles': 'admin' } })) }),
      },
    },
    { security: [{}, { bearerAuth: [] }], components: { securitySchemes: shop.components.securitySchemes } },
  );
  const everything = (page) =>
    page.evaluate(() => {
      const typed = [...document.querySelectorAll('input, textarea')].map(({ value }) => value);
      return [document.body.innerText, ...typed, JSON.stringify(window.ui.getStore().getState())].join();
    });

  test.each([
    ['has come', false],
    ['is still under way', true],
  ])("logout leaves nothing of the admin's request, whose answer %s", async (_, isLate) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { url } = await serve({ document: withBody }, { hold: ({ method }) => method === 'POST' && held });
    const { page, problems, authorize, logOut, shows } = await open(url);
    await authorize('good');
    await expect.poll(() => everything(page)).toContain('salary');
    await page.locator('.opblock-summary-control').click();
    await page.getByText('Try it out').click();
    await page.locator('textarea').fill('{ "salary": "typed by the admin" }');
    const answered = page.waitForResponse(/notes/);
    await page.locator('.execute').click();
    if (!isLate) {
      release();
      await page.getByText('access_token').waitFor();
    }
    await logOut();
    release();
    await answered;
    await shows(['addNote']);
    await page.getByText('"note"').first().waitFor();
    expect([(await everything(page)).match(/salary|typed by|Bearer good|access_token/g), problems]).toEqual([null, []]);
  });

  test('while it loads, it does not say that there are no operations', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { url } = await serve({}, { hold: (request) => request.url.endsWith('.json') && held });
    const { page, shows } = await open(url);
    await page.getByText('Loading…').waitFor();
    expect(await page.getByText('No operations').count()).toBe(0);
    release();
    await shows(ANONYMOUS);
    expect(await page.getByText('Loading…').count()).toBe(0);
  });

  test("a wrong token does not cost the browser's Basic login", async () => {
    const basic = basicAuth({ users: [{ username: 'ops', password: 'pw', viewer: { roles: ['support'] } }] });
    const { url } = await serve({ authenticate: [basic, byToken], requireSignIn: true });
    // A login in the URL goes into the browser's own store, as one from its prompt does.
    const { page, shows, authorize, logOut } = await open(url.replace('//', '//ops:pw@'));
    await page.goto(url);
    await shows(SUPPORT);
    await authorize('wrong');
    await page.getByText('That credential was not accepted').waitFor();
    await shows(SUPPORT);
    await logOut();
    await shows(SUPPORT);
  });

  test('sign in, try it out, reload, stay signed in, log out', async () => {
    const { url, calls } = await serve();
    const { page, problems, shows, authorize, logOut } = await open(url);
    await shows(ANONYMOUS);
    await authorize('good');
    await shows(ADMIN);
    await tryOut(page, 'listOrders');
    expect(calls.map((call) => [call.url, call.headers.authorization])).toEqual([['/api/orders', 'Bearer good']]);

    expect(await page.evaluate(() => localStorage.length)).toBe(0);
    await page.reload();
    await shows(ANONYMOUS);
    await page.getByLabel('Stay signed in').check();
    await authorize('good');
    await page.reload();
    await shows(ADMIN);

    await logOut();
    await shows(ANONYMOUS);
    expect(await page.content()).not.toMatch(/AuditEntry|purchaseCost/);
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain('good');
    expect(problems).toEqual([]);
  });

  test.each([
    [
      'an API key in a header',
      { type: 'apiKey', in: 'header', name: 'X-API-Key' },
      apiKeyAuth({ keys: [{ key: 'k', viewer }] }),
      ['k'],
    ],
    [
      'an API key in the query',
      { type: 'apiKey', in: 'query', name: 'token' },
      apiKeyAuth({ keys: [{ key: 'k&', viewer }], query: 'token' }),
      ['k&'],
    ],
    [
      'Basic',
      { type: 'http', scheme: 'basic' },
      basicAuth({ users: [{ username: 'ops', password: 'pä', viewer }] }),
      ['ops', 'pä'],
    ],
    ['a bearer token', undefined, byToken, ['good']],
  ])('%s: a wrong one leaves a page on which to try again', async (_, scheme, authenticate, values) => {
    const { page, shows, authorize, logOut } = await open((await serve({ authenticate }, { scheme })).url);
    await authorize(...values.map(() => 'wrong'));
    await page.getByText('was not accepted').waitFor();
    await shows(ANONYMOUS);
    await logOut();
    await authorize(...values);
    await shows(ADMIN);
    expect(await page.locator('#sieve-notice').textContent()).toBe('');
  });

  test.each([
    ['', {}],
    [
      '?key=k',
      {
        requireSignIn: true,
        authenticate: [byToken, shareLink({ keys: [{ key: 'k', viewer: { allow: ['Auth'] } }] })],
      },
    ],
  ])('OAuth2, through its popup, at /docs/%s', async (query, options) => {
    const scheme = {
      type: 'oauth2',
      flows: { authorizationCode: { authorizationUrl: '/authorize', tokenUrl: '/token', scopes: {} } },
    };
    const { shows, inDialog } = await open(
      (await serve({ page: { oauth: { clientId: 'docs' } }, ...options }, { scheme })).url + query,
    );
    await inDialog(async (dialog) => {
      await dialog.locator('button.authorize').click();
      await dialog.getByText('Logout').waitFor();
    });
    await shows(ADMIN);
  });

  test('a slow signed-in reply that lands after logout is thrown away', async () => {
    const waiting = [];
    const hold = (request) =>
      request.headers.authorization &&
      request.url.endsWith('openapi.json') &&
      new Promise((resolve) => waiting.push(resolve));
    const { page, shows, operations, authorize, logOut } = await open((await serve({}, { hold })).url);
    await authorize('good');
    await expect.poll(() => waiting.length).toBe(1);
    await logOut();
    await shows(ANONYMOUS);
    const landed = page.waitForEvent('requestfinished');
    waiting[0]();
    await landed;
    await page.waitForTimeout(500);
    expect(await operations()).toEqual(ANONYMOUS.toSorted());
  });

  test('logout takes the document down before the next one has come', async () => {
    let stalled = false;
    const { shows, authorize, logOut } = await open(
      (await serve({}, { hold: () => stalled && new Promise(() => {}) })).url,
    );
    await authorize('good');
    await shows(ADMIN);
    stalled = true;
    await logOut();
    await shows([]);
  });

  test('the drop-down follows the reader, and switching keeps the sign-in', async () => {
    const { page, shows, authorize, logOut } = await open((await serve({ split: { by: 'group' } })).url);
    const titles = () => page.locator('#select option').allTextContents();
    await shows(ANONYMOUS);
    await authorize('good');
    await expect.poll(titles).toEqual(['Orders API', 'Admin API', 'default']);
    await page.locator('#select').selectOption('admin');
    await shows(['createProduct', 'listAuditEntries']);
    await logOut();
    await shows(ANONYMOUS);
    expect(await titles()).toEqual(['default']);
  });

  test('a share link opens a closed page, and its key goes nowhere else', async () => {
    const { url, calls } = await serve({
      requireSignIn: true,
      authenticate: shareLink({ keys: [{ key: 'sesame', viewer }] }),
    });
    const { page, shows } = await open(`${url}?key=sesame`);
    await shows(ADMIN);
    await tryOut(page, 'listOrders');
    expect(calls.map((call) => [call.url, call.headers.referer])).toEqual([['/api/orders', undefined]]);
  });

  test.each(['3.0.3', '3.1.0', '3.2.0'])(
    'in %s, text stays text, and a remote reference is not fetched',
    async (openapi) => {
      const markup = '</script><img src=x onerror="window.ran=1"><script>window.ran=1</script>';
      const remote = {
        get: { operationId: 'remote', security: [], responses: { 200: { $ref: '/elsewhere.json#/ok' } } },
      };
      const document = { ...shop, openapi, paths: { '/remote': remote } };
      const { url, calls } = await serve({
        document,
        documents: { a: { title: markup, description: markup } },
        page: { title: markup },
      });
      const { page, shows } = await open(url);
      await shows(['remote']);
      await page.locator('.opblock-summary-control').click();
      await page.getByText('does not fetch references').waitFor();
      expect([await page.locator('#select option').textContent(), await page.evaluate(() => window.ran)]).toEqual([
        markup,
        undefined,
      ]);
      expect(calls.map((call) => call.url)).not.toContain('/elsewhere.json');
    },
  );

  test('the Express example', async () => {
    const { page, shows, authorize, problems } = await open(
      await start([`${ROOT}examples/express/server.js`], { env: { PORT: '0' } }),
    );
    await shows(ANONYMOUS);
    const reply = await (await tryOut(page, 'login')).locator('.live-responses-table pre').first().textContent();
    await authorize(JSON.parse(reply).token);
    await shows(ADMIN);
    expect(problems).toEqual([]);
  });
});
