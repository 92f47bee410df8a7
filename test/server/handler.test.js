import { gunzipSync } from 'node:zlib';
import { parseDocument } from 'openapi-sieve/files';
import { createDocsHandler } from 'openapi-sieve/server';
import { describe, expect, test, vi } from 'vitest';
import { failure, ids } from '../support/checks.js';
import { api, fixture, op } from '../support/documents.js';
import { ADMIN, ANONYMOUS, ask, byHeader, CUSTOMER, shown, SUPPORT } from '../support/servers.js';

const document = fixture('shop.yaml');
const handler = (options) => createDocsHandler({ document, authenticate: byHeader, ...options });
const JSON_ROUTE = '/docs/openapi.json';
const admin = { 'x-roles': 'admin' };

test.each([
  [{}, ANONYMOUS],
  [{ 'x-roles': 'customer' }, CUSTOMER],
  [{ 'x-roles': 'support' }, SUPPORT],
  [admin, ADMIN],
])('%j gets its own view', async (headers, want) => {
  const docs = handler();
  expect(await shown(ask(docs, JSON_ROUTE, headers))).toEqual(want);
  expect(ids(parseDocument(await (await ask(docs, '/docs/openapi.yaml', headers)).text()))).toEqual(want);
});

test('without authenticate, everyone is anonymous; and the anonymous view keeps the security schemes', async () => {
  const view = await (
    await ask(createDocsHandler({ document: { ...document, security: undefined }, rules: { optIn: true } }), JSON_ROUTE)
  ).json();
  expect([ids(view), Object.keys(view.components.securitySchemes)]).toEqual([ANONYMOUS, ['bearerAuth']]);
});

test('a viewer in the rules never outranks the one who is asking', async () => {
  expect(await shown(ask(handler({ rules: { viewer: { roles: ['admin'] } } }), JSON_ROUTE))).toEqual(ANONYMOUS);
});

test('the viewer, the flags and the document are looked up on every request', async () => {
  const state = { allow: ['Auth'], flags: {}, document };
  const docs = handler({
    document: async () => state.document,
    authenticate: async () => ({ id: 7, allow: state.allow }),
    features: async (_, viewer) => (viewer.id === 7 ? state.flags : []),
  });
  const steps = [
    [{}, ['login']],
    [{ allow: ['Products'] }, ['listProducts']],
    [{ flags: { recommendations: true } }, ['listProducts', 'listRecommendations']],
    [{ document: api({}) }, []],
  ];
  for (const [change, want] of steps) {
    Object.assign(state, change);
    expect(await shown(ask(docs, JSON_ROUTE))).toEqual(want);
  }
});

describe('the cache', () => {
  test('keeps apart two readers who differ only in what rulesFor gives them', async () => {
    const docs = createDocsHandler({
      document: api({ '/a': { get: op('a') } }),
      split: { by: 'audience', ungrouped: 'all' },
      rulesFor: (_, request) => ({ audiences: [request.headers.get('x-tenant')] }),
    });
    for (const name of ['north', 'south'])
      expect(await (await ask(docs, '/docs/documents.json', { 'x-tenant': name })).json()).toMatchObject([{ name }]);
  });

  /** `where` is asked once about this operation for each view that is made. */
  const counting = (options) => {
    const made = vi.fn();
    return [handler({ rules: { where: ({ operationId }) => operationId !== 'login' || !made() }, ...options }), made];
  };

  test('10,000 users with three roles make a handful of views', async () => {
    const [docs, made] = counting({ features: (request) => [request.headers.get('x-roles')] });
    for (let user = 0; user < 10_000; user++)
      await ask(
        docs,
        JSON_ROUTE,
        { 'x-roles': `user${user},${['admin', 'support', 'customer'][user % 3]}` },
        { method: 'HEAD' },
      );
    expect(made).toHaveBeenCalledTimes(3);
  });

  test('it is bounded by bytes, and the view unused longest leaves', async () => {
    const [docs, made] = counting({ cacheBytes: 11_500 });
    const counts = [];
    for (const role of ['customer', 'support', 'customer', 'admin', 'customer', 'support']) {
      await ask(docs, JSON_ROUTE, { 'x-roles': role });
      counts.push(made.mock.calls.length);
    }
    expect(counts).toEqual([1, 2, 2, 3, 3, 4]);
  });

  test('it tells apart all that markers, marks and security can', async () => {
    const paths = {
      '/a': {
        get: op('a', { security: [{ o: ['read'] }] }),
        put: op('b', { 'x-needs': 'P' }),
        post: op('c'),
        delete: op('d', { 'x-roles': [] }),
      },
    };
    const rules = { markers: { policies: 'x-needs' }, mark: [{ operations: '*.c', set: { 'x-roles': 'marked' } }] };
    const docs = createDocsHandler({
      document: api(paths),
      rules,
      authenticate: (request) => JSON.parse(request.headers.get('viewer')),
    });
    const table = [
      [{}, ''],
      [{ roles: ['other'] }, 'ad'],
      [{ scopes: ['other'] }, 'd'],
      [{ scopes: ['read'] }, 'ad'],
      [{ scopes: [], roles: ['read'] }, 'ad'],
      [{ policies: ['P'] }, 'abd'],
      [{ roles: ['marked'] }, 'acd'],
      [{ roles: ['x'], allow: [] }, ''],
    ];
    for (const [viewer, want] of [...table, ...table])
      expect((await shown(ask(docs, JSON_ROUTE, { viewer: JSON.stringify(viewer) }))).join('')).toBe(want);
  });
});

describe('HTTP', () => {
  test('replicas agree on a strong ETag, and it answers 304 for that view alone', async () => {
    const { headers } = await ask(handler(), JSON_ROUTE, admin);
    expect([headers.get('etag'), headers.get('cache-control')]).toEqual([
      expect.stringMatching(/^"[\w-]+"$/),
      'private, no-cache',
    ]);
    const known = { 'if-none-match': `"other", W/${headers.get('etag')}` };
    expect([
      await shown(ask(handler(), JSON_ROUTE, { ...admin, ...known })),
      await shown(ask(handler(), JSON_ROUTE, known)),
    ]).toEqual([304, ANONYMOUS]);
  });

  test('gzip and HEAD', async () => {
    const docs = handler();
    const [plain, packed, refused, head] = await Promise.all([
      ask(docs, JSON_ROUTE),
      ask(docs, JSON_ROUTE, { 'accept-encoding': 'br, gzip' }),
      ask(docs, JSON_ROUTE, { 'accept-encoding': 'gzip;q=0, *' }),
      ask(docs, JSON_ROUTE, {}, { method: 'HEAD' }),
    ]);
    const text = await plain.text();
    expect([gunzipSync(await packed.arrayBuffer()).toString(), await refused.text(), await head.text()]).toEqual([
      text,
      text,
      '',
    ]);
    expect(head.headers.get('content-length')).toBe(String(text.length));
    expect(packed.headers.get('etag')).not.toBe(plain.headers.get('etag'));
  });

  test.each([
    ['/docs/', 200],
    ['/docs', 308],
    ['/docs/swagger-ui-bundle.js', 200],
    ['/docs/oauth2-redirect.html', 200],
    ['/docs/oauth2-redirect.js', 200],
    ['/docs/package.json', 404],
    ['/docs/..%2f..%2fpackage.json', 404],
    ['/docs/%E0/openapi.json', 404],
    ['/docs/constructor/openapi.json', 404],
    ['/docsx/openapi.json', 404],
  ])('%s is %i', async (path, status) => expect((await ask(handler(), path)).status).toBe(status));

  test('POST is 405', async () => expect((await ask(handler(), JSON_ROUTE, {}, { method: 'POST' })).status).toBe(405));
});

describe('named documents', () => {
  const listed = async (docs, headers) =>
    (await (await ask(docs, '/docs/documents.json', headers)).json()).map(({ title }) => title);

  test('one with nothing in it for this reader is neither listed nor served', async () => {
    const docs = handler({
      documents: {
        shop: { title: 'Shop', position: 2, rules: { optIn: true } },
        'back office': { position: 1, rules: { include: ['Admin'] } },
      },
    });
    expect([await listed(docs), await listed(docs, admin)]).toEqual([['Shop'], ['back office', 'Shop']]);
    expect(await shown(ask(docs, '/docs/back%20office/openapi.json'))).toBe(404);
    expect(await shown(ask(docs, '/docs/back%20office/swagger.json', admin))).toEqual([
      'createProduct',
      'listAuditEntries',
    ]);
    expect((await (await ask(docs, '/docs/shop/openapi.json')).json()).info.title).toBe('Shop');
    expect(await shown(ask(docs, JSON_ROUTE, { 'x-roles': 'customer' }))).toEqual(ANONYMOUS);
  });

  test('split documents', async () => {
    const docs = handler({ split: { by: 'group', ungrouped: 'none' } });
    expect([await listed(docs), await listed(docs, admin)]).toEqual([[], ['Orders API', 'Admin API']]);
    expect([
      await shown(ask(docs, JSON_ROUTE)),
      await shown(ask(docs, '/docs/admin/openapi.json', { 'x-roles': 'support' })),
    ]).toEqual([[], 404]);
  });
});

const boom = () => Promise.reject(new Error('password=hunter2'));

test.each([
  ['authenticate throws', { authenticate: boom }],
  ['features throws', { features: boom }],
  ['document throws', { document: boom }],
  ['where throws', { rules: { where: () => JSON.parse('hunter2') } }],
  ['a viewer is ill-typed', { authenticate: () => ({ roles: 'admin' }) }],
  ['a viewer is true', { authenticate: () => true }],
  ['features gives nothing', { features: () => undefined }],
  ['document gives nothing', { document: () => undefined }],
  ['strict finds a typo', { rules: { strict: true, exclude: ['Typo'] } }],
])('when %s, the reader gets a bare 500 and the hook the error', async (_, options) => {
  const onError = vi.fn();
  const response = await ask(handler({ ...options, onError }), JSON_ROUTE);
  expect([response.status, await response.text(), response.headers.get('cache-control')]).toEqual([
    500,
    'Internal Server Error\n',
    'no-store',
  ]);
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(Error), expect.any(Request));
});

test.each([
  [{ requireSignin: true }, /Did you mean "requireSignIn"/],
  [{ requireSignIn: true, authenticate: undefined }, /needs "authenticate"/],
  [{ rules: { exlude: [] } }, /"exclude"/],
  [{ documents: { a: { rules: { mark: [{}] } } } }, /no target/],
  [{ document: {} }, /not an OpenAPI document/],
  [{ basePath: 'docs' }, /starts with/],
])('%j is refused at the start', async (options, message) => {
  expect((await failure(() => handler(options))).message).toMatch(message);
});

test.each([
  ['a function', {}, { mark: [(_, { name }) => name === 'a' && { 'x-roles': 'admin' }] }],
  ['a convention', { 'x-rbac': { admin: 'read' } }, { conventions: ['redocly'] }],
])("a role that only %s names never gets one reader another's view", async (_, fields, rules) => {
  const docs = handler({ document: api({ '/a': { get: op('a', fields), put: op('b') } }), rules });
  const views = [];
  for (const role of ['admin', 'guest', 'admin']) views.push(await shown(ask(docs, JSON_ROUTE, { 'x-roles': role })));
  expect(views).toEqual([['a', 'b'], ['b'], ['a', 'b']]);
});
