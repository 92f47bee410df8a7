// Cleaning looks only at the values that a marked part describes. Each way from a value to its marker must be found.
import { prepare } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { mediaTypeOf, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const list = (items, more) => ({ type: 'array', items, ...more });
const User = object({ name: text, secret });
const [dirty, clean] = [{ name: 'a', secret: 'x' }, { name: 'a' }];
const exampleOf = (document) => mediaTypeOf(document).example;

const pet = object({ name: text }, { discriminator: { propertyName: 'name', mapping: { a: 'User' } } });
const Entity = object({ name: text, secret: object({ at: text }) });
const Review = { allOf: [ref('Entity'), object({ secret: HIDDEN })] };

test.each([
  ['an inline object', { A: object({ inner: User }) }],
  ['a reference', { A: object({ inner: ref('User') }), User }],
  ['an alias', { A: object({ inner: ref('Alias') }), Alias: ref('User'), User }],
  ['a definition', { A: object({ inner: ref('A/$defs/User') }, { $defs: { User } }) }],
  ['a pointer into another schema', { A: object({ inner: ref('B/properties/user') }), B: object({ user: User }) }],
  ['a schema with an $id', { A: object({ inner: { $id: 'https://example.com/user', ...User } }) }],
  ['an inline discriminator', { A: object({ inner: pet }), User }],
  [
    'a $dynamicRef',
    {
      A: object({ inner: { $dynamicRef: '#node' }, b: ref('B') }, { $defs: { Node: { $dynamicAnchor: 'node' } } }),
      B: { $id: 'https://example.com/b', $dynamicAnchor: 'node', ...User },
    },
  ],
  ['a marker in a child of its schema', { A: object({ inner: ref('Entity'), b: ref('Review') }), Entity, Review }],
  [
    'a rule',
    { A: object({ inner: object({ name: text, secret: text }) }) },
    { mark: [{ properties: 'A.inner.secret' }] },
  ],
])('a key under a property is found through %s', async (_, schemas, rules) => {
  const input = withSchemas(schemas, { example: { inner: dirty, secret: 'x' } });
  expect(exampleOf(await sifted(input, rules))).toEqual({ inner: clean, secret: 'x' });
});

test('and in a schema that lies in an extension', async () => {
  const schemas = { A: object({ inner: ref('A/x-model') }, { 'x-model': object({ user: User }) }) };
  const output = await sifted(withSchemas(schemas, { example: { inner: { user: dirty } } }));
  expect(exampleOf(output)).toEqual({ inner: { user: clean } });
});

test.each(['Base', 'Holder/properties/base'])('and in the copy that a child gets of %s', async (name) => {
  const Base = object({ inner: ref('Entity') }, { example: { inner: dirty } });
  const A = { allOf: [ref(name), object({ inner: object({ secret: HIDDEN }) })] };
  const input = withSchemas({ A, Base, Holder: object({ base: Base }), Entity });
  const { schemas } = (await sifted(input, { inherited: 'own' })).components;
  expect(Object.values(schemas).flatMap(({ example }) => example ?? [])).toEqual([{ inner: clean }]);
});

test.each([
  ['null under a hidden object', { ...User, ...HIDDEN }, null, undefined],
  ['a list of a hidden type', list({ ...User, ...HIDDEN }), [], undefined],
  ['a list for an object', ref('User'), [dirty], [clean]],
  ['an object for a list', list(ref('User')), dirty, clean],
  ['text for an object', ref('User'), JSON.stringify(dirty), undefined],
  ['text in a list', list(ref('User')), [JSON.stringify(dirty), dirty], [clean]],
  ['a tuple', list(text, { prefixItems: [ref('User')] }), [dirty], [clean]],
  ['a map', object({}, { additionalProperties: ref('User') }), { any: dirty }, { any: clean }],
])('%s is cleaned inside a plain object', async (_, inner, given, want) => {
  const output = await sifted(withSchemas({ A: object({ id: text, inner }), User }, { example: { inner: given } }));
  expect(exampleOf(output)).toEqual(want === undefined ? {} : { inner: want });
});

test.each([
  ['a discriminator', pet, { User }],
  [
    'a $dynamicRef',
    { $dynamicRef: '#node' },
    { Node: { $dynamicAnchor: 'node' }, B: { $id: 'https://example.com/b', $dynamicAnchor: 'node', ...User } },
  ],
])("an operation's own schema leads to a marker through %s", async (_, schema, schemas) => {
  const paths = { '/a': { get: op('a', { responses: ok(schema, { example: dirty }) }) } };
  expect(exampleOf(await sifted(api(paths, { components: { schemas } })))).toEqual(clean);
});

test('a property that refers to a hidden part other than a schema loses its key', async () => {
  const parameters = { P: { name: 'p', in: 'query', schema: secret } };
  const input = withSchemas(
    { A: object({ name: text, secret: ref('P', 'parameters') }) },
    { example: { name: 'a', secret: {} } },
    { parameters },
  );
  expect(exampleOf(await sifted(input))).toEqual(clean);
});

test('aliases that form a circle come to an end', async () => {
  const input = withSchemas({ A: ref('B'), B: ref('A') }, { example: dirty, 'x-internal': false });
  expect(exampleOf(await sifted(input))).toEqual(dirty);
});

test('every link of an allOf chain with very many hidden properties has its say', async () => {
  const names = Array.from({ length: 300 }, (_, index) => `p${index}`);
  const links = names.map((name, index) => [
    `S${index}`,
    { allOf: [index + 1 < names.length ? ref(`S${index + 1}`) : object({ id: text }), object({ [name]: secret })] },
  ]);
  const example = { id: 'a', ...Object.fromEntries(names.map((name) => [name, 'x'])) };
  expect(exampleOf(await sifted(withSchemas(Object.fromEntries(links), { example })))).toEqual({ id: 'a' });
});

const varied = withSchemas(
  {
    A: object({
      team: object({ name: { ...text, 'x-audience': 'team' } }),
      own: object({ name: { ...text, 'x-private': true } }),
      fern: object({ name: { ...text, 'x-fern-ignore': true } }),
      ruled: object({ name: text }),
      entity: ref('Entity'),
      review: { ...ref('Review'), 'x-audience': 'reviewers' },
    }),
    Entity,
    Review,
  },
  { example: { team: clean, own: clean, fern: clean, ruled: clean, entity: { secret: {} } } },
);
const READERS = [
  [{}, ['team']],
  [{ audiences: ['team'] }, []],
  [{ markers: { internal: 'x-private' } }, ['team', 'own']],
  [{ conventions: ['fern'] }, ['team', 'fern']],
  [{ mark: [{ properties: 'A.ruled.name' }] }, ['team', 'ruled']],
  [{ mark: [{ properties: 'A.own.name' }] }, ['team', 'own']],
  [{ audiences: ['reviewers'] }, ['team', 'entity']],
];

test.each(READERS)('after a view for %j, each other reader gets their own example', (first) => {
  for (const [rules, emptied] of READERS) {
    const prepared = prepare(varied);
    prepared.filter(first);
    const entries = Object.entries(exampleOf(prepared.filter(rules)));
    expect(entries.filter(([, value]) => Object.keys(value).length === 0).map(([key]) => key)).toEqual(emptied);
  }
});

test('the users of a shared example count in their order, whichever a view has had before', () => {
  const user = (name) => ({
    get: op(name, { tags: [name], responses: ok(ref(name), { examples: { one: ref('One', 'examples') } }) }),
  });
  const schemas = { First: User, Second: object({ secret: { 'x-audience': 'team' } }), Third: object({ name: text }) };
  const input = api(
    { '/first': user('First'), '/second': user('Second'), '/third': user('Third') },
    { components: { schemas, examples: { One: { value: dirty } } } },
  );
  const prepared = prepare(input);
  prepared.filter({ include: ['First'] });
  const { document, removed } = prepared.explain({ include: ['Third'] });
  expect(document.components.examples.One.value).toEqual(clean);
  expect(removed).toContainEqual(
    expect.objectContaining({ pointer: '/components/examples/One/value/secret', reason: 'x-internal' }),
  );
});
