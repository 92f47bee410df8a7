import { readdirSync, readFileSync } from 'node:fs';
import { filter } from 'openapi-sieve';
import { ExactNumber, parseDocument, stringifyDocument } from 'openapi-sieve/files';
import { describe, expect, test } from 'vitest';
import * as YAML from 'yaml';
import { failure, ids } from '../support/checks.js';
import { api, fixturePath } from '../support/documents.js';

const HEAD = 'openapi: 3.1.0\n';
const value = { openapi: '3.1.0', info: { title: 'Café ☕ // not /* a comment', version: '1' } };
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each([
  ['JSON', JSON.stringify(value, null, 2)],
  ['YAML', YAML.stringify(value)],
])('%s', (_, text) => {
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a BOM', utf16(`\ufeff${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16BE with a BOM', utf16(`\ufeff${text}`).swap16()],
    ['CRLF', text.replaceAll('\n', '\r\n')],
  ])('in %s', (_, content) => expect(parseDocument(content)).toEqual(value));

  test('in a legacy code page is refused by name', async () => {
    const error = await failure(() => parseDocument(Buffer.from(text, 'latin1')));
    expect(error).toMatchObject({
      code: 'unsupported-encoding',
      message: expect.stringContaining('Windows-1252'),
      line: text[0] === '{' ? 4 : 3,
    });
  });
});

test('JSON with comments and trailing commas', () => {
  const text = `// head\n{ "openapi": "3.1.0", /* a: "b" */ "info": { "title": ${JSON.stringify(value.info.title)}, "version": "1", // x\n }, "tags": [[],], }`;
  expect(parseDocument(text)).toEqual({ ...value, tags: [[]] });
});

const YAML_CASES = {
  'a merged marker': `${HEAD}x-s: &s { x-internal: true, a: 1 }\npaths:\n  /a:\n    get:\n      <<: *s\n      a: 2\n    put: { operationId: b }`,
  'several merges': `${HEAD}a: &a { x: 1 }\nb: &b { x: 2, y: 2 }\nc: { <<: [*a, *b] }`,
  'hundreds of aliases': `${HEAD}a: &a { description: OK }\nb: [${Array(900).fill('*a')}]`,
  'dates, codes and words': `${HEAD}a: [2024-01-01, 2024-01-01T10:00:00Z, no, on, ~, null, True, 1:30, 1_000]\nb: { 404: x, 200: y, default: z, true: t }`,
  numbers: `${HEAD}a: [0x1F, 0o17, +1, .5, 1., 1.50, 1e3, -0.0, 007, .inf, 1e-7]`,
  'block scalars': `${HEAD}a: |\n  one\n   two\nb: >-\n  one\n  two\n\n  three\nc: "\\u00e9\\t"`,
  'flow style': "{ openapi: 3.1.0, a: 'it''s' }",
  'markers of documents': `%YAML 1.2\n---\n${HEAD}...\n`,
  'odd keys': `${HEAD}__proto__: { a: 1 }\nconstructor: 1\n"<<": 2`,
  ...Object.fromEntries(
    readdirSync(fixturePath(''))
      .filter((name) => name.endsWith('.yaml'))
      .map((name) => [name, readFileSync(fixturePath(name), 'utf8')]),
  ),
};

test.each(Object.entries(YAML_CASES))('both YAML parsers give the same values: %s', (_, text) => {
  const plain = (data) => JSON.stringify(data, (_, inner) => (inner === Infinity ? 'Infinity' : inner));
  expect(JSON.parse(plain(parseDocument(text)))).toEqual(
    JSON.parse(plain(YAML.parse(text, { merge: true, maxAliasCount: -1 }))),
  );
});

test('a marker that arrives through << counts', () => {
  expect(ids(filter(parseDocument(YAML_CASES['a merged marker'])))).toEqual(['b']);
});

test('unquoted versions keep their meaning', () => {
  const text =
    'swagger: 2.0\ninfo: { version: 1.10 }\nlist: &l [1.10, 2]\na: { x-version-added: 1.10, x-versions: *l, x-since: 1.20, x-price: 1.50, x-group: { name: g, version: 2.0 } }';
  expect(parseDocument(text, { markers: { versionAdded: ['x-since'] } })).toEqual({
    swagger: '2.0',
    info: { version: '1.10' },
    list: [1.1, 2],
    a: {
      'x-version-added': '1.10',
      'x-versions': ['1.10', 2],
      'x-since': '1.20',
      'x-price': 1.5,
      'x-group': { name: 'g', version: '2.0' },
    },
  });
});

test('a file that declares YAML 1.1 has its booleans', () => {
  expect(parseDocument(`%YAML 1.1\n---\n${HEAD}a: { required: yes, y: n, on: 1 }`).a).toEqual({
    required: true,
    y: 'n',
    on: 1,
  });
});

const laughs = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`).join('\n');

test.each([
  [
    'a duplicate JSON key',
    '{"openapi":"3.1.0",\n "a": {"x-internal": true, "x-intern\\u0061l": false}}',
    'duplicate-key',
    2,
    28,
  ],
  ['a duplicate YAML key', `${HEAD}a:\n  x-internal: true\n  x-internal: false`, 'duplicate-key', 4, 3],
  ['a duplicate status', `${HEAD}a:\n  200: a\n  "200": b`, 'duplicate-key', 4],
  ['a missing comma', '{"openapi":"3.1.0"\n  "a": 1}', 'syntax-error', 2, 3],
  ['a lone comma', '{"openapi":"3.1.0", "a": [,]}', 'syntax-error', 1, 27],
  ['JSON cut short', '{"openapi":"3.1.0", "a": [', 'syntax-error', 1, 27],
  ['bad indentation', `${HEAD}a:\n    b: 1\n  c: 2`, 'syntax-error', 4, 3],
  ['an unknown tag', `${HEAD}a: !include b.yaml`, 'syntax-error', 2],
  ['two documents', `${HEAD}---\n${HEAD}`, 'syntax-error'],
  ['nothing', '# only a comment\n', 'syntax-error'],
  ['a Markdown fence', `\n\`\`\`yaml\n${HEAD}`, 'syntax-error', 2, 1],
  ['a no-break space after a key', `${HEAD}a:\u00a01\nb: 2`, 'syntax-error', 2, 3],
  ['one that would disarm a marker', `${HEAD}get:\n\u00a0 x-internal: true`, 'syntax-error', 3, 1],
  ['an error page', '<!DOCTYPE html>', 'syntax-error', 1, 1],
  ['an unsupported version', '# a\n\nopenapi: 4.0.0', 'unsupported-version', 3, 1],
  ['an unsupported version in JSON', '{\n  "a": {}, "openapi": "4"}', 'unsupported-version', 2, 12],
  ['deep JSON', '['.repeat(1e6), 'limit-exceeded', 1, 501],
  ['deep YAML', `${HEAD}a: ${'['.repeat(1e5)}`, 'limit-exceeded', 2],
  ['aliases that multiply', `${HEAD}a0: &a0 x\n${laughs}`, 'limit-exceeded'],
  ['aliases of a long text', `${HEAD}a: &a ${'x'.repeat(1e6)}\nb: [${Array(300).fill('*a')}]`, 'limit-exceeded', 3],
  ['an alias inside its anchor', `${HEAD}a: &a\n  b: *a`, 'cyclic-document', 3, 3],
])('%s is refused', async (_, text, code, line, column) => {
  expect(await failure(() => parseDocument(text))).toMatchObject({
    code,
    ...(line && { line }),
    ...(column && { column }),
  });
});

describe.each(['json', 'yaml'])('writing %s', (format) => {
  const NUMBERS = [
    '9223372036854775807',
    '-9223372036854775808',
    '0.1000000000000000055511',
    '1.7976931348623157e+309',
    '123456789012345678901234567890',
    '0.1',
  ];

  test.each([`{"openapi":"3.1.0","a":[${NUMBERS}]}`, `${HEAD}a: [${NUMBERS.join(', ')}]`])(
    'numbers survive exactly',
    (text) => {
      const document = parseDocument(text);
      expect(document.a.map((number) => number instanceof ExactNumber)).toEqual([true, true, true, true, true, false]);
      const written = stringifyDocument(filter(document), { format });
      expect(written.match(/(?<= )-?\d[\d.e+]*(?=,?\n)/g).slice(-6)).toEqual(NUMBERS);
    },
  );

  test.each([
    '{"openapi":"3.1.0","a":{"z":1,"404":2,"x-internal":false,"200":3}}',
    `${HEAD}a: { z: 1, 404: 2, x-internal: false, 200: 3 }`,
  ])('keys keep their order', (text) => {
    expect(stringifyDocument(filter(parseDocument(text)), format)).toMatch(/z"?: 1,?\s+"404": 2,?\s+"200": 3/);
  });

  test('a document that contains itself is refused', async () => {
    const document = api({});
    document.paths.self = document;
    expect((await failure(() => stringifyDocument(document, format))).code).toBe('invalid-document');
  });
});

test('YAML is written so that readers of 1.1 and 1.2 see the same', () => {
  const words = [
    'no',
    'Yes',
    'y',
    'off',
    '2024-01-01',
    '1:30',
    '1_000',
    '0o7',
    '012',
    '1e3',
    '~',
    '',
    '<<',
    '=',
    ' a',
    'a: b',
    '# c',
    'two\nlines\n',
    '\u0085',
  ];
  const document = {
    ...api({}),
    a: [...words, 1e21, 1e-7, 5, 0.5, null],
    b: Object.fromEntries(words.map((word) => [word, 1])),
  };
  const text = stringifyDocument(document, 'yaml');
  for (const version of ['1.1', '1.2']) expect(YAML.parse(text, { version })).toEqual(document);
  expect(text).toContain('1.0e-7');
});
