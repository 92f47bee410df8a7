import fc from 'fast-check';
import { dump } from 'js-yaml';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { filter } from 'openapi-sieve';
import { readDocument, stringifyDocument, writeDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { replaceFiles } from '../../src/files/disk/replace-files.ts';
import { failure } from '../support/checks.js';
import { api } from '../support/documents.js';
import { folder } from '../support/folder.js';

test('the ending picks the format, and folders are made', async () => {
  const at = folder();
  for (const [name, start] of [
    ['a/b.yml', 'openapi:'],
    ['a/b.json', '{\n  "openapi"'],
  ]) {
    await writeDocument(at(name), api({}));
    expect([readFileSync(at(name), 'utf8').startsWith(start), await readDocument(at(name))]).toEqual([true, api({})]);
  }
});

test('a replaced file keeps its mode, and a link stays a link', async () => {
  const at = folder({ 'real.json': 'old' });
  chmodSync(at('real.json'), 0o600);
  symlinkSync(at('real.json'), at('link.json'));
  await writeDocument(at('link.json'), api({}));
  expect([
    statSync(at('real.json')).mode & 0o777,
    lstatSync(at('link.json')).isSymbolicLink(),
    await readDocument(at('real.json')),
  ]).toEqual([0o600, true, api({})]);
});

test.each([
  ['before any is replaced', (at) => at('old.json/inside')],
  ['after the first is replaced', (at) => at('new')],
])('a failure %s leaves every old output whole', async (_, bad) => {
  const at = folder({ 'old.json': 'old' });
  const outputs = [at('old.json'), bad(at), at('new/third.json')].map((file) => ({ file, text: () => 'new' }));
  expect((await failure(() => replaceFiles(outputs))).code).toBe('write-failed');
  expect([
    readFileSync(at('old.json'), 'utf8'),
    readdirSync(at(), { recursive: true }).filter((name) => name !== 'new'),
  ]).toEqual(['old', ['old.json']]);
});

test('a file is decoded as its bytes are', async () => {
  const text = 'openapi: 3.1.0\na: é\n';
  const at = folder({
    wide: Buffer.from(text, 'utf16le'),
    marked: Buffer.from(`\ufeff${text}`, 'utf16le'),
    odd: `${text}# \ufffd`,
    legacy: Buffer.from(text, 'latin1'),
  });
  for (const name of ['wide', 'marked', 'odd']) expect((await readDocument(at(name))).a).toBe('é');
  expect((await failure(() => readDocument(at('legacy')))).code).toBe('unsupported-encoding');
});

test('a file past the limit is refused unread', async () => {
  const at = folder({ 'big.json': '{' });
  truncateSync(at('big.json'), 257 * 2 ** 20);
  expect(await failure(() => readDocument(at('big.json')))).toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringContaining('256 MB'),
  });
});

const COMMENTED = `# keep: the head

openapi: 3.1.0
paths:
  # secret: about the first path
  /secret:
    x-internal: true # secret: beside a marker
    get: {}
    # secret: below its last key
  /b: {}
  # keep: about the third path
  /a:
    get:
      x-roles: { not: [] } # secret: beside a stripped marker
      x-anonymous: true
      summary: "no" # keep: beside a value
      parameters:
        # secret: about the first item
        - { name: q, in: query, x-internal: true } # secret: its twin stays
        - { name: q, in: query }
        # keep: about the third item
        - name: r
          in: query
          example: 9223372036854775807
        - name: s
          x-internal: true
        # secret: after the last item
# secret: at the end, after a hidden part
`;

test('comments are dropped, unless those of the parts that stay are asked for', async () => {
  const at = folder({ 'in.yaml': COMMENTED });
  const output = filter(await readDocument(at('in.yaml')));
  await writeDocument(at('plain.yaml'), output);
  await writeDocument(at('kept.yaml'), output, { commentsFrom: at('in.yaml') });
  expect(readFileSync(at('plain.yaml'), 'utf8')).not.toContain('#');
  const kept = readFileSync(at('kept.yaml'), 'utf8');
  expect(kept.match(/#.*/g)).toEqual(COMMENTED.match(/# keep.*/g));
  expect(kept).toMatch(/"no".*9223372036854775807/s);
  expect(await readDocument(at('kept.yaml'))).toEqual(output);
});

test('YAML is laid out as the library would lay it out', () =>
  fc.assert(
    fc.asyncProperty(awkwardValues(), async (value) => {
      const document = { openapi: '3.1.0', '--- ': 1, x: value };
      const want = dump(document, { noRefs: true, skipInvalid: true, lineWidth: -1, quoteStyle: 'double' });
      expect(await stringifyDocument(document, 'yaml')).toBe(want.replace(/(?<=\n)\.\.\.\n$/, ''));
    }),
    { seed: 1, numRuns: 500 },
  ));

function awkwardValues() {
  const unit = fc.constantFrom('a', ' ', '\n', ':', '#', '-', '---', '...', '? ', '\t', '"', 'yes', 'é');
  const texts = fc.string({ unit, maxLength: 6 });
  const others = fc.constantFrom(undefined, null, true, 0, 7, 'long'.repeat(300));
  return fc.anything({ key: fc.oneof(texts, fc.constant('key'.repeat(400))), values: [texts, others], maxDepth: 4 });
}

test.each(['', 'a', 'ab', 'abc'])('a large text of emoji after "%s" is written whole', async (start) => {
  const at = folder();
  const text = start + '😀'.repeat(600_000);
  await replaceFiles([{ file: at('out.txt'), text: () => text }]);
  expect(readFileSync(at('out.txt'), 'utf8') === text).toBe(true);
});
