// `depth`, `opaque` and `drop`.
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { filter, findName, split } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { documents, marks, rules, SECRET } from '../support/arbitraries.js';
import { codes, sift, sifted, validate } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, query, ref, swagger, text, withSchemas } from '../support/documents.js';
import { brokenReferences, orphans } from '../support/oracle.js';
import { samplesTurnedInvalid } from '../support/sample-check.js';

const STUB = { type: 'object' };
const leaf = object({ id: text }, { required: ['id'] });
const schemasOf = async (schemas, given) => (await sifted(withSchemas(schemas), given)).components.schemas;
const accepts = (schemas, value) =>
  new Ajv({ strict: false }).validate({ ...ref('Top'), components: { schemas } }, value);

test('each reference under a property or a map adds one, and bases, members, aliases and items add none', async () => {
  const whole = {
    Top: { allOf: [ref('Base')], anyOf: [ref('Alias')] },
    Base: object({ a: { type: 'array', items: ref('A') } }, { additionalProperties: ref('B') }),
    Alias: ref('List'),
    List: { type: 'array', items: ref('Item') },
    Item: leaf,
  };
  const schemas = {
    ...whole,
    A: object({ c: ref('C') }, { description: 'An a.', title: 'A', example: {} }),
    B: { type: ['array', 'null'], items: ref('C') },
    C: leaf,
  };
  const { document, removed } = await sift(withSchemas(schemas), { depth: 1 });
  expect(document.components.schemas).toEqual({
    ...whole,
    A: { ...STUB, description: 'An a.' },
    B: { type: ['array', 'null'], items: {} },
  });
  expect(removed.map(({ pointer, kind, reason }) => `${pointer.at(-1)} ${kind} ${reason}`).sort()).toEqual([
    'A stub depth',
    'B stub depth',
    'C schema unreachable',
  ]);
  expect(await schemasOf(schemas, { depth: 2 })).toEqual(schemas);
});

test('a scalar, a list of values and a union of those are never stubs', async () => {
  const schemas = {
    Top: object({ a: ref('Id'), b: ref('Either') }),
    Id: { ...text, pattern: 'a' },
    Either: { oneOf: [ref('Kind'), { type: 'null' }] },
    Kind: { enum: ['a'] },
  };
  expect(await schemasOf(schemas, { depth: 1, opaque: ['Id', 'Kind'] })).toEqual(schemas);
});

test('opaque makes a stub at any depth, and warns of a mask that names no schema of the input', async () => {
  const result = await sift(withSchemas({ Top: { allOf: [ref('Base')], nullable: true }, Base: leaf, Unused: leaf }), {
    opaque: ['top', 'Unused', 'Tpo'],
  });
  expect([result.document.components.schemas, result.removed.find(({ kind }) => kind === 'stub').reason]).toEqual([
    { Top: { ...STUB, nullable: true } },
    'opaque',
  ]);
  expect(result.warnings).toMatchObject([{ code: 'unmatched-selector', name: 'Tpo' }]);
});

describe('what uses a stub accepts all that it did', () => {
  const [Cat, Dog] = ['purrs', 'barks'].map((name) => object({ [name]: text }, { required: [name] }));
  const tagged = (kind, inner) => object({ kind: { const: kind }, inner }, { required: ['kind'] });
  const cat = { purrs: 'a' };
  test.each([
    ['a oneOf of stubs', object({ a: { oneOf: [ref('Cat'), ref('Dog')] } }), { a: cat }, 'anyOf'],
    ['a oneOf with a type that tells', object({ a: { oneOf: [ref('Cat'), text] } }), { a: cat }, 'oneOf'],
    [
      'a oneOf that differs further down',
      { oneOf: [object({ a: ref('Cat') }), object({ a: ref('Dog') })] },
      { a: cat },
      'anyOf',
    ],
    [
      'a oneOf with a tag',
      { oneOf: [tagged('a', ref('Cat')), tagged('b', ref('Dog'))] },
      { kind: 'a', inner: cat },
      'oneOf',
    ],
    [
      'a oneOf of lists',
      object({ a: { oneOf: ['Cat', 'Dog'].map((name) => ({ type: 'array', items: ref(name) })) } }),
      { a: [cat] },
      'anyOf',
    ],
    ['a oneOf beside an anyOf', object({ a: { oneOf: [ref('Cat'), ref('Dog')], anyOf: [STUB] } }), { a: cat }, 'allOf'],
    ['not', object({ a: { not: ref('Dog') } }), { a: cat }],
    ['if', object({ a: { if: ref('Dog'), then: false } }), { a: cat }],
    ['maxContains', object({ a: { contains: ref('Cat'), maxContains: 1 } }), { a: [cat, {}] }],
    ['unevaluatedProperties', object({ a: { allOf: [ref('Cat')], unevaluatedProperties: false } }), { a: cat }],
    ['a reference into a stub', object({ a: ref('Cat/properties/purrs') }), { a: 'a' }],
    [
      'a reference into a oneOf',
      object({ a: { oneOf: [ref('Cat'), ref('Dog')] }, b: ref('Top/properties/a/oneOf/0') }),
      { b: cat },
      'anyOf/0',
    ],
  ])('%s', async (_, Top, value, keyword = '') => {
    const schemas = await schemasOf({ Top, Cat, Dog }, { depth: 1 });
    expect([accepts({ Top, Cat, Dog }, value), accepts(schemas, value), JSON.stringify(schemas)]).toEqual([
      true,
      true,
      expect.stringContaining(keyword),
    ]);
    expect(findName(schemas, 'purrs')).toEqual([]);
  });

  test('a discriminator goes with its members, and a mapping loses what is swept', async () => {
    const discriminator = { propertyName: 'kind', mapping: { cat: ref('Cat').$ref, dog: ref('Dog').$ref } };
    const union = await schemasOf(
      { Top: object({ a: { oneOf: [ref('Cat'), ref('Dog')], discriminator } }), Cat, Dog },
      { depth: 1 },
    );
    expect(union.Top.properties.a).toEqual({ anyOf: [ref('Cat'), ref('Dog')] });
    const family = {
      Cat: { allOf: [ref('Pet'), object({ toy: ref('Toy') })] },
      Pet: object({ kind: text }, { discriminator }),
      Toy: object({ dog: ref('Dog') }),
      Dog: { allOf: [ref('Pet')] },
    };
    expect((await schemasOf(family, { depth: 1 })).Pet.discriminator.mapping).toEqual({ cat: ref('Cat').$ref });
  });
});

test('the subtypes of a parent are as deep as it, and what keep names has depth 1', async () => {
  const schemas = {
    Pet: object({ kind: text }, { discriminator: { propertyName: 'kind' } }),
    Cat: { allOf: [ref('Pet'), object({ toy: ref('Toy') })] },
    Toy: leaf,
    Problem: object({ a: ref('Cause') }),
    Cause: leaf,
  };
  expect(await schemasOf(schemas, { depth: 1, keep: ['Problem'] })).toEqual({ ...schemas, Toy: STUB, Cause: STUB });
});

test('examples are cleaned against the real schemas first', async () => {
  const input = withSchemas(
    { Top: object({ a: ref('Inner') }), Inner: object({ id: text, secret: HIDDEN }) },
    { example: { a: { id: 'a', secret: 1 } } },
  );
  expect((await sifted(input, { depth: 1 })).paths['/a'].get.responses).toEqual(
    ok(ref('Top'), { example: { a: { id: 'a' } } }),
  );
});

test('each document of a split gets its own stubs', () => {
  const paths = Object.fromEntries(
    ['A', 'B'].map((name) => [`/${name}`, { get: op(name, { tags: [name], responses: ok(ref(name)) }) }]),
  );
  const input = api(paths, { components: { schemas: { A: object({ b: ref('B') }), B: leaf } } });
  expect(split(input, { by: 'tag' }, { depth: 1 }).map(({ document }) => document.components.schemas.B)).toEqual([
    STUB,
    leaf,
  ]);
});

test('on generated documents, the result stays valid and swept, and so does each example', () =>
  fc.assert(
    fc.asyncProperty(
      documents(),
      rules,
      marks,
      fc.constantFrom({ depth: 1 }, { depth: 2 }, { opaque: ['S1'] }),
      async (input, given, mark, stubs) => {
        const [whole, small] = [filter(input, { ...given, mark }), filter(input, { ...given, mark, ...stubs })];
        expect([brokenReferences(small), samplesTurnedInvalid(whole, small).pointers]).toEqual([
          brokenReferences(whole),
          [],
        ]);
        expect((await validate(small)).valid || !(await validate(whole)).valid).toBe(true);
        expect(JSON.stringify(small).includes(SECRET) && !JSON.stringify(whole).includes(SECRET)).toBe(false);
        if (!given.sweep) expect(orphans(small)).toEqual([]);
      },
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) },
  ));

describe('drop', () => {
  const externalDocs = { url: 'https://docs.example' };
  const build = ({ description, example, links }) => {
    const described = description ? { description: 'Text.' } : {};
    const schema = object(
      { description: { ...text, ...described, default: 'a' }, example: text },
      { ...(example && { examples: [{ description: 'a' }] }), ...(links && { externalDocs }) },
    );
    const flows = {
      implicit: { authorizationUrl: 'https://id.example', scopes: { read: description ? 'Read.' : '' } },
    };
    const operation = {
      summary: 'Stays',
      ...described,
      ...(links && { externalDocs }),
      security: [{ oauth: ['read'] }],
      parameters: [query('q', { ...described, ...(example && { example: 'a' }) })],
      responses: {
        200: {
          description: description ? 'OK' : '',
          ...json(schema, example && { examples: { one: ref('One', 'examples') } }),
        },
      },
    };
    return api(
      { '/a': { get: op('a', operation) } },
      {
        components: {
          securitySchemes: { oauth: { type: 'oauth2', flows } },
          ...(example && { examples: { One: { value: {} } } }),
        },
      },
    );
  };
  const all = { description: true, example: true, links: true };

  test.each([
    ['descriptions', 'description'],
    ['examples', 'example'],
    ['externalDocs', 'links'],
  ])('%s', async (kind, feature) => {
    const result = await sift(build(all), { drop: [kind] });
    expect([result.document, codes(result)]).toEqual([build({ ...all, [feature]: false }), []]);
    expect(new Set(result.removed.map(({ reason }) => reason))).toEqual(new Set(['drop']));
  });

  test('in Swagger 2.0, and a hidden name in what is dropped is no warning', async () => {
    const responses = { 200: { description: 'See purgeKeys.', examples: { 'application/json': {} } } };
    const input = swagger({ '/a': { get: op('a', { responses }) }, '/b': { get: op('purgeKeys', HIDDEN) } });
    const { document } = await sift(input, { drop: ['descriptions', 'examples'], strict: true });
    expect(document.paths['/a'].get.responses).toEqual({ 200: { description: '' } });
  });
});
