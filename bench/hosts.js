// What is too slow for `npm test`: the handler in Next.js, with both of its bundlers; on Bun, Deno and workerd; and the
// server's tests on newer versions of Node, which micromamba installs. `node bench/hosts.js [next|runtimes|node]`
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { readDocument } from '../dist/files.js';
import { CHROMIUM } from '../test/support/browser.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'openapi-sieve-hosts-'));
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
};
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function project(name, files, ...packages) {
  const cwd = join(scratch, name);
  for (const [file, text] of Object.entries({ 'package.json': '{ "private": true }', ...files })) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), text);
  }
  run(cwd, 'npm', 'install', '--loglevel=error', ...packages);
  return cwd;
}

async function visit(origin) {
  const response = await fetch(`${origin}/docs/openapi.json`);
  assert.deepEqual(Object.keys((await response.json()).paths), ['/login', '/products']);
  assert.equal((await fetch(`${origin}/docs/`)).status, 200);
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-background-networking', '--disable-quic'],
  });
  try {
    const page = await browser.newPage();
    await page.goto(`${origin}/docs/`);
    await page.locator('.opblock').nth(1).waitFor();
  } finally {
    await browser.close();
  }
}

/** The route is the one in the docs. `jose` and `openid-client` are not installed. */
async function next() {
  const [, route, file] = /```ts\n(\/\/ (\S+)\n.*?)```/s.exec(readFileSync(`${ROOT}docs/frameworks.md`, 'utf8'));
  run(ROOT, 'npm', 'pack', '--loglevel=error', '--ignore-scripts', '--pack-destination', scratch);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
  const files = { [file]: route, 'openapi.json': JSON.stringify(await readDocument(`${ROOT}fixtures/shop.yaml`)) };
  const cwd = project(
    'next',
    files,
    tarball,
    'next@16',
    'react',
    'react-dom',
    'typescript@5.9',
    '@types/react',
    '@types/node@20',
    'swagger-ui-dist',
  );
  const bin = join(cwd, 'node_modules/next/dist/bin/next');
  for (const bundler of ['--turbopack', '--webpack']) {
    run(cwd, process.execPath, bin, 'build', bundler);
    const server = spawn(process.execPath, [bin, 'start', '--hostname', '127.0.0.1', '--port', '0'], { cwd, env });
    try {
      let output = '';
      for await (const chunk of server.stdout.iterator({ destroyOnReturn: false }))
        if (/Ready/.test((output += chunk))) break;
      await visit(/http:\/\/127\.0\.0\.1:\d+/.exec(output)[0]);
      console.log(
        `${/Next\.js [\d.]+/.exec(output)[0]} ${bundler}: it builds, type-checks, and shows the page in Chromium.`,
      );
    } finally {
      server.kill();
    }
  }
}

/** Starts a server that prints its port, and checks that a gzipped document arrives readable. */
async function serves(name, cwd, command, ...args) {
  const server = spawn(command, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [chunk] = await once(server.stdout, 'data');
    const response = await fetch(`http://127.0.0.1:${/"port":(\d+)/.exec(chunk)[1]}/docs/openapi.json`);
    assert.equal(response.headers.get('content-encoding'), 'gzip');
    assert.deepEqual(Object.keys((await response.json()).paths), ['/login', '/products']);
    const { version } = JSON.parse(readFileSync(join(cwd, 'node_modules', name, 'package.json'), 'utf8'));
    console.log(`${name} ${version}: it serves the filtered document, gzipped once.`);
  } finally {
    server.kill();
  }
}

const WORKERD_CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "docs", worker = (
    modules = [(name = "worker", esModule = embed "worker.js")],
    compatibilityDate = "2025-10-01",
    compatibilityFlags = ["nodejs_compat"],
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "docs")],
);`;

async function runtimes() {
  const handler = `import { createDocsHandler } from ${JSON.stringify(`${ROOT}dist/server.js`)};
const docs = createDocsHandler({ document: ${JSON.stringify(await readDocument(`${ROOT}fixtures/shop.yaml`))} });
const fetch = (request) => docs(request);
const tell = ({ port }) => console.log(JSON.stringify({ port }));
`;
  const files = {
    'bun.mjs': `${handler}tell(Bun.serve({ hostname: '127.0.0.1', port: 0, fetch }));`,
    'deno.mjs': `${handler}Deno.serve({ hostname: '127.0.0.1', port: 0, onListen: tell }, fetch);`,
    'worker.mjs': `${handler}export default { fetch };`,
    'workerd.capnp': WORKERD_CONFIG,
  };
  const cwd = project('runtimes', files, 'bun', 'deno', 'workerd');
  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  await serves('bun', cwd, bin('bun'), '--no-install', 'bun.mjs');
  await serves(
    'deno',
    cwd,
    bin('deno'),
    'run',
    '--cached-only',
    '--allow-net=127.0.0.1',
    '--allow-read',
    '--allow-env',
    'deno.mjs',
  );
  const bundling = { bundle: true, format: 'esm', external: ['node:*', 'process', 'buffer', 'jose', 'openid-client'] };
  await build({ ...bundling, entryPoints: [join(cwd, 'worker.mjs')], outfile: join(cwd, 'worker.js') });
  await serves('workerd', cwd, bin('workerd'), 'serve', 'workerd.capnp', '--control-fd=1');
}

function node() {
  for (const major of [22, 24]) {
    const prefix = join(scratch, `node-${major}`);
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    run(scratch, 'micromamba', 'create', '--yes', '--quiet', '--prefix', prefix, ...channel, `nodejs=${major}`);
    const binary = join(prefix, 'bin/node');
    const output = run(
      ROOT,
      binary,
      'node_modules/vitest/vitest.mjs',
      'run',
      '--reporter=dot',
      'test/server',
      'test/browser',
    );
    console.log(`Node ${run(ROOT, binary, '--version').trim()}: ${/Tests +(.*)/.exec(output)[1]}`);
  }
}

try {
  for (const [name, check] of Object.entries({ next, runtimes, node }))
    if ((process.argv[2] ?? name) === name) await check();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
