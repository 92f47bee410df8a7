// Runs the samples of each page in a folder of their own, where `openapi.yaml` is the shop fixture.
//   yaml   that starts with `# name.yaml` is written to that file
//   js     is run; its `// → text` comments are what it must print
//   sh     lines that start with `npx openapi-sieve` are run, but for `serve`, which the browser tests cover
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filter } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { RULES_SCHEMA } from '../../src/rules/schema.ts';
import { MARKERS } from '../../src/rules/markers.ts';
import { CLI, cli, ROOT, run } from '../support/command.js';
import { fixturePath, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';

const read = (page) => readFileSync(ROOT + page, 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(`${ROOT}docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(yaml|js|sh)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));

/** A sample's server takes a free loopback port, and does not keep the process alive. */
const PRELOAD = `const { Server } = require('node:net');
const { listen } = Server.prototype;
Server.prototype.listen = function (...args) { return listen.call(this, 0, '127.0.0.1', args.find((arg) => typeof arg === 'function')).unref(); };`;
const env = Object.fromEntries(
  ['DOCS_PASSWORD', 'PARTNER_KEY', 'REVIEW_KEY', 'CLIENT_SECRET', 'COOKIE_SECRET'].map((name) => [
    name,
    name.padEnd(32, 'x'),
  ]),
);

test.each(
  PAGES.filter((page) =>
    blocksOf(page).some(({ language, code }) => language !== 'sh' || code.includes('npx openapi-sieve')),
  ),
)('the samples of %s run', (page) => {
  const at = folder({
    'openapi.yaml': readFileSync(fixturePath('shop.yaml')),
    'appsettings.json': readFileSync(fixturePath('appsettings.json')),
    'preload.cjs': PRELOAD,
  });
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/openapi-sieve'));
  for (const name of ['express', 'fastify', '@fastify', 'hono'])
    symlinkSync(`${ROOT}node_modules/${name}`, at(`node_modules/${name}`));

  for (const { language, code } of blocksOf(page)) {
    if (language === 'yaml') {
      const [, name] = /^# ([\w.-]+\.yaml)/.exec(code) ?? [];
      expect(name, `a YAML sample must name its file:\n${code}`).toBeDefined();
      writeFileSync(at(name), code);
    } else if (language === 'js') {
      writeFileSync(at('sample.mjs'), code);
      const stdout = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join('');
      expect(
        run(process.execPath, ['--require', './preload.cjs', 'sample.mjs'], { cwd: at(), env, timeout: 30_000 }),
        code,
      ).toMatchObject({ status: 0, stdout });
    } else {
      for (const line of code.match(/^.*npx openapi-sieve (?!serve).*/gm) ?? []) {
        const { status, stderr } = run(
          'bash',
          ['-c', line.replace('npx openapi-sieve', `"${process.execPath}" "${CLI}"`)],
          { cwd: at() },
        );
        expect(status, `${line}\n${stderr}`).toBe(0);
      }
    }
  }
});

test("the README's before and after", () => {
  const diff = /```diff\n(.*?)```/s.exec(read('README.md'))[1];
  const [before, after] = [diff, diff.replace(/^-.*\n/gm, '')].map((text) => parse(text.replace(/^./gm, '')));
  expect(filter(withSchemas(before)).components.schemas).toEqual(after);
});

test("the README's command shows a result, and leaves files to open", () => {
  rmSync(`${ROOT}demo`, { recursive: true, force: true });
  expect(run('npm', ['run', '--silent', 'demo'], { cwd: ROOT }).stdout).toContain('Kept 4 of 9 operations');
  expect([parse(read('demo/public.yaml')).openapi, read('demo/access.html')]).toEqual([
    '3.1.0',
    expect.stringContaining('<table>'),
  ]);
});

test.each([...PAGES, 'CHANGELOG.md', 'CONTRIBUTING.md'])('the links of %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) =>
    join(ROOT, dirname(page), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test.each([
  ['docs/rules.md', () => Object.keys(RULES_SCHEMA.properties)],
  ['docs/markers.md', () => Object.values(MARKERS).map(({ name }) => name)],
  ['docs/library.md', () => [...read('src/errors.ts').matchAll(/^ {2}(?:\| )?'([\w-]+)'/gm)].map(([, code]) => code)],
  [
    'docs/command-line.md',
    () =>
      [
        '--help',
        'explain --help',
        'split --help',
        'build --help',
        'lock --help',
        'matrix --help',
        'serve --help',
      ].flatMap((args) => cli(args.split(' ')).stdout.match(/--[a-z-]+/g)),
  ],
  ['README.md', () => PAGES.slice(1)],
  [
    'docs/architecture.md',
    () =>
      readdirSync(`${ROOT}src`, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isDirectory())
        .map(({ name }) => `${name}\``),
  ],
])('%s leaves nothing out', (page, names) => {
  expect(names().filter((name) => !read(page).includes(name))).toEqual([]);
});
