import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { filter } from 'openapi-sieve';
import openapiTypescript, { astToString } from 'openapi-typescript';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { cli, ROOT, run } from '../support/command.js';
import { fixture } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { linkPackages, typeErrors } from '../support/typescript.js';

test('the public API is as recorded', async () => {
  const declarations = readdirSync(`${ROOT}dist`)
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => {
      const source = ts.createSourceFile(name, readFileSync(`${ROOT}dist/${name}`, 'utf8'), ts.ScriptTarget.Latest);
      const isEntry = !name.includes('-');
      const statements = source.statements.filter(
        (one) => !ts.isImportDeclaration(one) && (isEntry || !ts.isExportDeclaration(one)),
      );
      const printer = ts.createPrinter({ removeComments: true });
      const text = statements.map((one) => printer.printNode(ts.EmitHint.Unspecified, one, source)).join('\n');
      return `# ${name.replace(/-.*/, ' (shared)')}\n${text.replace(/ from ['"]\.\/.*['"]|\b\w{1,2} as /g, '')}`;
    });
  const flags = ['', 'explain', 'why', 'split', 'build', 'lock', 'matrix', 'serve'].map(
    (command) =>
      `# openapi-sieve ${command}\n${cli([command, '--help'].filter(Boolean))
        .stdout.match(/^ {2}-[\w, -]+?( <\w+>)?(?= {2})/gm)
        .join('\n')}`,
  );
  expect(declarations.join('\n')).not.toMatch(/[:<|] ?any\b/);
  await expect(`${[...declarations, ...flags].join('\n\n')}\n`).toMatchFileSnapshot('public-api.txt');
});

test('every export, and every member of a public type, has a comment for the editor', () => {
  const isNamed = (node) =>
    ts.isFunctionDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    (node.name &&
      !ts.isPrivateIdentifier(node.name) &&
      (ts.isInterfaceDeclaration(node.parent) || ts.isClassDeclaration(node.parent)) &&
      !ts.isTypeParameterDeclaration(node));
  const bare = [];
  const visit = (node) => {
    if (node.parent && isNamed(node) && !node.jsDoc)
      bare.push([node.parent.name?.getText(), node.name.getText()].filter(Boolean).join('.'));
    ts.forEachChild(node, visit);
  };
  const names = readdirSync(`${ROOT}dist`).filter((name) => name.endsWith('.d.ts'));
  for (const name of names)
    visit(ts.createSourceFile(name, readFileSync(`${ROOT}dist/${name}`, 'utf8'), ts.ScriptTarget.Latest, true));
  expect([names.length > 3, bare]).toEqual([true, []]);
});

test.each([false, true])('the types hold, with exactOptionalPropertyTypes %s', (exactOptionalPropertyTypes) => {
  expect(typeErrors(`${ROOT}test/package/types.ts`, { exactOptionalPropertyTypes })).toEqual([]);
});

const [, SAMPLE] = /```js\n(\/\/ first\.mjs.*?)```/s.exec(readFileSync(`${ROOT}README.md`, 'utf8'));

test.each(['ts', 'mts'])("the README's first.mjs type-checks as a .%s file", (ending) => {
  const at = folder({ [`partner.${ending}`]: SAMPLE, 'package.json': { type: 'commonjs' } });
  linkPackages(at);
  expect(typeErrors(at(`partner.${ending}`))).toEqual([]);
});

test("the README's first.mjs runs in an empty folder", () => {
  const at = folder({ 'first.mjs': SAMPLE });
  linkPackages(at);
  expect(run(process.execPath, ['first.mjs'], { cwd: at() })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('/products'),
  });
});

test('the core bundles for a browser, and runs with nothing of Node', async () => {
  const { outputFiles } = await build({
    entryPoints: [`${ROOT}dist/index.js`],
    bundle: true,
    platform: 'browser',
    globalName: 'sieve',
    write: false,
  });
  const [shop, rules] = [fixture('shop.yaml'), { include: ['/products/**'] }];
  const output = runInNewContext(
    `${outputFiles[0].text}; JSON.stringify(sieve.filter(${JSON.stringify(shop)}, ${JSON.stringify(rules)}))`,
    { URL },
  );
  expect(JSON.parse(output)).toEqual(filter(shop, rules));
});

test('a bundle with filter alone has none of the other functions', async () => {
  const bundleOf = async (names) => {
    const stdin = { contents: `export { ${names} } from './dist/index.js';`, resolveDir: ROOT };
    return (await build({ stdin, bundle: true, format: 'esm', write: false })).outputFiles[0].text;
  };
  const [alone, all] = [
    await bundleOf('filter'),
    await bundleOf('explain, why, compare, findName, copyDocument, stringifyJson'),
  ];
  const traces = [
    'No marker names',
    'The nearest names',
    'lets nobody new in',
    'findName takes',
    'keyFor',
    'JSON cannot hold',
  ];
  expect([alone, all].map((code) => traces.filter((trace) => code.includes(trace)))).toEqual([[], traces]);
});

test('a client generated from a filtered document type-checks, and holds no hidden name', async () => {
  const HIDDEN_NAMES = [
    'purchaseCost',
    'delivery',
    'DeliveryWindow',
    'fraudReview',
    'X-Debug-Trace',
    'AuditEntry',
    'refundOrder',
    'wholesale',
    'recommendations',
  ];
  const generate = async (document) =>
    astToString(await openapiTypescript(structuredClone(document), { silent: true }));
  const [whole, client] = [
    await generate(fixture('shop.yaml')),
    await generate(filter(fixture('shop.yaml'), { version: 'v1' })),
  ];
  expect([whole, client].map((code) => HIDDEN_NAMES.filter((name) => code.includes(name)))).toEqual([HIDDEN_NAMES, []]);
  const at = folder();
  writeFileSync(
    at('client.mts'),
    `${client}\nexport const order: components['schemas']['Order'] = { id: 1, status: 'open' };`,
  );
  expect(typeErrors(at('client.mts'))).toEqual([]);
});

test('the example build script and its config file make the same documents', () => {
  const example = `${ROOT}examples/build-script`;
  const config = readFileSync(`${example}/openapi-sieve.config.yaml`, 'utf8').replace(
    '../../fixtures',
    `${ROOT}fixtures`,
  );
  const at = folder({ 'openapi-sieve.config.yaml': config });
  expect(run(process.execPath, [`${example}/build.js`, at('openapi-sieve.config.yaml')]).stdout).toBe(
    'public: 2 operations\npartner: 5 operations\nv1: 4 operations\nv2: 4 operations\n',
  );
  expect(cli(['build', '--check'], { cwd: at() })).toMatchObject({ status: 0, stderr: 'Up to date: 4 documents\n' });
});

test('the example unit test passes', () => {
  expect(
    run(process.execPath, ['--test', '--test-reporter=tap', `${ROOT}examples/unit-test/public-api.test.js`]),
  ).toMatchObject({ status: 0, stdout: expect.stringContaining('# pass 2') });
});
