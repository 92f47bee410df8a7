// Who loses a property that a child hides, and what a discriminator keeps.
import { describe, expect, test } from 'vitest';
import { sift, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text } from '../support/documents.js';

const serving = (schemas, ...names) =>
  api(Object.fromEntries(names.map((name) => [`/${name}`, { get: op(name, { responses: ok(ref(name)) }) }])), {
    components: { schemas },
  });
const after = async (...parameters) => (await sifted(...parameters)).components.schemas;
const child = (base, properties) => ({ allOf: [ref(base), object(properties)] });
const Entity = object(
  { id: text, author: ref('User') },
  { required: ['id', 'author'], example: { id: 'a', author: 'b' } },
);
const Bare = object({ id: text }, { required: ['id'], example: { id: 'a' } });
const family = {
  Entity,
  User: text,
  Review: child('Entity', { text, author: HIDDEN }),
  Order: child('Entity', { total: text }),
};
const OWN = { inherited: 'own' };

test('by default the base loses it, and explain names who else does', async () => {
  const { document, removed } = await sift(serving(family, 'Review', 'Order'));
  expect(document.components.schemas.Entity).toEqual(Bare);
  expect(removed.filter(({ affects }) => affects)).toMatchObject([
    { pointer: '/components/schemas/Entity/properties/author', affects: ['/components/schemas/Order'] },
  ]);
});

describe("inherited: 'own'", () => {
  const want = {
    Entity,
    User: text,
    Review: child('SharedEntity1', { text }),
    Order: family.Order,
    SharedEntity1: Bare,
  };

  test('the child gets a copy', async () => expect(await after(serving(family, 'Review', 'Order'), OWN)).toEqual(want));

  test('also where mark names the property by the child', async () => {
    const input = serving({ ...family, Review: child('Entity', { text }) }, 'Review', 'Order');
    expect(await after(input, { ...OWN, mark: [{ properties: 'Review.author' }] })).toEqual(want);
  });

  test("a copy that nobody shares takes the base's place, and what only the property used goes", async () => {
    expect(await after(serving(family, 'Review'), OWN)).toEqual({ Entity: Bare, Review: child('Entity', { text }) });
  });

  test('a mark on the base holds in the copy', async () => {
    const schemas = await after(serving(family, 'Review', 'Order'), { ...OWN, mark: [{ properties: 'Entity.id' }] });
    expect(JSON.stringify(schemas)).not.toContain('"id"');
  });

  test('in a nested object', async () => {
    const Address = object({ city: text, zip: text });
    const schemas = {
      Address,
      Base: object({ home: ref('Address') }),
      Kid: child('Base', { home: object({ zip: HIDDEN }) }),
    };
    expect(await after(serving(schemas, 'Kid', 'Base'), OWN)).toMatchObject({
      Address,
      Kid: { allOf: [ref('SharedBase1'), {}] },
      SharedBase1: object({ home: ref('SharedAddress1') }),
      SharedAddress1: { properties: expect.not.objectContaining({ zip: text }) },
    });
  });

  test("a union's copy of a member keeps its discriminator value", async () => {
    const Card = object({ kind: text, note: text });
    const Item = object({ note: HIDDEN }, { oneOf: [ref('Card')], discriminator: { propertyName: 'kind' } });
    expect(await after(serving({ Card, Item }, 'Card', 'Item'), OWN)).toEqual({
      Card,
      Item: {
        type: 'object',
        oneOf: [ref('SharedCard1')],
        discriminator: { propertyName: 'kind', mapping: { Card: ref('SharedCard1').$ref } },
      },
      SharedCard1: object({ kind: text }),
    });
  });
});

test.each(['base', 'own'])('under %s, a hidden payload leaves the envelope to the others', async (inherited) => {
  const Envelope = object({ code: text, data: {} }, { required: ['data'], example: { code: 'a', data: 1 } });
  const schemas = {
    Envelope,
    User: text,
    Audit: HIDDEN,
    Users: child('Envelope', { data: ref('User') }),
    Log: child('Envelope', { data: ref('Audit') }),
  };
  expect(await after(serving(schemas, 'Users', 'Log'), { inherited })).toEqual({
    Envelope,
    User: text,
    Users: schemas.Users,
    Log: { allOf: [ref('Envelope'), { type: 'object' }] },
  });
});

describe('a discriminator', () => {
  const pet = (kind, mapping) => object({ kind }, { discriminator: { propertyName: 'kind', mapping } });
  const kinds = (...hidden) => ({
    enum: ['cat', 'dog', 'hound'],
    'x-enum-visibility': Object.fromEntries(hidden.map((value) => [value, HIDDEN])),
  });
  const mapping = { cat: 'Cat', dog: 'Dog', hound: 'Dog' };
  const pets = { Cat: child('Pet', { lives: text }), Dog: child('Pet', { bark: text }) };

  test.each([
    [['cat'], ['Pet', 'Dog']],
    [['dog'], ['Pet', 'Cat', 'Dog']],
    [
      ['dog', 'hound'],
      ['Pet', 'Cat'],
    ],
  ])('without the values %j keeps %j', async (hidden, want) => {
    expect(Object.keys(await after(serving({ Pet: pet(kinds(...hidden), mapping), ...pets }, 'Pet')))).toEqual(want);
  });

  test('is inherited by a child that is used for itself', async () => {
    const schemas = { Pet: pet(text), ...pets, Pug: child('Dog', {}), Alias: ref('Pug'), Mini: child('Alias', {}) };
    expect(Object.keys(await after(serving(schemas, 'Dog')))).toEqual(['Pet', 'Dog', 'Pug', 'Alias', 'Mini']);
  });

  test.each([
    [['Any'], ['cat']],
    [
      ['Any', 'Dog'],
      ['cat', 'dog'],
    ],
  ])("with %j shown, the enum of its members' base is %j", async (served, want) => {
    const Any = {
      oneOf: [ref('Cat'), { ...ref('Dog'), ...HIDDEN }],
      discriminator: { propertyName: 'kind', mapping: { cat: 'Cat', dog: 'Dog' } },
    };
    const schemas = await after(serving({ Any, Pet: object({ kind: { enum: ['cat', 'dog'] } }), ...pets }, ...served));
    expect(schemas.Pet.properties.kind.enum).toEqual(want);
  });
});

test("under 'own', a shared union keeps a branch that only one child has no use for", async () => {
  const kinds = ['card', 'wire'];
  const Pay = { oneOf: kinds.map((kind) => object({ kind: { const: kind } }, { required: ['kind'] })) };
  const Tip = child('Pay', { kind: { enum: kinds, 'x-enum-visibility': { wire: HIDDEN } } });
  expect((await after(serving({ Pay, Tip }, 'Tip', 'Pay'), OWN)).Pay).toEqual(Pay);
});

test('a subtype goes when the enum that it refers to for its tag has no value left', async () => {
  const schemas = {
    Pet: object({ kind: text }, { discriminator: { propertyName: 'kind' } }),
    Cat: child('Pet', { kind: ref('CatKind'), lives: text }),
    Dog: child('Pet', { bark: text }),
    CatKind: { enum: ['Cat'], 'x-enum-visibility': { Cat: HIDDEN } },
  };
  expect(Object.keys(await after(serving(schemas, 'Pet')))).toEqual(['Pet', 'Dog']);
});

test("inherited: 'own' copies a base once, however many ways lead to it", async () => {
  const levels = [0, 1, 2, 3, 4, 5].flatMap((i) => [
    [`Base${i}`, { allOf: [ref(`Left${i}`), ref(`Right${i}`)] }],
    [`Left${i}`, child(`Base${i + 1}`, { [`left${i}`]: text })],
    [`Right${i}`, child(`Base${i + 1}`, { [`right${i}`]: text })],
  ]);
  const schemas = { ...Object.fromEntries(levels), Base6: Entity, User: text, Top: child('Base0', { author: HIDDEN }) };
  const alone = await after(serving(schemas, 'Top'), { inherited: 'own' });
  expect(Object.keys(alone).sort()).toEqual(
    Object.keys(schemas)
      .filter((name) => name !== 'User')
      .sort(),
  );
  expect(alone.Base6).toEqual(Bare);

  const beside = await after(serving(schemas, 'Top', 'Base0'), { inherited: 'own' });
  expect(Object.keys(beside).filter((name) => name.startsWith('Shared'))).toHaveLength(levels.length + 1);
  expect([beside.Base6, beside.SharedBase6_1]).toEqual([Entity, Bare]);
});

test('a child that its parent lists keeps its example, and loses one that has turned invalid', async () => {
  const Pet = object({ kind: text, cost: HIDDEN }, { oneOf: [ref('Cat'), ref('Dog')] });
  const pet = (kind, more) => ({ ...child('Pet', { kind: { const: kind } }), example: { kind, cost: '3' }, ...more });
  const { Cat, Dog } = await after(serving({ Pet, Cat: pet('cat'), Dog: pet('dog', { minProperties: 2 }) }, 'Pet'));
  expect([Cat.example, Dog.example]).toEqual([{ kind: 'cat' }, undefined]);
});
