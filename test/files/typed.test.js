// YAML as people type it.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { explain, filter } from 'openapi-sieve';
import { parseDocument, readDocument, stringifyDocument, writeDocument } from 'openapi-sieve/files';
import { describe, expect, test } from 'vitest';
import { Document, isCollection, isScalar, parse, visit } from 'yaml';
import { documents, rules, SECRET } from '../support/arbitraries.js';
import { CLI, cli, run } from '../support/command.js';
import { codes, ids } from '../support/checks.js';
import { api, op } from '../support/documents.js';
import { folder } from '../support/folder.js';

const HEAD = 'openapi: 3.1.0\npaths:\n  /open: { get: {} }\n';
const withProperty = (text) =>
  `${HEAD}  /a:\n    get:\n      parameters:\n        - schema:\n            properties:\n              cost:${text}\n`;

test.each([
  ' { type: number, x-internal:true }',
  ' { x-internal:\u00a0true }',
  ' { a: 1,\u00a0x-internal: true }',
  ' { x\u2011internal: true }',
  ' { x-roles:admin }',
  '\n                x-internal:true',
])('nearly a marker: %j', (text) =>
  expect(codes(explain(parseDocument(withProperty(text))))).toEqual(['misspelled-marker']),
);

test('from YAML to YAML, numbers and keys keep their spelling, and a marker finds them', () => {
  const input = withProperty(
    ' { enum: [01234, 007, 0x1F, +1, .5], x-enum-visibility: { 007: { x-internal: true } }, properties: { 010: {} } }',
  );
  expect(cli(['-'], { input }).stdout.replace(/\s+/g, ' ')).toContain(
    'enum: - 01234 - 0x1F - +1 - .5 properties: "010": {}',
  );
  expect(filter(parseDocument(input)).paths['/a'].get.parameters[0].schema.properties.cost.enum).toEqual([
    1234, 31, 1, 0.5,
  ]);
});

test.each(['1.10', '1.1', "'1.10'"])(
  'the selector %s matches a number alike on the command line and in the library',
  (wanted) => {
    const input = `${HEAD}  /a: { get: { x-release: 1.10 } }\n`;
    const at = folder({ 'rules.yaml': `exclude: [{ extension: { x-release: ${wanted} } }]` });
    const outputs = [
      parse(cli(['-', '--rules', at('rules.yaml')], { input }).stdout),
      filter(parseDocument(input), parse(readFileSync(at('rules.yaml'), 'utf8'))),
    ];
    expect(outputs.map(ids)).toEqual([['get /open'], ['get /open']]);
  },
);

test("CloudFormation's tags pass through to YAML, and JSON gets their long form", () => {
  const document = parseDocument(
    `${HEAD}x-aws:\n  a: !Sub arn:\${Fn}\n  b: !GetAtt Role.Arn\n  c: !Join ['', [!Ref Stage]]\n  d: !Base64 { Fn::Sub: x }\n`,
  );
  const long = {
    a: { 'Fn::Sub': 'arn:${Fn}' },
    b: { 'Fn::GetAtt': ['Role', 'Arn'] },
    c: { 'Fn::Join': ['', [{ Ref: 'Stage' }]] },
    d: { 'Fn::Base64': { 'Fn::Sub': 'x' } },
  };
  const yaml = stringifyDocument(filter(document), 'yaml');
  expect([JSON.parse(stringifyDocument(document))['x-aws'], parseDocument(yaml)['x-aws']]).toEqual([long, long]);
  expect(yaml.match(/!\w+/g)).toEqual(['!Sub', '!GetAtt', '!Join', '!Ref', '!Base64']);
});

test.each([
  [{}, ['ledger', 'money']],
  [{ internal: true }, []],
  [{ strip: ['x-shared'] }, []],
])('under %j, the parked anchors %j are warned of', (given, want) => {
  const input = `x-shared:\n  errors: &errors { 404: {} }\n  money: &money { type: number }\n  ledger: &ledger { schema: *money }\n${HEAD}  /a: { get: { responses: { <<: *errors } } }\n  /b: { get: { x-internal: true, parameters: [*ledger] } }\n`;
  expect(explain(parseDocument(input), given).warnings.map(({ code, name }) => [code, name])).toEqual(
    want.map((name) => ['leftover-anchor', name]),
  );
});

test('long maps, which are written in pieces, read back the same', () => {
  const item = (i) => [`/${i}`, { get: op(`op${i}`, { description: i % 2 ? 'Ends in\n\n' : ' a\nb' }) }];
  const document = api(Object.fromEntries(Array.from({ length: 450 }, (_, i) => item(i))), {
    components: { schemas: { 404: {}, A: {} }, examples: {} },
  });
  expect(parse(stringifyDocument(document, 'yaml'))).toEqual(document);
});

test('what will not fit the heap is refused in words', () => {
  const at = folder({ 'big.yaml': HEAD + Array.from({ length: 600_000 }, (_, i) => `k${i}: 1\n`).join('') });
  const { status, stderr } = run(process.execPath, ['--max-old-space-size=64', CLI, at('big.yaml')]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('--max-old-space-size=')]);
});

test('an exact number shows its digits in a snapshot', () => {
  expect(parseDocument(`${HEAD}max: 9223372036854775807`).max).toMatchInlineSnapshot(`
    ExactNumber {
      "digits": "9223372036854775807",
    }
  `);
});

describe("the author's layout", () => {
  async function kept(text, given, onWarning = expect.unreachable) {
    const at = folder({ 'in.yaml': text });
    const output = filter(await readDocument(at('in.yaml')), given);
    await writeDocument(at('out.yaml'), output, { commentsFrom: at('in.yaml'), onWarning });
    const written = readFileSync(at('out.yaml'), 'utf8');
    expect(parse(written, { merge: true })).toEqual(output);
    return written;
  }

  /** As a diff: a line with - is only in the input, and one with + only in the output. */
  test.each([
    [
      'blocks',
      "   /a:   # Stays\n     get:\n       summary: >\n         Folded\n         text.\n-\n-      # Why\n-      x-roles: { not: [] } # Who\n-      x-anonymous: true\n       tags: [One, 'Two']\n-\n-  # Hidden\n-  /b:\n-    x-internal: true\n-    get: {}\n-    # Below\n\n   # Next\n   /c: {}",
    ],
    [
      'the first key of an item',
      '   /a:\n     parameters:\n-    - x-public: true # Why\n-      name: a\n+    - name: a\n       in: query\n-    - { name: b, x-internal: true }\n     get: {}',
    ],
    [
      'flow',
      '-  /a: {get: {tags: [\'A\'],x-public: true,summary: "s"}} # Why\n+  /a: {get: {tags: [\'A\'],summary: "s"}}',
    ],
    ['a map that is emptied', '-  /a:\n-    x-public: true # Why\n+  /a: {}\n   /b: {}'],
    [
      'an alias and a merge that hold',
      '   /a: &item\n     get: { summary: 007 }\n   /b: *item\n   /c:\n     <<: *item',
    ],
    [
      'an alias whose anchor went',
      '-  /a:\n-    get: { x-internal: true, tags: &tags [A] }\n   /b:\n     get:\n-      tags: *tags\n+      tags:\n+        - A',
    ],
  ])('%s', async (_, diff) => {
    const side = (other) =>
      `${HEAD}${diff
        .replace(new RegExp(`^\\${other}.*\n?`, 'gm'), '')
        .replace(/^./gm, '')
        .replace(/\n$/, '')}\n`;
    for (const newline of ['\n', '\r\n'])
      expect(await kept(side('+').replaceAll('\n', newline))).toBe(side('-').replaceAll('\n', newline));
  });

  test('where it cannot be kept, the plain way is taken, and the caller is told', async () => {
    const warnings = [];
    const written = await kept(
      // With the marker gone, the empty line would become part of the text above it.
      `${HEAD}  /a:\n    get:\n      description: |+\n        Text\n      x-public: true\n\n      summary: s # Note\n`,
      {},
      ({ code }) => warnings.push(code),
    );
    expect([warnings, written.includes('#')]).toEqual([['layout-lost'], false]);
  });

  test('on generated documents in mixed styles, it holds, and no comment of a hidden part stays', () =>
    fc.assert(
      fc.asyncProperty(documents(), rules, fc.infiniteStream(fc.nat(99)), async (input, given, numbers) => {
        const sometimes = (percent) => numbers.next().value < percent;
        const source = new Document(input);
        visit(source, {
          Pair(_, { key, value }) {
            if (isCollection(value) && sometimes(15)) value.flow = true;
            if (isScalar(key) && String(key.value).includes(SECRET)) key.commentBefore = ` ${SECRET} note`;
            else if (isScalar(value) && key.value === 'x-internal' && value.value === true)
              value.comment = ` ${SECRET} reason`;
            else if (isScalar(key) && sometimes(10)) Object.assign(key, { commentBefore: ' Note', spaceBefore: true });
          },
        });
        const text = source.toString({ indentSeq: sometimes(50), indent: sometimes(50) ? 2 : 4 });
        expect(await kept(text, { markers: false, sweep: 'none' })).toBe(text);
        expect(await kept(text, given)).not.toContain(SECRET);
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 80) },
    ));
});
