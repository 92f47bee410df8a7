// A sample that filtering would turn invalid goes whole, and one that stays valid loses only what is hidden.
import { describe, expect, test } from 'vitest';
import { mediaTypeOf, sifted } from '../support/checks.js';
import { HIDDEN, object, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const list = (items, more) => ({ type: 'array', items, ...more });
const Item = object({ id: text, cost: secret });
const exampleUnder = async (schemas, example, rules) =>
  mediaTypeOf(await sifted(withSchemas(schemas, { example }), rules)).example;

describe('a cut deep in an example', () => {
  const [one, two] = ['1', '2'].map((cost) => ({ id: 'a', cost }));
  const cut = { id: 'a' };

  test.each([
    ['leaves a plain object valid', ref('Item'), one, cut],
    ['leaves a plain list valid', list(ref('Item')), [one, two], [cut, cut]],
    ['makes two items equal', list(ref('Item'), { uniqueItems: true }), [one, two], undefined],
    ['leaves too few keys', object({ id: text, cost: secret }, { minProperties: 2 }), one, undefined],
    ['leaves too few keys in a tuple', { prefixItems: [text, { ...Item, minProperties: 2 }] }, ['a', one], undefined],
    ['leaves too few keys in a map', { additionalProperties: { ...Item, minProperties: 2 } }, { k: one }, undefined],
    ['makes it a forbidden value', { allOf: [ref('Item')], not: { maxProperties: 1 } }, one, undefined],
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
