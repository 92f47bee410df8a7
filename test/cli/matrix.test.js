import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli } from '../support/command.js';
import { api, object, ok, op, ref, text } from '../support/documents.js';
import { folder } from '../support/folder.js';

const document = api(
  {
    '/users': {
      get: op('list', { tags: ['Users'], responses: ok(ref('User')) }),
      delete: op('drop', { tags: ['Users'], 'x-roles': ['admin'] }),
    },
    '/prices': { get: op('prices', { tags: ['Trade'] }) },
    '/debug': { get: op('debug', { 'x-internal': true }) },
  },
  {
    tags: [{ name: 'Trade', 'x-audience': 'partner' }],
    components: {
      schemas: { User: object({ id: text, pay: { ...text, 'x-roles': 'hr' } }, { example: { 'x-roles': 'data' } }) },
    },
  },
);
const matrix = (args, files) =>
  cli(['matrix', ...args.split(' ')], { cwd: folder({ 'api.json': document, ...files })() }).stdout;

test('the columns are the anonymous reader, and each role and audience', () => {
  expect(matrix('api.json --format csv')).toBe(
    [
      'tag,part,anonymous,role admin,role hr,audience partner',
      'Trade,GET /prices,no,no,no,yes',
      'Users,GET /users,yes,yes,yes,yes',
      'Users,DELETE /users,no,yes,no,no',
      '(no tag),GET /debug,no,no,no,no\n',
    ].join('\n'),
  );
  expect(matrix('api.json')).toMatch(/^- +yes +- +- +DELETE \/users$/m);
  expect(matrix('api.json --format markdown --internal')).toContain(
    '| (no tag) | GET /debug | yes | yes | yes | yes |\n',
  );
});

test("or else the config's documents", () => {
  const config = {
    input: 'api.json',
    documents: { open: {}, staff: { rules: { internal: true } } },
    split: { by: 'audience', ungrouped: 'none' },
  };
  const rows = matrix('--format csv', { 'openapi-sieve.config.json': config }).split('\n');
  expect([rows[0], rows[1], rows[4]]).toEqual([
    'tag,part,open,staff,partner',
    'Trade,GET /prices,no,no,yes',
    '(no tag),GET /debug,no,yes,no',
  ]);
});

test('--fields adds the lines that differ', () => {
  const csv = matrix('api.json --fields --format csv');
  expect([csv.includes(',User.pay,no,no,yes,no\n'), csv.includes('User.id')]).toEqual([true, false]);
});

test('in HTML, a hidden cell tells why', () => {
  const at = folder({ 'api.json': document });
  cli(['matrix', 'api.json', '--fields', '--exclude', '/debug', '-o', 'm.html'], { cwd: at() });
  const html = readFileSync(at('m.html'), 'utf8').replace(/<\/?(span|wbr)[^>]*>/g, '');
  const firstCell = (label) => new RegExp(`>${label}</th><td>(.*?)<`).exec(html)[1];
  expect(['GET /prices', 'DELETE /users', 'DELETE /users 200', 'GET /debug', 'User.pay'].map(firstCell)).toEqual([
    'x-audience: partner, on Trade',
    'x-roles: admin',
    'x-roles: admin',
    'excluded',
    'x-roles: hr',
  ]);
  expect(cli(['matrix', 'api.json', '-o', 'api.json'], { cwd: at() }).stderr).toContain('would overwrite');
});

test('names stay text', () => {
  const name = '=A1|<script>[a](b)\n"x",;@y';
  const files = {
    'api.json': api(
      { [`/${name}`]: { get: op('a', { tags: [name], 'x-audience': '<img>' }) } },
      { info: { title: name } },
    ),
  };
  expect(matrix('api.json --format html', files)).not.toMatch(/<(script|img)/);
  expect(matrix('api.json --format markdown', files).split('\n')[2].split('|').slice(0, 2)).toEqual([
    '',
    ' =A1&#124;\\<script>\\[a\\](b)\\\\n"x",;\\@y ',
  ]);
  expect(matrix('api.json --format csv', files).split('\n')[1]).toMatch(/^"'=A1\|<script>\[a]\(b\)\\n""x"",;'@y",/);
});

test('in HTML, the rows that differ come first, the others are folded, and a path breaks only at a slash', () => {
  const paths = {
    '/a/same': { get: op('a', { tags: ['A'] }) },
    '/z/only-some': { get: op('z', { 'x-audience': 'acme' }) },
  };
  const html = matrix('api.json --format html', { 'api.json': api(paths) });
  const [open, folded] = html.split('<details').map((part) => part.replace(/<[^>]*>/g, ''));
  expect([open, folded].map((part) => part.match(/GET \S*?(same|some)/g))).toEqual([
    ['GET /z/only-some'],
    ['GET /a/same'],
  ]);
  expect(html.match(/<wbr>(<span[^>]*>)?./g).filter((piece) => !piece.endsWith('/'))).toEqual([]);
});

test('a role that only a passage names has a column', () => {
  const description = '<!-- x-roles: auditor -->Ours.<!-- /x-roles -->';
  const csv = matrix('api.json --format csv', { 'api.json': api({ '/a': { get: op('a', { description }) } }) });
  expect(csv.split('\n')[0]).toContain('role auditor');
});
