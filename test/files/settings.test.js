import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { readConfig, readRules } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { failure } from '../support/checks.js';
import { fixturePath } from '../support/documents.js';
import { folder } from '../support/folder.js';

async function read(content, name = 'appsettings.json') {
  const warnings = [];
  return [
    await readRules(folder({ [name]: content })(name), { onWarning: ({ pointer }) => warnings.push(pointer) }),
    warnings,
  ];
}

test('a rules file', async () => {
  const text = '$schema: x\nversion: 1.10\nmark: [{ tags: A, set: { x-version-added: 1.20 } }]';
  expect(await read(text, 'rules.yaml')).toEqual([
    { version: '1.10', mark: [{ tags: 'A', set: { 'x-version-added': '1.20' } }] },
    [],
  ]);
});

test('appsettings.json as ASP.NET writes it', async () => {
  expect(await read(`\ufeff${readFileSync(fixturePath('appsettings.json'))}`)).toEqual([
    { exclude: ['User.*', 'WeatherForecast.DeleteWeatherForecast'], features: { Radar: true, Rollout: false } },
    ['/FeatureManagement/Rollout'],
  ]);
});

test('its keys ignore case, and may be joined by colons', async () => {
  expect(await read({ apiconfiguration: { VISIBLEITEMS: ['A.*'] }, 'ApiConfiguration:HiddenItems:0': 'A.B' })).toEqual([
    { include: ['A.*'], exclude: ['A.B'] },
    [],
  ]);
});

const always = { Name: 'AlwaysOn' };
const targeting = { name: 'Microsoft.Targeting' };
const modern = (flag) => ({
  FeatureManagement: { f: true },
  feature_management: { feature_flags: [{ id: 'F', ...flag }] },
});

test.each([
  [{ FeatureManagement: { F: 'FALSE' } }, false, 0],
  [{ FeatureManagement: { F: { EnabledFor: [] } } }, false, 0],
  [{ FeatureManagement: { F: { EnabledFor: [targeting, always] } } }, true, 0],
  [{ FeatureManagement: { F: { RequirementType: 'All', EnabledFor: [targeting, always] } } }, false, 1],
  [{ FeatureManagement: { F: { Status: 'Disabled', EnabledFor: [always] } } }, false, 0],
  [{ FeatureManagement: { F: 'maybe' } }, false, 1],
  [modern({ enabled: false }), false, 0],
  [modern({}), false, 0],
  [modern({ enabled: 'true', conditions: { client_filters: [] } }), true, 0],
  [modern({ enabled: true, conditions: { client_filters: [targeting] } }), false, 1],
])('the flag in %j is %s, with %i warnings', async (settings, want, count) => {
  const [rules, warnings] = await read(settings);
  expect([rules.features, warnings.length]).toEqual([{ F: want }, count]);
});

test.each([
  ['rules.yaml', 'include: [A]\nexlude: [B]', /rules\.yaml:2:1: .*Did you mean "exclude"/],
  ['rules.yaml', 'mark:\n  - tags: A\n    set: { x-role: a }', /:3:12: .*x-roles/],
  ['rules.json', '{\n "where": "x" }', /:2:2: /],
  ['appsettings.json', '{ "ApiConfiguration": { "HiddenItem": [] } }', /:1:25: .*HiddenItems/],
  ['appsettings.json', '{ "ApiConfiguration": { "HiddenItems": "A" } }', /must be a list/],
  ['appsettings.json', '{ "FeatureManagement": { "a": true, "A": false } }', /set twice/],
  ['appsettings.json', '{ "Logging": {} }', /no ApiConfiguration/],
])('%s with %j is refused', async (name, content, message) => {
  expect((await failure(() => read(content, name))).message).toMatch(message);
});

test("a config's paths come back absolute", async () => {
  const at = folder({
    'ci/c.yaml':
      'input: ../a.yaml\ndocuments:\n  v: { output: out/v.json, rules: { version: 1.10 } }\nsplit: { by: tag, outDir: tags }',
  });
  expect(await readConfig(at('ci/c.yaml'))).toEqual({
    input: at('a.yaml'),
    documents: { v: { output: at('ci/out/v.json'), rules: { version: '1.10' } } },
    split: { by: 'tag', outDir: at('ci/tags') },
  });
});

const shipped = new Ajv({ strict: true }).compile(
  JSON.parse(readFileSync(new URL('../../dist/config.schema.json', import.meta.url))),
);

test.each([
  [
    {
      input: 'a',
      rules: { include: ['A', { tag: ['B'], deprecated: false }], features: { A: 'TRUE' }, markers: false, version: 2 },
    },
    true,
  ],
  [
    {
      input: 'a',
      documents: {
        a: { position: 1, rules: { mark: [{ operations: [{ path: '/a' }] }], markers: { internal: 'x-a' } } },
      },
    },
    true,
  ],
  [{}, false],
  [{ input: 'a', document: {} }, false],
  [{ input: 'a', documents: {} }, false],
  [{ input: 'a', rules: { markers: true } }, false],
  [{ input: 'a', rules: { exclude: [{}] } }, false],
  [{ input: 'a', rules: { features: { A: 1 } } }, false],
  [{ input: 'a', split: { by: 'role' } }, false],
])('the shipped JSON Schema and readConfig agree on %j', async (config, valid) => {
  const accepted = await readConfig(folder({ 'c.json': config })('c.json')).then(
    () => true,
    (error) => error.code !== 'invalid-config',
  );
  expect([shipped(config), accepted]).toEqual([valid, valid]);
});
