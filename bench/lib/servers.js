// The two servers that jobs-server.js loads, in a process of their own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { readDocument } from '../../dist/files.js';
import { createDocsHandler, toNodeHandler } from '../../dist/server.js';
import { GITHUB } from './inputs.js';

const [subject, encoding] = process.argv.slice(2);
const docs = createDocsHandler({
  document: await readDocument(subject === 'github' ? GITHUB : new URL('../../fixtures/shop.yaml', import.meta.url)),
  rules: subject === 'github' ? { include: ['issues'] } : {},
  onWarning: () => {},
  authenticate: subject === 'open' ? undefined : (request) => ({ roles: [request.headers.get('x-role')] }),
});
const response = await docs(
  new Request('http://localhost/docs/openapi.json', { headers: { 'accept-encoding': encoding, 'x-role': 'admin' } }),
);
const headers = Object.fromEntries(response.headers);
const body = Buffer.from(await response.arrayBuffer());

async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/docs/openapi.json`;
}

process.on('disconnect', () => process.exit());
process.send({
  ours: await listen(toNodeHandler(docs)),
  bare: await listen((_, reply) => reply.writeHead(200, headers).end(body)),
});
