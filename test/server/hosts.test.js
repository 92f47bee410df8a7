// The handler and the guard beside what an app already has.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import fastifySwagger from '@fastify/swagger';
import { build } from 'esbuild';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import {
  createDocsHandler,
  createFeatureGuard,
  fastifyDocs,
  fastifyFeatureGuard,
  toNodeHandler,
} from 'openapi-sieve/server';
import { describe, expect, test, vi } from 'vitest';
import { ROOT, start } from '../support/command.js';
import { api, fixture, op, ref, text } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { ADMIN, ANONYMOUS, ask, listen, shown } from '../support/servers.js';

const document = fixture('shop.yaml');
const user = { roles: ['admin'] };
const authenticate = (_, { native }) => native.user;
const beta = { 'x-feature-flags': 'Beta' };

test("Express: the app's user and Vary", async () => {
  const app = express().use((request, response, next) => {
    request.user = user;
    response.vary('Origin').vary('cookie');
    next();
  });
  const response = await fetch(
    `${await listen(app.use(toNodeHandler(createDocsHandler({ document, authenticate }))))}/docs/openapi.json`,
  );
  expect([response.headers.get('vary'), await shown(response)]).toEqual([
    'Origin, Cookie, Accept-Encoding, Authorization',
    ADMIN,
  ]);
});

test("Fastify: the app's user and Vary", async () => {
  const app = Fastify().addHook('onRequest', async (request, reply) => {
    request.user = user;
    reply.header('vary', 'Origin');
  });
  await app.register(fastifyDocs, { document, authenticate });
  const { headers, body } = await app.inject('/docs/openapi.json');
  expect([headers.vary, await shown(new Response(body))]).toEqual([
    expect.stringMatching(/^Origin, Accept-Encoding/),
    ADMIN,
  ]);
});

test('Hono: the context reaches every callback', async () => {
  const [features, rulesFor] = [vi.fn(() => []), vi.fn()];
  const docs = createDocsHandler({ document, authenticate: (_, { hono }) => hono.get('user'), features, rulesFor });
  const app = new Hono()
    .use((context, next) => next(context.set('user', user)))
    .all('/docs/*', (hono) => docs(hono.req.raw, { hono }));
  expect(await shown(app.request('/docs/openapi.json'))).toEqual(ADMIN);
  for (const callback of [features, rulesFor]) expect(callback.mock.calls[0][2].hono.get('user')).toBe(user);
});

test('a request can be logged, in onError too', async () => {
  const lines = [];
  const onError = (error, request) => lines.push(error.message, inspect(request.headers), inspect(request));
  const docs = createDocsHandler({ document, authenticate: () => Promise.reject(new Error('down')), onError });
  await fetch(`${await listen(toNodeHandler(docs))}/docs/openapi.json`, { headers: { 'x-trace': '7' } });
  expect(lines).toEqual(['down', expect.stringContaining('x-trace'), expect.stringContaining('/docs/openapi.json')]);
});

test('compress: false', async () => {
  const docs = createDocsHandler({ document, compress: false });
  for (const path of ['', 'openapi.json', 'swagger-ui.css', 'sieve.js']) {
    const { status, headers } = await ask(docs, `/docs/${path}`, { 'accept-encoding': 'gzip' });
    expect([status, headers.get('content-encoding')]).toEqual([200, null]);
  }
});

test('a browser gets the page without its slash too, for hosts that redirect the other way', async () => {
  const response = await ask(createDocsHandler({ document }), '/docs', { accept: 'text/html' });
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('src="./docs/sieve.js"')]);
});

describe('the guard', () => {
  test.each(['/files/a/b', '/files/a', '/files/', '/opt', '/opt/1', '/items/', '/items//parts'])(
    'refuses %s, which Fastify would serve',
    async (url) => {
      const features = { Beta: true };
      const app = Fastify();
      await app.register(fastifySwagger, { openapi: {} });
      await app.register(fastifyFeatureGuard, { document: () => app.swagger(), features: () => features });
      for (const path of ['/files/*', '/opt/:id?', '/items/:id', '/items/:id/parts'])
        app.get(path, { schema: beta }, () => 'ok');
      app.get('/files/open', () => 'ok');
      expect((await app.inject(url)).statusCode).toBe(200);
      features.Beta = false;
      expect([(await app.inject(url)).statusCode, (await app.inject('/files/open')).statusCode]).toEqual([404, 200]);
    },
  );

  test.each([
    [{ schema: text, ...beta }, 404],
    [{ schema: ref('Id') }, 404],
    [{ schema: text }, undefined],
  ])('with the path parameter %j answers %s', async (more, status) => {
    const parameters = [{ name: 'id', in: 'path', required: true, ...more }];
    const guard = createFeatureGuard({
      document: api({ '/a/{id}': { parameters, get: op('a') } }, { components: { schemas: { Id: beta } } }),
    });
    expect((await ask(guard, '/a/1'))?.status).toBe(status);
  });

  test('is a listener of node:http', async () => {
    const origin = await listen(createFeatureGuard({ document }));
    expect((await fetch(`${origin}/api/products/7/recommendations`)).status).toBe(404);
  });
});

test('the NestJS example', async () => {
  const outfile = `${ROOT}examples/nestjs/out/main.js`;
  await build({ entryPoints: [`${ROOT}examples/nestjs/main.ts`], format: 'esm', outfile });
  const url = await start([outfile], { env: { PORT: '0' } });
  const view = async (headers) =>
    (await (await fetch(`${url}openapi.json`, { headers })).text()).match(/riskScore|"\/\w+/g);
  expect(await view()).toEqual(['"/me']);
  expect(await view({ authorization: `Basic ${btoa('admin:admin')}` })).toEqual([
    '"/me',
    '"/users',
    'riskScore',
    'riskScore',
    'riskScore',
  ]);
  const open = await start([outfile], { env: { PORT: '0', FILES: 'on' } });
  const statuses = [url, open].map(async (base) => (await fetch(new URL('/files/a/b', base))).status);
  expect(await Promise.all(statuses)).toEqual([404, 200]);
});

test.each([
  ['cjs', undefined],
  ['esm', undefined],
  ['cjs', 'ui'],
])('an esbuild bundle as %s, with the assets %s, serves the page', async (format, assets) => {
  const at = folder();
  writeFileSync(
    at('app.js'),
    `import { createServer } from 'node:http';
    import { createDocsHandler, toNodeHandler } from ${JSON.stringify(`${ROOT}dist/server.js`)};
    const docs = createDocsHandler(${JSON.stringify({ document, page: { assets } })});
    const server = createServer(toNodeHandler(docs)).listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/docs/'));`,
  );
  const outfile = at(`out/app.${format === 'cjs' ? 'cjs' : 'mjs'}`);
  await build({
    entryPoints: [at('app.js')],
    bundle: true,
    minify: true,
    platform: 'node',
    format,
    outfile,
    logLevel: 'error',
  });
  const ui = at(assets ?? 'node_modules/swagger-ui-dist');
  mkdirSync(ui, { recursive: true });
  cpSync(`${ROOT}node_modules/swagger-ui-dist/swagger-ui-bundle.js`, `${ui}/swagger-ui-bundle.js`);
  const url = await start([outfile], { cwd: at() });
  const statuses = ['', 'swagger-ui-bundle.js', 'sieve.js', 'openapi.yaml'].map(
    async (path) => (await fetch(url + path)).status,
  );
  expect([await Promise.all(statuses), await shown(fetch(`${url}openapi.json`))]).toEqual([
    [200, 200, 200, 200],
    ANONYMOUS,
  ]);
});
