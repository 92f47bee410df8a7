// Where passages are cut, which values can be read, and how the text around a cut is drawn.
import { filter } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { codes, sift, sifted } from '../support/checks.js';
import { api, ok, op, swagger, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';

const HIDDEN_TEXT = '<!-- x-internal -->Psst.<!-- /x-internal -->';
const operationOf = async (fields, rules) => {
  const result = await sift(api({ '/a': { get: op('a', fields) } }), rules);
  return { ...result.document.paths['/a'].get, codes: codes(result) };
};

test('a text that cannot be left out stays empty', async () => {
  const flow = { authorizationUrl: 'https://id.example', scopes: { read: HIDDEN_TEXT } };
  const schema = { ...text, title: HIDDEN_TEXT, enum: ['a', 'b'], 'x-enumDescriptions': [HIDDEN_TEXT, 'B'] };
  const input = api(
    { '/a': { get: op('a', { security: [{ oauth: ['read'] }], responses: ok(schema) }) } },
    { components: { securitySchemes: { oauth: { type: 'oauth2', flows: { implicit: flow } } } } },
  );
  const { info, paths, components } = await sifted({ ...input, info: { title: HIDDEN_TEXT, version: '1' } });
  expect(info.title).toBe('');
  expect(components.securitySchemes.oauth.flows.implicit.scopes).toEqual({ read: '' });
  expect(paths['/a'].get.responses).toEqual(ok({ ...text, enum: ['a', 'b'], 'x-enumDescriptions': ['', 'B'] }));
});

test('a passage in data stays, with a warning', async () => {
  const { document, warnings } = await sift(withSchemas({ A: { ...text, default: HIDDEN_TEXT } }));
  expect(document.components.schemas.A.default).toBe(HIDDEN_TEXT);
  expect(warnings).toMatchObject([{ code: 'misplaced-marker', pointer: '/components/schemas/A/default' }]);
});

test('passages are cut in a YAML anchor, and in Markdown that a $ref pulls in', async () => {
  const at = folder({
    'intro.md': `Hello.${HIDDEN_TEXT}`,
    'api.yaml': `openapi: 3.1.0
info: { title: T, version: '1', description: { $ref: intro.md }, x-guide: { $ref: intro.md } }
x-texts: { paging: &paging 'Pages.${HIDDEN_TEXT}' }
paths: { /a: { get: { description: *paging } } }`,
  });
  const document = filter(await readDocument(at('api.yaml')), { strict: true });
  expect(document).toMatchObject({
    info: { description: 'Hello.', 'x-guide': 'Hello.' },
    'x-texts': { paging: 'Pages.' },
  });
});

test.each([
  ["x-hidden-in: 'v1'", 'x-hidden-in'],
  ['x-hidden-in: `v1`', 'x-hidden-in'],
  ['x-hidden-in: v1 v2', 'x-hidden-in'],
  ['x-hidden-in: v1; v2', 'x-hidden-in'],
  ['x-hidden-in: v1 # for now', 'x-hidden-in'],
  ['x-audience: partner, x-roles: admin', 'x-audience'],
  ['x-audience: partner, x-internal', 'x-audience'],
])('<!-- %s --> cannot be read for certain, so it hides and warns', async (opening, key) => {
  const description = `Hi.<!-- ${opening} -->Psst.<!-- /${key} -->`;
  const operation = await operationOf({ description }, { version: 'v1', audiences: ['partner'] });
  expect(operation).toMatchObject({ description: 'Hi.', codes: ['invalid-marker'] });
});

test.each(['orders:read', 'Store Manager', "O'Brien", 'auth0|42'])('the role %s can be read', async (role) => {
  const description = `<!-- x-roles: ${role} -->Hi.<!-- /x-roles -->`;
  expect(await operationOf({ description }, { viewer: { roles: [role] } })).toMatchObject({
    description: 'Hi.',
    codes: [],
  });
});

test.each([
  [{}, { summary: 'Lists things. ', description: '\n\nPublic.' }],
  [{ internal: true }, { summary: 'Lists things.  For us:', description: 'see the plan \n\nPublic.' }],
])('a protobuf comment may run from the summary into the description, under %j', async (rules, want) => {
  const get = op('a', { summary: 'Lists things. (-- For us:', description: 'see the plan --)\n\nPublic.' });
  const result = await sift(swagger({ '/a': { get } }), { conventions: ['google'], ...rules });
  expect([result.document.paths['/a'].get, result.warnings]).toMatchObject([want, []]);
});

const around = (above, below) => `${above}\n<!-- x-internal -->\nPsst.\n<!-- /x-internal -->\n${below}`;

test.each([
  ['Intro', '---'],
  ['Intro', '==='],
  ['Intro', '    code'],
  ['Intro', '2. second'],
  ['- item', 'Prose'],
  ['> quote', 'Prose'],
  ['| a | b |', 'Prose'],
])('a blank line keeps %j and %j apart', async (above, below) => {
  expect((await operationOf({ description: around(above, below) })).description).toBe(`${above}\n\n${below}`);
});

test.each([
  ['Intro', 'More'],
  ['- item', '- item'],
  ['- item', '  goes on'],
  ['| a | b |', '| c | d |'],
  ['# Heading', '---'],
  ['```yaml\na: 1', '---'],
])('%j and %j join', async (above, below) => {
  expect((await operationOf({ description: around(above, below) })).description).toBe(`${above}\n${below}`);
});

test('a code sample is no Markdown', async () => {
  const operation = await operationOf({ 'x-codeSamples': [{ lang: 'yaml', source: around('a:', '    b: 1') }] });
  expect(operation['x-codeSamples'][0].source).toBe('a:\n    b: 1');
});
