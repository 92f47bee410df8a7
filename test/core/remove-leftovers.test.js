// `leftovers: 'remove'`
import { findName } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { codes, sift } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, query, ref, swagger, text } from '../support/documents.js';

const RULES = { leftovers: 'remove', strict: true };
const beside = (operation, more) =>
  api({ '/a': { get: op('a', operation) }, '/admin/keys': { get: op('purgeKeys', HIDDEN) } }, more);

test.each([
  ['One. See purgeKeys for more. Three.', 'One. Three.'],
  ['One. Then call purgeKeys.', 'One.'],
  ['Call /admin/keys, e.g. daily. Then purgeKeys! Three.', 'Three.'],
  ['One.\nIt is like\npurgeKeys. Three.\n', 'One.\nThree.\n'],
  ['One.\n\nSee purgeKeys.\n\nThree.', 'One.\n\nThree.'],
  ['See [Keys. All of them](https://a.example/admin/keys) first. Two.', 'Two.'],
  ['Steps:\n- one\n- purgeKeys. Then\n  wait\n  - a bit\n- three', 'Steps:\n- one\n- three'],
  ['- one\n  - purgeKeys\n  - two', '- one\n  - two'],
  ['| a | b |\n|---|---|\n| purgeKeys | 1 |\n| c | 2 |', '| a | b |\n|---|---|\n| c | 2 |'],
  ['One.\n\n| purgeKeys | b |\n|---|---|\n| c | 2 |\n', 'One.\n'],
  ['One.\n\n```js\nlogin();\n\npurgeKeys();\n```\n\nTwo.', 'One.\n\nTwo.'],
  ['# purgeKeys\nOne.', 'One.'],
  ['<ul><li>one</li><li>purgeKeys</li></ul>', '<ul><li>one</li></ul>'],
  ['<p>One.</p><p>See purgeKeys.</p>', '<p>One.</p><p></p>'],
  ['一つ。purgeKeysを見よ。三つ。', '一つ。三つ。'],
  ['Like purgeKeys', undefined],
])('%j becomes %j', async (description, want) => {
  const { document, removed } = await sift(beside({ description }), RULES);
  expect(document.paths['/a'].get.description).toBe(want);
  expect(removed.at(-1)).toMatchObject({
    pointer: '/paths/~1a/get/description',
    kind: 'sentence',
    reason: 'leftovers',
  });
});

test('a required text is left empty, and an extension loses its sentence too', async () => {
  const { document } = await sift(
    beside({ responses: { 200: { description: 'As purgeKeys.' } }, 'x-note': 'Old. Use purgeKeys.' }),
    RULES,
  );
  expect(document.paths['/a'].get).toEqual(op('a', { responses: { 200: { description: '' } }, 'x-note': 'Old.' }));
});

test('an example or a code sample goes whole, with the references to it', async () => {
  const link = { next: 'https://a.example/admin/keys' };
  const fine = { value: { next: 'none' } };
  const input = beside(
    {
      parameters: [query('q', { example: link }), query('r', { examples: { only: ref('Shared', 'examples') } })],
      responses: ok(
        { examples: [link, 1] },
        { examples: { shared: ref('Shared', 'examples'), own: { value: link }, fine } },
      ),
      'x-codeSamples': [
        { lang: 'js', source: 'a();\npurgeKeys();' },
        { lang: 'sh', source: 'a' },
      ],
    },
    { components: { examples: { Shared: { value: [link] } } } },
  );
  const { document, removed } = await sift(input, RULES);
  const want = {
    parameters: [query('q'), query('r')],
    responses: ok({ examples: [1] }, { examples: { fine } }),
    'x-codeSamples': [{ lang: 'sh', source: 'a' }],
  };
  expect(document).toEqual(api({ '/a': { get: op('a', want) } }));
  expect(removed).toContainEqual({
    pointer: '/components/examples/Shared',
    kind: 'example',
    reason: 'leftovers',
    entry: 'it holds "/admin/keys"',
  });
});

test('also in Swagger 2.0', async () => {
  const response = { description: 'OK', examples: { 'application/json': { see: '/admin/keys' } } };
  const input = swagger({
    '/a': { get: op('a', { responses: { 200: response } }) },
    '/admin/keys': { get: op('b', HIDDEN) },
  });
  expect((await sift(input, RULES)).document.paths['/a'].get.responses).toEqual({ 200: { description: 'OK' } });
});

test('a name in the structure still warns, and what is accepted stays', async () => {
  const schema = object({ id: text, unit_cost: { ...text, ...HIDDEN }, next: { ...text, default: '/admin/keys' } });
  const input = beside({ description: 'See purgeKeys.', parameters: [query('unit_cost__gte')], responses: ok(schema) });
  const result = await sift(input, { leftovers: 'remove', accept: [{ name: 'purgeKeys' }] });
  expect([
    codes(result),
    ['unit_cost', '/admin/keys', 'purgeKeys'].map((name) => findName(result.document, name).length),
  ]).toEqual([
    ['leftover-name', 'leftover-name'],
    [1, 1, 1],
  ]);
});
