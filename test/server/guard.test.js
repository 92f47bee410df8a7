import { request } from 'node:http';
import express from 'express';
import { createFeatureGuard, toNodeHandler } from 'openapi-sieve/server';
import { expect, test, vi } from 'vitest';
import { api, HIDDEN, op, swagger } from '../support/documents.js';
import { ask, byHeader, listen } from '../support/servers.js';

const beta = { 'x-feature-flags': ['Beta'] };
const paths = {
  '/beta': { get: op('a', beta), post: op('b') },
  '/items/{id}': { ...beta, get: op('c') },
  '/items/mine': { get: op('d') },
  '/files/{name}.csv': { get: op('e', { tags: ['Beta'] }) },
  '/admin': { get: op('f', { ...HIDDEN, 'x-roles': ['admin'] }) },
};
const more = { tags: [{ name: 'Beta', ...beta }] };
const document = api(paths, {
  ...more,
  servers: [
    {
      url: 'https://{region}.example.com/api/{version}/',
      variables: { region: { default: 'eu' }, version: { default: 'v1', enum: ['v1', 'v2'] } },
    },
  ],
});

/** Sends the path exactly as written, which fetch would not. */
const statusOf = (origin, method, path) =>
  new Promise((resolve, reject) =>
    request(origin, { method, path }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

test.each([
  ['GET', '/api/v1/beta', 404],
  ['GET', '/api/v2/beta?x=1', 404],
  ['HEAD', '/api/v1/beta', 404],
  ['GET', '/API/v1/Beta', 404],
  ['GET', '/api/v1/beta/', 404],
  ['GET', '/api/v1/%62eta', 404],
  ['GET', '/api//v1/x/../beta', 404],
  ['GET', '/api/v1/beta#x', 404],
  ['GET', 'http://localhost/api/v1/beta', 404],
  ['GET', '/api/v1/items/7', 404],
  ['GET', '/api/v1/items/a%2Fb', 404],
  ['GET', '/api/v1/items/..', 404],
  ['GET', '/api/v1/items/%E0', 404],
  ['GET', '/api/v1/items/MINE', 404],
  ['GET', '/api/v1/files/a.b.csv', 404],
  ['POST', '/api/v1/beta', 200],
  ['GET', '/api/v1/items/mine', 200],
  ['GET', '/api/v1/files/a.txt', 200],
  ['GET', '/api/v1/admin', 200],
  ['GET', '/api/v3/beta', 200],
  ['GET', '/beta', 200],
])('%s %s is %i while the flag is off, and passes once it is on', async (method, path, status) => {
  const features = { Beta: false };
  const origin = await listen(
    express()
      .use(createFeatureGuard({ document, features: () => features }))
      .use((_, response) => response.end()),
  );
  expect(await statusOf(origin, method, path)).toBe(status);
  features.Beta = true;
  expect(await statusOf(origin, method, path)).toBe(200);
});

test.each([
  [{ document: swagger(paths, { ...more, basePath: '/v1' }) }, '/v1/beta'],
  [{ document, basePath: '/other' }, '/other/beta'],
  [{ document: api(paths), rules: { mark: [{ operations: '/admin', set: beta }] } }, '/admin'],
])('base paths and marks', async (options, path) => {
  expect((await ask(createFeatureGuard(options), path)).status).toBe(404);
});

test('in front of a node:http listener', async () => {
  const guard = toNodeHandler(createFeatureGuard({ document }));
  const origin = await listen((incoming, response) => guard(incoming, response, () => response.end()));
  expect([await statusOf(origin, 'GET', '/api/v1/items/..'), await statusOf(origin, 'GET', '/')]).toEqual([404, 200]);
});

test('flags may depend on the viewer', async () => {
  const guard = createFeatureGuard({ document, authenticate: byHeader, features: (_, viewer) => viewer?.roles ?? [] });
  expect([(await ask(guard, '/api/v1/beta')).status, await ask(guard, '/api/v1/beta', { 'x-roles': 'Beta' })]).toEqual([
    404,
    undefined,
  ]);
});

test('a lookup that fails lets nothing flagged through, and bothers nothing else', async () => {
  const guard = createFeatureGuard({ document, features: () => Promise.reject(new Error('down')), onError: vi.fn() });
  expect([(await ask(guard, '/api/v1/beta')).status, await ask(guard, '/api/v1/admin')]).toEqual([500, undefined]);
});
