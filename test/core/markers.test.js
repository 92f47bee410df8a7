import { describe, expect, test } from 'vitest';
import { codes, ids, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, op } from '../support/documents.js';

const one = (markers) => api({ '/a': { get: op('a', markers) }, '/b': { get: op('b') } });
const shows = async (document, rules) => ids(await sifted(document, rules)).includes('a');
const roles = (...names) => ({ viewer: { authenticated: true, roles: names } });

test.each([
  [{ 'x-internal': 'TRUE' }, {}, false],
  [{ 'x-internal': 'false' }, {}, true],
  [{ 'x-audience': 'a, b' }, { audiences: ['B'] }, true],
  [{ 'x-audience': [] }, { audiences: ['b'] }, false],
  [{ 'x-audience': { not: 'partner' } }, {}, true],
  [{ 'x-roles': [] }, {}, false],
  [{ 'x-roles': [] }, roles(), true],
  [{ 'x-roles': { all: ['a', 'b'] } }, roles('a'), false],
  [{ 'x-roles': { all: 'a, b' } }, roles('a', 'b'), true],
  [{ 'x-roles': { not: 'temp' } }, roles('a'), true],
  [{ 'x-roles': { not: 'temp' } }, {}, false],
  [{ 'x-roles': { any: ['a'], not: 'temp' } }, roles('a', 'temp'), false],
  [{ 'x-roles': ['a'], 'x-anonymous': true }, {}, true],
  [{ 'x-internal': true, 'x-anonymous': true }, {}, false],
  [{ 'x-policies': ['P', 'Q'] }, { viewer: { policies: ['P'] } }, false],
  [{ 'x-policies': { any: ['P', 'Q'] } }, { viewer: { policies: ['P'] } }, true],
  [{ 'x-feature-flags': ['A', 'B'] }, { features: ['A'] }, false],
  [{ 'x-feature-flags': 'A, B' }, { features: ['a', 'b'] }, true],
  [{ 'x-feature-flags': { any: ['A', 'B'] } }, { features: ['B'] }, true],
  [{ 'x-feature-flags': { not: 'A' } }, {}, true],
  [{ 'x-feature-flags': { all: ['A', { any: ['B', { not: 'C' }] }] } }, { features: ['A', 'C'] }, false],
  [{ 'x-feature-flags': 'constructor' }, { features: {} }, false],
  [{ 'x-versions': ['v1', 3] }, { version: '1.0' }, true],
  [{ 'x-versions': ['v1'] }, { version: 'v2' }, false],
  [{ 'x-versions': ['v1'] }, {}, true],
  [{ 'x-versions': 'beta' }, { version: 'Beta' }, true],
  [{ 'x-hidden-in': ['v1'] }, { version: 1 }, false],
  [{ 'x-version-added': '1.10' }, { version: '1.9' }, false],
  [{ 'x-version-added': '1.9', 'x-version-removed': '1.11' }, { version: '1.10' }, true],
  [{ 'x-version-removed': 'v2' }, { version: '2.0.0' }, false],
  [{ 'x-version-added': '2024-02-01' }, { version: '2024-01-31' }, false],
  [{ 'x-version-added': new Date('2024-02-01') }, { version: '2024-02-01' }, true],
])('%j under %j: shown is %s', async (markers, rules, want) => {
  expect(await shows(one(markers), rules)).toBe(want);
});

test.each([
  { 'x-internal': 'yes' },
  { 'x-internal': null },
  { 'x-roles': 7 },
  { 'x-roles': '' },
  { 'x-roles': { anyOf: ['a'] } },
  { 'x-feature-flags': {} },
  { 'x-feature-flags': [['A', true]] },
  { 'x-versions': { from: 1 } },
  { 'x-version-added': ['v1'] },
  { 'x-public': 'sure' },
  { 'x-group': { title: 'No name' } },
])('%j has the wrong shape: it hides its part from everyone, and warns', async (markers) => {
  const result = await sift(one(markers), { internal: true, ...roles('a'), features: ['A'] });
  expect(ids(result.document)).toEqual(['b']);
  expect(result.warnings).toMatchObject([
    { code: 'invalid-marker', pointer: `/paths/~1a/get/${Object.keys(markers)[0]}` },
  ]);
});

test('versions without an order hide the part, and warn', async () => {
  const result = await sift(one({ 'x-version-added': 'beta' }), { version: 'v2' });
  expect([ids(result.document), codes(result)]).toEqual([['b'], ['incomparable-version']]);
});

test.each([
  ['x-role', 'x-roles'],
  ['X-Internal', 'x-internal'],
  ['x-interal', 'x-internal'],
  ['x_internal', 'x-internal'],
  ['x-policy', 'x-policies'],
  ['x-featureFlag', 'x-feature-flags'],
  ['x-added-version', 'x-version-added'],
])('%s is a near miss of %s', async (key, meant) => {
  const { warnings } = await sift(one({ [key]: true }));
  expect(warnings).toMatchObject([{ code: 'misspelled-marker', message: expect.stringContaining(`mean ${meant}?`) }]);
});

test.each(['x-rules', 'x-github', 'x-external', 'x-codegen'])('%s is no near miss', async (key) => {
  expect(codes(await sift(one({ [key]: true })))).toEqual([]);
});

describe('levels', () => {
  const layered = ({ root, tag, other, item, operation }) =>
    api(
      { '/a': { ...item, get: op('a', { tags: ['T', 'U'], ...operation }) } },
      {
        ...root,
        tags: [
          { name: 'T', description: 'About T', ...tag },
          { name: 'U', ...other },
        ],
        components: { securitySchemes: { k: { type: 'http', scheme: 'basic' } } },
      },
    );
  const [admin, open, locked] = [{ 'x-roles': ['admin'] }, { 'x-anonymous': true }, { security: [{ k: [] }] }];

  test.each([
    [{ tag: admin, operation: { 'x-roles': ['support'] } }, roles('admin'), false],
    [{ tag: admin, operation: { 'x-roles': ['support'] } }, roles('admin', 'support'), true],
    [{ other: HIDDEN }, {}, false],
    [{ root: admin }, {}, false],
    [{ tag: admin, item: admin, operation: open }, {}, true],
    [{ tag: admin, item: open }, {}, true],
    [{ item: open, operation: admin }, {}, false],
    [{ tag: open, item: admin }, {}, false],
    [{ tag: open, other: admin }, {}, false],
    [{ root: locked }, {}, true],
    [{ root: locked }, { viewer: {} }, false],
    [{ root: locked, tag: open }, { viewer: {} }, true],
    [{ item: open, operation: locked }, { viewer: {} }, false],
    [{ operation: { ...locked, ...open } }, { viewer: {} }, true],
    [{ root: locked, operation: { security: [] } }, { viewer: {} }, true],
    [{ operation: { security: [{ k: [] }, {}] } }, { viewer: {} }, true],
    [{ tag: { 'x-public': true } }, { optIn: true }, true],
    [{ item: { 'x-public': true }, operation: { 'x-public': false } }, { optIn: true }, false],
    [{ operation: { 'x-public': true, ...HIDDEN } }, { optIn: true }, false],
  ])('%j under %j: shown is %s', async (parts, rules, want) => {
    expect(await shows(layered(parts), rules)).toBe(want);
  });

  test('a restricted tag of an anonymous operation keeps only its name', async () => {
    const output = await sifted(layered({ tag: admin, operation: open }));
    expect([output.tags[0], output.paths['/a'].get.tags]).toEqual([{ name: 'T' }, ['T', 'U']]);
  });

  test("a tag's parent restricts it too", async () => {
    expect(
      await shows({
        ...layered({ tag: { parent: 'P' } }),
        tags: [
          { name: 'T', parent: 'P' },
          { name: 'P', ...HIDDEN },
        ],
      }),
    ).toBe(false);
  });
});

test('a marker where none works is stripped, with a warning', async () => {
  const result = await sift({ ...one(), info: { title: 'T', version: '1', 'x-audience': 'staff' } });
  expect([result.document.info, codes(result)]).toEqual([{ title: 'T', version: '1' }, ['misplaced-marker']]);
});

test('a marker inside an extension hides the object that has it, with a warning', async () => {
  const result = await sift(one({ 'x-badges': [{ name: 'new' }, { name: 'staff', ...HIDDEN }] }));
  expect([result.document.paths['/a'].get['x-badges'], codes(result)]).toEqual([
    [{ name: 'new' }],
    ['misplaced-marker'],
  ]);
});

test.each([
  [64, ['a'], []],
  [65, [], ['invalid-marker', 'no-operations']],
])('%i levels of any and all', async (levels, shown, warned) => {
  let roles = 'admin';
  for (let i = 0; i < levels; i++) roles = { [i % 2 ? 'any' : 'all']: [roles] };
  const { document, warnings } = await sift(api({ '/a': { get: op('a', { 'x-roles': roles }) } }), {
    viewer: { roles: ['admin'] },
  });
  expect([ids(document), warnings.map(({ code }) => code).sort()]).toEqual([shown, warned]);
});
