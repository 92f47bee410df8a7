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

/** The page's sections by their headings, each as its rows. */
function sectionsOf(html) {
  const textOf = (markup) => markup.replace(/<\/t[hd]><t[hd][^>]*>/g, ' | ').replace(/<[^>]*>/g, '');
  return Object.fromEntries(
    html
      .split(/<h2[^>]*>/)
      .map((part, i) => [
        i === 0 ? 'top' : textOf(part.split('</h2>')[0]),
        (part.match(/<tr><th scope="row">.*/g) ?? []).map(textOf),
      ]),
  );
}

test('HTML leads with what each reader gains and why, and has a row for a field that nobody gets', () => {
  const sections = sectionsOf(
    matrix('api.json --format html --exclude /debug --rules r.json', {
      'r.json': { mark: [{ properties: 'User.id' }] },
    }),
  );
  expect(sections).toMatchObject({
    top: [
      'role admin | any signed-in reader | 1 operation',
      'role hr | any signed-in reader | 1 field',
      'audience partner | the public, security aside | 1 operation',
    ],
    'role admin, beside any signed-in reader': ['DELETE /users | x-roles: admin'],
    'role hr, beside any signed-in reader': ['User.pay | x-roles: hr'],
    'audience partner, beside the public, security aside': ['GET /prices | x-audience: partner, on Trade'],
    'Hidden from every reader: 1 operation, 1 field': ['GET /debug | excluded', 'User.id | mark'],
  });
  expect(sections['Each part, for each reader']).toContain(
    'User.pay | x-roles: hr | x-roles: hr | ✓ shown | x-roles: hr',
  );
  expect(cli(['matrix', 'api.json', '-o', 'api.json'], { cwd: folder({ 'api.json': document })() }).stderr).toContain(
    'would overwrite',
  );
});

test('what only needs a sign-in is told apart from what a role adds', () => {
  const sections = sectionsOf(
    matrix('api.json --format html', { 'api.json': { ...document, security: [{ key: [] }] } }),
  );
  expect(sections['role admin, beside any signed-in reader']).toEqual(['DELETE /users | x-roles: admin']);
  expect(sections['any signed-in reader, beside anonymous']).toEqual(['GET /users | needs a credential']);
});

test.each([
  ['nothing', {}, 'All readers see the same'],
  ['a field', { parameters: [{ name: 'q', in: 'query', 'x-audience': 'p' }] }, '1 field'],
  ['a passage', { description: 'A.<!-- x-audience: p -->B.<!-- /x-audience -->' }, 'a passage in GET'],
  ['a link', { externalDocs: { url: 'https://a.example', 'x-audience': 'p' } }, 'differs in details'],
])('where %s differs, the page says so', (what, fields, words) => {
  const config = { input: 'api.json', documents: { partner: { rules: { audiences: ['p'] } }, public: {} } };
  const html = matrix('--format html', {
    'api.json': api({ '/a': { get: op('a', fields) } }),
    'openapi-sieve.config.json': config,
  });
  expect([html.includes(words), html.includes('see the same'), html.includes('partner, beside public')]).toEqual([
    true,
    what === 'nothing',
    true,
  ]);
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

test('a role that only a passage names has a column', () => {
  const description = '<!-- x-roles: auditor -->Ours.<!-- /x-roles -->';
  const csv = matrix('api.json --format csv', { 'api.json': api({ '/a': { get: op('a', { description }) } }) });
  expect(csv.split('\n')[0]).toContain('role auditor');
});
