// Each of these fails when one condition in the source is dropped, which no broader test would notice.
import { filter, split } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { ids, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const schemasOf = async (schemas, rules) => (await sifted(withSchemas(schemas), rules)).components.schemas;
const kind = { enum: ['plain', 'rare'], 'x-enum-visibility': { rare: HIDDEN } };

test('an example that names no subtype loses what any subtype hides', async () => {
  const { Pet } = await schemasOf({
    Pet: object({ kind: text }, { discriminator: { propertyName: 'kind' }, example: { name: 'a', secret: 'b' } }),
    Cat: { allOf: [ref('Pet'), object({ secret })] },
  });
  expect(Pet.example).toEqual({ name: 'a' });
});

test('an operation in an extension that is stripped keeps neither its path nor its schemas', async () => {
  const any = { 'x-amazon-apigateway-any-method': op('any', { responses: ok(ref('Proxy')) }) };
  const input = api({ '/a': { get: op('a') }, '/proxy': any }, { components: { schemas: { Proxy: text } } });
  expect(await sifted(input, { strip: ['x-amazon-*'] })).toEqual(api({ '/a': { get: op('a') } }));
});

const secured = (security) => {
  const scheme = { type: 'apiKey', in: 'header', name: 'Key' };
  return api(
    { '/a': { get: op('a', { security }) } },
    { components: { securitySchemes: { open: scheme, staff: { ...scheme, ...HIDDEN } } } },
  );
};

test('an alternative whose scheme is hidden lets no viewer in', () => {
  const input = secured([{ open: ['write'] }, { staff: ['read'] }]);
  expect([['read'], ['write']].map((scopes) => ids(filter(input, { viewer: { scopes } })))).toEqual([[], ['a']]);
});

test('where all are hidden, a viewer who meets none is told of no dropped operation', async () => {
  const { removed, warnings } = await sift(secured([{ staff: [] }]), { viewer: {} });
  expect([removed[0].reason, warnings.map(({ code }) => code)]).toEqual(['security', ['no-operations']]);
});

test.each([
  [true, false],
  [false, true],
])('of x-anonymous: %s and a mark that says %s, false wins', (written, marked) => {
  const input = api({ '/a': { get: op('a', { 'x-roles': 'admin', 'x-anonymous': written }) } });
  expect(ids(filter(input, { mark: [{ operations: '*', set: { 'x-anonymous': marked } }] }))).toEqual([]);
});

test('a pointer at a property that a child hides goes with it', async () => {
  const { Top } = await schemasOf({
    Top: object({ child: ref('Child'), alias: ref('Base/properties/cost') }),
    Child: { allOf: [ref('Base'), object({ cost: secret })] },
    Base: object({ id: text, cost: text }),
  });
  expect(Top).toEqual(object({ child: ref('Child') }));
});

test('what a child takes from its base in one document of a split, the next one still has', () => {
  const returning = (tag, name) => ({ get: op(tag, { tags: [tag], responses: ok(ref(name)) }) });
  const schemas = {
    Child: { allOf: [ref('Base'), object({ cost: secret })] },
    Base: object(
      { id: text, cost: ref('Money'), alias: ref('Base/properties/id'), own: secret },
      { required: ['cost'] },
    ),
    Money: text,
  };
  const input = api({ '/a': returning('a', 'Child'), '/b': returning('b', 'Base') }, { components: { schemas } });
  const costs = split(input, { by: 'tag' }).map(({ document }) => document.components.schemas.Base.properties.cost);
  expect(costs).toEqual([undefined, ref('Money')]);
});

test('the else of a condition on an optional property goes too, since a value without it met the condition', async () => {
  const condition = {
    if: { properties: { kind: { const: 'rare' } } },
    then: { required: ['a'] },
    else: { required: ['b'] },
  };
  expect((await schemasOf({ Top: object({ kind }, condition) })).Top).toEqual(object({ kind: { enum: ['plain'] } }));
});

test.each([
  ['is open', {}],
  ['has a pattern', { additionalProperties: false, patternProperties: { '^x': text } }],
])('minProperties stays where the object %s', async (_, more) => {
  expect((await schemasOf({ Top: object({ a: text, secret }, { minProperties: 2, ...more }) })).Top.minProperties).toBe(
    2,
  );
});

const hiding = (value) => ({ 'x-enum-visibility': { [value]: HIDDEN } });

test('an example keeps a value that its own member lists, though another member hides it', async () => {
  const member = (kind, more) => object({ kind: { const: kind }, state: { enum: ['on', 'held'], ...more } });
  const example = { kind: 'a', state: 'held' };
  const { Top } = await schemasOf({ Top: { oneOf: [member('a'), member('b', hiding('held'))], example } });
  expect(Top.example).toEqual(example);
});

test('the items behind an older tuple are described by additionalItems', async () => {
  const Top = {
    items: [text],
    additionalItems: object({ id: text, secret }),
    example: ['a', { id: 'i', secret: 's' }],
  };
  expect((await schemasOf({ Top })).Top.example).toEqual(['a', { id: 'i' }]);
});

test("a branch for a hidden value of the discriminator's property goes, though that property is optional", async () => {
  const branch = (kind) => object({ kind: { const: kind }, [`${kind}Number`]: text });
  const Top = object(
    { kind: { enum: ['card', 'wire'], ...hiding('wire') } },
    { discriminator: { propertyName: 'kind' }, oneOf: [branch('card'), branch('wire')] },
  );
  expect((await schemasOf({ Top })).Top.oneOf).toEqual([branch('card')]);
});

test("under inherited: 'own', a shared base keeps a branch that exists for what one child hides", async () => {
  const Base = object({ card: text, iban: text }, { oneOf: [{ required: ['card'] }, { required: ['iban'] }] });
  const Child = { allOf: [ref('Base'), object({ iban: HIDDEN })] };
  const Top = object({ base: ref('Base'), child: ref('Child') });
  expect((await schemasOf({ Top, Base, Child }, { inherited: 'own' })).Base).toEqual(Base);
});

test('a marker takes a property from its base, also where another member has lost it with its type', async () => {
  const Child = {
    allOf: [ref('Base'), object({ pay: ref('Pay') }), object({ pay: HIDDEN }), object({ pay: ref('Pay') })],
  };
  const Top = object({ base: ref('Base'), child: ref('Child') });
  const { Base } = await schemasOf({ Top, Base: object({ id: text, pay: {} }), Child, Pay: secret });
  expect(Base).toEqual(object({ id: text }));
});

test("a vendor's list of property names loses a hidden one, and a list about an enum does not", async () => {
  const lists = { 'x-order': ['id', 'secret'], 'x-enum-labels': ['id', 'secret'] };
  const { Top } = await schemasOf({ Top: object({ id: text, secret }, lists) });
  expect(Top).toEqual(object({ id: text }, { ...lists, 'x-order': ['id'] }));
});

test.each([
  ['a string', { ...text, items: object({ id: text }) }],
  ['an object by its required keys', { required: ['id'], items: object({ id: text }) }],
])('a loss in the items of one member does not touch a member that is %s', async (_, other) => {
  const list = { items: object({ id: text, secret }, { required: ['secret'] }) };
  expect(Object.keys((await schemasOf({ Top: { oneOf: [list, other] } })).Top)).toEqual(['oneOf']);
});

test('an object where the chosen member wants a list still loses what another member hides', async () => {
  const lists = { type: 'object', additionalProperties: { type: 'array', items: text } };
  const other = object({ b: object({ id: text, secret }) }, { required: ['missing'] });
  const { Top } = await schemasOf({ Top: { oneOf: [lists, other], example: { b: { id: 'i', secret: 's' } } } });
  expect(Top.example).toEqual({ b: { id: 'i' } });
});

test('in a wide union, an example is judged by the members that it could match', async () => {
  const Size = { enum: ['small', 'huge'], ...hiding('huge') };
  const member = (i) =>
    object({ kind: { const: `k${i}` }, size: Size, secret }, { required: i === 3 ? ['kind', 'size'] : ['kind'] });
  const examples = [
    { kind: 'k2', size: 'huge', secret: 's' },
    { kind: 'k3', size: 'huge' },
    { kind: 'k3', size: 'small' },
  ];
  const { Top } = await schemasOf({ Top: { oneOf: Array.from({ length: 12 }, (_, i) => member(i)), examples } });
  expect(Top.examples).toEqual([{ kind: 'k2' }, { kind: 'k3', size: 'small' }]);
});

test('an example goes when a distant base requires the key that it has lost', async () => {
  const { Top } = await schemasOf({
    Top: {
      allOf: [ref('Middle'), object({ size: { enum: ['small', 'huge'], ...hiding('huge') } })],
      example: { size: 'huge' },
    },
    Middle: { allOf: [ref('Base'), object({ id: text })] },
    Base: { required: ['size'] },
  });
  expect(Top.example).toBeUndefined();
});

test("an operation goes when its path's only server is hidden", async () => {
  const staff = { servers: [{ url: 'https://staff.example', ...HIDDEN }], get: op('staff') };
  const { document, warnings } = await sift(api({ '/a': { get: op('a') }, '/staff': staff }));
  expect(ids(document)).toEqual(['a']);
  expect(warnings).toMatchObject([{ code: 'operation-dropped', pointer: '/paths/~1staff/get' }]);
});

test('a union whose members all ask only for hidden properties goes, and the schema around it stays', async () => {
  const choices = [{ required: ['pin'] }, { required: ['token'] }];
  const { A } = await schemasOf({
    A: object({ login: { oneOf: choices, allOf: [object({ id: text, pin: secret, token: secret })] } }),
  });
  expect(A).toEqual(object({ login: { allOf: [object({ id: text })] } }));
});

test('a union keeps its members when each of them would go for its hidden properties', async () => {
  const closed = (name) => object({ [name]: secret }, { required: [name], title: `By ${name.length} letters` });
  const { A } = await schemasOf({ A: object({ login: { anyOf: [closed('pin'), closed('token')] } }) });
  expect(A.properties.login.anyOf.map(({ title }) => title)).toEqual(['By 3 letters', 'By 5 letters']);
});

test('a oneOf stays when the member that has lost a property is closed', async () => {
  const members = [
    object({ id: text, note: { type: 'integer', ...HIDDEN } }, { additionalProperties: false }),
    object({ id: text, note: text }),
  ];
  expect(Object.keys((await schemasOf({ A: { oneOf: members } })).A)).toEqual(['oneOf']);
});

test('the subtypes go with a discriminator whose property is hidden', async () => {
  const schemas = await schemasOf({
    Pet: object({ name: text, kind: secret }, { discriminator: { propertyName: 'kind' } }),
    Cat: { allOf: [ref('Pet'), object({ lives: text })] },
  });
  expect(Object.keys(schemas)).toEqual(['Pet']);
});

test('a property goes when each of its branches is for a hidden value', async () => {
  const branch = (value) =>
    object({ kind: { enum: [value], 'x-enum-visibility': { [value]: HIDDEN } } }, { required: ['kind'] });
  const { A } = await schemasOf({ A: object({ id: text, details: { oneOf: [branch('rare'), branch('odd')] } }) });
  expect(A).toEqual(object({ id: text }));
});
