// `within` and `except` in an entry of `mark`.
import fc from 'fast-check';
import * as core from 'openapi-sieve';
import { applyOverlay } from 'openapi-sieve/overlay';
import { createDocsHandler } from 'openapi-sieve/server';
import { describe, expect, test } from 'vitest';
import { documents, rules } from '../support/arbitraries.js';
import { codes, failure, ids, sift, sifted } from '../support/checks.js';
import { cli } from '../support/command.js';
import { api, HIDDEN, json, object, ok, op, query, ref, swagger, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { LAWS } from '../support/laws.js';
import { brokenReferences } from '../support/oracle.js';

const both = (schemas, components, top = ref(Object.keys(schemas)[0])) =>
  api(
    { '/a': { get: op('read', { responses: ok(top) }), put: op('write', { requestBody: json(top) }) } },
    { components: { schemas, ...components } },
  );
const onPut = (targets, more) => ({ mark: [{ ...targets, within: 'PUT /a', suffix: 'Update' }], ...more });
const bike = object({ id: text, price: text }, { required: ['price'], example: { id: 'a', price: 'b' } });
const cheap = object({ id: text }, { example: { id: 'a' } });

test('the operation gets a copy of each shared component on the way, and of no other', async () => {
  const input = both({
    Order: object({ bike: ref('Bike'), spare: ref('Bike'), next: ref('Order'), note: ref('Note') }),
    Bike: bike,
    Note: text,
  });
  const { document, removed } = await sift(input, onPut({ properties: 'Bike.price' }));
  expect(document.paths['/a']).toEqual({
    get: input.paths['/a'].get,
    put: op('write', { requestBody: json(ref('OrderUpdate')) }),
  });
  expect(document.components.schemas).toEqual({
    ...input.components.schemas,
    OrderUpdate: object({
      bike: ref('BikeUpdate'),
      spare: ref('BikeUpdate'),
      next: ref('OrderUpdate'),
      note: ref('Note'),
    }),
    BikeUpdate: cheap,
  });
  expect(removed[0]).toEqual({
    pointer: '/components/schemas/Bike/properties/price',
    kind: 'property',
    reason: 'mark',
    entry: 'mark[0] within "PUT /a"',
  });
});

test('what no other operation uses is not copied, and a copy without a suffix is numbered only beside its original', async () => {
  const alone = api(
    { '/a': { put: op('write', { requestBody: json(ref('Bike')) }) } },
    { components: { schemas: { Bike: bike } } },
  );
  expect((await sifted(alone, onPut({ properties: 'price' }))).components.schemas).toEqual({ Bike: cheap });
  const mark = [{ properties: 'price', within: 'PUT /a' }];
  expect((await sifted(both({ Bike: bike }), { mark })).components.schemas).toEqual({ Bike: bike, Bike_2: cheap });
  expect((await sifted(both({ Bike: bike }), { mark, exclude: ['GET /a'] })).components.schemas).toEqual({
    Bike: cheap,
  });
  const { document, removed } = await sift(both({ Bike: bike }), { mark, exclude: ['PUT /a'] });
  expect([document.components.schemas, removed.map(({ kind }) => kind)]).toEqual([{ Bike: bike }, ['operation']]);
});

test('a suffix never takes the name of another component', async () => {
  const input = both({ Bike: bike, BikeUpdate: text });
  expect(
    Object.keys((await sifted(input, onPut({ properties: 'price' }, { keep: ['BikeUpdate'] }))).components.schemas),
  ).toEqual(['Bike', 'BikeUpdate', 'BikeUpdate_2']);
});

test.each([
  [
    'its own',
    (parameter) => ({ get: op('read', { parameters: [parameter] }), put: op('write', { parameters: [parameter] }) }),
  ],
  ["its path's", (parameter) => ({ parameters: [parameter], get: op('read'), put: op('write') })],
])('a parameter goes from one operation: %s, inline or shared', async (_, itemWith) => {
  for (const parameter of [query('owner'), ref('Owner', 'parameters')]) {
    const input = api({ '/a': itemWith(parameter) }, { components: { parameters: { Owner: query('owner') } } });
    const { document, warnings } = await sift(input, onPut({ parameters: 'owner' }));
    expect([document.paths['/a'], warnings]).toEqual([
      { get: op('read', { parameters: [parameter] }), put: op('write') },
      [],
    ]);
  }
});

test.each(['base', 'own'])(
  'the other operations keep an inherited property, under inherited: %s',
  async (inherited) => {
    for (const child of [{ allOf: [ref('Base')] }, { allOf: [ref('Base'), object({ price: text })] }]) {
      const input = both({ Bike: child, Base: bike });
      const { components } = await sifted(input, onPut({ properties: 'Bike.price' }, { inherited }));
      const { Bike, Base, ...copies } = components.schemas;
      expect([{ Bike, Base }, core.findName(copies, 'price')]).toEqual([input.components.schemas, []]);
    }
  },
);

test('and a shared enum its value, and a shared example its key', async () => {
  const media = { examples: { one: ref('One', 'examples') } };
  const input = api(
    {
      '/a': {
        get: op('read', { responses: ok(ref('Bike'), media) }),
        put: op('write', { requestBody: json(ref('Bike'), media) }),
      },
    },
    {
      components: {
        schemas: { Bike: object({ price: text, state: ref('State') }), State: { enum: ['new', 'sold'] } },
        examples: { One: { value: { price: 'a', state: 'new' } } },
      },
    },
  );
  const { components } = await sifted(input, onPut({ properties: 'Bike.price', enumValues: 'Bike.state.sold' }));
  expect(components).toEqual({
    schemas: {
      ...input.components.schemas,
      BikeUpdate: object({ state: ref('StateUpdate') }),
      StateUpdate: { enum: ['new'] },
    },
    examples: { ...input.components.examples, OneUpdate: { value: { state: 'new' } } },
  });
});

test('the copy of a subtype is named by the same value', async () => {
  const pet = object({ kind: text }, { required: ['kind'] });
  const cat = (base) => ({ allOf: [base, object({ price: text, lives: text })] });
  const input = both({ Pet: { ...pet, discriminator: { propertyName: 'kind' } }, Cat: cat(ref('Pet')) });
  const { schemas } = (await sifted(input, onPut({ properties: 'Cat.price' }))).components;
  expect([schemas.Cat, schemas.PetUpdate.discriminator.mapping]).toEqual([
    input.components.schemas.Cat,
    { Cat: ref('CatUpdate').$ref },
  ]);

  const responses = { 200: { description: 'OK', schema: { $ref: '#/definitions/Pet' } } };
  const old = swagger(
    { '/a': { get: op('read', { responses }), put: op('write', { responses }) } },
    { definitions: { Pet: { ...pet, discriminator: 'kind' }, Cat: cat({ $ref: '#/definitions/Pet' }) } },
  );
  expect((await sifted(old, onPut({ properties: 'Cat.price' }))).definitions.CatUpdate['x-discriminator-value']).toBe(
    'Cat',
  );
});

test.each([
  ['a marker', { secret: { ...text, ...HIDDEN } }, []],
  ['a mask', { secret: text }, [{ properties: 'Bike.secret' }]],
  [
    'a function of the pointer',
    { secret: text },
    [(_, { pointer }) => pointer === '/components/schemas/Bike/properties/secret' && HIDDEN],
  ],
])('what %s hides in the original is hidden in the copy', async (_, more, others) => {
  const { mark } = onPut({ properties: 'price' });
  const document = await sifted(both({ Bike: object({ ...bike.properties, ...more }) }), {
    mark: [...others, ...mark],
  });
  expect([core.findName(document, 'secret'), Object.keys(document.components.schemas)]).toEqual([
    [],
    ['Bike', 'BikeUpdate'],
  ]);
});

test('and so is what an overlay removed', () => {
  const overlay = { overlay: '1.1.0', actions: [{ target: '$.components.schemas.Bike.properties.id', remove: true }] };
  const input = both({ Bike: object({ ...bike.properties, size: text }) });
  const at = folder({ 'api.json': input, 'o.json': overlay, 'r.json': onPut({ properties: 'price' }) });
  const document = JSON.parse(cli(['api.json', '--overlay', 'o.json', '--rules', 'r.json'], { cwd: at() }).stdout);
  expect(document).toEqual(core.filter(applyOverlay(input, overlay), onPut({ properties: 'price' })));
});

test('a reader who passes the mark sees the copy whole', async () => {
  const given = onPut({ properties: 'price', set: { 'x-roles': 'admin' } }, { viewer: { roles: ['admin'] } });
  expect((await sifted(both({ Bike: bike }), given)).components.schemas).toEqual({ Bike: bike, BikeUpdate: bike });
});

test('the copies grow in step with the input: each once, however many ways and marks lead to it', async () => {
  const level = (i) => [`L${i}`, object({ left: ref(`L${i + 1}`), right: ref(`L${i + 1}`) })];
  const input = both({ ...Object.fromEntries(Array.from({ length: 40 }, (_, i) => level(i))), L40: bike });
  input.paths['/b'] = { put: op('other', { parameters: [query('q')], requestBody: json(ref('L0')) }) };
  const mark = [
    { properties: 'price', within: 'PUT /*' },
    { parameters: 'q', within: '/b' },
  ];
  expect(Object.keys((await sifted(input, { mark })).components.schemas)).toHaveLength(82);
});

test('where a shared part cannot be copied, all its users lose the target, and a warning says so', async () => {
  const inline = '#/paths/~1a/get/responses/200/content/application~1json/schema';
  const borrowing = api({
    '/a': { get: op('read', { responses: ok(bike) }), put: op('write', { requestBody: json({ $ref: inline }) }) },
  });
  const item = { $ref: '#/components/pathItems/Item' };
  const twoRoutes = api(
    { '/a': item, '/b': item },
    { components: { pathItems: { Item: { put: { responses: ok(bike) } } } } },
  );
  for (const [input, within] of [
    [borrowing, 'PUT /a'],
    [borrowing, 'GET /a'],
    [twoRoutes, 'PUT /a'],
  ]) {
    const result = await sift(input, { mark: [{ properties: 'price', within }] });
    expect([core.findName(result.document, 'price'), codes(result)[0]]).toEqual([[], 'meaning-changed']);
  }
});

test('a selector that picks nothing, and a target that its operations lack, are warned of', async () => {
  const input = both({ Bike: bike });
  input.paths['/b'] = { get: op('other') };
  const mark = [
    { properties: 'price', within: 'PUT /c' },
    { properties: 'price', within: '/b' },
  ];
  expect((await sift(input, { mark })).warnings.map(({ message }) => message)).toEqual([
    'mark within "PUT /c" matches nothing.',
    'mark properties "price" matches nothing in the operations of its within.',
  ]);
});

test.each([
  [{ operations: '/a', within: '/a' }, '/mark/0/within'],
  [{ properties: 'a', within: [] }, '/mark/0/within'],
  [{ properties: 'a', suffix: 'X' }, '/mark/0/suffix'],
  [{ properties: 'a', within: '/a', suffix: 'a/b' }, '/mark/0/suffix'],
  [{ when: { a: 1 }, except: 'a' }, '/mark/0/except'],
  [{ properties: 'a', except: { tag: 'a' } }, '/mark/0/except'],
])('%j is an error', async (entry, pointer) => {
  expect(await failure(() => core.filter(both({ Bike: bike }), { mark: [entry] }))).toMatchObject({
    code: 'invalid-rules',
    pointer,
  });
});

describe('on generated documents', () => {
  const targets = fc.constantFrom(
    { properties: 'a' },
    { properties: 'S1.b' },
    { schemas: 'S2' },
    { parameters: 'q' },
    { enumValues: 'S0.a' },
  );
  const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 120) };
  const check = (work) => fc.assert(fc.asyncProperty(documents(), rules, targets, work), settings);

  test.each(['samples', 'privilege', 'one answer'])('the law "%s" holds', (name) =>
    check(async (input, given, target) => {
      const mark = [{ ...target, within: 'GET /**', suffix: 'Read' }];
      expect(await LAWS[name]({ ...core, createDocsHandler }, input, { ...given, mark })).toEqual([]);
    }),
  );

  test('the picked operations show what a plain mark leaves, and the others what they did', () =>
    check((input, { inherited }, target) => {
      const mark = [{ ...target, within: 'GET /**', suffix: 'Read' }];
      // A path's parameter that the others override is the picked operation's alone, but stays in their document.
      if (Object.values(input.paths).some(({ parameters, put }) => parameters && put?.parameters)) return;
      if (codes(core.explain(input, { mark })).includes('meaning-changed')) return;
      const [picked, others] = [
        { include: ['GET /**'], inherited },
        { exclude: ['GET /**'], inherited },
      ];
      expect(brokenReferences(core.filter(input, { mark }))).toEqual(brokenReferences(core.filter(input)));
      // A parameter of the path moves into the operations that keep it.
      const formOf = target.parameters ? core.listSurface : (document) => document;
      expect(formOf(core.filter(input, { ...others, mark }))).toEqual(formOf(core.filter(input, others)));
      const { shown, gone } = core.compare(
        core.filter(input, { ...picked, mark: [target] }),
        core.filter(input, { ...picked, mark }),
      );
      // A copy needs a mapping where its original did not.
      expect([...shown, ...gone].filter((line) => !/^\S+\.kind = /.test(line))).toEqual([]);
    }));
});

describe('except', () => {
  test('spares properties, so that one which is added later is hidden', async () => {
    const input = withSchemas({
      User: { allOf: [ref('Base'), object({ name: text, later: text })] },
      Base: object({ id: text, hash: text }),
    });
    const { document, removed, warnings } = await sift(input, {
      mark: [{ properties: 'User.*', except: ['User.id', 'name'] }],
    });
    expect(document.components.schemas).toEqual({
      User: { allOf: [ref('Base'), object({ name: text })] },
      Base: object({ id: text }),
    });
    expect([removed[0].entry, warnings]).toEqual(['mark[0] except ["User.id","name"]', []]);
  });

  test('spares operations, and a number by its name', async () => {
    const input = api({
      '/a': {
        get: op('a', { parameters: [query('k', { schema: { enum: [1, 2], 'x-enum-varnames': ['Road', 'Secret'] } })] }),
      },
      '/b': { get: op('b') },
    });
    const { document, warnings } = await sift(input, {
      mark: [
        { operations: '/*', except: { path: '/a' } },
        { enumValues: 'k.*', except: 'k.Road' },
      ],
    });
    expect([ids(document), document.paths['/a'].get.parameters[0].schema.enum, warnings]).toEqual([['a'], [1], []]);
  });

  test('spares nothing from another entry, and warns of a mask that fits nothing', async () => {
    const { document, warnings } = await sift(withSchemas({ User: object({ id: text, name: text, age: text }) }), {
      mark: [{ properties: 'User.*', except: ['id', 'name', 'agee'] }, { properties: 'id' }],
    });
    expect([document.components.schemas.User, warnings.map(({ message }) => message)]).toEqual([
      object({ name: text }),
      ['mark except "agee" matches nothing.'],
    ]);
  });
});
