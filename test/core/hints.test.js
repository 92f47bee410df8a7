// Each wrong guess gets a hint, and the rule that the hint names gets none.
import { explain } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { ids, sift } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';

const get = (more) => ({ get: op(undefined, more) });
const bike = object({ id: text, risk: text });
const twins = withSchemas({
  Top: object({ a: ref('Bike'), b: ref('BikeRequest'), c: ref('PatchedBikeRequest'), d: ref('BikeShop') }),
  Bike: bike,
  BikeRequest: bike,
  PatchedBikeRequest: bike,
  BikeShop: bike,
});
const owned = api({ '/a': get({ parameters: [query('owner')] }), '/b': get({ parameters: [query('owner')] }) });
const scoped = api({ '/a': get({ security: [{ oauth: ['bikes:read'] }] }) });
const barred = api({
  '/a': get(),
  '/hr': get({ 'x-roles': { not: 'contractor' } }),
  '/pay': get({ 'x-roles': { not: 'contracter' } }),
});
const admin = api({ '/a': get(), '/admin': get(), '/admin/keys': get() });
const problem = { 400: { description: 'Bad', content: { 'application/problem+json': {} } } };
const media = api({
  '/a': get({ requestBody: { content: { 'application/json': {}, 'application/*+json': {} } }, responses: problem }),
});
const cors = api({ '/a': get(), '/keys': { ...get(HIDDEN), options: op() } });
const errors = api({ '/a': get(), '/b': get({ responses: { ...ok(text, HIDDEN), ...problem } }) });
const filtered = api({
  '/a': get({ parameters: [query('asset_tag__ic')], requestBody: json(object({ id: text, asset_tag: text })) }),
});
const since = api({ '/a': get(), '/b': get({ 'x-version-added': 'v2' }) });

test.each([
  [
    'twin-schema',
    twins,
    { mark: [{ properties: 'Bike.risk' }] },
    "['BikeRequest.risk', 'PatchedBikeRequest.risk']",
    { mark: [{ properties: ['Bike.risk', '*BikeRequest.risk'] }] },
  ],
  [
    'several-targets',
    owned,
    { mark: [{ operations: '/a', parameters: 'owner' }] },
    '"within"',
    { mark: [{ within: '/a', parameters: 'owner' }] },
  ],
  [
    'unknown-name',
    scoped,
    { viewer: { scopes: ['bike:read'] } },
    'Did you mean "bikes:read"?',
    { viewer: { scopes: ['bikes:read'] } },
  ],
  [
    'unknown-name',
    scoped,
    { viewer: { schemes: ['OAuth'] } },
    'Did you mean "oauth"?',
    { viewer: { schemes: ['oauth'] } },
  ],
  [
    'unknown-name',
    barred,
    { viewer: { roles: ['contractor'] } },
    'keeps out "contracter"',
    { viewer: { roles: ['contractor'] }, names: { roles: ['contractor'] } },
  ],
  [
    'unknown-name',
    admin,
    { version: 'v1' },
    'x-versions: v1',
    { version: 'v1', mark: [{ operations: '/a', set: { 'x-versions': 'v1' } }] },
  ],
  ['unknown-name', since, { version: 'v22' }, 'They name v2', { version: 'v1' }],
  ['path-prefix', admin, { exclude: ['/admin'] }, "'/admin/**'", { exclude: ['/admin/**'] }],
  [
    'media-type-wildcard',
    media,
    { mark: [{ mediaTypes: 'application/*+json' }] },
    "'application/\\*+json'",
    { mark: [{ mediaTypes: 'application/\\*+json' }] },
  ],
  ['preflight-left', cors, {}, "'OPTIONS /keys'", { exclude: ['OPTIONS /keys'] }],
  ['only-errors', errors, {}, "'GET /b'", { exclude: ['GET /b'] }],
  [
    'flattened-field',
    filtered,
    { mark: [{ properties: 'asset_tag' }] },
    "'*asset_tag*'",
    { mark: [{ properties: 'asset_tag', parameters: '*asset_tag*' }] },
  ],
  ['no-viewer', scoped, { securityNames: 'all' }, 'Without a viewer', { securityNames: 'all', viewer: {} }],
  ['unread-marker', api({ '/a': get({ 'x-fern-ignore': true }) }), {}, '--convention fern', { conventions: ['fern'] }],
])('%s %#', (code, input, guess, advice, meant) => {
  expect(explain(input, guess).hints).toEqual([{ code, message: expect.stringContaining(advice) }]);
  expect(explain(input, meant).hints).toEqual([]);
});

test('a hint fails nothing', () => {
  expect(ids(explain(admin, { exclude: ['/admin'], strict: true }).document)).toHaveLength(2);
});

test('an escaped wildcard is that character, and a backslash before a wildcard still is a backslash', async () => {
  const { document } = await sift(media, { mark: [{ mediaTypes: 'application/\\*+json' }] });
  expect(document.paths['/a'].get).toEqual({
    ...media.paths['/a'].get,
    requestBody: { content: { 'application/json': {} } },
  });
  const paths = api({ '/files/*': get(), '/files/a': get(), '/b': get({ tags: ['App\\Admin\\Users'] }) });
  expect(ids(explain(paths, { exclude: ['/files/\\*', 'App\\Admin\\*'] }).document)).toEqual(['get /files/a']);
});

test('an extension selector matches some keys of an object', () => {
  const input = api({
    '/a': get({ 'x-shop': { apps: true, area: 'bikes' } }),
    '/b': get({ 'x-shop': { apps: false } }),
    '/c': get(),
  });
  const picked = (wanted) => ids(explain(input, { include: [{ extension: { 'x-shop': wanted } }] }).document);
  expect([picked({ apps: true }), picked({ area: 'b*' }), picked({ apps: true, area: 'cars' }), picked({})]).toEqual([
    ['get /a'],
    ['get /a'],
    [],
    [],
  ]);
});
