// No reader gets more than the operator allows.
import fc from 'fast-check';
import { createDocsHandler } from 'openapi-sieve/server';
import { describe, expect, test, vi } from 'vitest';
import { documents, ROLES } from '../support/arbitraries.js';
import { failure } from '../support/checks.js';
import { api, HIDDEN, op } from '../support/documents.js';
import { ask, byHeader, shown } from '../support/servers.js';

const route = (name, more) => [`/${name}`, { get: op(name, more) }];
const document = api(
  Object.fromEntries([
    route('a'),
    route('b'),
    route('c'),
    route('beta', { 'x-feature-flags': 'Beta' }),
    route('staff', HIDDEN),
    route('acme', { 'x-audience': 'acme' }),
    route('zeta', { 'x-audience': 'zeta' }),
  ]),
);
const get = (options, path, headers) =>
  ask(createDocsHandler({ document, authenticate: byHeader, ...options }), `/docs${path}`, headers);
const names = async (...request) => (await (await get(...request)).json()).map(({ name }) => name);

test.each([
  ["the operator's and the reader's", { authenticate: () => ({ allow: ['/b', '/c'] }) }, '', ['b']],
  [
    "the shared and a document's",
    { documents: { one: { rules: { viewer: { allow: ['/b', '/c'] } } } } },
    '/one',
    ['b'],
  ],
  [
    'the shared, under any viewer of a document',
    { authenticate: undefined, documents: { one: { rules: { viewer: { roles: ['x'] } } } } },
    '/one',
    ['a', 'b'],
  ],
])('every allow list must match: %s', async (_, options, name, want) => {
  expect(await shown(get({ rules: { viewer: { allow: ['/a', '/b'] } }, ...options }, `${name}/openapi.json`))).toEqual(
    want,
  );
});

test.each([
  [{ Beta: false }, { Beta: true }, false],
  [{}, ['Beta'], false],
  [{ Beta: true }, { Beta: false }, false],
  [{ Beta: true }, ['beta'], true],
  [undefined, ['Beta'], true],
])('with the live flags %j, a document with %j shows the feature: %s', async (live, features, want) => {
  const options = { features: live && (() => live), documents: { one: { rules: { features } } } };
  expect((await shown(get(options, '/one/openapi.json'))).includes('beta')).toBe(want);
});

describe('requireRoles', () => {
  const named = {
    staff: { position: 1, requireRoles: { any: ['staff'], not: 'intern' }, rules: { internal: true } },
    public: {},
  };

  test('to anyone else, the document is neither listed nor served, whoever was cached', async () => {
    const docs = createDocsHandler({ document, authenticate: byHeader, documents: named });
    for (const [roles, has] of [
      ['staff', true],
      [undefined, false],
      ['other', false],
      ['staff,intern', false],
    ]) {
      const view = (path) => ask(docs, `/docs${path}`, roles && { 'x-roles': roles });
      expect([
        (await (await view('/documents.json')).text()).includes('staff'),
        (await view('/staff/openapi.json')).status,
        (await shown(view('/openapi.json'))).includes('staff'),
      ]).toEqual([has, has ? 200 : 404, has]);
    }
  });

  test("a document's own viewer does not open it", async () => {
    const staff = { requireRoles: 'staff', rules: { viewer: { roles: ['staff'] } } };
    expect(await names({ authenticate: undefined, documents: { staff } }, '/documents.json')).toEqual([]);
  });

  test('of the wrong shape stops the start', async () => {
    const error = await failure(() =>
      createDocsHandler({ document, documents: { a: { requireRoles: { oneOf: [] } } } }),
    );
    expect(error).toMatchObject({ code: 'invalid-options', pointer: '/documents/a/requireRoles' });
  });
});

describe('rulesFor', () => {
  const rulesFor = async (viewer) => ({ audiences: viewer?.roles, internal: viewer?.roles.includes('staff') });

  test('gives each reader their own rules', async () => {
    const docs = createDocsHandler({ document, authenticate: byHeader, rulesFor, rules: { exclude: ['/?'] } });
    const view = (roles) => shown(ask(docs, '/docs/openapi.json', roles && { 'x-roles': roles }));
    expect([await view('acme'), await view('zeta,staff'), await view()]).toEqual([['acme'], ['staff', 'zeta'], []]);
  });

  test("split by audience serves only the reader's own", async () => {
    const options = { rulesFor, split: { by: 'audience' } };
    const acme = { 'x-roles': 'acme' };
    expect([await names(options, '/documents.json'), await names(options, '/documents.json', acme)]).toEqual([
      ['default'],
      ['acme', 'default'],
    ]);
    expect((await get(options, '/zeta/openapi.json', acme)).status).toBe(404);
  });

  test('those fields on a viewer are ignored', async () => {
    expect(
      await shown(get({ authenticate: () => ({ internal: true, audiences: ['acme'] }) }, '/openapi.json')),
    ).toEqual(['a', 'b', 'c']);
  });

  test('any other rule from it is an error', async () => {
    const onError = vi.fn();
    expect((await get({ rulesFor: () => ({ markers: false }), onError }, '/openapi.json')).status).toBe(500);
    expect(onError.mock.calls[0][0]).toMatchObject({ pointer: '/rulesFor/markers' });
  });
});

test('a view keeps the scopes that a sign-in could unlock', async () => {
  const asking = (scope, more) => route(scope, { security: [{ oauth: [scope] }], ...more });
  const scopes = { read: '', manage: '', purge: '', beta: '' };
  const oauth = { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes } } };
  const paths = [
    asking('read'),
    asking('manage', { 'x-roles': 'admin' }),
    asking('purge', HIDDEN),
    asking('beta', { 'x-feature-flags': 'Beta' }),
  ];
  const view = await (
    await get(
      { document: api(Object.fromEntries(paths), { components: { securitySchemes: { oauth } } }) },
      '/openapi.json',
    )
  ).json();
  expect(Object.keys(view.components.securitySchemes.oauth.flows.clientCredentials.scopes)).toEqual(['read', 'manage']);
});

test('on generated documents, a cached view is what an uncached one would be', () => {
  const some = (...values) => fc.option(fc.subarray(values), { nil: undefined });
  const reader = fc.record({
    viewer: fc.record({
      authenticated: fc.constantFrom(undefined, true),
      roles: some(...ROLES, 'write'),
      scopes: some('read', 'write'),
      allow: some('/0', 'T'),
    }),
    features: fc.subarray(['A', 'B']),
    own: fc.record({ audiences: some('partner'), version: fc.constantFrom(undefined, 'v1', 'v2') }),
  });
  const security = fc.constantFrom(
    undefined,
    [{ open: ['read', 'write'] }],
    { open: 'read' },
    ['open'],
    [[]],
    [{ open: [7] }],
  );
  return fc.assert(
    fc.asyncProperty(
      documents(),
      security,
      fc.array(reader, { minLength: 8, maxLength: 8 }),
      async (input, required, readers) => {
        const options = {
          document: { ...input, security: required },
          authenticate: (_, { viewer }) => viewer,
          features: (_, __, { features }) => features,
          rulesFor: (_, __, { own }) => own,
        };
        const [cached, uncached] = [{}, { cacheBytes: 0 }].map((more) => createDocsHandler({ ...options, ...more }));
        const [first] = readers;
        // Readers who differ in one thing are the ones that a key can confuse.
        const variants = readers.flatMap((one) => [
          ...Object.keys(one.viewer).map((key) => ({ ...first, viewer: { ...first.viewer, [key]: one.viewer[key] } })),
          { ...first, features: one.features },
          { ...first, own: one.own },
        ]);
        for (const context of variants) {
          const view = async (docs) => (await ask(docs, '/docs/openapi.json', {}, context)).text();
          expect(await view(cached)).toBe(await view(uncached));
        }
      },
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) },
  );
});
