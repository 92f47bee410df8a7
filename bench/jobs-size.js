// The size of one operation's slice beside the smallest that a peer gives, and the size of our own bundle.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { filter } from '../dist/index.js';
import { ONE_OPERATION, operationsOf, read } from './lib/inputs.js';
import { assertSame, kb, row } from './lib/measure.js';
import { oneOperation } from './lib/peers.js';
import { compile } from './lib/typescript.js';

const DEPTHS = [1, 2, 3, undefined];

/** Minified. Our rules strip the extensions, so they do not count against a peer either. */
const bytesOf = (document) =>
  Buffer.byteLength(JSON.stringify(document, (key, value) => (key.startsWith('x-') ? undefined : value)));

/** The smallest result among the peers that keep just that operation. */
async function smallestPeer(text, path) {
  const sizes = [];
  for (const [name, run] of Object.entries(oneOperation)) {
    const document = JSON.parse(text);
    const output = await run(document, path, document.paths[path].get.operationId);
    assertSame(path, { wanted: [`GET ${path}`], [name]: operationsOf(output) });
    sizes.push({ name, bytes: bytesOf(output) });
  }
  return sizes.sort((a, b) => a.bytes - b.bytes)[0];
}

async function assertCompiles(job, document) {
  const folder = mkdtempSync(join(tmpdir(), 'openapi-sieve-size-'));
  const { errors } = await compile(document, join(folder, 'api.ts')).finally(() => rmSync(folder, { recursive: true }));
  if (errors.size > 0) throw new Error(`${job}: its types do not compile (${[...errors].join(', ')}).`);
}

async function bundleBytes(names) {
  const resolveDir = fileURLToPath(new URL('..', import.meta.url));
  const stdin = { contents: `export ${names} from './dist/index.js';`, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return gzipSync(outputFiles[0].contents).length;
}

export async function* sizeRows() {
  for (const [name, { file, path }] of Object.entries(ONE_OPERATION)) {
    const text = read(file);
    const peer = await smallestPeer(text, path);
    for (const depth of DEPTHS) {
      const job = `size: ${name}, one operation, ${depth ? `depth ${depth}` : 'no depth'}`;
      const rules = { include: [{ method: 'get', path }], subtypes: 'none', strip: ['x-*'], depth };
      const output = filter(JSON.parse(text), rules);
      if (depth <= 2) await assertCompiles(job, output);
      const bytes = Buffer.byteLength(JSON.stringify(output));
      yield row(job, kb(bytes), peer.name, kb(peer.bytes), peer.bytes / bytes);
    }
  }
  const [alone, all] = [await bundleBytes('{ filter }'), await bundleBytes('*')];
  yield row('size: a gzipped bundle with filter alone', kb(alone), 'all exports', kb(all), all / alone);
}
