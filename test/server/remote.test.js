import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { fetchDocument, readDocument } from 'openapi-sieve/files';
import { createDocsHandler, createFeatureGuard, remoteDocument } from 'openapi-sieve/server';
import { describe, expect, test, vi } from 'vitest';
import { CLI, ROOT, start } from '../support/command.js';
import { failure, ids } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, text } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { ask, listen, shown } from '../support/servers.js';

const first = api({ '/a': { get: op('a') }, '/b': { get: op('b', HIDDEN) } });

async function backend(document = first) {
  const state = { document, status: 200, requests: [] };
  const origin = await listen((request, response) => {
    state.requests.push(request.headers);
    if (state.status === 'silent') return;
    if (state.etag && request.headers['if-none-match'] === state.etag) return response.writeHead(304).end();
    response.writeHead(state.status, { ...(state.etag && { etag: state.etag }), ...state.headers });
    response.end(typeof state.document === 'string' ? state.document : JSON.stringify(state.document));
  });
  return Object.assign(state, { url: `${origin}/swagger.json` });
}

describe('fetchDocument', () => {
  test('sends headers to that origin only', async () => {
    const [near, far] = [await backend(), await backend()];
    Object.assign(near, { status: 302, headers: { location: far.url } });
    expect(await fetchDocument(near.url.replace('//', '//ops:pw@'), { headers: { 'x-key': 'k' } })).toEqual(first);
    expect([near, far].map(({ requests: [sent] }) => [sent['x-key'], sent.authorization])).toEqual([
      ['k', `Basic ${btoa('ops:pw')}`],
      [undefined, undefined],
    ]);
  });

  test.each([
    [{ status: 503 }, 'read-failed', /answered 503/],
    [{ status: 'silent' }, 'read-failed', /within 0.2 s/],
    [{ status: 302, headers: { location: '/again' } }, 'read-failed', /redirects more/],
    [{ document: '<html>' }, 'syntax-error', /HTML/],
    [{ document: '{}' }, 'invalid-document', /not an OpenAPI/],
    [{ headers: { 'content-length': 2 ** 30 } }, 'limit-exceeded', /256 MB/],
  ])('%j is a clear error that keeps the query to itself', async (state, code, message) => {
    const { url } = Object.assign(await backend(), state);
    const error = await failure(() => fetchDocument(`${url}?key=secret`, { timeoutSeconds: 0.2 }));
    expect(error).toMatchObject({ code, file: url, message: expect.stringMatching(message) });
  });

  test('follows no reference', async () => {
    const other = await backend();
    const document = api({ '/a': { get: op('a', { responses: ok({ $ref: other.url }) }) } });
    expect([await fetchDocument((await backend(document)).url), other.requests]).toEqual([document, []]);
  });

  test('readDocument never fetches', async () => {
    const server = await backend();
    expect([(await failure(() => readDocument(server.url))).code, server.requests]).toEqual(['read-failed', []]);
  });
});

describe('remoteDocument', () => {
  const view = (docs) => shown(ask(docs, '/docs/openapi.json'));

  test('one fetch serves all who wait, and all within the age', async () => {
    const server = await backend();
    const docs = createDocsHandler({ document: remoteDocument(server.url) });
    expect([...(await Promise.all([view(docs), view(docs), view(docs)])), await view(docs)]).toEqual(
      Array(4).fill(['a']),
    );
    expect(server.requests).toHaveLength(1);
  });

  test.each([undefined, '"1"'])('keeps one object while the content is the same, with the ETag %s', async (etag) => {
    const server = Object.assign(await backend(), { etag });
    const current = remoteDocument(server.url, { maxAgeSeconds: 0 });
    expect(await current()).toBe(await current());
    expect(server.requests[1]['if-none-match']).toBe(etag);
    Object.assign(server, { document: api({ '/c': { get: op('c') } }), etag: etag && '"2"' });
    expect(ids(await current())).toEqual(['c']);
  });

  test('answers 502 with no copy, and later serves the last good one; onError hears of both', async () => {
    const server = Object.assign(await backend(), { status: 500 });
    const options = { document: remoteDocument(server.url, { maxAgeSeconds: 0 }), onError: vi.fn() };
    const docs = createDocsHandler(options);
    const seen = [await shown(ask(createFeatureGuard(options), '/a'))];
    for (const state of [{}, { status: 200 }, { status: 500 }, { status: 200, document: 'Starting up' }]) {
      Object.assign(server, state);
      seen.push(await view(docs));
    }
    expect(seen).toEqual([502, 502, ['a'], ['a'], ['a']]);
    expect(options.onError.mock.calls.map(([{ code }]) => code)).toEqual([
      'read-failed',
      'read-failed',
      'read-failed',
      'invalid-document',
    ]);
  });
});

describe('a URL as the input', () => {
  const cli = (args, cwd) => promisify(execFile)(process.execPath, [CLI, ...args], { cwd });

  test('of the command line cannot name local files', async () => {
    const server = await backend(api({ '/a': { get: op('a', { responses: ok({ $ref: 'local.json' }) }) } }));
    const { stdout, stderr } = await cli(
      [server.url, '--header', 'X-Key: k'],
      folder({ 'local.json': { title: 'secret' } })(),
    );
    expect([ids(JSON.parse(stdout)), stdout.includes('secret'), server.requests[0]['x-key']]).toEqual([
      ['a'],
      false,
      'k',
    ]);
    expect(stderr).toContain('external-reference');
  });

  test('of a config', async () => {
    const at = folder({
      'openapi-sieve.config.json': { input: (await backend()).url, documents: { a: { output: 'a.json' } } },
    });
    await cli(['build'], at());
    expect(ids(JSON.parse(readFileSync(at('a.json'))))).toEqual(['a']);
  });
});

test('the example in front of a backend', async () => {
  const user = object({ name: text, passwordHash: text });
  const server = await backend(
    api({ '/me': { get: op('me', { responses: ok(user) }) }, '/admin/users': { get: op('users') } }),
  );
  const example = `${ROOT}examples/in-front-of-a-backend/server.js`;
  const url = await start([example, server.url, 'https://public.example'], { env: { PORT: '0' } });
  expect(await (await fetch(`${url}openapi.json`)).json()).toEqual(
    api(
      { '/me': { get: op('me', { responses: ok(object({ name: text })) }) } },
      { servers: [{ url: 'https://public.example' }] },
    ),
  );
});

test.each([
  ['5%off', '5%off'],
  ['5%25%40%zz', '5%@%zz'],
  ['grün%ff', Buffer.concat([Buffer.from('grün'), Buffer.from([255])])],
])('the password %s in a URL is sent as its author meant it', async (written, meant) => {
  const server = await backend();
  await fetchDocument(server.url.replace('//', `//me:${written}@`));
  const login = Buffer.concat([Buffer.from('me:'), Buffer.from(meant)]);
  expect(server.requests[0].authorization).toBe(`Basic ${login.toString('base64')}`);
});

describe('a silent backend', () => {
  const options = { maxAgeSeconds: 0, timeoutSeconds: 600 };

  test('holds only the reader who starts the revalidation', async () => {
    const server = await backend();
    const docs = createDocsHandler({ document: remoteDocument(server.url, options), onError: () => {} });
    await ask(docs, '/docs/openapi.json');
    server.status = 'silent';
    void ask(docs, '/docs/openapi.json');
    await vi.waitFor(() => expect(server.requests).toHaveLength(2));
    expect([await shown(ask(docs, '/docs/openapi.json')), server.requests.length]).toEqual([['a'], 2]);
  });

  test('never holds the guard, which still starts the revalidation', async () => {
    const server = await backend(api({ '/beta': { get: op('beta', { 'x-feature-flags': 'Beta' }) } }));
    const guard = createFeatureGuard({ document: remoteDocument(server.url, options), onError: () => {} });
    await ask(guard, '/health');
    server.status = 'silent';
    expect([await ask(guard, '/health'), (await ask(guard, '/beta')).status]).toEqual([undefined, 404]);
    await vi.waitFor(() => expect(server.requests).toHaveLength(2));
  });
});

test('nobody waits for onError', async () => {
  const server = await backend();
  const onError = vi.fn(() => new Promise(() => {}));
  const docs = createDocsHandler({ document: remoteDocument(server.url, { maxAgeSeconds: 0 }), onError });
  server.status = 500;
  const statuses = [];
  for (const status of [500, 200, 500]) {
    server.status = status;
    statuses.push((await ask(docs, '/docs/openapi.json')).status);
  }
  expect([statuses, onError.mock.calls.length]).toEqual([[502, 200, 200], 2]);
});
