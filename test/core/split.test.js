import { filter, split } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { failure, ids } from '../support/checks.js';
import { api, fixture, freeze, HIDDEN, op } from '../support/documents.js';

const shop = fixture('shop.yaml');
const contents = (documents) => documents.map(({ name, document }) => [name, ids(document)]);

const grouped = freeze(
  api(
    {
      '/a': {
        get: op('a', { 'x-group': { name: 'shop', version: 'v10', title: 'Shop' } }),
        put: op('b', { 'x-group': ['zoo', { name: 'shop', version: 'v9', title: 'Shop' }] }),
      },
      '/c': { get: op('c', { tags: ['T'] }), put: op('d', { tags: ['T'], 'x-group': 'zoo' }) },
      '/e': {
        get: op('e'),
        put: op('f', { 'x-group': { name: 'zoo', title: 'Secret' }, ...HIDDEN }),
        post: op('g', { 'x-group': 'secret', ...HIDDEN }),
      },
    },
    { tags: [{ name: 'T', 'x-group': { name: 'top', position: 1, description: 'First' } }] },
  ),
);

test.each([
  [
    undefined,
    [
      ['top', ['c']],
      ['default', ['e']],
      ['shop-v9', ['b']],
      ['shop-v10', ['a']],
      ['zoo', ['b', 'd']],
    ],
  ],
  [
    'all',
    [
      ['top', ['c', 'e']],
      ['shop-v9', ['b', 'e']],
      ['shop-v10', ['a', 'e']],
      ['zoo', ['b', 'd', 'e']],
    ],
  ],
  [
    'none',
    [
      ['top', ['c']],
      ['shop-v9', ['b']],
      ['shop-v10', ['a']],
      ['zoo', ['b', 'd']],
    ],
  ],
])('by group, with ungrouped %s', (ungrouped, want) => {
  expect(contents(split(grouped, { by: 'group', ungrouped }))).toEqual(want);
});

test('documents take what their group says into info, and nothing from a hidden operation', () => {
  const documents = split(grouped, { by: 'group' });
  expect(documents.map(({ title, document }) => [title, document.info])).toEqual([
    ['top', { title: 'Test', version: '1', description: 'First' }],
    ['default', grouped.info],
    ['Shop', { title: 'Shop', version: 'v9' }],
    ['Shop', { title: 'Shop', version: 'v10' }],
    ['zoo', grouped.info],
  ]);
});

test('by tag, each document is swept by itself', () => {
  const documents = split(shop, { by: 'tag' });
  expect(
    documents.map(({ name, document }) => [name, Object.keys(document.components.schemas ?? {}), document.tags.length]),
  ).toEqual([
    ['Auth', [], 1],
    ['Orders', ['Order', 'DeliveryWindow'], 1],
    ['Products', ['Product'], 1],
  ]);
});

test('by version, each is the API as of that version', () => {
  const want = ['v1', 'v2'].map((version) => ({
    name: version,
    title: version,
    document: { ...filter(shop, { version }), info: { ...shop.info, version } },
  }));
  expect(split(shop, { by: 'version' })).toEqual(want);
  expect(split(shop, { by: 'version' }, { version: 'v1' })).toEqual(want.slice(0, 1));
});

test('by audience', () => {
  expect(contents(split(shop, { by: 'audience' }))).toEqual([
    ['default', ids(filter(shop))],
    ['partner', ['listWholesalePrices']],
  ]);
  expect(split(shop, { by: 'audience', ungrouped: 'all' })).toEqual([
    { name: 'partner', title: 'partner', document: filter(shop, { audiences: ['partner'] }) },
  ]);
});

test('strict fails on a warning, but not on a group that is empty for this reader', async () => {
  expect(split(shop, { by: 'tag' }, { strict: true })).toHaveLength(3);
  expect((await failure(() => split(shop, { by: 'tag' }, { strict: true, exclude: ['Typo'] }))).code).toBe('strict');
});

test('bad options', async () => {
  expect(await failure(() => split(shop, { by: 'tags' }))).toMatchObject({ code: 'invalid-options', pointer: '/by' });
});
