// Schema groups that refer to themselves, or lie within each other.
import { filter } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { sifted } from '../support/checks.js';
import { HIDDEN, object, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const schemasOf = async (schemas, rules) => (await sifted(withSchemas(schemas), rules)).components.schemas;

test('a union that lists itself loses a branch that exists only for a hidden property', async () => {
  const branches = [object({ token: secret }, { required: ['token'] }), text, ref('Login')];
  expect(await schemasOf({ Login: { anyOf: branches } })).toEqual({ Login: { anyOf: [text, ref('Login')] } });
});

test('a base loses the same inside a redeclared property, whether or not a child is shown', async () => {
  const bases = {
    Review: { allOf: [ref('Entity'), object({ meta: object({ audit: text, id: text }) })] },
    Entity: object({ meta: object({ audit: ref('Audit') }) }),
    Audit: secret,
  };
  const alone = await schemasOf(bases);
  const withChild = await schemasOf({ Reply: { allOf: [ref('Review'), object({ to: text })] }, ...bases });
  expect(alone.Review.allOf[1]).toEqual(object({ meta: object({ id: text }) }));
  expect(withChild.Review).toEqual(alone.Review);
});

test('a member keeps its example when a redeclared property that refers back to it goes', async () => {
  const own = (properties) => object({ id: text, ...properties }, { example: { id: 'a' } });
  const schemas = await schemasOf({
    Node: { allOf: [ref('Base'), own({ next: { ...ref('Node'), properties: { next: {} } } })] },
    Base: object({ next: { allOf: [object({ next: secret })] } }),
  });
  expect(schemas.Node.allOf[1].example).toEqual({ id: 'a' });
});

test.each([
  ['lists values', { enum: ['a'] }, text, 'anyOf'],
  ['lists values in the second', text, { enum: ['a'] }, 'anyOf'],
  ['has another type', text, { type: 'integer' }, 'anyOf'],
  ['is the same', text, text, 'oneOf'],
])('where a property that both members of a oneOf hide %s', async (_, first, second, want) => {
  const member = (key, more) => object({ id: text, key: { ...key, ...HIDDEN }, ...more });
  const { Either } = await schemasOf({ Either: { oneOf: [member(first), member(second, { note: text })] } });
  expect(Object.keys(Either)).toEqual([want]);
});

test('a oneOf with null stays when its other member accepts more objects', async () => {
  const card = { properties: { id: text, pin: secret }, dependentRequired: { pin: ['id'] } };
  expect(Object.keys((await schemasOf({ Card: { oneOf: [card, { type: 'null' }] } })).Card)).toEqual(['oneOf']);
});

test('a key that propertyNames hides leaves the properties of the same schema', async () => {
  const propertyNames = { enum: ['id', 'pin'], 'x-enum-visibility': { pin: HIDDEN } };
  expect(await schemasOf({ Card: object({ id: text, pin: text }, { propertyNames }) })).toEqual({
    Card: object({ id: text }, { propertyNames: { enum: ['id'] } }),
  });
});

test('one pointer means two schemas, inside and outside a schema with an $id', () => {
  const pointer = { $ref: '#/definitions/Name' };
  const Inner = object({ name: pointer }, { $id: 'https://example.com/inner', definitions: { Name: text } });
  const input = withSchemas({ Outer: object({ name: pointer, inner: ref('Inner') }), Inner });
  const output = filter({ ...input, definitions: { Name: secret } });
  expect(output.components.schemas).toEqual({ Outer: object({ inner: ref('Inner') }), Inner });
});

test('a branch goes when its group hides the only value that it lists', async () => {
  const branches = ['open', 'held'].map((value) => ({ enum: [value] }));
  const state = { ...ref('State'), 'x-enum-visibility': { held: HIDDEN }, anyOf: branches };
  const { Order } = await schemasOf({ Order: object({ state }), State: { enum: ['open', 'held'] } });
  expect(Order.properties.state.anyOf).toEqual([{ enum: ['open'] }]);
});

test('a redeclared property goes when its base hides its constant', async () => {
  const Account = object({ id: text, tier: { enum: ['low', 'vip'], 'x-enum-visibility': { vip: HIDDEN } } });
  const { Gold } = await schemasOf({
    Gold: { allOf: [ref('Account'), object({ tier: { const: 'vip' }, perk: text })] },
    Account,
  });
  expect(JSON.stringify(Gold)).not.toContain('vip');
  expect(Gold.allOf[1]).toEqual(object({ perk: text }));
});
