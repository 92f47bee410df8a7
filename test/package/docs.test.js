// Runs the samples of each page in a folder of their own, where `openapi.yaml` is the shop fixture.
//   yaml   that starts with `# name.yaml` is written to that file
//   diff   shows schemas before and after filtering; a first line `# rules: …` gives the rules
//   js, ts is run, unless it names a file in a folder; its `// → text` comments are what it must print
//   sh     lines that start with `npx openapi-sieve` are run, but for `serve`, which the browser tests cover
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { filter } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { RULES_SCHEMA } from '../../src/rules/schema.ts';
import { MARKERS } from '../../src/rules/markers.ts';
import { CLI, cli, ROOT, run } from '../support/command.js';
import { fixturePath, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { linkPackages, typeErrors } from '../support/typescript.js';

const read = (page) => readFileSync(ROOT + page, 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(`${ROOT}docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(yaml|js|ts|sh|diff)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));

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
    blocksOf(page).some(({ language, code }) => language === 'js' || code.includes('npx openapi-sieve')),
  ),
)('the samples of %s run', (page) => {
  const at = folder({
    'openapi.yaml': readFileSync(fixturePath('shop.yaml')),
    'appsettings.json': readFileSync(fixturePath('appsettings.json')),
    'preload.cjs': PRELOAD,
  });
  linkPackages(at);

  for (const { language, code } of blocksOf(page)) {
    if (language === 'yaml') {
      const [, name] = /^# ([\w.-]+\.yaml)/.exec(code) ?? [];
      expect(name, `a YAML sample must name its file:\n${code}`).toBeDefined();
      writeFileSync(at(name), code);
    } else if (language === 'js' || (language === 'ts' && !code.startsWith('// app/'))) {
      writeFileSync(at('sample.mjs'), language === 'ts' ? transformSync(code, { loader: 'ts' }).code : code);
      const stdout = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join('');
      expect(
        run(process.execPath, ['--require', './preload.cjs', 'sample.mjs'], { cwd: at(), env, timeout: 30_000 }),
        code,
      ).toMatchObject({ status: 0, stdout });
    } else if (language === 'sh') {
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

const samplesIn = (...languages) =>
  PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, code }) => (languages.includes(language) ? { page, code } : [])),
  );

test.each(samplesIn('diff'))('the before and after %# in $page is true', ({ code }) => {
  const [heading = '', rules = '{}'] = /^# rules: (.*)\n/.exec(code) ?? [];
  const without = (sign) =>
    parse(
      code
        .slice(heading.length)
        .replace(new RegExp(`^[${sign}].*\n`, 'gm'), '')
        .replace(/^./gm, ''),
    );
  expect(filter(withSchemas(without('+')), parse(rules)).components.schemas).toEqual(without('-'));
});

test('every sample compiles as strict TypeScript', () => {
  const samples = samplesIn('js', 'ts').map(({ page, code }, i) => {
    // A rules file in JavaScript has no annotations, and Next.js wants its route in a certain place.
    const name =
      /^\/\/ (app\/\S+)/.exec(code)?.[1] ??
      `${page.replace(/\W/g, '-')}-${i}.${page.includes('recipes') ? 'mjs' : 'mts'}`;
    return [name, code];
  });
  const at = folder({ ...Object.fromEntries(samples), 'openapi.json': withSchemas({ A: {} }) });
  linkPackages(at);
  const options = { module: 'esnext', moduleResolution: 'bundler', resolveJsonModule: true, allowJs: true };
  const files = samples.map(([name]) => at(name));
  expect([files.length > 15, typeErrors(files, options)]).toEqual([true, []]);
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
        'why --help',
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
