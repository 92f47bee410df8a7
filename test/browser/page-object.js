import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM } from '../support/browser.js';

let browser;
afterAll(() => browser?.close());

/** Opens a page in a fresh profile. Requests that would leave this machine are stopped, and noted in `problems`. */
export async function open(url, options) {
  browser ??= await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-background-networking', '--disable-quic'],
    // As in a user's browser, Back may bring a page back just as it was.
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
  const context = await browser.newContext(options);
  onTestFinished(() => context.close());
  context.setDefaultTimeout(20_000);
  const problems = [];
  await context.route(
    (address) => address.hostname !== '127.0.0.1',
    (route) => {
      problems.push(`call out to ${route.request().url()}`);
      return route.abort();
    },
  );
  return openTab(context, url, problems);
}

/** Opens a further page in the same profile. */
export async function openTab(context, url, problems = []) {
  const page = await context.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && problems.push(message.text()));
  await page.goto(url);

  const operations = () =>
    page.locator('.opblock').evaluateAll((blocks) => blocks.map(({ id }) => id.split('-').at(-1)).sort());
  const inDialog = async (work) => {
    await page.locator('.auth-wrapper .authorize').click();
    await work(page.locator('.modal-ux'));
    await page.locator('.modal-ux .close-modal').click();
  };
  return {
    page,
    problems,
    operations,
    inDialog,
    /** Waits until the page shows just these operations. */
    shows: (want) => expect.poll(operations, { timeout: 20_000 }).toEqual(want.toSorted()),
    authorize: (...values) =>
      inDialog(async (dialog) => {
        for (const [i, value] of values.entries()) await dialog.locator('input').nth(i).fill(value);
        await dialog.locator('button.authorize').click();
      }),
    logOut: () => inDialog((dialog) => dialog.getByText('Logout').click()),
  };
}
