// The handler and the guard in an app that rewrites URLs, has a timeout of its own, or stands behind a proxy.
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import * as server from 'openapi-sieve/server';
import { describe, expect, test } from 'vitest';
import { api, op } from '../support/documents.js';
import { ask, listen, shown } from '../support/servers.js';

const { createDocsHandler, createFeatureGuard, fastifyDocs, fastifyFeatureGuard, loopbackPass, toNodeHandler } = server;
const document = api({ '/open': { get: op('open') }, '/beta': { get: op('beta', { 'x-feature-flags': 'Beta' }) } });
const rewrite = (url) => url.replace(/^\/svc/, '').replace(/^\/help/, '/docs');
const PATHS = ['/svc/beta', '/svc/open', '/beta', '/svc/docs/openapi.json', '/help/openapi.json'];
const STATUSES = [404, 200, 404, 200, 200];

describe.each([
  [4, express4],
  [5, express5],
])('Express %i', (_, express) => {
  function routerWithRewrite() {
    return express
      .Router()
      .use((request, __, next) => {
        request.url = rewrite(request.url);
        next();
      })
      .use(createFeatureGuard({ document }), toNodeHandler(createDocsHandler({ document })))
      .get(['/open', '/beta'], (__, response) => response.send('on'));
  }

  test.each(['', '/api'])('the guard and the docs follow a rewrite under "%s"', async (mount) => {
    const origin = (await listen(express().use(mount || '/', routerWithRewrite()))) + mount;
    const replies = await Promise.all(PATHS.map((path) => fetch(origin + path)));
    expect(replies.map(({ status }) => status)).toEqual(STATUSES);
    expect((await fetch(`${origin}/help`, { redirect: 'manual' })).headers.get('location')).toBe('./help/');
  });

  test("a reply that comes after the host's timeout is dropped", async () => {
    let release;
    const authenticate = () => new Promise((resolve) => (release = resolve));
    const docs = toNodeHandler(createDocsHandler({ document, authenticate }));
    let handled;
    const app = express().use((request, response, next) => {
      handled = docs(request, response, next);
      response.sendStatus(503);
    });
    expect((await fetch(`${await listen(app)}/docs/openapi.json`)).status).toBe(503);
    release(null);
    await expect(handled).resolves.toBeUndefined();
  });
});

test("the guard and the docs follow Fastify's rewriteUrl", async () => {
  const app = Fastify({ rewriteUrl: ({ url }) => rewrite(url) });
  await app.register(fastifyFeatureGuard, { document });
  await app.register(fastifyDocs, { document });
  for (const path of ['/open', '/beta']) app.get(path, () => 'on');
  const replies = await Promise.all(PATHS.map((path) => app.inject(path)));
  expect(replies.map(({ statusCode }) => statusCode)).toEqual(STATUSES);
});

test('a host that takes the mount off the URL without saying so, as Connect does', async () => {
  const docs = toNodeHandler(createDocsHandler({ document }));
  const origin = await listen((request, response) =>
    docs(Object.assign(request, { originalUrl: request.url, url: request.url.slice('/docs'.length) }), response),
  );
  expect(await shown(fetch(`${origin}/docs/openapi.json`))).toEqual(['open']);
});

test.each([
  [{}, 200],
  [{ 'x-forwarded-for': '127.0.0.1', via: '1.1 proxy' }, 200],
  [{ 'x-real-ip': '203.0.113.9' }, 401],
  [{ forwarded: 'for=203.0.113.9' }, 401],
])('loopbackPass behind a trusted proxy that sends %j', async (headers, status) => {
  const authenticate = loopbackPass({ trustedProxies: ['127.0.0.1'] });
  const docs = createDocsHandler({ document, authenticate, requireSignIn: true });
  expect((await ask(docs, '/docs/openapi.json', headers, { remoteAddress: '127.0.0.1' })).status).toBe(status);
});
