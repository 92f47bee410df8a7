import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM } from '../support/browser.js';
import { CLI } from '../support/command.js';
import { fixturePath } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { ADMIN, ANONYMOUS, CUSTOMER, SUPPORT } from '../support/servers.js';
import { open } from './page-object.js';

const shop = readFileSync(fixturePath('shop.yaml'), 'utf8');
const PATIENCE = { timeout: 20_000 };

async function preview(files, args = ['shop.yaml']) {
  const at = folder(files);
  const child = spawn(process.execPath, [CLI, 'serve', ...args, '--port', '0'], { cwd: at() });
  onTestFinished(() => void child.kill());
  let terminal = '';
  child.stderr.on('data', (chunk) => (terminal += chunk));
  await expect.poll(() => terminal, PATIENCE).toContain('Ctrl+C');
  const opened = await open(/http\S+/.exec(terminal)[0]);
  return { ...opened, at, terminal: () => terminal, box: (label) => opened.page.getByLabel(label, { exact: true }) };
}

describe.skipIf(!CHROMIUM)('the preview', () => {
  test('switches readers, follows its file, and links to the matrix', async () => {
    const { page, shows, problems, at, box } = await preview({ 'shop.yaml': shop });
    await shows(ANONYMOUS);
    await box('signed in').check();
    await shows(CUSTOMER);
    for (const label of ['support', 'partner', 'Recommendations', 'v1']) await box(label).check();
    const all = [...SUPPORT, 'listWholesalePrices', 'listRecommendations'];
    await shows(all);
    await expect.poll(() => page.locator('.models').textContent(), PATIENCE).not.toContain('DeliveryWindow');
    writeFileSync(at('shop.yaml'), shop.replace('operationId: login', 'operationId: signIn'));
    await shows(all.map((id) => id.replace('login', 'signIn')));

    await page.getByRole('link', { name: 'Who sees what' }).click();
    await page.getByRole('heading', { name: 'role support, beside any signed-in reader' }).waitFor();
    expect(problems).toEqual([]);
  });

  test('shows the warnings of the chosen reader, also under strict and in the terminal', async () => {
    const text = shop.replace('summary: List the catalogue', 'summary: Without purchaseCost');
    const { page, shows, box, terminal } = await preview({ 'shop.yaml': text }, [
      'shop.yaml',
      '--strict',
      '--feature',
      'Recomendations',
    ]);
    const panel = () => page.locator('#sieve-panel').innerText();
    await shows(ANONYMOUS);
    await expect
      .poll(panel, PATIENCE)
      .toMatch(
        /1 warning and 1 hint[^]*shop.yaml:\d+:7: This text mentions[^]*"accept"[^]*Did you mean "Recommendations"/,
      );
    await box('admin').check();
    await shows(ADMIN);
    await expect.poll(panel, PATIENCE).toContain('0 warnings');
    expect(terminal()).toMatch(/mentions the hidden[^]*For the chosen reader: 0 warnings/);
  });

  test('tells why a name is shown or hidden, and follows the switches', async () => {
    const { page, box } = await preview({ 'shop.yaml': shop });
    const answer = () => expect.poll(() => page.locator('#sieve-answers').innerText(), PATIENCE);
    const ask = async (name) => {
      await page.getByLabel('Why is this').fill(name);
      await page.keyboard.press('Enter');
    };
    await ask('purchaseCots');
    await answer().toContain('The nearest names are "purchaseCost"');
    await ask('purchaseCost');
    await answer().toMatch(/hidden by x-roles[^]*shop.yaml:200:9/);
    await box('admin').check();
    await answer().toMatch(/is shown, through[^]*GET \/products/);
  });

  test('an audience is signed in by itself, and a role that leaves the file is no longer chosen', async () => {
    const { page, shows, at, box } = await preview({ 'shop.yaml': shop });
    await box('partner').check();
    await shows([...CUSTOMER, 'listWholesalePrices']);
    await box('partner').uncheck();
    await shows(ANONYMOUS);
    await box('support').check();
    await shows(SUPPORT);
    writeFileSync(at('shop.yaml'), shop.replace('[admin, support]', '[admin]'));
    await shows(ANONYMOUS);
    expect([page.url().includes('support'), await box('signed in').isChecked()]).toEqual([false, false]);
  });

  test('an error in the file is on screen however far one has scrolled, and the view looks stale', async () => {
    const { page, shows, at } = await preview({ 'shop.yaml': shop });
    await shows(ANONYMOUS);
    await page.setViewportSize({ width: 800, height: 300 });
    await page.evaluate(() => scrollTo(0, 600));
    writeFileSync(at('shop.yaml'), `${shop}info: again\n`);
    const opacity = () => page.locator('#swagger-ui').evaluate((element) => getComputedStyle(element).opacity);
    await page.getByText('is a duplicate').waitFor();
    expect([
      await page.evaluate(() => scrollY > 300),
      (await page.getByText('is a duplicate').boundingBox()).y,
      await opacity(),
    ]).toEqual([true, 0, '0.3']);
    writeFileSync(at('shop.yaml'), shop);
    await expect.poll(opacity, PATIENCE).toBe('1');
  });

  test("a switch holds for a config's document that sets another flag", async () => {
    const config = { input: 'shop.yaml', documents: { open: { rules: { features: { Other: true } } } } };
    const { shows, box } = await preview({ 'shop.yaml': shop, 'openapi-sieve.config.json': config }, []);
    await box('Recommendations').check();
    await shows([...ANONYMOUS, 'listRecommendations']);
  });
});
