// No rule misses in silence.
import { explain, split } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { codes, ids, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, object, op, text, withSchemas } from '../support/documents.js';

const bikes = api({
  '/bikes': { get: op('listBikes', { tags: ['Bikes'] }), delete: op('wipeBikes', { tags: ['Bikes'] }) },
  '/admin/keys/': { get: op('dumpKeys') },
});

test.each([
  [{ exclude: [{ operationId: ['wipeBikes', 'dumpKey'] }] }, ['dumpKey']],
  [{ include: [{ tag: ['Bikes', 'Cars'], path: ['/bikes', '/cars'] }] }, ['Cars', '/cars']],
  [{ mark: [{ operations: { path: ['/bikes', '/admn/**'] } }] }, ['/admn/**']],
  [{ exclude: [{ method: ['delete', 'patch'] }] }, []],
  [{ exclude: [{ method: ['delete', 'pach'] }] }, ['pach']],
])('each dead mask of %j warns by its name', (rules, names) => {
  expect(explain(bikes, rules).warnings).toMatchObject(names.map((name) => ({ code: 'unmatched-selector', name })));
});

test('what hides catches a path with a slash at its end, and what shows does not', async () => {
  expect(ids(await sifted(bikes, { exclude: ['/admin/*'] }))).toEqual(['listBikes', 'wipeBikes']);
  expect(ids(await sifted(bikes, { mark: [{ operations: '/admin/keys' }] }))).toEqual(['listBikes', 'wipeBikes']);
  expect(ids(await sifted(bikes, { include: ['/admin/*'] }))).toEqual([]);
});

test('the selector `security` reads own and inherited requirements', async () => {
  const scheme = { type: 'http', scheme: 'bearer' };
  const input = api(
    { '/a': { get: op('inherits'), put: op('open', { security: [] }), post: op('own', { security: [{ key: [] }] }) } },
    { security: [{ oauthStaff: [] }], components: { securitySchemes: { oauthStaff: scheme, key: scheme } } },
  );
  expect(ids(await sifted(input, { exclude: [{ security: 'oauth*' }] }))).toEqual(['open', 'own']);
  expect(ids(await sifted(input, { include: [{ security: 'key' }] }))).toEqual(['own']);
});

test('versionOrder orders versions that have no order of their own', async () => {
  const input = api({
    '/a': { get: op('old', { 'x-version-added': 'stable' }), put: op('next', { 'x-version-added': 'preview' }) },
  });
  const versionOrder = ['stable', 'preview'];
  const results = await Promise.all(versionOrder.map((version) => sift(input, { version, versionOrder })));
  expect(results.map(({ document, warnings }) => [ids(document), warnings])).toEqual([
    [['old'], []],
    [['old', 'next'], []],
  ]);
  expect(split(input, { by: 'version' }, { versionOrder }).map(({ name }) => name)).toEqual(versionOrder);
});

const secret = (more) => object({ id: text, salary: { ...text, ...HIDDEN }, ...more });
const plans = { enum: ['free', 'pro', 'staff'] };
const hiddenStaff = { 'x-enum-visibility': { staff: HIDDEN } };

test.each([
  [
    "a key in a vendor's example",
    { ...secret(), 'x-fern-examples': [{ response: { body: { salary: 1 } } }] },
    'salary',
  ],
  [
    'the name of an integer value',
    {
      enum: [1, 2],
      'x-enum-varnames': ['Open', 'FraudHold'],
      'x-enum-visibility': { 2: HIDDEN },
      description: 'Or FraudHold.',
    },
    'FraudHold',
  ],
  ['a copy of an enum', object({ plan: { ...plans, ...hiddenStaff }, next: plans }), 'staff'],
])('the search for leftovers finds %s', async (_, User, name) => {
  expect((await sift(withSchemas({ User }))).warnings).toMatchObject([{ name }]);
});

test("a hidden property's name in a list of other things is no leftover", async () => {
  const User = object({ pay_grade: { ...text, ...HIDDEN }, event: { enum: ['pay_grade', 'moved', 'left'] } });
  expect(codes(await sift(withSchemas({ User })))).toEqual([]);
});

test('operations under x-oai-additionalOperations are filtered', async () => {
  const given = (operations) => api({ '/a': { get: op('a'), 'x-oai-additionalOperations': operations } });
  expect(await sifted(given({ LINK: op('link'), PURGE: op('purge', HIDDEN) }))).toEqual(given({ LINK: op('link') }));
});
