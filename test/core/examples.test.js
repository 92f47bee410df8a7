import { expect, test } from 'vitest';
import { codes, mediaTypeOf, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const User = object({ name: text, secret, friends: { type: 'array', items: ref('User') } });
const Status = { enum: ['open', 'secret'], 'x-enum-visibility': { secret: HIDDEN } };
const Cat = object({ kind: { const: 'cat' }, name: secret }, { required: ['kind'] });
const Dog = object({ kind: { const: 'dog' }, name: text }, { required: ['kind'] });
const Ghost = object({ kind: text, haunts: text }, { required: ['haunts'], ...HIDDEN });
const SCHEMAS = { User, Status, Cat, Dog, Ghost };
const [dirty, clean] = [
  { name: 'a', secret: 'x', extra: 1 },
  { name: 'a', extra: 1 },
];
const list = (items) => ({ type: 'array', items });

test.each([
  ['a reference', ref('User'), dirty, clean],
  ['an array', list(ref('User')), [dirty, dirty], [clean, clean]],
  ['a map', { additionalProperties: ref('User') }, { secret: dirty }, { secret: clean }],
  ['a pattern', { patternProperties: { '^u': ref('User') } }, { u1: dirty, other: dirty }, { u1: clean, other: dirty }],
  [
    'allOf',
    { allOf: [ref('User'), object({ boss: ref('User') })] },
    { ...dirty, boss: dirty },
    { ...clean, boss: clean },
  ],
  ['recursion', ref('User'), { friends: [{ friends: [dirty] }] }, { friends: [{ friends: [clean] }] }],
  ['a union', { oneOf: [text, ref('User')] }, dirty, clean],
  [
    'the member that fits',
    list({ oneOf: [ref('Cat'), ref('Dog')] }),
    [
      { kind: 'cat', name: 'c' },
      { kind: 'dog', name: 'd' },
    ],
    [{ kind: 'cat' }, { kind: 'dog', name: 'd' }],
  ],
  ['no member that fits', { oneOf: [ref('Cat'), ref('Dog')] }, { name: 'x' }, {}],
  [
    'a value of a hidden member',
    list({ oneOf: [ref('Dog'), ref('Ghost')] }),
    [{ kind: 'boo', haunts: 'x' }, { kind: 'dog' }],
    [{ kind: 'dog' }],
  ],
  ['keys of a hidden member', { anyOf: [ref('Dog'), ref('Ghost')] }, { kind: 'dog', haunts: 'x' }, { kind: 'dog' }],
  [
    'enum values',
    object({ one: ref('Status'), many: list(ref('Status')) }),
    { one: 'secret', many: ['secret', 'open'] },
    { many: ['open'] },
  ],
  ['an enum value as a whole', ref('Status'), 'secret', undefined],
  ['hidden keys of a map', { propertyNames: ref('Status') }, { open: 1, secret: 2 }, { open: 1 }],
  [
    'a key of the same name elsewhere',
    object({ user: ref('User'), free: {} }),
    { secret: 1, free: dirty },
    { secret: 1, free: dirty },
  ],
  ['a list where one is asked for', ref('User'), [dirty], [clean]],
  ['one where a list is asked for', list(ref('User')), dirty, clean],
  ['text without a hidden name', ref('User'), '{"name":"secretary"}', '{"name":"secretary"}'],
])('cleaning through %s', async (_, schema, given, want) => {
  // A schema whose `const` has to go whole goes with it.
  const own = { example: given, default: given, const: want && given, examples: [given] };
  const output = await sifted(
    withSchemas({ A: { ...schema, ...own }, ...SCHEMAS }, { examples: { one: { value: given } } }),
  );
  const { example, default: fallback, const: constant, examples } = output.components.schemas.A;
  expect([example, fallback, constant, examples?.[0], mediaTypeOf(output).examples?.one.value]).toEqual(
    Array(5).fill(want),
  );
});

test.each(['{"name":"a","secret":"x"}', '<user><secret>x</secret></user>', 'name=a&friends%5Bsecret%5D=x'])(
  '%s is removed, and reported',
  async (example) => {
    const result = await sift(withSchemas({ User }, { example }));
    expect([mediaTypeOf(result.document), codes(result)]).toEqual([{ schema: ref('User') }, ['example-removed']]);
    expect(result.removed).toContainEqual(
      expect.objectContaining({
        kind: 'example',
        reason: 'x-internal',
        cause: '/components/schemas/User/properties/secret',
      }),
    );
  },
);

test("a subtype's hidden key leaves the parent's example, even when the subtype is swept", async () => {
  const schemas = {
    Pet: object({ kind: text }, { discriminator: { propertyName: 'kind' } }),
    Fish: { allOf: [ref('Pet'), object({ secret })] },
  };
  for (const subtypes of ['used', 'none']) {
    const output = await sifted(withSchemas(schemas, { example: { kind: 'Fish', secret: 'x' } }), { subtypes });
    expect(mediaTypeOf(output).example).toEqual({ kind: 'Fish' });
  }
});

const sharing = (value, ...users) =>
  api(
    Object.fromEntries(
      users.map(([schema, more], i) => [
        `/${i}`,
        { get: op(`op${i}`, { responses: ok(schema, { examples: { one: ref('Alias', 'examples') } }), ...more }) },
      ]),
    ),
    {
      components: { schemas: SCHEMAS, examples: { Alias: ref('Shared', 'examples'), Shared: { value } } },
    },
  );

test('a shared example loses what any of its schemas hides', async () => {
  const output = await sifted(sharing({ ...dirty, kind: 'cat' }, [ref('User')], [ref('Cat')], [{}]));
  expect(output.components.examples.Shared.value).toEqual({ extra: 1, kind: 'cat' });
});

test('also when only a hidden operation has the schema that explains the key', async () => {
  expect((await sifted(sharing(dirty, [{}], [ref('User'), HIDDEN]))).components.examples.Shared.value).toEqual(clean);
});

test('also when only the lack of a sweep keeps it', async () => {
  expect(
    (await sifted(sharing(dirty, [ref('User'), HIDDEN]), { sweep: 'none' })).components.examples.Shared.value,
  ).toEqual(clean);
});

test.each([[{}], [HIDDEN]])('a shared example that has to go takes all references to it along (%j)', async (marker) => {
  const output = await sifted(sharing(JSON.stringify(dirty), [{}], [ref('User'), marker]));
  expect(JSON.stringify(output)).not.toMatch(/examples|secret/);
});

test('a reference under a hidden key keeps nothing alive, and one to data is cleaned there', async () => {
  const example = { secret: ref('Secret', 'examples'), friends: [{ $ref: '#/components/examples/Friend/value' }] };
  const output = await sifted(
    withSchemas({ User }, { example }, { examples: { Secret: { value: 1 }, Friend: { value: dirty } } }),
  );
  expect(output.components.examples).toEqual({ Friend: { value: clean } });
});

test("OpenAPI 3.2's itemSchema, dataValue and serializedValue", async () => {
  const examples = { one: { dataValue: [dirty], serializedValue: JSON.stringify(dirty) } };
  const responses = {
    200: { description: 'OK', content: { 'application/json': { itemSchema: ref('User'), examples } } },
  };
  const output = await sifted({
    ...api({ '/a': { get: op('a', { responses }) } }, { components: { schemas: { User } } }),
    openapi: '3.2.0',
  });
  expect(mediaTypeOf(output).examples).toEqual({ one: { dataValue: [clean] } });
});
