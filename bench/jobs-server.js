// A cached view beside a bare node:http server that sends the same bytes, on loopback; how long a new view
// blocks the event loop; how many views the cache holds; and memory over many viewers.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { gunzipSync } from 'node:zlib';
import { readDocument } from '../dist/files.js';
import { createDocsHandler } from '../dist/server.js';
import { GITHUB, read } from './lib/inputs.js';
import { rate } from './lib/load.js';
import { READERS, withAudiences } from './lib/marking.js';
import { mb, median, ms, row } from './lib/measure.js';

const SHOP = new URL('../fixtures/shop.yaml', import.meta.url);
const ROUNDS = 5;

export async function* serverRows() {
  yield* newViewRows();
  for (const [job, subject, encoding] of [
    ["cached view: GitHub's issues", 'github', 'identity'],
    ["cached view: GitHub's issues, gzip", 'github', 'gzip'],
    ['cached view: the 2 KB shop fixture', 'shop', 'identity'],
    ['cached view: the same, without authenticate', 'open', 'identity'],
  ]) {
    const child = fork(new URL('lib/servers.js', import.meta.url), [subject, encoding]);
    try {
      const [urls] = await once(child, 'message');
      const headers = { 'accept-encoding': encoding, 'x-role': 'admin' };
      const rounds = [];
      // The first round is the warm-up.
      for (let round = 0; round <= ROUNDS; round++)
        rounds.push([await rate(urls.ours, headers, 1), await rate(urls.bare, headers, 1)]);
      const [ours, bare] = [0, 1].map((i) => median(rounds.slice(1).map((pair) => pair[i])));
      yield row(job, `${Math.round(ours)}/s`, 'bare node:http', `${Math.round(bare)}/s`, ours / bare);
    } finally {
      child.kill();
    }
  }
  yield await memoryRow('roles', (user) => ({ roles: [`user${user}`, ['admin', 'support', 'customer'][user % 3]] }));
  yield await memoryRow('allow lists', (user) => ({ authenticated: true, allow: ['Orders', `*.own${user}`] }));
}

/** The longest time for which the event loop runs no timer, from a request until its view's warnings have been found. */
async function longestBlock(work) {
  let last = performance.now();
  let longest = 0;
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 1);
  const result = await work();
  await new Promise((resolve) => setTimeout(resolve, 1500));
  clearInterval(timer);
  return { longest, result };
}

async function* newViewRows() {
  let made = 0;
  const document = JSON.parse(withAudiences(read(GITHUB), 100));
  const docs = createDocsHandler({
    document,
    rules: { where: ({ operationId }) => (made += Number(operationId === 'meta/root')) >= 0 },
    rulesFor: (_, __, { audiences }) => ({ audiences }),
    onWarning: () => {},
  });
  // Each bit of a reader's number is an audience.
  const viewOf = async (reader) => {
    const audiences = Array.from({ length: READERS }, (_, bit) => bit).filter((bit) => (reader >> bit) & 1);
    const request = new Request('http://localhost/docs/openapi.json', { headers: { 'accept-encoding': 'gzip' } });
    return (await docs(request, { audiences: audiences.map((bit) => `reader${bit}`) })).arrayBuffer();
  };
  const rounds = [];
  for (let reader = 0; reader < 10; reader++) {
    const { longest, result } = await longestBlock(() => viewOf(reader));
    const view = JSON.parse(gunzipSync(result));
    const start = performance.now();
    JSON.stringify(view);
    rounds.push([longest, performance.now() - start]);
  }
  const [block, stringify] = [0, 1].map((i) => median(rounds.slice(1).map((pair) => pair[i])));
  const job = 'longest block of the event loop: a further view of GitHub';
  yield row(job, ms(block), 'JSON.stringify', ms(stringify), block / stringify);

  for (let round = 0; round < 2; round++) for (let reader = 0; reader < 50; reader++) await viewOf(reader);
  yield row('views made for 50 readers of GitHub in turn, twice', String(made), 'readers', '50', made / 50, ['≤', 1]);
}

async function memoryRow(kind, viewerOf) {
  let user = 0;
  const docs = createDocsHandler({
    document: await readDocument(SHOP),
    authenticate: () => viewerOf(user),
    cacheBytes: 8 * 2 ** 20,
    onWarning: () => {},
  });
  const heldAfter = async (count) => {
    for (; user < count; user++) await (await docs(new Request('http://localhost/docs/openapi.json'))).arrayBuffer();
    for (let i = 0; i < 3; i++) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      globalThis.gc();
    }
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const [early, late] = [await heldAfter(10_000), await heldAfter(100_000)];
  return row(`memory after 100,000 viewers with their own ${kind}`, mb(late), 'after 10,000', mb(early), late / early, [
    '≤',
    1.1,
  ]);
}
