// Runs the examples that hand our output to another tool, against that tool. The shop has the largest int64 in it.
import { readdirSync, readFileSync } from 'node:fs';
import { bundle, loadConfig } from '@redocly/openapi-core';
import Ajv from 'ajv';
import { copyDocument, filter, findName } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { ids } from '../support/checks.js';
import { cli, ROOT, run, start } from '../support/command.js';
import { api, fixturePath, op } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { ADMIN, ANONYMOUS } from '../support/servers.js';
import { typeErrors } from '../support/typescript.js';

test('a route with swagger-ui-express gives each of two readers at once their own document', async () => {
  const origin = await start([`${ROOT}examples/own-route/server.js`], { env: { PORT: '0' } });
  const get = async (path, roles) =>
    (await fetch(origin + path, { headers: roles ? { 'x-demo-roles': roles } : {} })).text();
  const readers = Array.from({ length: 20 }, (_, i) => (i % 2 === 0 ? 'admin' : undefined));
  // As browsers do: the page first, and then the script that has the document in it.
  await Promise.all(readers.map((roles) => get('docs/', roles)));
  const scripts = await Promise.all(readers.map((roles) => get('docs/swagger-ui-init.js', roles)));
  expect(
    scripts.map((script) => ['listAuditEntries', 'listProducts', 'bearerAuth'].map((name) => script.includes(name))),
  ).toEqual(readers.map((roles) => [roles === 'admin', true, true]));
  const [admin, anonymous] = [await get('openapi.json', 'admin'), await get('openapi.json')];
  expect([ids(JSON.parse(admin)), ids(JSON.parse(anonymous))]).toEqual([ADMIN, ANONYMOUS]);
  expect([admin.includes(':9223372036854775807'), /"maximum": ?9223372036854776000/.test(scripts[0])]).toEqual([
    true,
    true,
  ]);
});

test('the Redocly decorator filters what Redocly bundles', async () => {
  const config = await loadConfig({ configPath: `${ROOT}examples/redocly/redocly.yaml` });
  const { bundle: result, problems } = await bundle({ ref: fixturePath('shop.yaml'), config });
  expect([problems, findName(result.parsed, 'purchaseCost')]).toEqual([[], []]);
  expect(ids(result.parsed)).toEqual(['login', 'listProducts', 'listOrders', 'getOrder', 'listWholesalePrices']);
  expect(result.parsed.components.parameters.Id.schema.maximum).toBe(2 ** 63);
});

test('hey-api and orval make an SDK for each audience that compiles, and has only its part', () => {
  const at = folder();
  expect(run(process.execPath, [`${ROOT}examples/sdk/generate.js`, at()], { cwd: at() })).toMatchObject({ status: 0 });
  const filesOf = (sdk) =>
    readdirSync(at(sdk), { recursive: true }).flatMap((file) => (file.endsWith('.ts') ? at(`${sdk}/${file}`) : []));
  const sdks = ['public/hey-api', 'public/orval', 'partner/hey-api', 'partner/orval'];
  const has = (sdk, name) => filesOf(sdk).some((file) => readFileSync(file, 'utf8').includes(name));
  expect(sdks.map((sdk) => ['getOrder', 'listWholesalePrices', 'purchaseCost'].map((name) => has(sdk, name)))).toEqual(
    sdks.map((sdk) => [true, sdk.startsWith('partner'), false]),
  );
  expect(typeErrors(sdks.flatMap(filesOf), { module: 'esnext', moduleResolution: 'bundler' })).toEqual([]);
}, 120_000);

test('Ajv takes a copy with plain numbers', async () => {
  const document = filter(await readDocument(fixturePath('shop.yaml')));
  const compile = ({ components }) => new Ajv({ validateFormats: false }).compile(components.parameters.Id.schema);
  expect(() => compile(document)).toThrow();
  expect([7, 2 ** 64].map((id) => compile(copyDocument(document, { numbers: 'plain' }))(id))).toEqual([true, false]);
});

test('the problem matcher for GitHub reads our warnings', () => {
  const [{ pattern }] = JSON.parse(readFileSync(`${ROOT}examples/github/problem-matcher.json`, 'utf8')).problemMatcher;
  const [{ regexp, ...groups }] = pattern;
  const config = { input: 'api.json', documents: { open: { output: 'open.json' } } };
  const at = folder({
    'api.json': api({ '/a': { get: op('a', { 'x-role': 'admin' }) } }),
    'openapi-sieve.config.json': config,
  });
  const matches = cli(['build'], { cwd: at() })
    .stderr.split('\n')
    .flatMap((line) => [new RegExp(regexp).exec(line)].filter(Boolean));
  expect(
    matches.map((match) => Object.fromEntries(Object.entries(groups).map(([name, group]) => [name, match[group]]))),
  ).toEqual([
    {
      file: 'api.json',
      line: '16',
      column: '9',
      severity: 'warning',
      message: expect.stringContaining('x-roles'),
      code: 'misspelled-marker',
    },
  ]);
});
