// What is left means what it meant: subtypes, enum values, tuples, servers and samples.
import { filter, split } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { codes, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const hiding = (value, markers = HIDDEN) => ({ 'x-enum-visibility': { [value]: markers } });
const schemasOf = async (schemas, rules) => (await sifted(withSchemas(schemas), rules)).components?.schemas ?? {};
const requiring = (properties, more) => object(properties, { required: Object.keys(properties), ...more });
const list = (items, more) => ({ type: 'array', items, ...more });
const Size = { enum: ['small', 'huge'], ...hiding('huge') };

describe('subtypes', () => {
  const Shape = (mapping, kind = text) => requiring({ kind }, { discriminator: { propertyName: 'kind', mapping } });
  const child = (base, properties, more) => ({ allOf: [ref(base), object(properties)], ...more });

  test('a value that a child hides in its own enum leaves the mapping, and takes the child along', async () => {
    const schemas = await schemasOf({
      Shape: Shape({ disc: 'Disc', blob: 'Blob' }),
      Disc: child('Shape', { kind: { enum: ['disc'] } }),
      Blob: child('Shape', { kind: { enum: ['blob'], ...hiding('blob') } }),
    });
    expect([Object.keys(schemas), schemas.Shape]).toEqual([['Shape', 'Disc'], Shape({ disc: 'Disc' })]);
  });

  test('a child with a further value stays', async () => {
    const schemas = await schemasOf({
      Shape: Shape({ disc: 'Disc', ring: 'Disc' }),
      Disc: child('Shape', { kind: { enum: ['disc', 'ring'], ...hiding('ring') } }),
    });
    expect(schemas).toEqual({ Shape: Shape({ disc: 'Disc' }), Disc: child('Shape', { kind: { enum: ['disc'] } }) });
  });

  test('a value that one child hides stays in the mapping if it names another', async () => {
    const schemas = await schemasOf({
      Shape: Shape({ disc: 'Disc', ring: 'Ring' }),
      Disc: child('Shape', { kind: { enum: ['disc', 'ring'], ...hiding('ring') } }),
      Ring: child('Shape', {}),
    });
    expect(schemas.Shape).toEqual(Shape({ disc: 'Disc', ring: 'Ring' }));
  });

  test('without a mapping, a child whose values are all hidden goes', async () => {
    const Blob = child('Shape', { kind: { enum: ['blob'], ...hiding('blob') } });
    expect(Object.keys(await schemasOf({ Shape: Shape(), Blob }))).toEqual(['Shape']);
  });

  test.each([
    ['goes', undefined, ['Shape']],
    ['stays if the mapping names it', { drop: 'Drop' }, ['Shape', 'Drop']],
  ])('the child of a hidden subtype %s', async (_, mapping, want) => {
    const schemas = { Shape: Shape(mapping), Blob: child('Shape', {}, HIDDEN), Drop: child('Blob', { tip: text }) };
    expect(Object.keys(await schemasOf(schemas))).toEqual(want);
  });

  test('one that has a visible way to the parent too stays', async () => {
    const Drop = { allOf: [ref('Blob'), ref('Shape')] };
    expect(Object.keys(await schemasOf({ Shape: Shape(), Blob: child('Shape', {}, HIDDEN), Drop }))).toContain('Drop');
  });

  test("a hidden subtype's value leaves defaults and examples, wherever its enum is used", async () => {
    const schemas = await schemasOf({
      Top: object({ shape: ref('Shape'), wish: ref('Kind') }, { example: { wish: 'blob', other: 1 } }),
      Kind: { enum: ['disc', 'blob'], 'x-enum-varnames': ['DISC', 'BLOB'], default: 'blob' },
      Shape: Shape({ disc: 'Disc', blob: 'Blob' }, ref('Kind')),
      Disc: child('Shape', {}),
      Blob: child('Shape', {}, HIDDEN),
    });
    expect([schemas.Kind, schemas.Top.example]).toEqual([
      { enum: ['disc'], 'x-enum-varnames': ['DISC'] },
      { other: 1 },
    ]);
  });
});

describe('unions', () => {
  const Secret = { ...text, ...HIDDEN };
  const Site = requiring({ name: text, zone: { enum: ['north'], ...hiding('north') } });
  const nullable = (name) => ({ anyOf: [ref(name), { type: 'null' }] });

  test.each([
    ['a null', { enum: [null] }, []],
    ['a blank', { enum: [''] }, []],
    ['another value', { enum: ['none'] }, ['band']],
  ])('one with only a reference to %s left', async (_, Rest, want) => {
    const { Top } = await schemasOf({
      Top: object({ id: text, band: { oneOf: [ref('Secret'), ref('Rest')] } }),
      Secret,
      Rest,
    });
    expect(Object.keys(Top.properties)).toEqual(['id', ...want]);
  });

  test('a nullable reference stays as a plain one does', async () => {
    const { Top } = await schemasOf({ Top: object({ main: ref('Site'), spare: nullable('Site') }), Site });
    expect(Top).toEqual(object({ main: ref('Site'), spare: nullable('Site') }));
  });

  test.each([
    ['beside a $ref', { ...ref('Size'), const: 'huge' }],
    ['in an allOf', { allOf: [ref('Size'), { const: 'huge' }] }],
  ])('a schema with a hidden const %s goes whole', async (_, huge) => {
    const small = { ...ref('Size'), const: 'small' };
    const { Top } = await schemasOf({ Top: object({ a: { oneOf: [small, huge] }, b: huge }), Size });
    expect(Top).toEqual(object({ a: { oneOf: [small] } }));
  });

  const loosened = requiring({ a: text, secret: Secret });
  test.each([
    ['a discriminator', 'oneOf', { oneOf: [loosened, requiring({ a: text })], discriminator: { propertyName: 'a' } }],
    ['types in a nested union', 'oneOf', { oneOf: [loosened, { anyOf: [text, { type: 'number' }] }] }],
    ['a required key', 'oneOf', { oneOf: [loosened, requiring({ b: text })] }],
    [
      'being closed',
      'oneOf',
      {
        oneOf: [
          object({ secret: Secret, a: text }, { required: ['secret'], additionalProperties: false }),
          requiring({ b: text }),
        ],
      },
    ],
    ['nothing', 'anyOf', { oneOf: [loosened, requiring({ a: text, b: text })] }],
    [
      'nothing, one level down',
      'anyOf',
      { oneOf: [requiring({ in: loosened }), requiring({ in: requiring({ a: text }) })] },
    ],
    ['nothing, in their items', 'anyOf', { oneOf: [list(loosened), list(requiring({ a: text }))] }],
  ])('members that %s tells apart are a %s', async (_, keyword, Top) => {
    expect((await schemasOf({ Top })).Top).toHaveProperty(keyword);
  });

  test('a wide union is judged like a narrow one', async () => {
    const tagged = Array.from({ length: 20 }, (_, i) => requiring({ kind: { const: i }, secret: Secret }));
    expect((await schemasOf({ Top: { oneOf: tagged } })).Top).toHaveProperty('oneOf');
    expect((await schemasOf({ Top: { oneOf: [...tagged, requiring({ kind: { const: 7 } })] } })).Top).toHaveProperty(
      'anyOf',
    );
  });
});

describe('a value that one user of a shared enum hides', () => {
  const State = { enum: ['sent', 'held'], default: 'held' };
  const family = {
    Top: object({ letter: ref('Post'), parcel: ref('Parcel') }),
    Post: object({ state: State }, { example: { state: 'held' } }),
    Parcel: { allOf: [ref('Post'), object({ state: { enum: ['sent', 'held'], ...hiding('held') } })] },
  };

  test('leaves the base by default, with its default and its examples', async () => {
    expect((await schemasOf(family)).Post).toEqual(object({ state: { enum: ['sent'] } }, { example: {} }));
  });

  test("stays in the base under 'own', and the child gets a copy", async () => {
    const schemas = await schemasOf(family, { inherited: 'own' });
    expect(schemas.Post).toEqual(family.Post);
    expect(schemas.Parcel.allOf[0]).toEqual(ref('SharedPost1'));
    expect(schemas.SharedPost1).toEqual(object({ state: { enum: ['sent'] } }, { example: {} }));
  });

  const using = (a) => ({ Top: object({ a, b: ref('State') }, { example: { a: 'held', b: 'held' } }), State });
  const perUse = (a) => ({
    Top: object({ a, b: ref('State') }, { example: { b: 'held' } }),
    State,
    SharedState1: { enum: ['sent'] },
  });

  test.each([
    ['beside a $ref', (to, more) => ({ ...to, ...more })],
    ['beside an allOf', (to, more) => ({ allOf: [to], ...more })],
    ['in a member that only annotates', (to, more) => ({ allOf: [to, { description: 'Now.', ...more }] })],
  ])('is hidden for that use alone by a marker %s', async (_, write) => {
    const { document, warnings } = await sift(withSchemas(using(write(ref('State'), hiding('held')))));
    expect([document.components.schemas, warnings]).toEqual([perUse(write(ref('SharedState1'))), []]);
  });

  test('is shown, without a copy, to a reader whom the marker admits', async () => {
    const schemas = using({ ...ref('State'), ...hiding('held', { 'x-audience': 'staff' }) });
    expect(await schemasOf(schemas, { audiences: ['staff'] })).toEqual(using(ref('State')));
  });

  test('a use with no value left goes', async () => {
    const a = { ...ref('State'), 'x-enum-visibility': { sent: HIDDEN, held: HIDDEN } };
    expect((await schemasOf(using(a))).Top.properties).toEqual({ b: ref('State') });
  });

  test("a mark on a property is for that use under 'own', and for all uses by default", async () => {
    const mark = [{ enumValues: 'Top.a.held' }];
    const { document, warnings } = await sift(withSchemas(using(ref('State'))), { mark, inherited: 'own' });
    expect([document.components.schemas, warnings]).toEqual([perUse(ref('SharedState1')), []]);
    expect((await schemasOf(using(ref('State')), { mark })).State).toEqual({ enum: ['sent'] });
  });
});

test.each([
  ['goes', {}, [text]],
  ['goes from a closed tuple', { items: false }, [text]],
  ['leaves {} before further items', { items: { type: 'number' } }, [text, {}]],
  ['leaves {} where the array must be that long', { items: false, minItems: 2 }, [text, {}]],
])('the last member of a tuple %s', async (_, more, want) => {
  const { Top } = await schemasOf({ Top: { type: 'array', prefixItems: [text, { ...text, ...HIDDEN }], ...more } });
  expect(Top).toEqual({ type: 'array', prefixItems: want, ...more });
});

test.each([
  ['its only server is hidden', [{ url: 'https://a.example', ...HIDDEN }], {}, ['meaning-changed']],
  [
    "its variable's default is",
    [{ url: '/{at}', variables: { at: { ...Size, default: 'huge' } } }],
    {},
    ['meaning-changed'],
  ],
  ['another is left', [{ url: 'https://a.example', ...HIDDEN }, { url: '/v1' }], {}, []],
  ['each operation has its own', [{ url: 'https://a.example', ...HIDDEN }], { servers: [{ url: '/v1' }] }, []],
])('the warnings for a root when %s', async (_, servers, more, want) => {
  expect(codes(await sift(api({ '/a': { get: op('a', more) } }, { servers })))).toEqual(want);
});

describe('a sample', () => {
  const secret = { ...text, ...HIDDEN };
  const sizes = (more) => list(ref('Size'), more);

  test.each([
    ['loses a required key', requiring({ size: ref('Size') }), { size: 'huge', id: 1 }],
    ['loses one further in', object({ in: list(requiring({ size: ref('Size') })) }), { in: [{ size: 'huge' }] }],
    ['falls below minItems', sizes({ minItems: 2 }), ['small', 'huge']],
    ['falls below minProperties', object({ a: text, secret }, { minProperties: 2 }), { a: 'x', secret: 'x' }],
    ['has equal items left', list(object({ secret }), { uniqueItems: true }), [{ secret: 'a' }, { secret: 'b' }]],
    ['loses what it must contain', { type: 'array', contains: ref('Size') }, [1, 'huge']],
    [
      'loses a key that another depends on',
      object({ size: ref('Size') }, { dependentRequired: { a: ['size'] } }),
      { a: 1, size: 'huge' },
    ],
    ['has a gap in a tuple', { type: 'array', prefixItems: [ref('Size'), text] }, ['huge', 'x']],
    ['is one that only a hidden member took', { anyOf: [{ ...text, maxLength: 1 }, secret] }, 'long'],
    [
      'now matches two members under a discriminator',
      {
        oneOf: [requiring({ kind: text }), requiring({ kind: text, secret })],
        discriminator: { propertyName: 'kind' },
      },
      { kind: 'x' },
    ],
  ])('goes whole when it %s', async (_, schema, example) => {
    const { document, removed } = await sift(withSchemas({ Top: { ...schema, example }, Size }));
    expect(document.components.schemas.Top).not.toHaveProperty('example');
    expect(removed).toContainEqual(
      expect.objectContaining({ pointer: '/components/schemas/Top/example', reason: 'x-internal' }),
    );
  });

  test.each([
    ['it is still valid', sizes({ minItems: 1 }), ['small', 'huge'], ['small']],
    ['its fault is an old one', requiring({ id: text, secret }), { secret: 'x', more: 1 }, { more: 1 }],
  ])('is only cut when %s', async (_, schema, example, want) => {
    expect((await schemasOf({ Top: { ...schema, example }, Size })).Top.example).toEqual(want);
  });

  test('that is shared goes when another user still requires the key that one has cut', async () => {
    const examples = { one: ref('One', 'examples') };
    const get = (id, schema) => ({ get: op(id, { responses: ok(schema, { examples }) }) });
    const input = api(
      { '/a': get('a', object({ cost: secret })), '/b': get('b', requiring({ cost: text })) },
      { components: { examples: { One: { value: { cost: '9', id: 1 } } } } },
    );
    const output = await sifted(input);
    expect([output.components, output.paths['/b'].get.responses[200].content]).toEqual([
      undefined,
      json(requiring({ cost: text })).content,
    ]);
  });
});

describe('split', () => {
  const input = api(
    {
      '/a': { get: op('a', { tags: ['A'], 'x-versions': ['v1'] }) },
      '/soon': { summary: 'Later' },
      '/v2': { 'x-versions': ['v2'] },
    },
    { 'x-webhooks': { 'x-note': { about: 'Signed' } } },
  );

  test('keeps the path items without operations that filter keeps', () => {
    const [{ document }] = split(input, { by: 'version' });
    expect({ ...document, info: input.info }).toEqual(filter(input, { version: 'v1' }));
    expect(Object.keys(document.paths)).toEqual(['/a', '/soon']);
  });

  test.each([
    ['all', ['/a', '/soon', '/v2']],
    ['none', ['/a']],
  ])('takes them for ungrouped, here with %s', (ungrouped, want) => {
    expect(Object.keys(split(input, { by: 'tag', ungrouped })[0].document.paths)).toEqual(want);
  });
});
