import swagger from '@fastify/swagger';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { createDocsHandler, fastifyDocs, fastifyFeatureGuard, loopbackPass, toNodeHandler } from 'openapi-sieve/server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fixture } from '../support/documents.js';
import { ADMIN, ANONYMOUS, byHeader, CUSTOMER, listen, shown, SUPPORT } from '../support/servers.js';

const options = { document: fixture('shop.yaml'), authenticate: byHeader };
const middleware = (more) => toNodeHandler(createDocsHandler({ ...options, ...more }));

async function startFastify(app) {
  onTestFinished(() => app.close());
  return app.listen({ port: 0, host: '127.0.0.1' });
}

describe.each([
  ['node:http', '/docs', () => listen(middleware())],
  [
    'node:http, through a wrapper',
    '/docs',
    () => listen(toNodeHandler((request) => createDocsHandler(options)(request))),
  ],
  ['Express', '/docs', () => listen(express().use(middleware()))],
  ['Express, under a prefix', '/api/docs', () => listen(express().use('/api', middleware()))],
  ['Express, mounted at the base path', '/docs', () => listen(express().use('/docs', middleware()))],
  ['Express, with the base path /', '/help', () => listen(express().use('/help', middleware({ basePath: '/' })))],
  ['Fastify', '/docs', () => startFastify(Fastify().register(fastifyDocs, options))],
  [
    'Fastify, under a prefix',
    '/api/docs',
    () => startFastify(Fastify().register(fastifyDocs, { ...options, prefix: '/api' })),
  ],
  [
    'Hono',
    '/docs',
    () =>
      listen(
        getRequestListener(new Hono().all('/docs/*', (c) => createDocsHandler(options)(c.req.raw)).fetch, {
          overrideGlobalObjects: false,
        }),
      ),
  ],
])('%s', (_, base, start) => {
  test('serves the page and each view', async () => {
    const origin = await start();
    const url = `${origin}${base}/openapi.json`;
    expect([await shown(fetch(url)), await shown(fetch(url, { headers: { 'x-roles': 'admin' } }))]).toEqual([
      ANONYMOUS,
      ADMIN,
    ]);
    const head = await fetch(url, { method: 'HEAD', headers: { 'accept-encoding': 'identity' } });
    expect(Number(head.headers.get('content-length'))).toBe((await (await fetch(url)).text()).length);
    expect(
      (await fetch(url, { headers: { 'accept-encoding': 'identity', 'if-none-match': head.headers.get('etag') } }))
        .status,
    ).toBe(304);
    const page = await fetch(`${origin}${base}?key=1`);
    expect([page.url, await page.text()]).toEqual([
      `${origin}${base}/?key=1`,
      expect.stringContaining('swagger-ui-bundle.js?key=1'),
    ]);
    expect((await fetch(`${origin}${base}/nothing`)).status).toBe(404);
  });
});

test("Express passes other requests on, body and all, and gives the socket's address", async () => {
  const app = express()
    .use(middleware({ authenticate: loopbackPass() }))
    .post('/echo', express.text(), (request, response) => response.send(request.body));
  const origin = await listen(app);
  expect(await (await fetch(`${origin}/echo`, { method: 'POST', body: 'hello' })).text()).toBe('hello');
  expect(await shown(fetch(`${origin}/docs/openapi.json`))).toEqual(CUSTOMER);
});

test.each(['/docs/openapi.json?a=1', '/docs/openapi.json?a=%22é%22'])(
  'a callback gets a whole Request for %s',
  async (path) => {
    let seen;
    const authenticate = (request) => {
      const copies = [
        { url: request.url, headers: new Headers(request.headers) },
        request,
        new Request(request),
        request.clone(),
      ];
      seen = [
        request instanceof Request,
        request.signal.aborted,
        ...copies.map(({ url, headers }) => [url, headers.get('x-roles')]),
      ];
    };
    const url = new URL(path, await listen(middleware({ authenticate }))).href;
    await fetch(url, { headers: { 'x-roles': 'a' } });
    expect(seen).toEqual([true, false, ...Array(4).fill([url, 'a'])]);
  },
);

test('a document that @fastify/swagger generated, with the feature guard', async () => {
  const app = Fastify();
  const features = { Beta: false };
  const shared = { document: () => app.swagger(), features: () => features };
  await app.register(swagger, { openapi: { info: { title: 'Generated', version: '1' } } });
  await app.register(fastifyFeatureGuard, shared);
  await app.register(fastifyDocs, { ...shared, authenticate: byHeader });
  const response = {
    200: { type: 'object', properties: { name: { type: 'string' }, secret: { type: 'string', 'x-internal': true } } },
  };
  app.get('/open', { schema: { operationId: 'open', response } }, () => ({}));
  app.get('/admin', { schema: { operationId: 'admin', 'x-roles': ['admin'] } }, () => ({}));
  app.get('/beta/:id', { schema: { operationId: 'beta', 'x-feature-flags': ['Beta'] } }, () => ({}));
  const origin = await startFastify(app);
  const state = async () => [
    await shown(fetch(`${origin}/docs/openapi.json`, { headers: { 'x-roles': 'admin' } })),
    (await fetch(`${origin}/beta/1`)).status,
  ];

  expect(await (await fetch(`${origin}/docs/openapi.json`)).text()).not.toMatch(/secret|admin|docs/);
  expect(await state()).toEqual([['open', 'admin'], 404]);
  features.Beta = true;
  expect(await state()).toEqual([['open', 'admin', 'beta'], 200]);
});

test("mixed readers at once never get each other's view", async () => {
  const later = (value, request) =>
    new Promise((resolve) => setTimeout(resolve, Number(request.headers.get('x-delay')), value));
  const slow = {
    authenticate: (request) => later(byHeader(request), request),
    features: (request, viewer) => later(viewer ? [] : ['Recommendations'], request),
  };
  // The cache holds about two views, so they keep being made again while others are in flight.
  const origin = await listen(middleware({ ...slow, document: async () => options.document, cacheBytes: 10_000 }));
  const readers = [
    [undefined, [...ANONYMOUS, 'listRecommendations']],
    ['customer', CUSTOMER],
    ['support', SUPPORT],
    ['admin', ADMIN],
  ];
  const requests = Array.from({ length: 400 }, (_, i) => readers[i % 4]);
  const views = requests.map(([role], i) =>
    shown(
      fetch(`${origin}/docs/openapi.json`, {
        headers: { 'x-delay': String((i * 7) % 13), ...(role && { 'x-roles': role }) },
      }),
    ),
  );
  expect(await Promise.all(views)).toEqual(requests.map(([, want]) => want));
});
