// What the handler makes for a reader, what it keeps of it, and what it tells its host.
import { gunzip, gunzipSync } from 'node:zlib';
import { createDocsHandler } from 'openapi-sieve/server';
import { describe, expect, test, vi } from 'vitest';
import { ids, validate } from '../support/checks.js';
import { api, op, swagger } from '../support/documents.js';
import { ask, byHeader, shown } from '../support/servers.js';

vi.mock('node:zlib', async (original) => {
  const zlib = await original();
  return { ...zlib, gunzip: vi.fn(zlib.gunzip) };
});

const ROUTE = '/docs/openapi.json';
const open = { '/open': { get: op('open') } };

/** A handler, and how many views it has made: `where` is asked about the operation `open` once for each. */
function counted(options) {
  const made = { count: 0 };
  const where = ({ operationId }) => (made.count += Number(operationId === 'open')) >= 0;
  const docs = createDocsHandler({ onError: () => {}, ...options, rules: { ...options.rules, where } });
  return { docs, made };
}

describe('a reader who may have no document', () => {
  const bearer = { type: 'http', scheme: 'bearer' };
  const documentFor = async (document, rules, more) => {
    const documents = { partner: { requireRoles: 'partner', rules }, ...more };
    return (await ask(createDocsHandler({ document, authenticate: byHeader, documents }), ROUTE)).json();
  };

  test('gets the security schemes and nothing else', async () => {
    const document = api(open, {
      info: { title: 'Night shift', version: '7', description: 'Runbook' },
      servers: [{ url: 'https://internal.example' }],
      tags: [{ name: 'Runbook' }],
      externalDocs: { url: 'https://wiki.example' },
      'x-gateway': 1,
      components: { securitySchemes: { bearer } },
    });
    const view = await documentFor(document, {});
    expect(view).toEqual(
      api({}, { info: { title: 'API documentation', version: '' }, components: { securitySchemes: { bearer } } }),
    );
    expect(await validate(view)).toEqual({ valid: true });
  });

  test('in Swagger 2.0 too', async () => {
    const securityDefinitions = { basic: { type: 'basic' } };
    const view = await documentFor(swagger(open, { host: 'internal.example', securityDefinitions }), {});
    expect(view).toEqual(swagger({}, { info: { title: 'API documentation', version: '' }, securityDefinitions }));
  });

  test('gets no scheme or field that every document hides, nor one that only a document shows', async () => {
    const securitySchemes = {
      bearer: { ...bearer, 'x-gateway': 1 },
      legacy: { ...bearer, 'x-old': true },
      staff: { ...bearer, 'x-internal': true },
    };
    const rules = {
      internal: true,
      strip: ['x-gateway'],
      mark: [{ when: { 'x-old': true }, set: { 'x-roles': 'x' } }],
    };
    const view = await documentFor(api(open, { components: { securitySchemes } }), rules);
    expect(view.components.securitySchemes).toEqual({ bearer });
  });

  test('gets the server that a relative token address needs', async () => {
    const oauth = { type: 'oauth2', flows: { password: { tokenUrl: '/token', scopes: {} } } };
    const servers = [{ url: 'https://old.example', 'x-old': true }, { url: 'https://api.example' }];
    const document = api(open, { servers, components: { securitySchemes: { oauth } } });
    expect((await documentFor(document, { mark: [{ when: { 'x-old': true } }] })).servers).toEqual([servers[1]]);
  });
});

describe('onWarning', () => {
  const faulty = () =>
    api({ ...open, '/pay': { get: op('pay', { 'x-role': 'admin' }), put: op('b', { 'x-roles': 'a' }) } });
  const settle = () => new Promise((resolve) => setTimeout(resolve, 100));

  test('is told after the reply, once for each document and not for each reader', async () => {
    const onWarning = vi.fn();
    let document = faulty();
    const docs = createDocsHandler({ document: () => document, authenticate: byHeader, onWarning });
    await ask(docs, ROUTE);
    expect(onWarning).not.toHaveBeenCalled();
    await ask(docs, ROUTE, { 'x-roles': 'a' });
    await ask(docs, '/docs/openapi.yaml', { 'x-roles': 'aa' });
    document = faulty();
    await ask(docs, ROUTE);
    await vi.waitFor(() => expect(onWarning).toHaveBeenCalledTimes(2));
    await settle();
    const warning = expect.objectContaining({ code: 'misspelled-marker', pointer: '/paths/~1pay/get/x-role' });
    expect(onWarning.mock.calls).toEqual([[warning], [warning]]);
  });

  test('hears of a leftover in the view of a later reader, and in the documents of a split', async () => {
    const onWarning = vi.fn();
    const paths = {
      '/open': { get: op('open', { tags: ['A'], description: 'See wipeBikes.' }) },
      '/wipe': { get: op('wipeBikes', { tags: ['A'], 'x-roles': 'admin' }) },
    };
    const docs = createDocsHandler({ document: api(paths), authenticate: byHeader, split: { by: 'tag' }, onWarning });
    await ask(docs, ROUTE, { 'x-roles': 'admin' });
    await ask(docs, '/docs/A/openapi.json');
    await vi.waitFor(() =>
      expect(onWarning.mock.calls).toMatchObject([[{ code: 'prose-mention', name: 'wipeBikes' }]]),
    );
  });

  test.each([
    ['a document', {}, [ROUTE]],
    ['a listed document', { split: { by: 'tag' } }, ['/docs/documents.json', '/docs/A/openapi.json']],
  ])('hears of %s that came in a flood, once it is asked for again', async (_, options, routes) => {
    const onWarning = vi.fn();
    const paths = {
      '/open': { get: op('open', { tags: ['A'] }) },
      '/help': { get: op('help', { tags: ['A'], description: 'See wipeBikes.' }) },
      '/wipe': { get: op('wipeBikes', { 'x-internal': true }) },
    };
    const authenticate = (request) => ({ allow: request.headers.get('x-allow').split(',') });
    const { docs, made } = counted({ document: api(paths), authenticate, onWarning, ...options });
    const flood = (length) => Array.from({ length }, (_, i) => ask(docs, ROUTE, { 'x-allow': `/open,/row${i}` }));
    const askLate = async () => {
      for (const route of routes) expect((await ask(docs, route, { 'x-allow': '/open,/help' })).status).toBe(200);
    };
    await Promise.all(flood(100));
    await askLate();
    const duringFlood = made.count;
    await askLate();
    expect(made.count).toBe(duringFlood);
    await settle();
    expect(onWarning).not.toHaveBeenCalled();

    await vi.waitFor(async () => {
      await askLate();
      expect(onWarning.mock.calls).toMatchObject([[{ code: 'prose-mention', name: 'wipeBikes' }]]);
    }, 30_000);
    const count = made.count;
    await askLate();
    expect(made.count).toBe(count);
  });

  test('defaults to console.warn, and leaves out what accept names', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const document = api({ '/rare': { get: op('rare', { 'x-audiences': 'a' }) } });
    await ask(createDocsHandler({ document, rules: { accept: [{ code: 'misspelled-marker' }] } }), ROUTE);
    await ask(createDocsHandler({ document }), ROUTE);
    const lines = () => warn.mock.calls.flat().filter((line) => line.includes('~1rare'));
    await vi.waitFor(() => expect(lines()).toHaveLength(1));
    await settle();
    expect(lines()).toEqual([expect.stringMatching(/^openapi-sieve: misspelled-marker at /)]);
    warn.mockRestore();
  });

  test('one that throws breaks nothing', async () => {
    const error = vi.spyOn(console, 'error').mockImplementation(() => {});
    const fault = new Error('The log is full.');
    const docs = createDocsHandler({ document: faulty(), onWarning: () => Promise.reject(fault) });
    await ask(docs, ROUTE);
    await vi.waitFor(() => expect(error).toHaveBeenCalledWith(fault));
    expect((await ask(docs, ROUTE)).status).toBe(200);
    error.mockRestore();
  });
});

describe('a view is made once', () => {
  const forAcme = api({ ...open, '/bulk': { get: op('bulk', { 'x-audience': 'acme' }) } });

  test('for readers who ask at the same time', async () => {
    const { docs, made } = counted({ document: api(open) });
    expect([await Promise.all([1, 2, 3].map(() => shown(ask(docs, ROUTE)))), made.count]).toEqual([
      [['open'], ['open'], ['open']],
      1,
    ]);
  });

  test('for audiences that no marker names', async () => {
    const { docs, made } = counted({ document: forAcme, rulesFor: (_, __, { audiences }) => ({ audiences }) });
    const views = [];
    for (const audiences of [['acme', 'c1'], ['c2', 'ACME'], ['c3'], undefined])
      views.push(await shown(ask(docs, ROUTE, {}, { audiences })));
    expect([views, made.count]).toEqual([[['open', 'bulk'], ['open', 'bulk'], ['open'], ['open']], 2]);
  });

  test('when strict refuses it, though onError hears of each request', async () => {
    const onError = vi.fn();
    const document = api({ '/open': { get: op('open', { 'x-role': 'a' }) } });
    const { docs, made } = counted({ document, rules: { strict: true }, onError });
    const statuses = [await shown(ask(docs, ROUTE)), await shown(ask(docs, ROUTE))];
    expect([statuses, made.count, onError.mock.calls.length]).toEqual([[500, 500], 1, 2]);
  });

  test('for the list and the documents in it', async () => {
    const { docs, made } = counted({ document: forAcme, documents: { a: {}, b: { rules: { audiences: ['acme'] } } } });
    await ask(docs, '/docs/documents.json');
    const views = [];
    for (const path of ['/docs/b/openapi.json', '/docs/a/openapi.json', ROUTE])
      views.push(await shown(ask(docs, path)));
    expect([views, made.count]).toEqual([[['open', 'bulk'], ['open'], ['open']], 2]);
  });

  test('but again after a failure of a callback', async () => {
    const where = vi.fn(() => true).mockImplementationOnce(() => JSON.parse('{'));
    const docs = createDocsHandler({ document: api(open), rules: { where }, onError: () => {} });
    expect([await shown(ask(docs, ROUTE)), await shown(ask(docs, ROUTE))]).toEqual([500, ['open']]);
  });
});

test('a user who is edited while their view is made gets, and leaves, the view of their key', async () => {
  const user = { roles: ['support'] };
  const document = api({
    ...open,
    '/a': { get: op('a', { 'x-roles': 'admin' }), put: op('s', { 'x-roles': 'support' }) },
  });
  const docs = createDocsHandler({ document, authenticate: (_, context) => context.user });
  setImmediate(() => user.roles.push('admin'));
  await ask(docs, ROUTE, {}, { user });
  expect(await shown(ask(docs, ROUTE, {}, { user: { roles: ['support'] } }))).toEqual(['open', 's']);
});

test.each([true, false])(
  'with compress: %s, the cache keeps large views gzipped when they do not fit',
  async (compress) => {
    const roles = ['a', 'b', 'c', 'd', 'e', 'f'];
    const paths = Object.fromEntries(roles.map((role) => [`/${role}`, { get: op(role, { 'x-roles': role }) }]));
    const document = api({ ...open, ...paths }, { 'x-notes': 'Many words. '.repeat(30_000) });
    const { docs, made } = counted({ document, authenticate: byHeader, compress, cacheBytes: 800_000 });
    for (const encoding of ['identity', 'gzip', 'identity']) {
      for (const role of roles) {
        const response = await ask(docs, ROUTE, { 'x-roles': role, 'accept-encoding': encoding });
        const bytes = Buffer.from(await response.arrayBuffer());
        const isGzipped = compress && encoding === 'gzip';
        expect([
          ids(JSON.parse(isGzipped ? gunzipSync(bytes) : bytes)),
          response.headers.get('content-length'),
        ]).toEqual([['open', role], String(bytes.length)]);
      }
    }
    expect(made.count).toBe(roles.length);
  },
);

test('readers who ask at once for a view that is kept gzipped have it unpacked once', async () => {
  const document = api(open, { 'x-notes': 'Many words. '.repeat(30_000) });
  const docs = createDocsHandler({ document, cacheBytes: 100_000 });
  await ask(docs, ROUTE);
  vi.mocked(gunzip).mockClear();
  const lists = await Promise.all([1, 2, 3].map(() => shown(ask(docs, ROUTE))));
  expect(lists).toEqual([['open'], ['open'], ['open']]);
  expect(gunzip).toHaveBeenCalledTimes(1);
});

test('a role, flag or audience that only a passage names is part of the cache key', async () => {
  const passage = (marker, name) => `<!-- ${marker}: ${name} -->${name}<!-- /${marker} -->`;
  const description = `For ${passage('x-roles', 'admin')}${passage('x-feature-flags', 'Beta')}${passage('x-audience', 'acme')}.`;
  const docs = createDocsHandler({
    document: api({ '/a': { get: op('a', { description }) } }),
    authenticate: (_, { roles }) => ({ authenticated: true, roles }),
    features: (_, __, { features = [] }) => features,
    rulesFor: (_, __, { audiences }) => ({ audiences }),
  });
  const texts = [];
  for (const context of [{ roles: ['admin'] }, { features: ['Beta'] }, { audiences: ['acme'] }, {}])
    texts.push((await (await ask(docs, ROUTE, {}, context)).json()).paths['/a'].get.description);
  expect(texts).toEqual(['For admin.', 'For Beta.', 'For acme.', 'For .']);
});

test.each([
  [{ roles: null, policies: null, authenticated: true }, ['open', 'scoped']],
  [{ roles: ['a'], scopes: null, authenticated: null }, ['open']],
  [{ roles: ['a'], allow: null }, 500],
])('the user %j', async (user, want) => {
  const securitySchemes = { oauth: { type: 'oauth2', flows: {} } };
  const paths = { ...open, '/scoped': { get: op('scoped', { security: [{ oauth: ['read'] }] }) } };
  const document = api(paths, { components: { securitySchemes } });
  expect(await shown(ask(createDocsHandler({ document, authenticate: () => user, onError: () => {} }), ROUTE))).toEqual(
    want,
  );
});
