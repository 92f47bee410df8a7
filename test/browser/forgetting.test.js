// The docs page forgets a reader who has gone, in Chromium and in Firefox. Playwright needs a Firefox of its own, so
// these tests drive both with Puppeteer, which also leaves the back/forward cache on.
import puppeteer from 'puppeteer-core';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { createDocsHandler, toNodeHandler } from '../../dist/server.js';
import { CHROMIUM, FIREFOX } from '../support/browser.js';
import { ids } from '../support/checks.js';
import { ROOT, start } from '../support/command.js';
import { fixture } from '../support/documents.js';
import { ADMIN, ANONYMOUS, listen } from '../support/servers.js';

const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
const BROWSERS = {
  chrome: { executablePath: CHROMIUM, args: ['--disable-quic', ...asRoot] },
  firefox: { executablePath: FIREFOX },
};
const PATIENCE = { timeout: 30_000 };

const authenticate = ({ headers }) => (headers.get('authorization') === 'Bearer good' ? { roles: ['admin'] } : null);
const serve = async (more) =>
  `${await listen(toNodeHandler(createDocsHandler({ document: fixture('shop.yaml'), authenticate, ...more })))}/docs/`;

/** Asked again while the page is between two documents. */
const eventually = (page, question) => expect.poll(() => page.evaluate(question), PATIENCE);
const operations = () => [...document.querySelectorAll('.opblock')].map(({ id }) => id.split('-').at(-1)).sort();
const shows = (page, want) => eventually(page, operations).toEqual(want.toSorted());
const click = async (page, selector) =>
  (await page.waitForSelector(selector, PATIENCE)).evaluate((element) => element.click());

async function inDialog(page, work) {
  await click(page, '.auth-wrapper .authorize');
  await work();
  await click(page, '.modal-ux .close-modal');
}
const authorize = (page) =>
  inDialog(page, async () => {
    await (await page.waitForSelector('.modal-ux input')).type('good');
    await click(page, '.modal-ux button.authorize');
  });
const logOut = (page) => inDialog(page, () => click(page, '.modal-ux button[aria-label="Remove authorization"]'));

describe.each(Object.keys(BROWSERS).filter((name) => BROWSERS[name].executablePath))('in %s', (name) => {
  let browser;
  afterAll(() => browser?.close());

  /** Gives a function that opens a tab in a fresh profile. */
  async function profile() {
    browser ??= await puppeteer.launch({ browser: name, ...BROWSERS[name] });
    const context = await browser.createBrowserContext();
    onTestFinished(() => context.close());
    return async (url) => {
      const page = await context.newPage();
      await page.goto(url);
      return page;
    };
  }

  async function inPassportExample() {
    const [home, open] = [
      await start([`${ROOT}examples/express-passport/server.js`], { env: { PORT: '0' } }),
      await profile(),
    ];
    const page = await open(home);
    for (const field of ['username', 'password']) await page.type(`[name=${field}]`, 'admin');
    await click(page, 'button');
    await shows(page, ADMIN);
    return { page, home, open };
  }

  test('Back after a logout in the app shows the anonymous view, and no hidden name in the address', async () => {
    const { page, home } = await inPassportExample();
    await click(page, '[id$="-listAuditEntries"] .opblock-summary-control');
    await eventually(page, () => location.hash).toContain('listAuditEntries');
    await page.goto(home);
    await click(page, 'form[action="/logout"] button');
    await eventually(page, () => document.body.innerText).toContain('Sign in');
    const steps = await page.evaluate(() => history.length);
    // The browser may have merged the two visits of the home page.
    for (
      let back = 0;
      back < steps && !(await page.evaluate(() => location.pathname.startsWith('/docs')).catch(() => true));
      back++
    ) {
      await page.evaluate(() => history.back());
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
    await shows(page, ANONYMOUS);
    await eventually(page, () => location.href).toBe(`${home}docs/`);
  });

  test('a tab with the cookie follows a logout in another', async () => {
    const { page, home, open } = await inPassportExample();
    const other = await open(home);
    await click(other, 'form[action="/logout"] button');
    await eventually(other, () => document.body.innerText).toContain('Sign in');
    await other.goto(`${home}docs/`);
    await shows(page, ANONYMOUS);
  });

  test('with "Stay signed in", a logout in one tab signs out the other', async () => {
    const [url, open] = [await serve(), await profile()];
    const first = await open(url);
    await click(first, '#sieve-remember');
    await authorize(first);
    await shows(first, ADMIN);
    const second = await open(url);
    await shows(second, ADMIN);
    await logOut(second);
    for (const page of [second, first]) await shows(page, ANONYMOUS);
    expect(await first.evaluate(() => JSON.stringify(localStorage))).not.toContain('good');
  });

  test('a link outlasts the sign-in that it needs, and a logout takes its names from the address', async () => {
    const url = await serve({ documents: { open: { position: 1 }, staff: { requireRoles: 'admin' } } });
    const page = await (await profile())(`${url}?document=staff#/Admin/listAuditEntries`);
    await shows(page, ANONYMOUS);
    await authorize(page);
    await shows(page, ADMIN);
    await eventually(page, () => location.search + location.hash).toBe('?document=staff#/Admin/listAuditEntries');
    await logOut(page);
    await shows(page, ANONYMOUS);
    await eventually(page, () => location.href + /audit|staff/i.test(document.body.innerText + document.title)).toBe(
      `${url}false`,
    );
  });

  test("the link under the title leads to the reader's own document, until they log out", async () => {
    const url = await serve();
    const page = await (await profile())(url);
    const link = () => document.querySelector('.info hgroup a.link')?.href;
    await authorize(page);
    await shows(page, ADMIN);
    await eventually(page, link).toMatch(/^blob:/);
    await page.evaluate(
      () => (window.opened = window.open(document.querySelector('.info hgroup a.link').href)) && undefined,
    );
    if (name === 'chrome') {
      await eventually(page, () => window.opened.document.querySelector('pre')?.textContent).toBeTruthy();
      expect(
        ids(JSON.parse(await page.evaluate(() => window.opened.document.querySelector('pre').textContent))),
      ).toEqual(ADMIN);
    }
    await page.bringToFront();
    await logOut(page);
    await eventually(page, link).toBe(`${url}openapi.json`);
  });
});
