import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { filter } from 'openapi-sieve';
import { parseDocument } from 'openapi-sieve/files';
import { describe, expect, test } from 'vitest';
import { CLI, cli, run } from '../support/command.js';
import { ids } from '../support/checks.js';
import { api, fixture, fixturePath, HIDDEN, object, ok, op, query, ref, text } from '../support/documents.js';
import { folder } from '../support/folder.js';

const WEATHER = fixturePath('weather-3.1.yaml');
const SHOP = readFileSync(fixturePath('shop.yaml'), 'utf8');
const idsIn = (file) => ids(parseDocument(readFileSync(file)));

describe('the main command', () => {
  test.each([
    [
      ['--include', 'User.*', '--include', '/alerts', '--exclude', 'PUT /**'],
      { include: ['User.*', '/alerts'], exclude: ['PUT /**'] },
    ],
    [
      ['--role', 'x,admin', '--policy', 'CanPurge', '--scope', 'read', '--add-security', 'key'],
      { viewer: { roles: ['admin'], policies: ['CanPurge'], scopes: ['read'] }, addSecurity: 'key' },
    ],
    [
      ['--feature', 'Radar', '--audience', 'partner', '--api-version', 'v2', '--internal'],
      { features: ['Radar'], audiences: ['partner'], version: 'v2', internal: true },
    ],
    [
      ['--opt-in', '--keep-markers', '--keep', 'schemas/Error*'],
      { optIn: true, keepMarkers: true, keep: ['schemas/Error*'] },
    ],
    [['--anonymous', '--sweep', 'none', '--strip', 'x-owner'], { viewer: {}, sweep: 'none', strip: ['x-owner'] }],
    [
      ['--signed-in', '--allow', 'User', '--no-markers'],
      { viewer: { authenticated: true, allow: ['User'] }, markers: false },
    ],
    [
      ['--rules', fixturePath('appsettings.json'), '--exclude', '/alerts', '--feature', 'Other'],
      { exclude: ['User', '/alerts', '*.DeleteW*'], features: ['Radar'] },
    ],
  ])('%j', (flags, rules) => {
    const { status, stdout } = cli([WEATHER, ...flags]);
    expect([status, parseDocument(stdout)]).toEqual([0, filter(fixture('weather-3.1.yaml'), rules)]);
  });

  test('the document goes to stdout in its own format; the summary and warnings to stderr', () => {
    const { stdout, stderr } = cli(['-', '--exclude', 'Typo'], { input: SHOP });
    expect(stdout).toMatch(/^openapi: 3\.1\.0\n.*9223372036854775807/s);
    expect(stderr).toBe(
      'warning: exclude "Typo" matches nothing. [unmatched-selector]\nhint: If this is harmless, add to the rule "accept": { "code": "unmatched-selector", "name": "Typo" }\nKept 4 of 9 operations, 3 of 4 schemas, 1 warning\n',
    );
  });

  test('numbers keep even their spelling', () => {
    expect(cli(['-', '--format', 'yaml'], { input: '{"openapi":"3.1.0","a":[1.0,1.50,1e3,-0]}' }).stdout).toBe(
      'openapi: 3.1.0\na:\n  - 1.0\n  - 1.50\n  - 1.0e+3\n  - -0\n',
    );
  });

  test('an unquoted 1.10 is a version under any marker name', () => {
    const at = folder({ 'rules.yaml': 'version: 1.9\nmarkers: { versionAdded: x-since }' });
    const input =
      'openapi: 3.1.0\npaths:\n  /a: { get: { x-since: 1.10 }, put: { x-versions: [1.90] }, post: { x-since: 1.2 } }';
    expect(ids(parseDocument(cli(['-', '--rules', at('rules.yaml')], { input }).stdout))).toEqual(['post /a']);
  });

  test('-o picks the format by its ending, and a failed run leaves it whole', () => {
    const at = folder();
    expect(cli([WEATHER, '-o', at('out.json')]).stdout).toBe('');
    const written = readFileSync(at('out.json'), 'utf8');
    expect(JSON.parse(written).openapi).toBe('3.1.0');
    expect(cli([WEATHER, '-o', at('out.json'), '--include', 'Typo', '--strict']).status).toBe(1);
    expect(readFileSync(at('out.json'), 'utf8')).toBe(written);
  });

  test('a job in JSON loads no YAML library, and nothing of the server', () => {
    const hooks = `export async function resolve(name, context, next) {
      if (/^(js-yaml|yaml|jose|node:http|node:zlib)$/.test(name)) throw new Error('loaded ' + name);
      return next(name, context);
    }`;
    const at = folder({
      'a.json': api({}),
      'hooks.mjs': hooks,
      'first.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
    });
    const status = (...flags) =>
      run(process.execPath, ['--import', at('first.mjs'), CLI, at('a.json'), ...flags]).status;
    expect([status(), status('--format', 'yaml')]).toEqual([0, 1]);
  });

  test('--keep-comments', () => {
    expect(cli(['-', '--keep-comments'], { input: SHOP }).stdout.match(/(?<=^|\s)# .*/g)).toEqual([
      "# The shop's one description. Every reader gets their own part of it.",
      '# In euros.',
    ]);
  });

  test('a large output drains into a pipe, and a reader may close early', () => {
    const at = folder({
      'big.json': api(Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`/${i}`, { get: op(`op${i}`) }]))),
    });
    const pipe = (reader) =>
      run('bash', ['-o', 'pipefail', '-c', `"$0" "$1" big.json -q | ${reader}`, process.execPath, CLI], { cwd: at() });
    expect(ids(JSON.parse(pipe('(sleep 0.3; cat)').stdout))).toHaveLength(20_000);
    expect(pipe('head -c 1')).toMatchObject({ status: 0, stdout: '{', stderr: '' });
  });

  test.each([
    [[], 2, /Examples:/],
    [['a.yaml', '--exlude', 'x'], 2, /Did you mean --exclude/],
    [['a.yaml', '--format', 'xml'], 2, /json, yaml/],
    [['explian', 'a.yaml'], 2, /Did you mean "explain"/],
    [['--exclude', 'x', 'explain', 'a.yaml'], 2, /put --exclude after/],
    [['split', 'a.yaml', '--by', 'tag'], 2, /--out-dir/],
    [['a.yaml', '--version', 'v2'], 2, /--api-version/],
    [['a.yaml', '--role', '--strict'], 2, /--role needs a value/],
    [['a.yaml', '-o', '-q'], 2, /-o needs a value/],
    [['biuld'], 2, /Did you mean "build"/],
    [['a.yaml', '--tag', 'Orders'], 2, /--include/],
    [['a.yaml', '--out', 'b.yaml'], 2, /Use -o/],
    [['a.yaml', 'b.yaml'], 2, /-o b\.yaml/],
    [['missing.yaml'], 1, /^error: missing\.yaml: Cannot read this file: there is no such file\.\n$/],
    [['bad.yaml'], 1, /^error: bad\.yaml:3:1: The key "a" is a duplicate/],
    [['remote.yaml'], 1, /^error: remote\.yaml:3:3: \/paths\/~1a refers to/],
    [['a.yaml', '--rules', 'rules.yaml'], 1, /^error: rules\.yaml:1:1: .*Did you mean "optIn"/],
    [['a.yaml', '--rules', fixturePath('appsettings.json'), '--strict'], 1, /Rollout/],
    [['build'], 1, /no openapi-sieve\.config/],
  ])('%j exits with %i', (args, status, message) => {
    const at = folder({
      'a.yaml': SHOP,
      'bad.yaml': 'openapi: 3.1.0\na: 1\na: 2',
      'rules.yaml': 'optin: true',
      'remote.yaml': 'openapi: 3.1.0\npaths:\n  /a: { $ref: "https://example.com/a" }',
    });
    const result = cli(args, { cwd: at() });
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
  });

  test('a bomb of aliases is refused under a small heap', () => {
    const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} { a: *a${i}, b: *a${i}, c: *a${i} }`);
    const result = run(process.execPath, ['--max-old-space-size=512', CLI, '-'], {
      input: `openapi: 3.1.0\na0: &a0 x\n${levels.join('\n')}`,
    });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/<stdin>:\d+:\d+: The aliases expand/) });
  });
});

describe('mistakes in the arguments', () => {
  test.each([
    [['--audience', 'partnr'], /hint: No marker names the audience "partnr". Did you mean "partner"/],
    [['--role', 'amdin'], /hint: .*role "amdin". Did you mean "admin"/],
    [['--feature', 'Recomendations'], /hint: .*flag .*"Recommendations"/],
    [['--include', 'Orders,Products'], /hint: A comma/],
  ])('%j gets a hint', (args, hint) => {
    expect(cli(['-', ...args], { input: SHOP })).toMatchObject({ status: 0, stderr: expect.stringMatching(hint) });
  });

  test('a hint fails nothing, and a right name gets none', () => {
    expect(cli(['-', '--audience', 'partnr', '--strict'], { input: SHOP }).status).toBe(0);
    expect(cli(['-', '--audience', 'Partner', '--role', 'admin', '-q'], { input: SHOP }).stderr).toBe('');
  });

  test.each([[[]], [['explain']]])('%j reads a pipe without -', (args) => {
    expect(cli(args, { input: SHOP }).stdout).toBe(cli([...args, '-'], { input: SHOP }).stdout);
  });

  test('--format yml', () =>
    expect(cli(['--format', 'yml'], { input: JSON.stringify(api({})) }).stdout).toMatch(/^openapi: /));

  test('an output never replaces a rules or config file', () => {
    const config = JSON.stringify({ input: 'a.yaml', documents: { a: { output: 'openapi-sieve.config.json' } } });
    const at = folder({ 'a.yaml': SHOP, 'r.yaml': 'optIn: true', 'openapi-sieve.config.json': config });
    const runs = [['a.yaml', '--rules', 'r.yaml', '-o', './r.yaml'], ['build']].map(
      (args) => cli(args, { cwd: at() }).status,
    );
    expect([runs, ...['r.yaml', 'openapi-sieve.config.json'].map((name) => readFileSync(at(name), 'utf8'))]).toEqual([
      [1, 1],
      'optIn: true',
      config,
    ]);
  });

  test.each([
    { input: 'a.yaml', documents: { a: { output: 'openapi-sieve.lock' } } },
    { documents: { a: { input: 'a.yaml', output: 'openapi-sieve.lock' } } },
  ])('nor the lock of %j', (config) => {
    const at = folder({ 'a.yaml': SHOP, 'openapi-sieve.config.json': config });
    expect(cli(['lock'], { cwd: at() }).status).toBe(0);
    expect(cli(['build'], { cwd: at() })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('would overwrite'),
    });
  });

  test('filtering a file onto itself says so', () => {
    const at = folder({ 'a.yaml': SHOP });
    expect(cli(['a.yaml', '--opt-in', '-q', '-o', 'a.yaml'], { cwd: at() }).stderr).toMatch(
      /^Replaced the input a\.yaml/,
    );
    expect(idsIn(at('a.yaml'))).toEqual(['login', 'listProducts']);
  });
});

describe('explain', () => {
  test('groups by reason, in colour only where asked', () => {
    const { stdout } = cli(['explain', '-'], { input: SHOP });
    expect(stdout).toMatch(/^x-roles \(\d parts\)$/m);
    expect(stdout).toMatch(/^ {2}operation +DELETE \/orders\/\{id\}$/m);
    expect(cli(['explain', '-'], { input: SHOP, env: { FORCE_COLOR: '1' } }).stdout).toContain('\u001b[1mx-roles');
  });

  test('gives names, each decision with what followed, and apart what nobody marked', () => {
    const status = { enum: ['open', 'legacy'], default: 'legacy', 'x-enum-visibility': { legacy: HIDDEN } };
    const schemas = {
      Order: object({ status, cost: HIDDEN }, { required: ['cost'] }),
      Audit: object({ ip: text }, HIDDEN),
    };
    const paths = {
      '/orders': { get: op('a', { parameters: [query('debug', HIDDEN)], responses: ok(ref('Order')) }) },
      '/audit': { get: op('b', { responses: ok(ref('Audit')) }) },
    };
    const { stdout } = cli(['explain', '-'], { input: JSON.stringify(api(paths, { components: { schemas } })) });
    expect(stdout.replace(/(?<=\S) +/g, ' ')).toMatchInlineSnapshot(`
      "x-internal (4 parts)
        parameter GET /orders ?debug
        schema Audit
        property Order.cost
          required Order.cost
        enumValue Order.status = legacy
          default Order.status default

      Removed from visible parts, without a marker of its own
        mediaType GET /audit 200 application/json with Audit

      Kept 2 of 2 operations, 1 of 2 schemas
      "
    `);
  });

  test('--json, and --strict after the report', () => {
    const { status, stdout } = cli(['explain', WEATHER, '--json', '--strict', '--exclude', 'Typo']);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      {
        removed: expect.arrayContaining([{ pointer: '/paths/~1debug', kind: 'pathItem', reason: 'x-internal' }]),
        warnings: [{ code: 'unmatched-selector' }],
      },
    ]);
  });
});

describe('split', () => {
  test('no name leaves the folder, and no two share a file', () => {
    const names = ['../../evil', '/etc/x', 'Pets', 'pets', 'a b', 'a-b', '..', 'con', 'x'.repeat(400), 'Größe'];
    const at = folder({
      'a.json': api(Object.fromEntries(names.map((name, i) => [`/${i}`, { get: op(name, { tags: [name] }) }]))),
    });
    expect(cli(['split', 'a.json', '--by', 'tag', '--out-dir', 'deep/out'], { cwd: at() }).status).toBe(0);
    const files = readdirSync(at('deep/out'));
    expect([readdirSync(at()), new Set(files.map((file) => file.toLowerCase())).size]).toEqual([
      ['a.json', 'deep'],
      names.length,
    ]);
    expect(files.flatMap((file) => idsIn(at(`deep/out/${file}`))).sort()).toEqual(names.toSorted());
    expect([idsIn(at('deep/out/a-b.json')), idsIn(at('deep/out/Größe.json'))]).toEqual([['a-b'], ['Größe']]);
  });

  test('the input is not overwritten', () => {
    const at = folder({ 'v1.yaml': SHOP });
    expect(cli(['split', 'v1.yaml', '--by', 'version', '--out-dir', '.'], { cwd: at() })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('would overwrite an input'),
    });
    expect([readdirSync(at()), readFileSync(at('v1.yaml'), 'utf8')]).toEqual([['v1.yaml'], SHOP]);
  });
});

describe('build', () => {
  const CONFIG = `input: shop.yaml
rules: { exclude: [Auth], version: v1 }
documents:
  public: { title: Public, output: dist/public.json, rules: { optIn: true } }
  partner: { output: dist/partner.yaml, rules: { audiences: [partner], exclude: [Orders], version: v2 } }
split: { by: group, outDir: dist/groups, format: json }
`;
  const project = (config = CONFIG) => {
    const at = folder({ 'shop.yaml': SHOP, 'openapi-sieve.config.yaml': config });
    return [at, (...flags) => cli(['build', ...flags], { cwd: at() })];
  };

  test("writes each document; a document's exclude adds, its other keys replace", () => {
    const [at, build] = project();
    expect(build().status).toBe(0);
    expect([idsIn(at('dist/public.json')), idsIn(at('dist/partner.yaml'))]).toEqual([
      ['listProducts'],
      ['listProducts', 'listWholesalePrices'],
    ]);
    expect(JSON.parse(readFileSync(at('dist/public.json'))).info.title).toBe('Public');
    expect(readFileSync(at('dist/partner.yaml'), 'utf8')).not.toContain('sku');
    expect(readdirSync(at('dist/groups'))).toEqual(['default.json', 'orders.json']);
  });

  test('--check writes nothing, and fails on what is missing or stale', () => {
    const [at, build] = project();
    expect([build('--check').status, existsSync(at('dist'))]).toEqual([1, false]);
    build();
    expect(build('--check').status).toBe(0);
    writeFileSync(at('shop.yaml'), SHOP.replace('Bulk prices\n', 'Prices\n'));
    expect(build('--check')).toMatchObject({
      status: 1,
      stderr: 'error: dist/partner.yaml is stale. Run: openapi-sieve build\n',
    });
  });

  test.each([
    [CONFIG.replace('[Orders]', '[Typo], strict: true'), /Typo.*"partner"/s],
    [CONFIG.replace('partner.yaml', 'PUBLIC.json'), /would share this file/],
    [CONFIG.replace('output: dist/partner.yaml, ', ''), /config\.yaml:5:3: .*no "output"/],
  ])('one bad document, and none is written', (config, message) => {
    const [at, build] = project(config);
    expect([build(), existsSync(at('dist'))]).toMatchObject([
      { status: 1, stderr: expect.stringMatching(message) },
      false,
    ]);
  });
});
