// Conventions, overlays and JavaScript rules on the command line.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, cli, start } from '../support/command.js';
import { ids } from '../support/checks.js';
import { api, op } from '../support/documents.js';
import { folder } from '../support/folder.js';

const removing = (target) => `overlay: 1.1.0\nactions:\n  - target: ${target}\n    remove: true\n`;
const CONFIG = {
  input: 'api.json',
  overlays: ['a.yaml'],
  documents: { one: { output: 'one.json' }, two: { output: 'two.json', overlays: ['b.yaml'] } },
};
const files = (more) =>
  folder({
    'api.json': api({
      '/a': { get: op('a', { 'x-fern-ignore': true, tags: ['Team'] }) },
      '/b': { get: op('b', { deprecated: true, 'x-readme': { internal: true } }) },
      '/c': { get: op('c', { 'x-scalar-ignore': false, tags: ['Team'] }) },
    }),
    'a.yaml': removing("$.paths['/a'].get"),
    'b.yaml': removing("$.paths['/b']"),
    'openapi-sieve.config.json': CONFIG,
    ...more,
  });
const sieve = (at, args) => cli(args.split(' '), { cwd: at() });

test('the flags, and one hint for the markers that are not read', () => {
  const at = files();
  const hints = (args) => sieve(at, args).stderr.match(/^hint.*/gm);
  expect(hints('api.json --strict')).toEqual([expect.stringContaining('--convention fern --convention readme (')]);
  expect(hints('api.json --convention fern --no-deprecated')).toBeNull();
  const { paths } = JSON.parse(sieve(at, 'api.json --convention fern,scalar --no-deprecated --strip-tag Team').stdout);
  expect([paths, sieve(at, 'api.json --convention frn').status]).toEqual([{ '/c': { get: op('c') } }, 2]);
});

test('overlays apply in order, whoever the reader is, and explain names the action', () => {
  const at = files();
  expect(
    Object.keys(JSON.parse(sieve(at, 'api.json --overlay a.yaml --overlay b.yaml --internal').stdout).paths),
  ).toEqual(['/c']);
  expect(sieve(at, 'explain api.json --overlay a.yaml').stdout).toMatch(/overlay, a.yaml actions\[0\].*\n.*GET \/a/);
  expect(sieve(at, 'api.json --overlay a.yaml -o a.yaml').stderr).toContain('would overwrite');
});

test('a mistyped target fails a strict run, and a bad query has its line', () => {
  const at = files({ 'typo.yaml': removing('$.path'), 'bad.yaml': removing('$.paths./a') });
  expect([sieve(at, 'api.json --overlay typo.yaml --strict'), sieve(at, 'api.json --overlay bad.yaml')]).toMatchObject([
    { status: 1, stderr: expect.stringContaining('$.path matches nothing') },
    { status: 1, stderr: expect.stringContaining('bad.yaml:3:5') },
  ]);
});

test("a config's overlays, shared and per document, in build and in the preview", async () => {
  const at = files();
  expect(sieve(at, 'build').status).toBe(0);
  expect(['one', 'two'].map((name) => ids(JSON.parse(readFileSync(at(`${name}.json`), 'utf8'))))).toEqual([
    ['b', 'c'],
    ['c'],
  ]);

  const url = await start([CLI, 'serve', '--port', '0'], { cwd: at() });
  const served = async (name) => ids(await (await fetch(`${url}${name}/openapi.json?preview&as=internal`)).json());
  expect([await served('one'), await served('two')]).toEqual([['b', 'c'], ['c']]);
});

test('a module is read when it is named, and never by itself', () => {
  const rules = `{ mark: [(_, { name }) => name === 'b' && { 'x-internal': true }], where: ({ path }) => path !== '/a' }`;
  const at = folder({
    'api.json': readFileSync(files()('api.json')),
    'rules.mjs': `export default ${rules}`,
    'openapi-sieve.config.mjs': `export default { input: 'api.json', documents: { a: { output: 'a.json', rules: ${rules} } } }`,
    'none.mjs': 'export const rules = {}',
    'broken.mjs': 'export default {',
    'wrong.js': 'module.exports = { exlude: [] }',
  });
  expect(ids(JSON.parse(sieve(at, 'api.json --rules rules.mjs').stdout))).toEqual(['c']);
  expect([sieve(at, 'build').status, sieve(at, 'build --config openapi-sieve.config.mjs').status]).toEqual([1, 0]);
  expect(ids(JSON.parse(readFileSync(at('a.json'), 'utf8')))).toEqual(['c']);
  expect(
    ['none.mjs', 'broken.mjs', 'wrong.js', 'missing.mjs'].map((file) => sieve(at, `api.json --rules ${file}`).stderr),
  ).toEqual(
    [/none.mjs: .*no default export/, /broken.mjs: .*SyntaxError/, /wrong.js: .*"exclude"/, /^error: missing.mjs/].map(
      (words) => expect.stringMatching(words),
    ),
  );
});
