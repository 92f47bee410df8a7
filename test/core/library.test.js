// The small functions for scripts, routes and tests.
import fc from 'fast-check';
import { compare, copyDocument, filter, findName, listNames, prepare, stringifyJson } from 'openapi-sieve';
import { parseDocument, readDocument } from 'openapi-sieve/files';
import { createDocsHandler } from 'openapi-sieve/server';
import { describe, expect, test } from 'vitest';
import { documents, marks, rules } from '../support/arbitraries.js';
import { failure } from '../support/checks.js';
import { api, fixture, object, op, swagger, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { ask } from '../support/servers.js';

const shop = fixture('shop.yaml');

describe('findName', () => {
  test.each([
    'unitCost',
    'unit_cost',
    'UnitCost',
    'UNIT-COST',
    'Set `unitCost`.',
    'item.unit_cost__gte',
    '単価はunitCostです',
  ])('finds %s', (written) => {
    expect(findName({ a: [written], [written]: 1 }, 'unitCost')).toEqual(['/a/0', `/${written}`]);
  });
  test.each(['unitCosts', 'subunitCost', 'unit_cost_net', 'the unit cost'])('passes over %s', (written) => {
    expect(findName({ [written]: written }, 'unit_cost')).toEqual([]);
  });
  test('takes a path, and refuses what it could never find anything in', async () => {
    expect(findName(shop, '/admin/audit')).toEqual(['/paths/~1admin~1audit']);
    for (const given of [
      [Promise.resolve(shop), 'a'],
      ['text', 'a'],
      [shop, ' '],
    ])
      await failure(() => findName(...given));
  });
});

test('listNames gives what markers, marks and security ask for, and nothing from an example', () => {
  const input = api(
    {
      '/a': {
        get: op('a', {
          security: [{ oauth: ['write', null, 'read'] }],
          'x-policies': 'P',
          'x-version-added': 'v10',
          'x-hidden-in': ['v9'],
        }),
      },
    },
    { components: { schemas: { A: { example: { 'x-roles': 'data' }, 'x-roles': { not: 'b, a' } } } } },
  );
  expect(
    listNames(input, { mark: [{ operations: '/a', set: { 'x-audience': 'partner', 'x-feature-flags': 'F' } }] }),
  ).toEqual({
    roles: ['a', 'b'],
    policies: ['P'],
    scopes: ['read', 'write'],
    audiences: ['partner'],
    features: ['F'],
    versions: ['v9', 'v10'],
  });
});

test('compare gives the entries of the report, none cut off', () => {
  const statuses = Object.fromEntries(Array.from({ length: 600 }, (_, i) => [`/${i}`, { get: op(`a${i}`) }]));
  expect(compare(api(statuses), api({})).gone).toHaveLength(600);
  const [before, after] = [
    withSchemas({ User: object({ id: text, age: text }) }),
    withSchemas({ Member: object({ id: text, pay: text }) }),
  ];
  expect(compare(before, after)).toEqual({
    shown: ['Member.pay   through GET /a'],
    changed: ['User is now Member, in 1 operation'],
    gone: ['User.age'],
  });
  expect(compare(shop, shop)).toEqual({ shown: [], changed: [], gone: [] });
});

describe('keyFor', () => {
  const { keyFor } = prepare(shop);
  test.each([
    [{ viewer: { roles: ['admin', 'x'] } }, { viewer: { roles: ['y', 'admin'] } }],
    [{ features: ['Recommendations', 'Other'] }, { features: { recommendations: true } }],
    [
      { optIn: true, exclude: ['A'] },
      { exclude: ['A'], optIn: true, strict: undefined },
    ],
    [{ viewer: { allow: ['A', 'B'] } }, { viewer: { allow: ['B', 'A'] } }],
  ])('is the same for %j and %j', (one, other) => expect(keyFor(one)).toBe(keyFor(other)));

  test('is the same for all readers of a description without markers', () => {
    const plain = prepare(api({ '/a': { get: op('a') } }));
    expect(plain.keyFor({ viewer: { roles: ['a'], scopes: ['b'] }, version: 'v1', internal: true })).toBe(
      plain.keyFor(),
    );
  });

  test('tells functions apart that have the same text', () => {
    const [get, put] = ['get', 'put'].map(
      (wanted) =>
        ({ method }) =>
          method === wanted,
    );
    expect([
      keyFor({ where: get }) === keyFor({ where: put }),
      keyFor({ where: get }) === keyFor({ where: get }),
    ]).toEqual([false, true]);
  });

  test('equal keys mean equal views', () => {
    let equal = 0;
    const readers = fc.array(fc.tuple(rules, fc.boolean()), { minLength: 12, maxLength: 12 });
    fc.assert(
      fc.property(documents(), marks, readers, (input, mark, all) => {
        const prepared = prepare(input);
        const views = new Map();
        for (const [{ viewer, audiences, features, version }, internal] of all) {
          const given = { mark, viewer, audiences, features, version, internal };
          const [key, view] = [prepared.keyFor(given), prepared.filter(given)];
          if (views.has(key)) expect(view, equal++).toEqual(views.get(key));
          views.set(key, view);
        }
      }),
      { seed: 1, numRuns: 80 },
    );
    expect(equal).toBeGreaterThan(20);
  });
});

test('a copy is safe to edit, and keeps exact numbers and the order of keys unless it is to be plain', async () => {
  const written = '{"openapi":"3.1.0","x-a":{"404":9223372036854775807,"200":[{}],"__proto__":1}}';
  const document = parseDocument(written);
  const copy = copyDocument(document);
  expect(stringifyJson(copy)).toBe(written);
  copy['x-a'][200][0].edited = true;
  expect(stringifyJson(document)).toBe(written);
  expect(copyDocument(document, { numbers: 'plain' })['x-a'][404]).toBe(2 ** 63);
  expect(stringifyJson({ a: [1] }, { indent: 1 })).toBe('{\n "a": [\n  1\n ]\n}');
  expect((await failure(() => copyDocument(document, { numbers: 'round' }))).message).toContain('"exact" or "plain"');
});

test('with a viewer and keepSecuritySchemes, filter gives just what the handler serves', async () => {
  const served = await (await ask(createDocsHandler({ document: shop }), '/docs/openapi.json')).json();
  const signIn = {
    ...shop,
    security: undefined,
    paths: { '/me': { get: op('me', { security: [{ bearerAuth: [] }] }) } },
  };
  expect(filter(shop, { viewer: {}, keepSecuritySchemes: true })).toEqual(served);
  expect(
    [true, false].map((keepSecuritySchemes) => 'components' in filter(signIn, { viewer: {}, keepSecuritySchemes })),
  ).toEqual([true, false]);
});

test.each([
  ['one file', { 'api.json': api({ '/a': { get: op('a', { 'x-role': 'admin' }) } }) }, 'api.json', 16],
  [
    'several',
    { 'api.json': api({ '/a': { $ref: 'a.yaml' } }), 'a.yaml': 'get:\n  responses: {}\n  x-role: admin\n' },
    'a.yaml',
    3,
  ],
])('a strict failure on a description in %s has its file and line', async (_, files, file, line) => {
  const at = folder(files);
  const document = await readDocument(at('api.json'));
  const error = await failure(() => filter(document, { strict: true }));
  expect([error, error.warnings[0]]).toMatchObject(Array(2).fill({ file: at(file), line }));
  expect(error.message).toContain(`${file}:${line}:`);
});

test('so has a fault of the description', async () => {
  const at = folder({ 'api.json': api('none') });
  const document = await readDocument(at('api.json'));
  expect(await failure(() => filter(document))).toMatchObject({
    code: 'invalid-document',
    file: at('api.json'),
    line: 7,
  });
});

test.each([
  [api, { servers: [{ url: 'https://api.example/v1' }, { url: 'http://api.example/v1' }] }],
  [swagger, { host: 'api.example', basePath: '/v1', schemes: ['https', 'http'] }],
])("on a server, a document's own info and servers replace the description's", async (make, want) => {
  const document = make(
    { '/a': { get: op('a') } },
    make === api ? { servers: [{ url: 'http://backend' }] } : { host: 'backend' },
  );
  const own = {
    info: { title: 'Open<!-- x-internal --> (beta)<!-- /x-internal -->' },
    servers: [{ url: 'https://api.example/v1' }, { url: 'http://api.example/v1' }],
  };
  const docs = createDocsHandler({ document, documents: { open: own } });
  expect(await (await ask(docs, '/docs/open/openapi.json')).json()).toEqual({
    ...document,
    info: { title: 'Open', version: '1' },
    ...want,
  });
  expect(await (await ask(docs, '/docs/documents.json')).json()).toEqual([{ name: 'open', title: 'Open' }]);
});
