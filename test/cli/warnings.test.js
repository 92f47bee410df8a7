// Warnings and hints, as the command line prints them.
import { expect, test } from 'vitest';
import { cli } from '../support/command.js';
import { api, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';

const sieve = (args, files) => cli(args.split(' '), { cwd: folder(files)() });
const positions = ({ stderr }) => stderr.match(/^\S+(?=: warning)/gm);
const HEAD = "openapi: 3.1.0\ninfo: { title: T, version: '1' }\n";
const one = api({ '/a': { get: op('a') } });

test.each([
  ['YAML', 'api.yaml', { 'api.yaml': `${HEAD}paths:\n  /a:\n    get:\n      x-role: a\n` }, 'api.yaml:6:7'],
  [
    'JSON',
    'api.json',
    { 'api.json': '{"openapi": "3.1.0",\n "paths": {"/a": {"get": {"x-role": "a"}}}}' },
    'api.json:2:27',
  ],
  [
    'JSON, behind brackets in strings and comments',
    'api.json',
    {
      'api.json':
        '{"openapi": "3.1.0", "x-a": [{"b": "}\\"]"}, /* ] */ [] // }\n],\n "paths": {"/a": {"get": {"x-role": "a"}}}}',
    },
    'api.json:3:27',
  ],
  [
    'one of many files',
    'api.yaml',
    { 'api.yaml': `${HEAD}paths:\n  /a: { $ref: parts/a.yaml }\n`, 'parts/a.yaml': 'get:\n  x-role: a\n' },
    'parts/a.yaml:2:3',
  ],
  [
    'a rules file',
    'api.json --rules r.yaml',
    { 'api.json': one, 'r.yaml': 'internal: true\nexclude:\n  - /b\n' },
    'r.yaml:3:5',
  ],
  [
    'an overlay',
    'api.json --overlay o.yaml',
    {
      'api.json': one,
      'o.yaml': "overlay: 1.1.0\ninfo: { title: T, version: '1' }\nactions:\n  - target: $.no\n    remove: true\n",
    },
    'o.yaml:4:5',
  ],
])('a warning starts with its place in %s', (_, args, files, position) => {
  expect(positions(sieve(args, files))).toEqual([position]);
});

const mentioning = api({
  '/wipe': { get: op('wipeBikes', HIDDEN) },
  ...Object.fromEntries([...'abcde'].map((id) => [`/${id}`, { get: op(id, { description: 'See wipeBikes.' }) }])),
});

test('warnings about one name make a group, and its accept entry clears just that', () => {
  const result = sieve('api.json', { 'api.json': mentioning });
  expect([positions(result).length, result.stderr]).toEqual([
    3,
    expect.stringContaining('and 2 more about "wipeBikes", 5 in all'),
  ]);
  const accept = result.stderr.match(/(?<="accept": ).*/g).map((entry) => JSON.parse(entry));
  expect(accept).toEqual([{ code: 'prose-mention', name: 'wipeBikes' }]);
  const statusWith = (rules) =>
    sieve('api.json --rules r.json --strict', { 'api.json': mentioning, 'r.json': rules }).status;
  expect([statusWith({ accept }), statusWith({ accept, exclude: ['/admn'] })]).toEqual([0, 1]);
});

test('explain --all and --json give every one, with its position', () => {
  const files = { 'api.json': mentioning };
  expect(sieve('explain api.json --all', files).stdout.match(/api\.json:\d+:\d+/g)).toHaveLength(5);
  const placed = { file: 'api.json', line: expect.any(Number), column: expect.any(Number) };
  expect(JSON.parse(sieve('explain api.json --json', files).stdout).warnings).toMatchObject(Array(5).fill(placed));
});

test("explain --config goes by each document's rules", () => {
  const documents = { all: {}, few: { rules: { exclude: ['/b'] } } };
  const files = {
    'api.json': api({ ...one.paths, '/b': { get: op('b') } }),
    'c.json': { input: 'api.json', documents },
  };
  expect(sieve('explain --config c.json', files).stdout.match(/Kept \d of 2/g)).toEqual(['Kept 2 of 2', 'Kept 1 of 2']);
  expect(sieve('explain --config c.json --document few', files).stdout.match(/Kept \d of 2/g)).toEqual(['Kept 1 of 2']);
  expect(sieve('explain --config c.json --document fwe', files)).toMatchObject({
    stderr: expect.stringContaining('"few"'),
  });
});

test('a line break or a direction override in a name is escaped', () => {
  const { stdout, stderr } = sieve('explain api.json', {
    'api.json': api({ '/a\nb\u202e': { get: op('a', HIDDEN) } }),
  });
  expect([stdout + stderr, stdout]).toEqual([
    expect.not.stringMatching(/\u202e|\/a\n/),
    expect.stringContaining('/a\\nb\\u202e'),
  ]);
});

test('the summary does not count a copy as a further schema', () => {
  const schemas = {
    Pair: object({ base: ref('Base'), child: ref('Child') }),
    Base: object({ id: text, pay: text }),
    Child: { allOf: [ref('Base'), object({ pay: HIDDEN })] },
  };
  const files = { 'api.json': withSchemas(schemas), 'r.json': { inherited: 'own' } };
  expect(sieve('explain api.json --rules r.json', files).stdout).toContain('3 of 3 schemas');
});

const ignored = withSchemas({ Secret: { ...text, 'x-fern-ignore': true } });
const django = api({
  '/pets/': { get: op('listPets'), post: op('addPet', { 'x-state': 'beta', responses: ok() }) },
  ...one.paths,
});

test.each([
  ['--include addPet', django, {}, "write '*.addPet'"],
  ['--include /pets --include /a', django, {}, 'for the slash at the end'],
  ['--strict', django, { mark: [{ when: { 'x-state': ['beta', 'alpha'] } }] }, '"alpha" matches nothing'],
  ['--strict', ignored, { conventions: ['fern'] }, 'body'],
])('%s gives a hint', (args, document, rules, words) => {
  const { status, stderr } = sieve(`api.json --rules r.json ${args}`, { 'api.json': document, 'r.json': rules });
  expect([status, stderr.match(/^hint: .*/gm)]).toEqual([0, expect.arrayContaining([expect.stringContaining(words)])]);
});

const commented = `${HEAD}paths:
  /a:
    get: # Pairs with wipeBikes.
      description: |
        Lists.
        <!-- x-internal -->
        Ours.
        <!-- /x-internal -->
      # The id is stable.
      operationId:   a
  /wipe:
    get: { operationId: wipeBikes, x-internal: true }
`;

test('--keep-comments keeps the layout around a cut text, and a comment is searched for hidden names', () => {
  const result = sieve('api.yaml --keep-comments', { 'api.yaml': commented });
  expect(result.stdout).toBe(commented.replace(/ +<!-- x.*\/x-internal -->\n/s, '').replace(/ {2}\/wipe.*/s, ''));
  expect([positions(result), result.stderr]).toEqual([
    [expect.stringMatching(/^api.yaml:5:/)],
    expect.stringContaining('wipeBikes'),
  ]);
});
