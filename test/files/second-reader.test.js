// YAML that the fast reader refuses is given to the second one, which must read all else in the same way.
import { writeFileSync } from 'node:fs';
import { parseDocument, stringifyDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { CLI, cli, run } from '../support/command.js';
import { failure } from '../support/checks.js';
import { folder } from '../support/folder.js';

const HEAD = "openapi: 3.1.0\ninfo: { title: T, version: '1' }\n";
const [LENIENT, STRICT] = ['x-list:\n  a: [\n    1,\n  ]\n', 'x-list:\n  a: [\n    1,\n   ]\n'];
const asJson = (text) => stringifyDocument(parseDocument(text), { format: 'json' });

test.each([
  'a: &x { b: 1, c: [2] }\nd: *x\ne:\n  <<: *x\n  b: 3\n',
  'a: 9223372036854775807\nb: 0x1F\nc: 1e3\nd: "1"\ne: 2024-01-01\nf: no\ng: ~\nh:\n',
  'a: |\n  one\n\n    two\nb: >-\n  one\n  two\nc: |2+\n    deep\n\nd: one\n  two\n',
  "a: 'it''s'\nb: \"\\u00e9\\n\"\nc: !!str 1\nd: !Ref Name\n",
  '200: a\n__proto__: b\n? long\n: c\n1: d\n',
  'a:\n- b\n- - c\n  - { d, e: [f: g] }\n-\n- &y z\n- *y\n',
  'a: |\r\n  one\r\n  two\r\nb: 1 # note\r\n',
])('%j', (rest) => expect(asJson(HEAD + LENIENT + rest)).toBe(asJson(HEAD + STRICT + rest)));

const bomb = Array.from({ length: 9 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]\n`).join('');

test.each([
  ['a duplicate key', 'a: 1\na: 2\n'],
  ['aliases that explode', `a0: &a0 x\n${bomb}`],
  ['an alias inside its anchor', 'a: &x\n  b: *x\n'],
  ['too much depth', `a: ${'['.repeat(600)}${']'.repeat(600)}\n`],
  ['a second document', '---\na: 1\n'],
])('%s is refused by both, at the same line', async (_, rest) => {
  const [lenient, strict] = await Promise.all(
    [LENIENT, STRICT].map((list) => failure(() => parseDocument(HEAD + list + rest))),
  );
  expect([lenient.code, lenient.line]).toEqual([strict.code, strict.line]);
});

test('when both refuse, the message is about the fault, and not about the list that one of them reads', async () => {
  expect(await failure(() => parseDocument(`${HEAD + LENIENT}a: b: c\n`))).toMatchObject({
    code: 'syntax-error',
    line: 7,
  });
});

test('--keep-comments works on such a file, and takes what is commented out at the end of a hidden property', () => {
  const shown = `${HEAD + LENIENT}paths: {}\ncomponents:\n  schemas:\n    User:\n      properties:\n        id: {}\n`;
  const hidden = '        pay:\n          x-internal: true\n#          description: Before tax\n';
  const at = folder({ 'api.yaml': `${shown + hidden}        name: {}\n` });
  expect(cli([at('api.yaml'), '--keep-comments', '--sweep', 'none']).stdout).toBe(`${shown}        name: {}\n`);
});

test.each([[[]], [['--keep-comments']]])('at each size of the heap, %j ends with a result or in words', (flags) => {
  const schema = (i) => `    S${i}:\n      type: object\n      properties:\n        id:\n          type: string\n`;
  const at = folder();
  const schemas = Array.from({ length: 16_000 }, (_, i) => schema(i)).join('');
  writeFileSync(at('api.yaml'), `${HEAD}paths: {}\ncomponents:\n  schemas:\n${schemas}`);
  const outcomes = [24, 36, 54, 80, 120, 400].map((size) => {
    const args = [`--max-old-space-size=${size}`, CLI, at('api.yaml'), '--sweep', 'none', ...flags];
    const { status, stderr } = run(process.execPath, args);
    return status === 0
      ? 'result'
      : stderr.includes('Run Node with --max-old-space-size')
        ? 'words'
        : `abort at ${size}`;
  });
  expect([...new Set(outcomes)]).toEqual(['words', 'result']);
});
