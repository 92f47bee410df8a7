// Installs the package as users do, from its tarball and from git, into empty folders, and runs the main job there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const shop = join(root, 'fixtures/shop.yaml');
const scratch = mkdtempSync(join(tmpdir(), 'openapi-sieve-install-'));
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

// The optional peers are not installed: documents are served all the same, and what needs a peer says how to get it.
const JOB = `(async () => {
  const document = await readDocument(${JSON.stringify(shop)});
  const authenticate = [bearerAuth({ issuer: 'i', audience: 'a', secret: 's'.repeat(32) }), oidcLogin({ issuer: 'http://127.0.0.1', clientId: 'c', redirectUri: 'http://127.0.0.1/docs/callback', cookieSecret: 'c'.repeat(32) })];
  const docs = createDocsHandler({ document, authenticate, onError() {} });
  const get = async (path, headers) => (await docs(new Request('http://localhost/docs/' + path, { headers }))).text();
  const refusals = [await get(''), await get('openapi.json', { authorization: 'Bearer x' }), await get('login')];
  console.log(JSON.stringify({
    filtered: listOperations(filter(document, { optIn: true })).length,
    served: listOperations(JSON.parse(await get('openapi.json'))).length,
    advice: refusals.map((text) => text.match(/npm install \\S+/)?.[0]),
    isOurs: await readDocument('missing.yaml').catch((error) => error instanceof SieveError),
  }));
})();`;
const WANT = {
  filtered: 2,
  served: 2,
  advice: ['npm install swagger-ui-dist', 'npm install jose', 'npm install openid-client'],
  isOurs: true,
};
const IMPORTS = {
  'openapi-sieve': 'filter, listOperations, SieveError',
  'openapi-sieve/files': 'readDocument',
  'openapi-sieve/overlay': 'applyOverlay',
  'openapi-sieve/project': 'openProject',
  'openapi-sieve/server': 'bearerAuth, createDocsHandler, oidcLogin',
};
const header = (line) =>
  Object.entries(IMPORTS)
    .map(([from, names]) => line(`{ ${names} }`, `'${from}'`))
    .join('\n');
const imports = header((names, from) => `import ${names} from ${from};`);
const TYPED = `${imports}
export const kept: { mine: 1 } = filter({ mine: 1 as const }, { include: ['A'] });
// @ts-expect-error: rules are typed
filter({}, { include: 'A' });
export const served: Promise<Response> = createDocsHandler({ document: () => readDocument('a') })(new Request('http://localhost'));`;

/** The relative links of the installed manual, and of the comments on its types, that lead nowhere. */
function deadLinksIn(folder) {
  const pages = readdirSync(folder, { recursive: true }).filter((file) =>
    /^(?!node_modules).*\.(md|d\.ts)$/.test(file),
  );
  return pages.flatMap((page) =>
    [...readFileSync(join(folder, page), 'utf8').matchAll(/\]\((?!https?:)([^)#\s]+)[)#]/g)]
      .map(([, target]) => join(dirname(page), target))
      .filter((target) => !existsSync(join(folder, target))),
  );
}

function check(name, specifier) {
  const cwd = join(scratch, name);
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  const files = {
    'package.json': '{ "private": true }',
    'job.mjs': `${imports}\n${JOB}`,
    'job.cjs': `${header((names, from) => `const ${names} = require(${from});`)}\n${JOB}`,
    'typed.mts': TYPED,
    'typed.cts': TYPED,
  };
  mkdirSync(cwd);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
  run('npm', 'install', '--loglevel=error', specifier);

  assert.deepEqual(
    readdirSync(join(cwd, 'node_modules/openapi-sieve')).filter((file) => file !== 'node_modules'),
    ['CHANGELOG.md', 'CONTRIBUTING.md', 'LICENSE', 'README.md', 'dist', 'docs', 'examples', 'fixtures', 'package.json'],
  );
  assert.deepEqual(deadLinksIn(join(cwd, 'node_modules/openapi-sieve')), []);
  const output = run(join(cwd, 'node_modules/.bin/openapi-sieve'), shop, '--opt-in', '--format', 'json', '--quiet');
  assert.deepEqual(Object.keys(JSON.parse(output).paths), ['/login', '/products']);
  for (const job of ['job.mjs', 'job.cjs']) assert.deepEqual(JSON.parse(run(process.execPath, job)), WANT);
  const tsc = [
    join(root, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--target',
    'es2022',
    '--types',
    'node',
    '--typeRoots',
    join(root, 'node_modules/@types'),
  ];
  run(process.execPath, ...tsc, '--module', 'node16', 'typed.mts', 'typed.cts');
  run(process.execPath, ...tsc, '--module', 'esnext', '--moduleResolution', 'bundler', 'typed.mts');
  console.log(`Installed from ${name}: the bin, import, require and the types work.`);
}

try {
  // In a fresh clone, as a new user would.
  const clone = join(scratch, 'clone');
  execFileSync('git', ['clone', '--quiet', root, clone]);
  const tarball = execFileSync('npm', ['pack', '--loglevel=error'], { cwd: clone, env, encoding: 'utf8' });
  check('the tarball', join(clone, tarball.trim().split('\n').at(-1)));
  check('git', `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
