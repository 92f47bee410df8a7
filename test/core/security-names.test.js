// Whose permission counts: `securityNames`, `viewer.schemes`, `names` and `reveal`.
import { filter, prepare } from 'openapi-sieve';
import { createDocsHandler } from 'openapi-sieve/server';
import { expect, test } from 'vitest';
import { codes, failure, ids, sift } from '../support/checks.js';
import { cli } from '../support/command.js';
import { api, object, op, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { ask, shown } from '../support/servers.js';

const bearer = { type: 'http', scheme: 'bearer' };
const secured = (all) =>
  api(Object.fromEntries(Object.entries(all).map(([id, security]) => [`/${id}`, { get: op(id, { security }) }])), {
    components: { securitySchemes: { key: bearer, bot: bearer } },
  });
const input = secured({
  open: [],
  bare: [{ key: [null] }],
  member: [{ key: ['Member'] }],
  both: [{ key: ['Member', 'Admin'] }],
  admin: [{ key: ['Admin'] }],
  bot: [{ bot: [] }],
  pair: [{ key: [], bot: [] }],
  either: [{ bot: [] }, { key: ['Admin'] }],
});

test.each([
  [{ roles: ['Member'] }, 'all', 'open bare member bot pair either'],
  [{ policies: ['Member'] }, 'any', 'open bare member both bot pair either'],
  [{ scopes: ['Member'] }, undefined, 'open bare member bot pair either'],
  [{ scopes: ['Admin'], policies: ['Member'] }, undefined, 'open bare admin bot pair either'],
  [{ authenticated: true }, 'any', 'open bare bot pair either'],
  [{ schemes: ['bot'] }, undefined, 'open bot either'],
  [{ schemes: ['key'] }, undefined, 'open bare member both admin either'],
  [{ schemes: ['key'], roles: ['Member'] }, 'all', 'open bare member'],
  [{ schemes: [] }, undefined, 'open'],
  [{ schemes: [], authenticated: true }, undefined, 'open'],
])('%j under securityNames %s', async (viewer, securityNames, want) => {
  const { document, removed, warnings } = await sift(input, { viewer, securityNames });
  expect([ids(document).join(' '), removed[0].reason, warnings]).toEqual([want, 'security', []]);
});

test('a role that security names gets a warning where its names go unchecked, and that shows more', async () => {
  expect(codes(await sift(input, { viewer: { roles: ['Member'] } }))).toEqual(['unchecked-security']);
  for (const roles of [['Member', 'Admin'], ['Other']])
    expect(codes(await sift(input, { viewer: { roles } }))).toEqual([]);
});

test("any scope of an Entra API meets its .default, and no other API's", () => {
  const entra = secured({ shop: [{ key: ['api://shop/.default'] }], bank: [{ key: ['api://bank/.default'] }] });
  const [withScope, without] = [['api://shop/read'], ['read']].map((scopes) => ({ viewer: { scopes } }));
  expect([ids(filter(entra, withScope)), ids(filter(entra, without))]).toEqual([['shop'], []]);
  const { keyFor } = prepare(entra);
  expect(keyFor(withScope)).not.toBe(keyFor(without));
});

test('the server tells readers apart by their policies and schemes', async () => {
  const docs = createDocsHandler({
    document: input,
    rules: { securityNames: 'all' },
    authenticate: ({ headers }) => JSON.parse(headers.get('viewer')),
  });
  const viewers = [{ policies: ['Member'] }, { policies: ['Admin'] }, { schemes: ['bot'] }, { schemes: ['key'] }];
  for (const viewer of viewers)
    expect(await shown(ask(docs, '/docs/openapi.json', { viewer: JSON.stringify(viewer) }))).toEqual(
      ids(filter(input, { viewer, securityNames: 'all' })),
    );
});

test('they have flags', () => {
  const { stdout } = cli(['api.json', '--scheme', 'key', '--policy', 'Member', '--security-names', 'any'], {
    cwd: folder({ 'api.json': input })(),
  });
  expect(ids(JSON.parse(stdout))).toEqual(['open', 'bare', 'member', 'both']);
});

test('mark hides a security scheme, with the alternatives that need it', async () => {
  const { document } = await sift(input, { mark: [{ securitySchemes: 'bot' }] });
  expect([
    Object.keys(document.components.securitySchemes),
    document.paths['/either'].get.security,
    '/bot' in document.paths,
  ]).toEqual([['key'], [{ key: ['Admin'] }], false]);
});

const names = { roles: ['staff', 'contractor'], audiences: ['Partner'], features: ['beta'], versions: ['v1', 'v2'] };
const reader = {
  viewer: { roles: ['staff', 'unlisted'], policies: ['P'] },
  audiences: ['partner', 'partnr'],
  features: ['Beta'],
  version: 'v2',
};
const marked = (marker) => withSchemas({ A: object({ id: text, part: { ...text, ...marker } }) });

test.each([
  [{ 'x-roles': { not: 'contracter' } }, 'Did you mean "contractor"?'],
  [{ 'x-roles': 'Contractor, staff' }, 'names.roles'],
  [{ 'x-audience': 'partnr' }, 'names.audiences'],
  [{ 'x-version-removed': 'v22' }, 'names.versions'],
  [
    {
      'x-roles': { not: 'contractor' },
      'x-audience': 'PARTNER',
      'x-feature-flags': 'Beta',
      'x-version-added': '1',
      'x-policies': 'P',
    },
    undefined,
  ],
])('names: %j', async (marker, message) => {
  const { document, warnings } = await sift(marked(marker), { ...reader, names });
  expect('part' in document.components.schemas.A.properties).toBe(!message);
  expect(warnings).toMatchObject(
    message ? [{ code: 'invalid-marker', message: expect.stringContaining(message) }] : [],
  );
});

test.each([
  [{ 'x-roles': 'admin' }, ['roles'], true],
  [{ 'x-roles': 'admin', 'x-internal': true }, ['roles'], false],
  [{ 'x-roles': 7 }, ['roles'], false],
  [{ 'x-version-added': 'v3' }, ['versionAdded'], true],
])('reveal: %j under %j', async (marker, reveal, isShown) => {
  expect((await sift(marked(marker), { reveal, version: 'v1' })).document.components.schemas.A.properties.part).toEqual(
    isShown ? text : undefined,
  );
});

test('reveal lifts security, but never brings back what an overlay removed', () => {
  expect(ids(filter(input, { viewer: {}, reveal: ['security'] }))).toHaveLength(8);
  const at = folder({
    'api.json': input,
    'o.json': { overlay: '1.1.0', actions: [{ target: "$.paths['/bot']", remove: true }] },
  });
  expect(cli(['api.json', '--overlay', 'o.json', '--reveal', 'audience,internal'], { cwd: at() }).stdout).not.toContain(
    '"/bot"',
  );
});

test('no reader of a server can set reveal', async () => {
  const reveal = ['security'];
  const byClaim = createDocsHandler({ document: input, authenticate: () => ({ reveal, rules: { reveal } }) });
  const byGrant = createDocsHandler({ document: input, rulesFor: () => ({ reveal }), onError() {} });
  expect([
    await shown(ask(byClaim, '/docs/openapi.json?reveal=security')),
    await shown(ask(byGrant, '/docs/openapi.json')),
  ]).toEqual([['open'], 500]);
});

test.each([
  [{ securityNames: 'some' }, '"all" or "any"'],
  [{ viewer: { schemes: 'key' } }, 'Write ["key"]'],
  [{ names: { role: [] } }, 'Did you mean "roles"?'],
  [{ reveal: ['role'] }, '"roles" or'],
  [{ labels: { markers: ['group'] } }, '"roles" or'],
  [{ labels: { as: 'badges' } }, '"markers" is missing'],
  [{ leftovers: true }, '"warn" or "remove"'],
  [{ drop: ['summaries'] }, '"descriptions" or'],
  [{ depth: 0 }, 'a whole number from 1 up'],
  [{ depth: 1.5 }, 'a whole number from 1 up'],
])('%j is an error that names the rule and what is allowed', async (rules, allowed) => {
  const { message } = await failure(() => filter(input, rules));
  expect([message.includes(`/${Object.keys(rules)[0]}`), message]).toEqual([true, expect.stringContaining(allowed)]);
});
