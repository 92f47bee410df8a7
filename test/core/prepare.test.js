import { filter, prepare } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { failure, mediaTypeOf, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

test('a view is made anew each time', () => {
  const prepared = prepare(api({ '/a': { get: op('a') }, '/b': { get: op('b', HIDDEN) } }));
  delete prepared.filter().paths['/a'];
  expect(Object.keys(prepared.filter().paths)).toEqual(['/a']);
});

test('a slice reads nothing of the components that it does not keep', () => {
  const unread = new Proxy({}, { get: () => expect.unreachable(), ownKeys: () => expect.unreachable() });
  const paths = {
    '/a': { get: op('a', { tags: ['A'], responses: ok(ref('A')) }) },
    '/b': { get: op('b', { responses: ok(ref('B')) }) },
  };
  const output = filter(api(paths, { components: { schemas: { A: text, B: unread } } }), { include: ['A'] });
  expect(output.components.schemas).toEqual({ A: text });
});

test('a schema in an extension is one for every reader, whoever came first', () => {
  const input = api(
    { '/a': { get: op('a', { 'x-roles': ['admin'], responses: ok({ $ref: '#/x-models/User' }) }) } },
    { 'x-models': { User: object({ a: text, secret: HIDDEN }, { required: ['a', 'secret'] }) } },
  );
  const prepared = prepare(input);
  const views = [prepared.filter(), prepared.filter({ viewer: { roles: ['admin'] } }), prepared.filter()];
  expect(views.map((view) => view['x-models']?.User.required)).toEqual([undefined, ['a'], undefined]);
});

test('bad input is refused when it is prepared, and bad rules when they are used', async () => {
  expect((await failure(() => prepare({}))).code).toBe('invalid-document');
  expect((await failure(() => prepare(api({})).filter({ inclde: [] }))).code).toBe('invalid-rules');
});

test.each([
  ['a tag', (i) => ({ required: ['kind'], properties: { kind: { enum: [`k${i}`] } } })],
  ['an optional tag', (i) => ({ properties: { kind: { const: `k${i}` } } })],
  ['a required key', (i) => ({ required: [`p${i}`] })],
])('the members of a union are told apart by %s', async (_, own) => {
  const member = (i) => {
    const { properties, ...rest } = own(i);
    return object({ ...properties, [`p${i}`]: text, note: i === 1 ? { ...text, ...HIDDEN } : text }, rest);
  };
  const examples = Object.fromEntries(
    [0, 1, 2].map((i) => [i, { value: { kind: `k${i}`, [`p${i}`]: 'a', note: 'n' } }]),
  );
  const output = await sifted(withSchemas({ U: { oneOf: [0, 1, 2].map(member) } }, { examples }));
  expect(Object.values(mediaTypeOf(output).examples).map(({ value }) => value.note)).toEqual(['n', undefined, 'n']);
});

test('children of one base each clean their own example', async () => {
  const child = (properties) => ({ allOf: [ref('Base'), object(properties)], example: { id: 1, a: 1, b: 1 } });
  const schemas = {
    All: object({ x: ref('X'), y: ref('Y') }),
    Base: object({ id: text }),
    X: child({ a: HIDDEN, b: text }),
    Y: child({ a: text, b: HIDDEN }),
  };
  const { X, Y } = (await sifted(withSchemas(schemas))).components.schemas;
  expect([X.example, Y.example]).toEqual([
    { id: 1, b: 1 },
    { id: 1, a: 1 },
  ]);
});

test('readers whose children hide other properties of a base each get their own examples', () => {
  const child = (base, role) => ({ allOf: [ref(base), object({ id: { ...text, 'x-roles': [role] } })] });
  const schemas = {
    All: object({ a: ref('A'), b: ref('B'), childOfA: child('A', 'a'), childOfB: child('B', 'b') }),
    A: object({ id: text }),
    B: object({ id: text }),
  };
  const prepared = prepare(withSchemas(schemas, { example: { a: { id: '1' }, b: { id: '2' } } }));
  const exampleFor = (role) => mediaTypeOf(prepared.filter({ viewer: { roles: [role] } })).example;
  const [forA, forB] = [
    { a: { id: '1' }, b: {} },
    { a: {}, b: { id: '2' } },
  ];
  expect(['a', 'a', 'b', 'a'].map(exampleFor)).toEqual([forA, forA, forB, forA]);
});
