// A sample that filtering would turn invalid goes whole, and one that stays valid loses only what is hidden.
import { describe, expect, test } from 'vitest';
import { mediaTypeOf, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const list = (items, more) => ({ type: 'array', items, ...more });
const Item = object({ id: text, cost: secret });
const exampleUnder = async (schemas, example, rules) =>
  mediaTypeOf(await sifted(withSchemas(schemas, { example }), rules)).example;

describe('a cut deep in an example', () => {
  const [one, two] = ['1', '2'].map((cost) => ({ id: 'a', cost }));
  const cut = { id: 'a' };
  const tagged = (id) => object({ id: { ...text, enum: [id] }, cost: secret });

  test.each([
    ['leaves a plain object valid', ref('Item'), one, cut],
    ['leaves a plain list valid', list(ref('Item')), [one, two], [cut, cut]],
    ['makes two items equal', list(ref('Item'), { uniqueItems: true }), [one, two], undefined],
    ['leaves too few keys', object({ id: text, cost: secret }, { minProperties: 2 }), one, undefined],
    ['leaves too few keys in a tuple', { prefixItems: [text, { ...Item, minProperties: 2 }] }, ['a', one], undefined],
    ['leaves too few keys in a map', { additionalProperties: { ...Item, minProperties: 2 } }, { k: one }, undefined],
    ['makes it a forbidden value', { allOf: [ref('Item')], not: { maxProperties: 1 } }, one, undefined],
    ['leaves no member with its tag', { oneOf: [{ ...tagged('a'), minProperties: 2 }, tagged('b')] }, one, undefined],
    [
      'makes two items equal that another member wants unique',
      {
        allOf: [object({ all: { type: 'array', uniqueItems: true } }), object({ all: list(ref('Item')) })],
        minProperties: 1,
      },
      { all: [one, two] },
      undefined,
    ],
    ['leaves one branch of an anyOf', { anyOf: [{ ...Item, minProperties: 2 }, ref('Item')] }, one, cut],
  ])('%s', async (_, inner, value, want) => {
    const got = await exampleUnder({ Page: object({ page: text, inner }), Item }, { page: '1', inner: value });
    expect(got).toEqual(want && { page: '1', inner: want });
  });
});

test('a value that loses nothing goes when two members of its oneOf now take it', async () => {
  const schemas = {
    Page: object({ pets: list(ref('Pet')) }),
    Pet: { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind' } },
    Cat: object({ kind: text }, { required: ['kind'], maxProperties: 1 }),
    Dog: object({ kind: text, chip: secret }, { required: ['kind', 'chip'] }),
  };
  expect(await exampleUnder(schemas, { pets: [{ kind: 'Cat' }] })).toBeUndefined();
  expect(await exampleUnder(schemas, { pets: [] })).toEqual({ pets: [] });
});

describe('a key that one member declares, and that another takes for an additional property', () => {
  const Labels = { additionalProperties: { enum: ['low', 'vip'], 'x-enum-visibility': { vip: HIDDEN } } };
  const schemas = (tier) => ({ Account: { allOf: [ref('Labels'), object({ tier })] }, Labels });

  test('loses a value that the other hides', async () => {
    expect(await exampleUnder(schemas(text), { tier: 'vip', risk: 'low' })).toEqual({ risk: 'low' });
  });

  test('takes the example along if its own enum shows that value', async () => {
    expect(await exampleUnder(schemas({ enum: ['vip'] }), { tier: 'vip' })).toBeUndefined();
  });

  test('stays if the schema for additional properties is hidden as a whole', async () => {
    const hidden = { ...schemas(text), Labels: object({ id: text }, { additionalProperties: secret }) };
    expect(await exampleUnder(hidden, { tier: 'vip', risk: 'low' })).toEqual({ tier: 'vip' });
  });
});

test.each([
  ['a tag', (i) => [{ kind: { const: `k${i}` } }, ['kind']], (i) => ({ kind: `k${i}` })],
  ['a required key', (i) => [{ [`p${i}`]: text }, [`p${i}`]], (i) => ({ [`p${i}`]: 'a' })],
])('in a wide oneOf with %s, each example is judged by its own member', async (_, declare, value) => {
  const indexes = Array.from({ length: 60 }, (_, i) => i);
  const member = (i) => {
    const [properties, required] = declare(i);
    const cost = i % 3 === 0 ? text : secret;
    return object({ ...properties, cost }, { required, ...(i % 3 === 2 && { minProperties: 2 }) });
  };
  const examples = Object.fromEntries(indexes.map((i) => [`e${i}`, { value: { ...value(i), cost: '9' } }]));
  const output = await sifted(withSchemas({ Event: { oneOf: indexes.map(member) } }, { examples }));
  const want = indexes.map((i) => [{ ...value(i), cost: '9' }, value(i), undefined][i % 3]);
  expect(indexes.map((i) => mediaTypeOf(output).examples[`e${i}`]?.value)).toEqual(want);
});

test.each([
  ['lists the whole value', object({ cost: secret }), { enum: [{ cost: '9' }] }, { cost: '9' }],
  ['takes no null for a blanked item', { prefixItems: [secret, text] }, list(text), ['a', 'b']],
  [
    'gives the next item another schema',
    list({ enum: ['a', 1], 'x-enum-visibility': { a: HIDDEN } }),
    { type: 'array', items: [text, { type: 'integer' }] },
    ['a', 1],
  ],
])('a shared example that one user has cut goes when another %s', async (_, cutting, other, value) => {
  const get = (id, schema) => ({
    get: op(id, { responses: ok(schema, { examples: { one: ref('One', 'examples') } }) }),
  });
  const components = { examples: { One: { value } } };
  expect((await sifted(api({ '/a': get('a', cutting) }, { components }))).components).toBeDefined();
  const paths = { '/a': get('a', cutting), '/b': get('b', other) };
  expect((await sifted(api(paths, { components }))).components).toBeUndefined();
});

describe('a key whose own declaration has no marker leaves the example', () => {
  const user = { id: 'a', email: 'b' };

  test('when a child hides it', async () => {
    const schemas = {
      Page: object({ user: ref('User'), admin: { allOf: [ref('User'), object({ email: secret })] } }),
      User: object({ id: text, email: text }),
    };
    expect(await exampleUnder(schemas, { user })).toEqual({ user: { id: 'a' } });
  });

  test('when mark names it', async () => {
    const rules = { mark: [{ properties: 'User.email' }] };
    expect(await exampleUnder({ User: object({ id: text, email: text }) }, user, rules)).toEqual({ id: 'a' });
  });

  test('when only a hidden base declares it', async () => {
    const schemas = {
      User: { allOf: [ref('Contact'), object({ id: text })] },
      Contact: object({ email: text }, HIDDEN),
    };
    expect(await exampleUnder(schemas, user)).toEqual({ id: 'a' });
  });
});

describe('a key that goes from an example, while a schema still requires it, takes the example along', () => {
  const needed = { required: ['cost'] };
  const priced = object({ cost: { enum: ['1', '2'], 'x-enum-visibility': { 1: HIDDEN } } }, needed);
  const value = { id: 'a', cost: '1' };

  test.each([
    ['when only its value is hidden', { A: priced }],
    ['when it is an additional property', { A: object({ id: text }, { ...needed, additionalProperties: secret }) }],
    ['when one item stands for a list', { A: { ...needed, items: Item } }],
    [
      'when a shared base keeps the property',
      {
        A: { allOf: [ref('Base'), object({ cost: ref('Secret') })] },
        Base: object({ cost: text }, needed),
        Secret: secret,
      },
    ],
    [
      'when only a hidden subtype declares it',
      {
        A: object({ id: text }, { ...needed, discriminator: { propertyName: 'id' } }),
        B: { allOf: [ref('A'), object({ cost: text })], ...HIDDEN },
      },
    ],
  ])('%s', async (_, schemas) => {
    expect(await exampleUnder(schemas, value)).toBeUndefined();
  });

  test("when another member hides its type under 'own'", async () => {
    const inner = object({ cost: text }, { ...needed, example: value });
    const A = { allOf: [object({ inner }), object({ inner: object({ cost: ref('Secret') }) })] };
    const output = await sifted(withSchemas({ A, Secret: secret }), { inherited: 'own' });
    expect(output.components.schemas.A.allOf[0].properties.inner).toEqual(object({ cost: text }, needed));
  });

  test('when another user of the example hides it', async () => {
    const get = (id, schema) => ({ get: op(id, { responses: ok(schema, { examples: { e: ref('E', 'examples') } }) }) });
    const paths = { '/a': get('a', object({ id: secret, cost: text }, needed)), '/b': get('b', Item) };
    const output = await sifted(api(paths, { components: { examples: { E: { value } } } }));
    expect(output.components).toBeUndefined();
  });

  test('although it refers to another example, which loses a key and stays', async () => {
    const schemas = { A: { ...priced, properties: { ...priced.properties, item: Item } } };
    const example = { cost: '1', item: { $ref: '#/components/examples/E/value' } };
    const output = await sifted(withSchemas(schemas, { example }, { examples: { E: { value } } }));
    expect(mediaTypeOf(output).example).toBeUndefined();
  });

  test('although it would stay if it were read as an Example Object', async () => {
    const A = object({ cost: secret, value: priced }, { 'x-examples': { one: { value } } });
    expect((await sifted(withSchemas({ A }))).components.schemas.A['x-examples']).toBeUndefined();
  });
});
