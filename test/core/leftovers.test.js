// The search of the finished document, and the warnings that must not come.
import { filter } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { codes, failure, sift } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';

const hidden = { ...text, ...HIDDEN };
const status = { enum: ['open', 'frozen'], 'x-enum-visibility': { frozen: HIDDEN } };
const schemas = {
  Item: object({ name: text, unitCost: hidden, margin: hidden, status }),
  Ledger: object({ bookedBy: text }, HIDDEN),
};
const shop = (more, mediaType, others) =>
  api(
    {
      '/a': { get: op('a', { responses: ok(ref('Item'), mediaType), ...more }) },
      '/vault': { get: op('b', { tags: ['Vault'], ...HIDDEN }) },
    },
    { components: { schemas: { ...schemas, ...others } } },
  );
const found = async (document, rules) =>
  (await sift(document, rules)).warnings.map(({ code, name, pointer }) => [
    code,
    name,
    pointer.replace(/.*(get|json|schemas)\//, ''),
  ]);
const sortBy = (...values) => ({ parameters: [query('sort', { schema: { enum: values } })] });

test.each([
  [
    'an example that has drifted',
    shop({}, { example: { items: [{ margin: 1 }, { margin: 2 }] } }),
    'leftover-name',
    'margin',
    'example/items/0/margin',
  ],
  ['a value in one', shop({}, { example: { state: 'frozen' } }), 'leftover-name', 'frozen', 'example/state'],
  [
    'a link in one',
    shop({}, { example: { next: 'https://example.com/vault' } }),
    'leftover-name',
    '/vault',
    'example/next',
  ],
  [
    'the name of one',
    shop({}, { examples: { withUnitCost: { value: {} } } }),
    'leftover-name',
    'unitCost',
    'examples/withUnitCost',
  ],
  [
    'the key of an extension',
    shop({ 'x-columns': { unitCost: 3 } }),
    'leftover-name',
    'unitCost',
    'x-columns/unitCost',
  ],
  ['a string in one', shop({ 'x-sort': ['margin'] }), 'prose-mention', 'margin', 'x-sort/0'],
  [
    'an enum that names properties',
    shop(sortBy('name', '-margin')),
    'leftover-name',
    'margin',
    'parameters/0/schema/enum/1',
  ],
  ['in another spelling', shop(sortBy('UNIT_COST_DESC')), 'leftover-name', 'unitCost', 'parameters/0/schema/enum/0'],
  ['a property of a hidden schema', shop({ summary: 'Without bookedBy' }), 'prose-mention', 'bookedBy', 'summary'],
  ['a schema as a proper noun', shop({ summary: 'It is in the Ledger too' }), 'prose-mention', 'Ledger', 'summary'],
  ['a tag', shop({ summary: 'See "Vault"' }), 'prose-mention', 'Vault', 'summary'],
  [
    'a parameter, behind one that went',
    shop({ parameters: [query('dry_run', HIDDEN), query('q', { description: 'Not with dry_run' })] }),
    'prose-mention',
    'dry_run',
    'parameters/1/description',
  ],
  [
    'a server',
    shop({
      servers: [{ url: '/' }, { url: 'https://staging.example.com', ...HIDDEN }],
      summary: 'Also on staging.example.com',
    }),
    'prose-mention',
    'staging.example.com',
    'summary',
  ],
  [
    'a value beside its enum',
    shop({}, {}, { Item: { ...status, description: 'open or frozen' } }),
    'prose-mention',
    'frozen',
    'Item/description',
  ],
  [
    'a wrapper',
    shop(
      { responses: ok(ref('PageLedger')) },
      {},
      { PageLedger: object({ size: text, rows: { items: ref('Ledger') } }) },
    ),
    'leftover-name',
    'Ledger',
    'PageLedger',
  ],
])('%s', async (_, document, ...want) => expect(await found(document)).toEqual([want]));

test.each([
  ['plain words', shop({ description: 'Ledger entries have a margin, and are never frozen.' })],
  [
    'a keyword',
    shop(
      { description: 'x' },
      {},
      { Item: object({ a: { type: 'string', format: 'date_time' }, description: hidden, date_time: hidden }) },
    ),
  ],
  ['a name that something visible has', shop({ parameters: [query('unitCost')], summary: 'By unitCost' })],
  ['an enum of other things', shop(sortBy('padding', 'margin'))],
  ['a schema that only starts alike', shop({ responses: ok(ref('LedgerKind')) }, {}, { LedgerKind: text })],
  ['a schema that nothing ever used', shop({ summary: 'Not the OldItem' }, {}, { OldItem: text })],
  [
    'a piece of a visible path',
    api({
      '/unit_cost/x': {
        get: op('a', { summary: 'Call `/unit_cost/x`', responses: ok(object({ a: text, unit_cost: hidden })) }),
      },
    }),
  ],
])('%s is no leftover', async (_, document) => expect(await found(document)).toEqual([]));

test('the examples of a slice may link to the rest', async () => {
  const document = api({ '/a': { get: op('a', { responses: ok(text, { example: '/b' }) }) }, '/b': { get: op('b') } });
  expect([await found(document, { include: ['/a'] }), await found(document, { exclude: ['/b'] })]).toEqual([
    [],
    [['leftover-name', '/b', 'example']],
  ]);
});

describe('a required input', () => {
  const posting = (schema, others) =>
    api(
      { '/a': { post: op('a', { requestBody: { required: true, ...json(schema) } }) } },
      { components: { schemas: { ...others } } },
    );
  const needing = (markers) => object({ a: text, pin: { ...text, ...markers } }, { required: ['pin'] });
  test.each([
    ['that a role hides', posting(needing({ 'x-roles': 'admin' })), 1],
    [
      'of a hidden base',
      posting({ allOf: [ref('Base'), object({ b: text })] }, { Base: { ...needing(), ...HIDDEN } }),
      1,
    ],
    ['of a later version', posting(needing({ 'x-version-added': 'v2' })), 0],
    ['behind a flag', posting(needing({ 'x-feature-flags': 'Pins' })), 0],
    [
      'as a parameter of a later version',
      api({ '/a': { get: op('a', { parameters: [query('pin', { required: true, 'x-versions': 'v2' })] }) } }),
      0,
    ],
    ['of one member, while another works', posting({ anyOf: [needing(HIDDEN), object({ b: text })] }), 0],
    ['of every member', posting({ anyOf: [needing(HIDDEN), needing(HIDDEN)] }), 1],
  ])('%s', async (_, document, count) => {
    expect(codes(await sift(document, { version: 'v1' }))).toEqual(Array(count).fill('required-input-hidden'));
  });
});

describe('accept', () => {
  const document = shop({ summary: 'By unitCost', description: 'See bookedBy' });
  test.each([
    [[{ name: 'UNIT*' }], ['bookedBy']],
    [[{ code: 'prose-mention' }], []],
    [[{ code: 'leftover-name', name: '*' }], ['unitCost', 'bookedBy']],
    [[{ pointer: '/paths/~1a' }], []],
    [[{ pointer: '/paths/~1a/get/sum' }], ['unitCost', 'bookedBy']],
  ])('%j', async (accept, want) => expect((await found(document, { accept })).map(([, name]) => name)).toEqual(want));

  test('lets strict pass', () => {
    expect(filter(document, { strict: true, accept: [{ name: 'unitCost' }, { name: 'bookedBy' }] })).toEqual(
      filter(document),
    );
  });

  test.each([{}, { code: 'prose' }, { pointer: 'paths' }])('%j is refused', async (entry) => {
    expect((await failure(() => filter(withSchemas({ A: text }), { accept: [entry] }))).code).toBe('invalid-rules');
  });
});

test('an example that is named after something visible is no trace of a shorter name', async () => {
  const examples = { 'get-unitCostless-200': { value: {} }, 'unitCostBand-200': { value: {} } };
  expect(await found(shop({ parameters: [query('unit_cost_band')] }, { examples }))).toEqual([]);
});

test("a team's own extension on the root is no misspelled marker", async () => {
  expect(await found({ ...shop(), 'x-groups': ['General'] })).toEqual([]);
  expect(await found({ ...shop(), 'x-interal': true })).toEqual([['misspelled-marker', 'x-interal', '/x-interal']]);
});

test('a hidden name is found beside one that a visible part has too', async () => {
  const input = shop({ description: 'Sort by `name` or `unitCost`.' }, {}, { Old: object({ name: hidden }) });
  input.paths['/a'].get.parameters = [query('old', { schema: ref('Old') }), query('name')];
  input.paths['/z'] = { get: op('z', { description: 'Filter by `name` or `margin`.' }) };
  expect((await found(input)).map(([, name]) => name)).toEqual(['unitCost', 'margin']);
});

test('a hidden path that ends in a parameter is found as it is filled in', async () => {
  const input = shop({}, { example: { next: 'https://example.com/ledgers/42' } });
  input.paths['/ledgers/{id}'] = { get: op('c', HIDDEN) };
  expect(await found(input)).toEqual([['leftover-name', '/ledgers/{id}', 'example/next']]);
});

test('a required property is missed where a request refers to its schema, and not where a response does', async () => {
  const components = { schemas: { Order: object({ id: text, token: hidden }, { required: ['token'] }) } };
  const using = (more) => api({ '/a': { post: op('a', more) } }, { components });
  expect(codes(await sift(using({ requestBody: json(ref('Order')) })))).toEqual(['required-input-hidden']);
  expect(codes(await sift(using({ responses: ok(ref('Order')) })))).toEqual([]);
});
