import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { filter, listSurface } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { cli, run } from '../support/command.js';
import { api, object, ok, op, ref, text } from '../support/documents.js';
import { folder } from '../support/folder.js';

const described = ({ fields, paths, tag = 'Admin' } = {}) =>
  api(
    {
      '/admin': { get: op('admin', { tags: [tag] }) },
      '/users': { get: op('users', { responses: ok(ref('Page')) }) },
      ...paths,
    },
    { components: { schemas: { Page: { items: ref('User') }, User: object({ id: text, ...fields }) } } },
  );
const CONFIG = { input: 'api.json', documents: { public: { output: 'public.json', rules: { exclude: ['Admin'] } } } };

/** Format 1, as it is stored. Every later release must read it. */
const LOCK = `openapi-sieve lock, format 1
# What each document may show. Review a change here as you would a change of access.

document public
  GET /users
  GET /users 200
  GET /users 200 application/json
  GET /users 200 application/json -> Page
  Page (schema)
  Page[] -> User
  User (schema)
  User.id

end
`;

/** Format 2, as it is stored. Every later release must read it. */
const LOCK_2 = `openapi-sieve lock, format 2
# What each document may show. Review a change here as you would a change of access.

document public
  GET /users
  GET /users 200
  GET /users 200 application/json
  GET /users 200 application/json -> Page
  GET /users needs no sign-in
  Page (schema)
  Page[] -> User
  User (schema)
  User.id

end
`;

function project({ document = described(), config = CONFIG, lock = LOCK } = {}) {
  const at = folder({
    'api.json': document,
    'openapi-sieve.config.json': config,
    ...(lock !== null && { 'openapi-sieve.lock': lock }),
  });
  return {
    at,
    sieve: (args) => cli(args.split(' '), { cwd: at() }),
    stored: () => readFileSync(at('openapi-sieve.lock'), 'utf8'),
  };
}

test('lock writes each surface beside the config, and --check fails without one', () => {
  const { at, sieve, stored } = project({ lock: null });
  expect(sieve('lock --check')).toMatchObject({ status: 1, stderr: expect.stringContaining('no lock yet') });
  expect(cli(['lock', '--config', at('openapi-sieve.config.json')]).status).toBe(0);
  expect(stored()).toBe(LOCK_2);
  const shown = filter(described(), { exclude: ['Admin'] });
  expect([LOCK, LOCK_2].map((lock) => lock.match(/(?<=^ {2}).*/gm))).toEqual([
    listSurface(shown),
    listSurface(shown, { format: 2 }),
  ]);
});

test('a lock of format 1 is checked by its own lines, and lock moves it to format 2 without listing them', () => {
  const { sieve, stored } = project();
  expect(sieve('lock --check')).toMatchObject({ status: 0, stderr: expect.stringContaining('move it to format 2') });
  expect([sieve('lock').stdout, stored()]).toEqual(['', LOCK_2]);
});

test('an operation that stops asking for a sign-in stops the build', () => {
  const lock = LOCK_2.replace('needs no sign-in', 'access key');
  expect(project({ lock }).sieve('build')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('+ GET /users needs no sign-in'),
  });
});

test('lock on a file with conflict marks lists what neither side had', () => {
  const lock = LOCK_2.replace('  User.id\n', '$&<<<<<<< HEAD\n  User.ours\n=======\n  User.theirs\n>>>>>>> other\n');
  const { sieve } = project({ lock, document: described({ fields: { ours: text, theirs: text, salary: text } }) });
  expect(sieve('lock').stdout.match(/\+ \S+/g)).toEqual(['+ User.salary']);
});

test.each([
  ['of format 1', LOCK],
  ['of format 2', LOCK_2],
  ['with CRLF and a byte-order mark', `\ufeff${LOCK.replaceAll('\n', '\r\n')}`],
  ['as UTF-16', Buffer.from(`\ufeff${LOCK}`, 'utf16le')],
  ['with a line twice, out of order', LOCK.replace('  GET /users\n', '  User.id\n$&')],
])('a lock %s passes', (_, lock) => {
  const { sieve } = project({ lock });
  expect([sieve('lock --check').status, sieve('build').status]).toEqual([0, 0]);
});

test('a new field, and a tag that exclude no longer matches, stop the check and the build until they are accepted', () => {
  const { at, sieve, stored } = project({ document: described({ fields: { salary: text }, tag: 'Staff' }) });
  const { status, stdout, stderr } = sieve('lock --check');
  expect([status, stdout, stored()]).toEqual([
    1,
    'document public: 2 newly shown, 0 gone\n  + GET /admin\n  + User.salary   through GET /users\n',
    LOCK,
  ]);
  expect(stderr).toMatch(/To hide.*\nTo accept/);
  expect([sieve('build'), existsSync(at('public.json'))]).toMatchObject([
    { status: 1, stderr: expect.stringContaining('+ User.salary') },
    false,
  ]);
  expect(['lock', 'lock --check', 'build'].map((args) => sieve(args).status)).toEqual([0, 0, 0]);
});

test('what is gone fails the check, but not the build', () => {
  const { sieve } = project({ lock: LOCK.replace('\nend', '  User.name\n\ndocument old\n  GET /a\n\nend') });
  expect([sieve('lock --check'), sieve('build').status]).toMatchObject([
    { status: 1, stdout: expect.stringMatching(/- User.name\ndocument old \(no longer made\).*\n {2}- GET \/a/) },
    0,
  ]);
});

test("a document that the lock lacks is all new, a split's too", () => {
  const { sieve } = project({ config: { ...CONFIG, split: { by: 'tag', ungrouped: 'none', outDir: 'tags' } } });
  expect(sieve('build')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('split Admin (not in the lock): 1 newly shown'),
  });
});

test('documents that share parts each get their own lines', () => {
  const documents = { a: { rules: { internal: true } }, b: {} };
  const document = described({ fields: { pay: { ...text, 'x-internal': true } } });
  const { sieve, stored } = project({ document, config: { input: 'api.json', documents }, lock: null });
  sieve('lock');
  expect(
    stored()
      .split(/^document /m)
      .slice(1)
      .map((part) => part.match(/(?<=^ {2}).*/gm)),
  ).toEqual([filter(document, { internal: true }), filter(document)].map((one) => listSurface(one, { format: 2 })));
});

test.each([
  ['', ':1: This is no lock'],
  [LOCK.replace('  User.id\n', '<<<<<<< HEAD\n$&=======\n>>>>>>> other\n'), ':12: The lock has conflict marks'],
  [LOCK.replace('\nend\n', ''), 'cut short'],
  [LOCK.replace('  Page (', 'Page ('), ':9: The lock is damaged'],
  [LOCK.replace('document public\n', ''), ':4: The lock is damaged'],
  [LOCK + LOCK, ':15: The lock is damaged'],
])('the damaged lock %# is an error until it is written anew', (lock, words) => {
  const { sieve, stored } = project({ lock });
  for (const args of ['lock --check', 'build'])
    expect(sieve(args)).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  expect([sieve('lock').stderr, stored()]).toEqual([expect.stringContaining('written again'), LOCK_2]);
});

test('a lock of a later format is neither read nor replaced', () => {
  const lock = LOCK.replace('format 1', 'format 3');
  const { sieve, stored } = project({ lock });
  for (const args of ['lock', 'lock --check', 'build'])
    expect(sieve(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('Upgrade') });
  expect(stored()).toBe(lock);
});

test("two branches' additions merge in git", () => {
  const [fields, paths] = [{ name: text }, { '/carts': { get: op('carts') } }];
  const [ours, theirs] = [{ fields }, { paths }].map((change) => project({ document: described(change) }));
  for (const branch of [ours, theirs]) branch.sieve('lock');
  writeFileSync(ours.at('base'), LOCK_2);
  const merge = run('git', [
    'merge-file',
    '-p',
    ours.at('openapi-sieve.lock'),
    ours.at('base'),
    theirs.at('openapi-sieve.lock'),
  ]);
  expect([
    merge.status,
    project({ document: described({ fields, paths }), lock: merge.stdout }).sieve('lock --check').status,
  ]).toEqual([0, 0]);
});

test("two documents that share an operation, and not its path's parameter, have lines of their own", () => {
  const parameters = [{ name: 'trace', in: 'query', 'x-audience': 'staff' }];
  const document = api({ '/a': { parameters, get: op('a') } });
  const config = { input: 'api.json', documents: { all: {}, staff: { rules: { audiences: ['staff'] } } } };
  const { sieve, stored } = project({ document, config, lock: null });
  sieve('lock');
  const [all, staff] = stored().split('document staff');
  expect([all, staff].map((lines) => lines.includes('GET /a ?trace'))).toEqual([false, true]);
});
