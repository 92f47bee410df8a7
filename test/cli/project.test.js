// `openProject`, beside the commands that do the same.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { stringifyDocument } from 'openapi-sieve/files';
import { openProject } from 'openapi-sieve/project';
import { expect, test } from 'vitest';
import { failure, ids } from '../support/checks.js';
import { cli, ROOT, run } from '../support/command.js';
import { api, fixturePath, HIDDEN, op } from '../support/documents.js';
import { folder } from '../support/folder.js';

const CONFIG = 'openapi-sieve.config.json';
const FIXTURES = readdirSync(`${ROOT}fixtures`).filter((name) => name.endsWith('.yaml'));
const small = api({
  '/a': { get: op('a') },
  '/b': { get: op('b', HIDDEN) },
  '/c': { get: op('c', { 'x-audience': 'partner' }) },
});
const projectWith = (config, files) =>
  folder({ 'api.json': small, [CONFIG]: { input: 'api.json', ...config }, ...files });

test.each(FIXTURES)('build and openProject give the same bytes for %s', async (name) => {
  const config = {
    input: fixturePath(name),
    rules: { exclude: ['DELETE /**'] },
    overlays: ['o.json'],
    documents: {
      open: { output: 'out/open.json', title: 'Open' },
      staff: { output: 'out/staff.yaml', rules: { internal: true, exclude: ['POST /**'], depth: 1 } },
    },
    split: { by: 'tag', outDir: 'out', format: 'json' },
  };
  const files = {
    [CONFIG]: config,
    'o.json': { overlay: '1.1.0', actions: [{ target: '$.info', update: { version: '9' } }] },
  };
  const [byCommand, byLibrary] = [folder(files), folder(files)];
  expect(cli(['build'], { cwd: byCommand() }).status).toBe(0);
  const project = await openProject(byLibrary(CONFIG));
  const built = await project.build();
  expect([built.map((one) => one.name), built.length]).toEqual([project.names, readdirSync(byCommand('out')).length]);
  for (const { name: document, file } of built) {
    const written = readFileSync(file.replace(byLibrary(), byCommand()), 'utf8');
    expect(readFileSync(file, 'utf8')).toBe(written);
    expect(stringifyDocument(project.document(document), file.endsWith('.json') ? 'json' : 'yaml')).toBe(written);
  }
});

test('a document may have its own input, info and servers, and files has all that was read', async () => {
  const documents = {
    shop: { input: 'api.json', output: 'shop.json' },
    bank: { input: 'bank/api.json', output: 'bank.json', info: { version: '2' }, servers: [{ url: '/bank' }] },
  };
  const at = projectWith(
    { input: undefined, documents },
    { 'bank/api.json': api({ '/pay': { $ref: 'pay.json' } }), 'bank/pay.json': { get: op('pay') } },
  );
  const project = await openProject(at(CONFIG));
  expect([ids(project.document('shop')), ids(project.document('bank'))]).toEqual([['a'], ['pay']]);
  expect(project.document('bank')).toMatchObject({
    info: { title: 'Test', version: '2' },
    servers: [{ url: '/bank' }],
  });
  expect(project.files).toEqual([CONFIG, 'api.json', 'bank/api.json', 'bank/pay.json'].map((file) => at(file)));
  expect((await failure(() => openProject({ documents: { ...documents, third: {} } }))).message).toContain(
    '"input" is missing',
  );
});

test('explain places what it tells in its files, and an unknown name lists the known ones', async () => {
  const at = projectWith({ documents: { open: { rules: { exclude: ['/nope'], audiences: ['partnr'] } } } });
  const project = await openProject(at(CONFIG));
  const { removed, warnings, hints } = project.explain('open');
  expect([removed[0], warnings[0]]).toMatchObject([
    { pointer: '/paths/~1b/get', file: at('api.json'), line: 19 },
    { code: 'unmatched-selector', file: at(CONFIG), line: 7 },
  ]);
  expect(hints.map(({ message }) => message)).toEqual([
    'No marker names the audience "partnr". Did you mean "partner"?',
    'A marker names the audience "partner", which no document has in its rule audiences. Did you mean "partnr"?',
  ]);
  expect(project.why('open', 'b')).toMatchObject([{ shown: false, reason: 'x-internal' }]);
  expect((await failure(() => project.document('partner'))).message).toContain('Use one of: open');
});

test('under strict, nothing is given out or written', async () => {
  const at = projectWith({ rules: { strict: true, exclude: ['/nope'] }, documents: { open: { output: 'open.json' } } });
  const project = await openProject(at(CONFIG));
  for (const work of [
    () => project.document('open'),
    () => project.explain('open'),
    () => project.build(),
    () => project.lock(),
  ])
    expect(await failure(work)).toMatchObject({ code: 'strict', file: at(CONFIG), warnings: [{ line: 6 }] });
  expect([project.names, readdirSync(at()).length]).toEqual([['open'], 2]);
});

test('build, lock and their checks reject where the commands fail', async () => {
  const at = projectWith({ documents: { 'the public': { output: 'open.json' } } });
  const first = await openProject(at(CONFIG));
  expect([
    (await failure(() => first.build({ check: true }))).code,
    (await failure(() => first.checkLock())).code,
  ]).toEqual(['stale-output', 'invalid-lock']);
  await first.lock();
  expect(await first.checkLock()).toEqual({ ok: true, changes: {} });

  writeFileSync(at('api.json'), JSON.stringify(api({ '/new|`': { get: op('n') } })));
  const second = await openProject(at(CONFIG));
  const check = {
    ok: false,
    changes: { 'the public': { shown: ['GET /new|`   needs no sign-in'], changed: [], gone: ['GET /a'] } },
  };
  expect(await second.checkLock()).toEqual(check);
  expect([(await failure(() => second.build())).code, existsSync(at('open.json'))]).toEqual(['lock-exceeded', false]);

  const report = (format) => cli(['lock', '--check', '--format', format], { cwd: at() });
  expect([report('json').status, JSON.parse(report('json').stdout)]).toEqual([1, check]);
  expect(report('markdown').stdout).toContain(
    '### document "the public": 1 newly shown, 1 gone\n\n```diff\n+ GET /new|`   needs no sign-in\n- GET /a\n```\n',
  );
});

test('without an argument, it finds the config in the working folder', () => {
  const at = projectWith({ documents: { open: {} } });
  const script = `const { openProject } = require(${JSON.stringify(`${ROOT}dist/project.cjs`)}); openProject().then(({ names }) => console.log(names));`;
  expect(run(process.execPath, ['-e', script], { cwd: at() }).stdout).toBe("[ 'open' ]\n");
});

test('a flag of the command holds for a document that sets another flag', () => {
  const flagged = api({
    '/beta': { get: op('beta', { 'x-feature-flags': 'Beta' }) },
    '/old': { get: op('old', { 'x-feature-flags': 'Old' }) },
  });
  const at = projectWith(
    { documents: { p: { rules: { features: { Old: true } } }, q: { rules: { features: { Beta: false } } } } },
    { 'api.json': flagged },
  );
  expect(cli(['matrix', '--feature', 'Beta', '--format', 'csv'], { cwd: at() }).stdout).toContain(
    'GET /beta,yes,no\n(no tag),GET /old,yes,no',
  );
  expect(cli(['explain', '--document', 'p', '--feature', 'Beta'], { cwd: at() }).stdout).toContain('Kept 2 of 2');
});

test('a config in TypeScript is read where Node can, and else the error says what to do', () => {
  const at = folder({
    'api.json': small,
    'openapi-sieve.config.mts':
      "const input: string = 'api.json';\nexport default { input, documents: { a: { output: 'a.json' } } };",
  });
  const { stderr } = cli(['build', '--config', 'openapi-sieve.config.mts'], { cwd: at() });
  expect(stderr).toContain(
    process.features.typescript ? 'a: 1 of 3 operations' : 'cannot load TypeScript. Use Node 22.18',
  );
  expect(cli(['build'], { cwd: at() }).stderr).toContain('--config openapi-sieve.config.mts');
});

test('why prints the chain with files and lines, or as JSON, for a file or a config', () => {
  const why = (...args) => cli(['why', ...args], { cwd: `${ROOT}fixtures` });
  expect(why('DeliveryWindow', 'shop.yaml', '--api-version', 'v1').stdout).toMatch(
    /^The schema DeliveryWindow is left out, since only hidden parts use it:\n {2}shop.yaml:220:5 +DeliveryWindow\n {2}shop.yaml:213:9 +Order.delivery\n$/,
  );
  expect(JSON.parse(why('purchaseCost', 'shop.yaml', '--json', '--role', 'admin').stdout)).toMatchObject([
    { shown: true, file: 'shop.yaml', line: 200 },
  ]);
  expect(why('Ordr', 'shop.yaml')).toMatchObject({ status: 1, stderr: expect.stringContaining('"Order"') });
  const at = projectWith({ documents: { open: {}, staff: { rules: { internal: true } } } });
  expect(cli(['why', 'GET /b'], { cwd: at() }).stdout.match(/^\w+: .*/gm)).toEqual([
    'open: The operation GET /b is hidden by x-internal:',
    'staff: The operation GET /b is shown. No rule hides it.',
  ]);
});

test('--minify writes JSON without white space, and the summary gives the sizes', () => {
  const at = projectWith({ minify: true, documents: { open: { output: 'open.json' } } });
  const { stdout, stderr } = cli(['api.json', '--minify'], { cwd: at() });
  expect([stdout, stderr]).toEqual([
    `${JSON.stringify(api({ '/a': small.paths['/a'] }))}\n`,
    `Kept 1 of 3 operations, 0 of 0 schemas, ${stdout.length} of ${readFileSync(at('api.json')).length} bytes\n`,
  ]);
  cli(['build'], { cwd: at() });
  expect(readFileSync(at('open.json'), 'utf8')).toBe(stdout);
  expect(cli(['api.json', '--minify', '-o', 'a.yaml'], { cwd: at() }).stderr).toContain('--minify writes JSON');
});
