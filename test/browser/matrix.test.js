import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browser.js';
import { cli } from '../support/command.js';
import { api, fixture, op } from '../support/documents.js';
import { listen } from '../support/servers.js';
import { open } from './page-object.js';

const { paths, ...shop } = fixture('shop.yaml');
const long = { [`/${'reimbursements'.repeat(6)}/{id}`]: { get: op('long', { 'x-roles': 'admin' }) } };

async function matrix(options) {
  const { stdout } = cli(['matrix', '-', '--format', 'html'], {
    input: JSON.stringify(api({ ...paths, ...long }, shop)),
  });
  return open(await listen((_, response) => response.setHeader('content-type', 'text/html').end(stdout)), options);
}

describe.skipIf(!CHROMIUM)('the matrix', () => {
  test('fits 390 px with all unfolded, and follows a dark theme', async () => {
    const { page, problems } = await matrix({ viewport: { width: 390, height: 800 }, colorScheme: 'dark' });
    const look = await page.evaluate(() => {
      for (const one of document.querySelectorAll('details')) one.open = true;
      const { color, backgroundColor } = getComputedStyle(document.body);
      return [document.documentElement.scrollWidth, color, backgroundColor];
    });
    expect([look, problems]).toEqual([[390, 'rgb(232, 232, 232)', 'rgb(22, 24, 28)'], []]);
  });

  test('can be unfolded and scrolled by keyboard', async () => {
    const { page } = await matrix({ viewport: { width: 390, height: 800 } });
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    for (let tabs = 0; tabs < 40 && !(await focused()).startsWith('Orders'); tabs++) await page.keyboard.press('Tab');
    for (const key of ['Enter', 'Tab', 'ArrowRight']) await page.keyboard.press(key);
    const region = page.getByRole('region', { name: 'Orders' });
    await expect.poll(() => region.evaluate(({ scrollLeft }) => scrollLeft)).toBeGreaterThan(0);
    const cells = region.getByRole('row', { name: /DELETE/ }).getByRole('cell');
    expect(await cells.allTextContents()).toEqual([
      'x-roles: admin, support',
      '✓ shown',
      '✓ shown',
      'x-roles: admin, support',
    ]);
  });
});
