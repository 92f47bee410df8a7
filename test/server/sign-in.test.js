import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import {
  apiKeyAuth,
  basicAuth,
  bearerAuth,
  createDocsHandler,
  InvalidCredentialError,
  ipAllowList,
  loopbackPass,
  oidcLogin,
  shareLink,
} from 'openapi-sieve/server';
import { describe, expect, test, vi } from 'vitest';
import { failure } from '../support/checks.js';
import { fixture } from '../support/documents.js';
import { ADMIN, ANONYMOUS, ask, CUSTOMER, listen, shown } from '../support/servers.js';

const document = fixture('shop.yaml');
const viewer = { roles: ['admin'] };
const view = (authenticate, headers, { query = '', ...context } = {}) =>
  shown(ask(createDocsHandler({ document, authenticate }), `/docs/openapi.json${query}`, headers, context));
const basic = (pair) => ({ authorization: `Basic ${Buffer.from(pair).toString('base64')}` });
const bearer = (token) => ({ authorization: `Bearer ${token}` });

const users = basicAuth({
  users: [
    { username: 'ops', password: 'pä:ss', viewer },
    { username: 'guest', password: 'x' },
  ],
});
const keys = apiKeyAuth({ keys: [{ key: 'k1', viewer }] });
const link = shareLink({ keys: async (key) => (key === 'k2' ? viewer : null) });
const office = ipAllowList({ allow: ['192.0.2.0/24', '2001:db8::/32'] });

test.each([
  [{}, {}, ANONYMOUS],
  [basic('ops:pä:ss'), {}, ADMIN],
  [basic('guest:x'), {}, CUSTOMER],
  [basic('ops:x'), {}, 401],
  [{ authorization: 'Basic' }, {}, 401],
  [{ 'x-api-key': 'k1' }, {}, ADMIN],
  [{ 'x-api-key': 'k' }, {}, 401],
  [{ 'x-api-key': '' }, {}, 401],
  [{}, { query: '?key=k2' }, ADMIN],
  [{}, { query: '?key=k1' }, 401],
  [{}, { remoteAddress: '192.0.2.9' }, CUSTOMER],
  [{}, { remoteAddress: '::ffff:192.0.2.9' }, CUSTOMER],
  [{}, { remoteAddress: '2001:db8::1' }, CUSTOMER],
  [{ 'x-forwarded-for': '192.0.2.9', host: '192.0.2.9' }, { remoteAddress: '198.51.100.1' }, ANONYMOUS],
  [{ 'x-api-key': 'k1' }, { remoteAddress: '192.0.2.9' }, ADMIN],
  [{ 'x-api-key': 'bad' }, { remoteAddress: '192.0.2.9' }, 401],
])('composed: %j %j', async (headers, context, want) => {
  expect(await view([office, users, keys, link], headers, context)).toEqual(want);
});

test.each([
  [loopbackPass(), '127.0.0.1', undefined, CUSTOMER],
  [loopbackPass(), '::1', undefined, CUSTOMER],
  [loopbackPass(), undefined, '127.0.0.1', ANONYMOUS],
  [loopbackPass({ trustedProxies: ['127.0.0.1'] }), '127.0.0.1', '127.0.0.1, 198.51.100.1', ANONYMOUS],
  [
    ipAllowList({ allow: ['192.0.2.1'], trustedProxies: ['203.0.113.0/24'] }),
    '203.0.113.5',
    '192.0.2.1:443, 203.0.113.6',
    CUSTOMER,
  ],
  [
    ipAllowList({ allow: ['192.0.2.1'], trustedProxies: ['203.0.113.0/24'] }),
    '203.0.113.5',
    '192.0.2.1, junk',
    ANONYMOUS,
  ],
])('addresses %#', async (authenticate, remoteAddress, forwarded, want) => {
  expect(await view(authenticate, forwarded && { 'x-forwarded-for': forwarded }, { remoteAddress })).toEqual(want);
});

test("an authenticator of one's own can refuse", async () => {
  expect(await view(() => Promise.reject(new InvalidCredentialError()))).toBe(401);
});

test.each([
  '/docs',
  '/docs/',
  '/docs/swagger-ui.css',
  '/docs/sieve.js',
  '/docs/documents.json',
  '/docs/openapi.yaml',
  '/docs/any/swagger.json',
])('with requireSignIn, %s gets the challenge', async (path) => {
  const docs = createDocsHandler({ document, authenticate: [users, keys], requireSignIn: true });
  const { status, headers } = await ask(docs, path);
  expect([status, headers.get('www-authenticate')]).toEqual([
    401,
    expect.stringMatching(/^Basic realm=.*, ApiKey realm=/),
  ]);
  expect((await ask(docs, path, basic('guest:x'))).status).not.toBe(401);
});

describe('bearer tokens', async () => {
  const { privateKey, publicKey } = await generateKeyPair('ES256');
  const jwks = { keys: [await exportJWK(publicKey)] };
  const secret = 's'.repeat(32);
  const expected = { issuer: 'https://id.example', audience: 'shop' };
  const good = { iss: expected.issuer, aud: 'shop', exp: Math.floor(Date.now() / 1000) + 3600, roles: ['admin'] };
  const sign = (claims, key = privateKey, alg = 'ES256') =>
    new SignJWT({ ...good, ...claims }).setProtectedHeader({ alg }).sign(key);
  const withSecret = (claims) => sign(claims, Buffer.from(secret), 'HS256');

  test.each([
    ['a good one', () => sign(), ADMIN],
    ["Cognito's, without aud", () => sign({ aud: undefined, token_use: 'access', client_id: 'shop' }), ADMIN],
    ['another issuer', () => sign({ iss: 'https://other.example' }), 401],
    ['another audience', () => sign({ aud: 'other', token_use: 'access', client_id: 'shop' }), 401],
    ['no audience', () => sign({ aud: undefined }), 401],
    ['an expired one', () => sign({ exp: 1 }), 401],
    ['one that never expires', () => sign({ exp: undefined }), 401],
    ['another key', async () => sign({}, (await generateKeyPair('ES256')).privateKey), 401],
    ['another algorithm', () => withSecret(), 401],
    ['no signature', () => new UnsecuredJWT(good).encode(), 401],
    ['junk', () => 'junk', 401],
  ])('%s', async (_, token, want) => {
    const origin = await listen((_, response) => response.end(JSON.stringify(jwks)));
    expect(await view(bearerAuth({ ...expected, jwks: origin }), bearer(await token()))).toEqual(want);
  });

  test('a token that one issuer refuses may be for the next', async () => {
    expect(
      await view([bearerAuth({ ...expected, jwks }), bearerAuth({ ...expected, secret })], bearer(await withSecret())),
    ).toEqual(ADMIN);
  });

  test("one issuer's outage does not lock out the other's readers", async () => {
    const down = await listen((_, response) => response.writeHead(503).end());
    const both = [
      bearerAuth({ ...expected, issuer: 'https://down.example', jwks: down }),
      bearerAuth({ ...expected, jwks }),
    ];
    expect(await view(both, bearer(await sign()))).toEqual(ADMIN);
  });

  test("a function of one's own gets a token that bearerAuth refuses, but cannot make it anonymous", async () => {
    const own = (request) => (request.headers.get('authorization') === 'Bearer opaque' ? viewer : {});
    const both = [bearerAuth({ ...expected, jwks }), own];
    expect([await view(both, bearer('opaque')), await view(both, bearer('junk'))]).toEqual([ADMIN, 401]);
  });

  test('with no kid, each key gets its turn', async () => {
    const other = await generateKeyPair('ES256');
    const authenticate = bearerAuth({ ...expected, jwks: { keys: [await exportJWK(other.publicKey), ...jwks.keys] } });
    const tokens = [await sign(), await sign({ exp: 1 }), await sign({}, (await generateKeyPair('ES256')).privateKey)];
    expect(await Promise.all(tokens.map((token) => view(authenticate, bearer(token))))).toEqual([ADMIN, 401, 401]);
  });

  test('an empty key set reaches onError', async () => {
    const onError = vi.fn();
    const authenticate = bearerAuth({ ...expected, jwks: await listen((_, response) => response.end('{"keys":[]}')) });
    expect(
      await shown(
        ask(createDocsHandler({ document, authenticate, onError }), '/docs/openapi.json', bearer(await sign())),
      ),
    ).toBe(500);
    expect(onError.mock.calls[0][0].message).toMatch(/key set is empty/);
  });

  describe('of Entra ID', () => {
    const [app, tid, otherTid] = ['1', '2', '3'].map((digit) =>
      [8, 4, 4, 4, 12].map((length) => digit.repeat(length)).join('-'),
    );

    test("v2: a scope goes by the application's URI", async () => {
      const request = new Request('http://localhost', { headers: bearer(await sign({ aud: app, scp: 'read' })) });
      const { scopes } = await bearerAuth({ ...expected, audience: [app, 'api://shop', `api://${tid}`], jwks })(
        request,
        {},
      );
      expect(scopes).toEqual(['read', `api://${app}/read`, 'api://shop/read']);
    });

    test.each([
      [tid, tid, ADMIN],
      [tid, otherTid, 401],
      ['{tenantid}', undefined, 401],
    ])('many tenants: the issuer of %s with the tid %s', async (tenant, claimed, want) => {
      const authenticate = bearerAuth({ ...expected, issuer: 'https://id.example/{tenantid}/v2.0', jwks });
      expect(
        await view(authenticate, bearer(await sign({ iss: `https://id.example/${tenant}/v2.0`, tid: claimed }))),
      ).toEqual(want);
    });

    test.each([
      [{}, 401],
      [{ viewer: (given) => given }, 401],
      [{ viewer: (given) => ({ ...given, roles: [...given.roles, 'staff'] }) }, 200],
      [{ claims: { roles: ['roles'] } }, 200],
    ])('a token with too many groups, case %#', async (more, status) => {
      const onError = vi.fn();
      const docs = createDocsHandler({ document, authenticate: bearerAuth({ ...expected, jwks, ...more }), onError });
      const response = await ask(docs, '/docs/openapi.json', bearer(await sign({ _claim_names: { groups: 'src1' } })));
      expect([response.status, /too many groups/.test(await response.text()), onError.mock.calls.length]).toEqual(
        status === 401 ? [401, true, 1] : [200, false, 0],
      );
    });
  });

  test('keys that cannot be had are a 500, not a bad token', async () => {
    const origin = await listen((_, response) => response.writeHead(503).end());
    const docs = createDocsHandler({
      document,
      authenticate: bearerAuth({ ...expected, jwks: origin }),
      onError: vi.fn(),
    });
    expect(await shown(ask(docs, '/docs/openapi.json', bearer(await sign())))).toBe(500);
  });

  test.each([
    ['entra', { roles: ['a'], groups: ['g'], scp: 'read' }, ['a', 'g'], ['read', 'api://shop/read']],
    [
      'keycloak',
      {
        realm_access: { roles: ['a'] },
        resource_access: { shop: { roles: ['b'] }, other: { roles: ['c'] } },
        scope: 'x y',
      },
      ['a', 'b'],
      ['x', 'y'],
    ],
    ['auth0', { permissions: ['p'], 'https://shop.example/roles': ['a'], scope: 'x' }, ['p', 'a'], ['x']],
    ['cognito', { 'cognito:groups': ['a'] }, ['a'], []],
    [
      { roles: ['my.app', 'level'], scopes: ['can'] },
      { 'my.app': { level: 'a' }, can: ['x'], roles: ['ignored'] },
      ['a'],
      ['x'],
    ],
  ])('the claims of %j', async (claims, given, roles, scopes) => {
    const request = new Request('http://localhost', { headers: bearer(await sign({ roles: undefined, ...given })) });
    for (const setting of typeof claims === 'string' ? [claims, undefined] : [claims]) {
      expect(await bearerAuth({ ...expected, jwks, claims: setting })(request, {})).toEqual({
        authenticated: true,
        roles,
        scopes,
        policies: [],
      });
    }
  });
});

const oidc = {
  issuer: 'https://id.example',
  clientId: 'a',
  redirectUri: 'https://shop.example/docs/callback',
  cookieSecret: 'c'.repeat(32),
};

test('in a list, a second realm is asked, and a stale cookie does not block a good password', async () => {
  const second = basicAuth({ realm: 'Partners', users: [{ username: 'acme', password: 'y', viewer }] });
  const all = [oidcLogin(oidc), users, second];
  const stale = { cookie: 'sieve_session=stale' };
  expect([
    await view(all, { ...stale, ...basic('acme:y') }),
    await view(all, stale),
    await view(all, basic('acme:z')),
  ]).toEqual([ADMIN, 401, 401]);
});

test('behind a proxy that strips a prefix, the login stays under it', async () => {
  const authenticate = oidcLogin({ ...oidc, redirectUri: 'https://shop.example/portal/docs/callback' });
  const { headers } = await ask(createDocsHandler({ document, authenticate, requireSignIn: true }), '/docs/?a=1');
  expect(headers.get('location')).toBe(`/portal/docs/login?returnTo=${encodeURIComponent('/portal/docs/?a=1')}`);
});

test.each([
  [() => basicAuth({ users: [{ username: 'a', password: undefined }] }), /environment variable/],
  [() => apiKeyAuth({ keys: [{ key: '' }] }), /missing or empty/],
  [() => bearerAuth({ issuer: 'i', secret: 's'.repeat(32) }), /"audience" is missing/],
  [() => bearerAuth({ issuer: 'i', audience: 'a', secret: 'short' }), /32 bytes/],
  [() => ipAllowList({ allow: ['192.0.2.0/33'] }), /CIDR/],
  [() => loopbackPass({ trustedProxy: [] }), /"trustedProxies"/],
  [() => oidcLogin({ ...oidc, cookieSecret: 'short' }), /32 characters/],
  [() => oidcLogin({ ...oidc, redirectUri: '/docs/callback' }), /full URL/],
])('bad options %# are refused at the start', async (make, message) => {
  expect(await failure(make)).toMatchObject({ code: 'invalid-options', message: expect.stringMatching(message) });
});
