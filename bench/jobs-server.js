// A cached view beside a bare node:http server that sends the same bytes, on loopback; and memory over many viewers.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readDocument } from '../dist/files.js';
import { createDocsHandler } from '../dist/server.js';
import { rate } from './lib/load.js';
import { mb, median, row } from './lib/measure.js';

const SHOP = new URL('../fixtures/shop.yaml', import.meta.url);
const ROUNDS = 5;

export async function* serverRows() {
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

async function memoryRow(kind, viewerOf) {
  let user = 0;
  const docs = createDocsHandler({
    document: await readDocument(SHOP),
    authenticate: () => viewerOf(user),
    cacheBytes: 8 * 2 ** 20,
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
