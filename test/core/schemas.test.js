import { describe, expect, test } from 'vitest';
import { codes, sift, sifted } from '../support/checks.js';
import { api, fixture, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const Secret = object({ secretInner: text }, HIDDEN);
const schemasAfter = async (schemas, rules) => (await sifted(withSchemas(schemas), rules)).components?.schemas;

test('a property hidden in v1 and shown in v2 takes its type along, from v1 alone', async () => {
  const shop = fixture('shop.yaml');
  expect(JSON.stringify(await sifted(shop, { version: 'v1' }))).not.toMatch(/delivery/i);
  const { Order, DeliveryWindow } = (await sifted(shop, { version: 'v2' })).components.schemas;
  expect([Order.required, Order.examples, DeliveryWindow]).toEqual([
    ['id', 'status', 'delivery'],
    shop.components.schemas.Order.examples,
    shop.components.schemas.DeliveryWindow,
  ]);
});

test.each([
  [{ 'x-internal': true }, { internal: true }],
  [{ 'x-audience': 'p' }, { audiences: ['p'] }],
  [{ 'x-roles': 'r' }, { viewer: { roles: ['r'] } }],
  [{ 'x-policies': 'p' }, { viewer: { policies: ['p'] } }],
  [{ 'x-feature-flags': 'f' }, { features: ['f'] }],
  [{ 'x-hidden-in': 'v1' }, { version: 'v2' }],
])('%j works on a property, written or through mark', async (set, opener) => {
  for (const [b, mark] of [
    [{ ...ref('B'), ...set }],
    [ref('B'), [{ properties: 'A.b', set }]],
    [ref('B'), [{ schemas: 'B', set }]],
  ]) {
    const schemas = { A: object({ a: text, b }), B: text };
    expect(await schemasAfter(schemas, { version: 'v1', mark })).toEqual({ A: object({ a: text }) });
    expect(await schemasAfter(schemas, { ...opener, mark })).toEqual({ A: object({ a: text, b: ref('B') }), B: text });
  }
});

describe('a hidden schema', () => {
  test.each([
    ['a reference', ref('Secret')],
    ['an array', { type: 'array', items: ref('Secret') }],
    ['a map', { type: 'object', additionalProperties: ref('Secret') }],
    ['an alias of an array', ref('Alias')],
    ['an allOf with only a description', { allOf: [ref('Secret'), { description: 'x' }] }],
    ['a nullable', { anyOf: [ref('Secret'), { type: 'null' }] }],
    ['a union of hidden members', { oneOf: [ref('Secret'), secret] }],
    ['a pointer into it', { $ref: '#/components/schemas/Secret/properties/secretInner' }],
    ['a circle of wrappers', ref('Loop')],
    ['an enum with no value left', { enum: ['x', null], 'x-enum-visibility': { x: HIDDEN } }],
  ])('takes along %s, and the property that has it', async (_, wrapper) => {
    const others = {
      Secret,
      Alias: ref('List'),
      List: { items: ref('Secret') },
      Loop: { ...ref('Back'), items: ref('Secret') },
      Back: { items: ref('Loop') },
    };
    expect(await schemasAfter({ A: object({ a: text, b: wrapper }, { required: ['b'] }), ...others })).toEqual({
      A: object({ a: text }),
    });
  });

  test.each([
    [{ oneOf: [ref('Secret'), text] }, { oneOf: [text] }],
    [{ anyOf: [secret, text, { type: 'null' }] }, { anyOf: [text, { type: 'null' }] }],
    [
      { allOf: [ref('Secret'), object({ a: text })], required: ['a', 'secretInner'] },
      { allOf: [object({ a: text })], required: ['a'] },
    ],
    [object({ a: text }, { oneOf: [ref('Secret')], additionalProperties: ref('Secret') }), object({ a: text })],
    [
      { prefixItems: [text, secret, text, secret], examples: [['a', 'secret', 'c', 'secret']] },
      { prefixItems: [text, {}, text], examples: [['a', null, 'c']] },
    ],
    [{ ...text, not: ref('Secret') }, text],
  ])('just leaves %j', async (given, want) => {
    expect(await schemasAfter({ A: given, Secret })).toEqual({ A: want });
  });
});

describe('a hidden property', () => {
  const owner = (more) => object({ a: text, b: text, secret }, more);
  test.each([
    [{ required: ['a', 'secret'] }, { required: ['a'] }],
    [{ required: ['secret'] }, {}],
    [{ required: [] }, { required: [] }],
    [{ dependentRequired: { secret: ['a'], a: ['secret'], b: ['a', 'secret'] } }, { dependentRequired: { b: ['a'] } }],
    [{ dependentSchemas: { secret: { required: ['a'] } } }, {}],
    [
      { propertyNames: { enum: ['a', 'secret'] }, 'x-order': ['secret', 'a'] },
      { propertyNames: { enum: ['a'] }, 'x-order': ['a'] },
    ],
    [{ oneOf: [{ required: ['secret'] }, { required: ['a'] }] }, { oneOf: [{ required: ['a'] }] }],
    [{ not: { required: ['a', 'secret'] } }, {}],
    [{ if: { properties: { secret: { const: 'x' } } }, then: { required: ['a'] }, else: { required: ['b'] } }, {}],
    [
      { if: { required: ['a'] }, then: { required: ['b', 'secret'] } },
      { if: { required: ['a'] }, then: { required: ['b'] } },
    ],
    [{ discriminator: { propertyName: 'secret', mapping: { x: 'Sub' } } }, {}],
  ])('leaves %j', async (given, want) => {
    expect(await schemasAfter({ A: owner(given), Sub: { allOf: [ref('A')] } })).toEqual({
      A: object({ a: text, b: text }, want),
    });
  });

  test.each([
    [
      'in the base',
      {
        A: { allOf: [ref('Base'), object({ secret: ref('Type') }, { required: ['secret'], example: { secret: 1 } })] },
        Base: object({ id: text, secret }),
      },
    ],
    [
      'in the child',
      {
        A: { allOf: [ref('Base'), object({ secret })] },
        Base: object({ id: text, secret: ref('Type') }, { required: ['secret'], example: { id: '1', secret: 1 } }),
      },
    ],
    [
      'in a sibling',
      {
        A: { allOf: [ref('Base'), ref('Mixin')] },
        Base: object({ id: text }, { required: ['secret'] }),
        Mixin: object({ secret }),
      },
    ],
    ['beside a $ref', { A: { ...ref('Base'), required: ['secret'] }, Base: object({ id: text, secret }) }],
    [
      'two levels up',
      {
        A: { allOf: [ref('Mid')], required: ['secret'] },
        Mid: { allOf: [ref('Base')] },
        Base: object({ id: text, secret }),
      },
    ],
    [
      'in a nested object',
      {
        A: { allOf: [ref('Base'), object({ id: { required: ['secret'] } })] },
        Base: object({ id: object({ secret }) }),
      },
    ],
    [
      'in one branch',
      { A: { required: ['secret'], oneOf: [object({ secret }), ref('Base')] }, Base: object({ id: text }) },
    ],
    [
      "in another child's base",
      {
        A: object({
          x: { allOf: [ref('Base')], required: ['secret'] },
          y: { allOf: [ref('Base'), object({ secret })] },
        }),
        Base: object({ id: text, secret: text }),
      },
    ],
  ])('%s leaves all its relatives', async (_, schemas) => {
    const output = await schemasAfter({ ...schemas, Type: object({ secretInner: text }) });
    expect(JSON.stringify(output)).not.toContain('secret');
    expect(Object.keys(output.Base.properties)).toEqual(['id']);
  });

  test('stays in a sibling subtype that shows its own', async () => {
    const child = (name) => ({ allOf: [ref('Pet'), object({ name }, { required: ['name'] })] });
    const output = await schemasAfter({
      Pet: object({ id: text }, { oneOf: [ref('Cat'), ref('Dog')] }),
      Cat: child(secret),
      Dog: child(text),
    });
    expect([output.Cat.allOf[1], output.Dog]).toEqual([{ type: 'object' }, child(text)]);
  });

  test.each([
    ['*.password*', ['name', 'address']],
    ['passwordHash', ['name', 'address']],
    ['my.User.name', ['passwordHash', 'address']],
    ['Admin.name', ['passwordHash', 'address']],
    ['my.User.address.name', ['name', 'passwordHash', 'address']],
  ])('can be marked as %s', async (mask, want) => {
    const schemas = {
      Admin: { allOf: [ref('my.User')] },
      'my.User': object({ name: text, passwordHash: true, address: object({ name: text }) }),
    };
    const result = await sift(withSchemas(schemas), { mark: [{ properties: mask }] });
    expect([Object.keys(result.document.components.schemas['my.User'].properties), codes(result)]).toEqual([want, []]);
  });

  test("can be marked by its way through an operation's own schema", async () => {
    const schema = object({ address: object({ name: text, street: text }) });
    const input = api({ '/a': { get: op('a', { responses: ok(schema) }) } });
    const output = await sifted(input, { mark: [{ properties: 'address.street' }] });
    expect(output.paths['/a'].get.responses).toEqual(ok(object({ address: object({ name: text }) })));
  });
});

describe('a hidden enum value', () => {
  const beside = (values) => ({
    enum: values,
    'x-enum-varnames': values.map((value) => value.toUpperCase()),
    'x-enumDescriptions': Object.fromEntries(values.map((value) => [value, `About ${value}`])),
    'x-enum-comments': Object.fromEntries(values.map((value) => [value.toUpperCase(), `About ${value}`])),
    'x-ms-enum': { name: 'Status', values: values.map((value) => ({ value })) },
  });

  test('leaves the lists beside it aligned', async () => {
    const given = { ...beside(['a', 'secret', 'c']), default: 'secret', examples: ['secret', 'c'] };
    const want = { A: { ...beside(['a', 'c']), examples: ['c'] } };
    expect(await schemasAfter({ A: { ...given, 'x-enum-visibility': { secret: HIDDEN } } })).toEqual(want);
    expect(await schemasAfter({ A: given }, { mark: [{ enumValues: 'A.secret' }] })).toEqual(want);
  });

  test('leaves the marker too, when markers are kept', async () => {
    const output = await schemasAfter(
      { A: { enum: [1, 2], 'x-enum-visibility': { 1: { 'x-versions': 'v1' }, 2: HIDDEN } } },
      { keepMarkers: true },
    );
    expect(output.A).toEqual({ enum: [1], 'x-enum-visibility': { 1: { 'x-versions': 'v1' } } });
  });

  test.each([
    [{ typo: HIDDEN }, ['a', 'b']],
    [{ b: true }, ['a']],
    [{ b: { 'x-role': 'admin' } }, ['a']],
  ])('%j gives a warning', async (table, want) => {
    const result = await sift(withSchemas({ A: { enum: ['a', 'b'], 'x-enum-visibility': table } }));
    expect([result.document.components.schemas.A.enum, codes(result)]).toEqual([want, ['invalid-marker']]);
  });
});

test('names and data are never taken for keywords', async () => {
  const properties = JSON.parse(
    '{"x-internal":{"type":"boolean"},"$ref":{"type":"string"},"tags":{},"__proto__":{"type":"string"},"constructor":{}}',
  );
  const example = JSON.parse('{"x-internal":true,"__proto__":"p","$ref":"#/nowhere","tags":{"x-roles":["a"]}}');
  const result = await sift(
    withSchemas({
      A: object({ ...properties, secret }, { example: { ...example, secret: 1 }, required: ['__proto__', 'secret'] }),
    }),
  );
  expect(JSON.stringify(result.document.components.schemas.A)).toBe(
    JSON.stringify(object(properties, { example, required: ['__proto__'] })),
  );
  expect(codes(result)).toEqual([]);
});

test('a property called __proto__ can be hidden like any other', async () => {
  const schema = JSON.parse(
    '{"properties":{"a":{},"__proto__":{"x-internal":true}},"required":["__proto__"],"example":{"a":1,"__proto__":2}}',
  );
  expect(JSON.stringify(await schemasAfter({ A: schema }))).toBe('{"A":{"properties":{"a":{}},"example":{"a":1}}}');
});

describe('lists', () => {
  const listOf = (items) => ({ type: 'array', items });

  test('one goes with its items, and with the component that it refers to besides', async () => {
    const properties = { id: text, deep: listOf(listOf(ref('Secret'))), both: { ...ref('Secret'), items: text } };
    expect(await schemasAfter({ A: object(properties), Secret })).toEqual({ A: object({ id: text }) });
  });

  test('those that hold each other stay', async () => {
    const schemas = { A: listOf(ref('B')), B: listOf(ref('A')) };
    expect(await schemasAfter(schemas)).toEqual(schemas);
  });
});
