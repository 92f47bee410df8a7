// The markers that a team already has: `when`, functions, conventions, and `stripTags`.
import fc from 'fast-check';
import { explain, filter, split } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { documents, rules } from '../support/arbitraries.js';
import { codes, failure, ids, sift, sifted } from '../support/checks.js';
import { api, object, op, query, ref, text, withSchemas } from '../support/documents.js';

const one = (fields, more) => api({ '/a': { get: op('a', fields) }, '/b': { get: op('b') } }, more);
const shows = async (document, given) => ids(await sifted(document, given)).includes('a');
const roles = (...names) => ({ viewer: { authenticated: true, roles: names } });

test.each([
  ['when', '"x-state":"preview"', { mark: [{ when: { 'x-state': 'pre*' } }], strip: ['x-state'] }],
  [
    'a function',
    '"x-state":"preview"',
    { mark: [(part) => part['x-state'] && { 'x-internal': true }], strip: ['x-state'] },
  ],
  ['a convention', '"x-scalar-ignore":true', { conventions: ['scalar'] }],
  ['a nested convention', '"x-readme":{"internal":true}', { conventions: ['readme'] }],
])('on generated documents, %s gives what x-internal does', (_, marker, more) =>
  fc.assert(
    fc.property(documents(), rules, (document, given) => {
      const theirs = JSON.parse(JSON.stringify(document).replace(/(?<!"secret":\{)"x-internal":true/g, marker));
      expect(filter(theirs, { ...given, ...more })).toEqual(filter(document, given));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) },
  ),
);

describe('when', () => {
  test.each([
    [{ deprecated: true }, { deprecated: true }, false],
    [{ deprecated: true }, { deprecated: false }, true],
    [{ deprecated: false }, {}, true],
    [{ 'x-state': 'Technical preview*' }, { 'x-state': 'technical preview; added in 9.1/9.2' }, false],
    [{ 'x-not': 'managed' }, { 'x-not': ['serverless', 'managed'] }, false],
    [{ 'x-level': [1, 2] }, { 'x-level': 2 }, false],
    [{ 'x-a': { b: { c: '*' } } }, { 'x-a': [{ b: 1 }, { b: { c: 'd' } }] }, false],
    [{ 'x-a': 1, 'x-b': 2 }, { 'x-a': 1 }, true],
    [{ constructor: '*' }, {}, true],
  ])('%j on %j: shown is %s', async (when, fields, want) => {
    expect(await shows(one(fields), { mark: [{ when }] })).toBe(want);
  });

  test('hides deprecated fields wherever generators put the word, and reads no data', async () => {
    const old = { ...text, deprecated: true };
    const properties = { a: old, b: ref('Old'), c: { allOf: [ref('Text'), { deprecated: true }] }, deprecated: text };
    const example = { a: '', b: '', c: '', deprecated: true };
    const input = withSchemas({ A: object(properties, { required: ['a', 'c'], example }), Old: old, Text: text });
    const { document, removed } = await sift(input, { mark: [{ when: { deprecated: true } }] });
    expect(document.components.schemas).toEqual({ A: object({ deprecated: text }, { example: { deprecated: true } }) });
    expect(removed.find(({ kind }) => kind === 'required')).toMatchObject({
      reason: 'mark',
      entry: 'mark[0] when {"deprecated":true}',
    });
  });

  test('beside a target it narrows that', async () => {
    const input = one({ deprecated: true, parameters: [query('p', { deprecated: true }), query('q')] });
    const output = await sifted(input, { mark: [{ parameters: '*', when: { deprecated: true } }] });
    expect(output.paths['/a'].get.parameters).toEqual([query('q')]);
    expect(ids(filter(input, { mark: [{ operations: '*', when: { deprecated: true } }] }))).toEqual(['b']);
  });

  test('one that matches nothing warns, unless it asks for what is deprecated', () => {
    const warned = (given) => explain(one({ 'x-a': 1 }), given).warnings.map(({ message }) => message);
    const when = { 'x-b': 1 };
    expect(
      warned({
        mark: [{ when }, { when: { deprecated: true } }, { when: { 'x-a': 1 } }],
        keep: [{ when }],
        exclude: ['/a'],
      }),
    ).toEqual(['keep when {"x-b":1} matches nothing.', 'mark when {"x-b":1} matches nothing.']);
  });

  test.each([{}, { a: null }, { a: [] }, { a: { b: {} } }, { a: () => true }])('%j is refused', async (when) => {
    expect((await failure(() => filter(one(), { mark: [{ when }] }))).pointer).toMatch(/^\/mark\/0\/when/);
  });

  test('keep picks components by their fields, and brings back nothing hidden', async () => {
    const event = { 'x-event': true };
    const input = withSchemas({
      A: text,
      B: { ...ref('C'), ...event },
      C: text,
      D: text,
      E: { ...event, 'x-internal': true },
    });
    expect(Object.keys((await sifted(input, { keep: [{ when: event }] })).components.schemas)).toEqual(['A', 'B', 'C']);
  });
});

describe('a function', () => {
  test('is told of each part that is reached', () => {
    const input = withSchemas({ A: object({ b: text }), Unused: object({ c: text }) });
    const told = new Map();
    filter(input, { mark: [(part, { pointer, ...rest }) => void told.set(pointer, { part, ...rest })] });
    const { A } = input.components.schemas;
    expect(told.get('/components/schemas/A/properties/b')).toEqual({
      part: text,
      kind: 'property',
      name: 'b',
      parent: A,
    });
    expect([...told.values()].map(({ kind, name }) => `${kind} ${name}`).sort()).toEqual([
      'mediaType application/json',
      'operation a',
      'pathItem /a',
      'property b',
      'response 200',
      'schema A',
      'schema schema',
    ]);
  });

  test('gives the versions to split by', () => {
    const mark = [(part) => ({ 'x-version-added': part['x-since'] })];
    const input = api({ '/a': { get: op('a', { 'x-since': 'v1' }), put: op('b', { 'x-since': 'v2' }) } });
    expect(split(input, { by: 'version' }, { mark }).map(({ name, document }) => [name, ids(document)])).toEqual([
      ['v1', ['a']],
      ['v2', ['a', 'b']],
    ]);
  });

  test.each([
    [() => true, 'gave true'],
    [async () => undefined, 'gave a promise'],
    [() => new Map(), 'Give markers'],
    [() => ({ 'x-role': 'a' }), 'Did you mean "x-roles"'],
    [() => ({ 'x-roles': 7 }), 'x-roles takes'],
    [(part) => part.no.such, 'the function threw'],
  ])('%s is an error', async (mark, words) => {
    const error = await failure(() => filter(one(), { mark: [{ parameters: 'p' }, mark] }));
    expect([error.code, error.pointer, error.message]).toEqual([
      'invalid-rules',
      '/mark/1',
      expect.stringContaining(words),
    ]);
    expect(error.message).toContain('/paths/~1a');
  });
});

describe('conventions', () => {
  const conventions = ['fern', 'mintlify', 'readme', 'redocly', 'scalar'];
  const READERS = {
    nobody: {},
    member: roles(),
    dev: roles('dev'),
    temp: roles('temp'),
    partner: { audiences: ['partner'] },
    staff: { internal: true },
  };

  test.each([
    [{ 'x-fern-ignore': true }, 'staff'],
    [{ 'x-fern-audiences': ['beta', 'partner'] }, 'partner'],
    [{ 'x-excluded': true }, 'staff'],
    [{ 'x-mint': { groups: ['dev', 'ops'] } }, 'dev'],
    [{ 'x-readme': { internal: true } }, 'staff'],
    [{ 'x-scalar-ignore': true }, 'staff'],
    [{ 'x-rbac': { dev: 'read', temp: 'none' } }, 'dev'],
    [{ 'x-rbac': { authenticated: 'read' } }, 'member dev temp'],
    [{ 'x-rbac': { '*': 'read', anonymous: 'none', temp: 'none' } }, 'member dev'],
    [{ 'x-rbac': { '*': 'read', temp: 'none' } }, 'nobody member dev partner staff'],
    [{ 'x-rbac': { '*': 'none', dev: 'admin' } }, 'dev'],
    [{ 'x-rbac': { anonymous: 'read' } }, 'nobody member dev temp partner staff'],
    [{ 'x-rbac': {} }, ''],
    [{ 'x-rbac': ['dev'] }, ''],
  ])('%j is shown to: %s', (fields, want) => {
    const outputs = Object.entries(READERS).map(([name, reader]) => [
      name,
      filter(one(fields), { ...reader, conventions }),
    ]);
    expect(
      outputs
        .filter(([, output]) => ids(output).includes('a'))
        .map(([name]) => name)
        .join(' '),
    ).toBe(want);
    expect(JSON.stringify(outputs)).not.toContain('"x-');
    expect(filter(one(fields))).toEqual(one(fields));
  });

  test('only the marker leaves an extension that has more', async () => {
    const output = await sifted(one({ 'x-mint': { groups: 'dev', href: '/a' }, 'x-hidden': true }), {
      conventions,
      ...roles('dev'),
    });
    expect(output.paths['/a'].get).toEqual(op('a', { 'x-mint': { href: '/a' }, 'x-hidden': true }));
  });

  test('one on the root is for all, and explain names it', async () => {
    const { document, removed } = await sift(one({}, { 'x-readme': { internal: true } }), { conventions });
    expect([ids(document), removed[0].reason, removed[0].entry]).toEqual([[], 'x-readme', 'convention readme']);
  });

  test("Mintlify's groups for enum values, also where our own marker has another name", async () => {
    const input = withSchemas({ A: { enum: ['a', 'b'], 'x-mint-enum': { b: ['dev'] } } });
    const schemaFor = async (reader) =>
      (await sifted(input, { conventions, markers: { roles: 'x-who' }, ...reader })).components.schemas.A;
    expect([await schemaFor(roles()), await schemaFor(roles('dev'))]).toEqual([{ enum: ['a'] }, { enum: ['a', 'b'] }]);
  });
});

describe('stripTags', () => {
  const input = {
    ...api({
      '/a': {
        get: op('a', { tags: ['TeamA', 'Orders'] }),
        put: op('b', { tags: ['TeamB'] }),
        post: op('c', { tags: ['TeamC'] }),
      },
    }),
    openapi: '3.2.0',
    tags: [
      { name: 'Orders', parent: 'Teams' },
      { name: 'Teams' },
      { name: 'TeamA' },
      { name: 'TeamC', 'x-internal': true },
    ],
    'x-tagGroups': [
      { name: 'Shop', tags: ['Orders', 'TeamB'] },
      { name: 'Owners', tags: ['TeamA'] },
    ],
  };

  test('the tags go after they have selected, and the operations stay', async () => {
    const result = await sift(input, { include: ['Team*'], stripTags: ['Team*'] });
    expect(result.document).toEqual({
      ...input,
      paths: { '/a': { get: op('a', { tags: ['Orders'] }), put: op('b') } },
      tags: [{ name: 'Orders' }],
      'x-tagGroups': [{ name: 'Shop', tags: ['Orders'] }],
    });
    expect([codes(result), codes(explain(input, { stripTags: ['Taem*'] }))]).toEqual([[], ['unmatched-selector']]);
  });

  test('no document of a split is named after one', () => {
    expect(
      split(input, { by: 'tag' }, { stripTags: ['Team*'] })
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Orders', 'default']);
  });
});
