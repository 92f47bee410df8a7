// Shapes that few descriptions have. Each is mended, or warned of.
import Ajv from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { codes, ids, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, query, ref, swagger, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const V32 = { openapi: '3.2.0' };
const schemaOf = async (A, more) => (await sifted(withSchemas({ A, ...more }))).components.schemas.A;
const accepts = (schema, value) => new Ajv({ strict: false }).validate(schema, value);

test.each([['*(staff)'], ['Fraud (staff).*'], [{ tag: 'fraud*' }]])(
  'exclude: %j takes a tag without operations',
  async (selector) => {
    const tags = [{ name: 'Bikes' }, { name: 'Guide' }, { name: 'Fraud (staff)', description: 'Stolen cards.' }];
    const groups = [{ name: 'All', tags: tags.map(({ name }) => name) }];
    const input = api({ '/a': { get: op('a', { tags: ['Bikes'] }) } }, { tags, 'x-tagGroups': groups });
    const { document, warnings } = await sift(input, { exclude: [selector] });
    expect([document.tags, document['x-tagGroups'][0].tags, warnings]).toEqual([
      tags.slice(0, 2),
      ['Bikes', 'Guide'],
      [],
    ]);
  },
);

describe("schemas in a vendor's section", () => {
  const baked = (name) => ({ $ref: `#/x-bake/schemas/${name}` });
  const schemas = {
    Bike: object({ wheel: baked('Wheel') }),
    Wheel: text,
    Payroll: object({ band: baked('Band'), bank: ref('Bank') }),
    Band: object({ payroll: baked('Payroll') }),
    Unused: text,
  };
  const input = api(
    {
      '/a': { get: op('a', { responses: ok(baked('Bike')) }) },
      '/b': { get: op('b', { responses: ok(baked('Payroll')), ...HIDDEN }) },
    },
    { 'x-bake': { schemas }, components: { schemas: { Bank: text } } },
  );

  test.each([
    [{}, ['Bike', 'Wheel', 'Unused'], false],
    [{ keep: ['schemas/Band'] }, Object.keys(schemas), true],
    [{ sweep: 'none' }, Object.keys(schemas), true],
  ])('under %j', async (rules, want, hasComponents) => {
    const document = await sifted(input, rules);
    expect([Object.keys(document['x-bake'].schemas), 'components' in document]).toEqual([want, hasComponents]);
  });
});

test.each([
  ['x-colection', ['unmatched-selector']],
  ['x-collection', []],
  ['x-only-*', []],
])('strip: %s gives %j', async (mask, want) => {
  const input = api({
    '/a': { get: op('a', { 'x-collection': 1 }) },
    '/b': { get: op('b', { 'x-only-here': 1, ...HIDDEN }) },
  });
  expect(codes(await sift(input, { strip: [mask] }))).toEqual(want);
});

describe('Mintlify', () => {
  const rulesFor = (...roles) => ({ conventions: ['mintlify'], viewer: { roles }, strict: true });

  test("groups in a page's metadata restrict it, unless it is public", async () => {
    const page = (id, metadata) => ({ get: op(id, { 'x-mint': { metadata } }) });
    const input = api({ '/a': page('a', { groups: ['admin'], public: true }), '/b': page('b', { groups: ['admin'] }) });
    expect(ids(await sifted(input, rulesFor()))).toEqual(['a']);
    const { paths } = await sifted(input, rulesFor('admin'));
    expect(paths).toEqual({ '/a': page('a', { public: true }), '/b': { get: op('b') } });
  });

  test('groups on paths restrict them all', async () => {
    const input = api(
      { 'x-mint': { groups: ['admin'] }, '/a': { get: op('a') } },
      { webhooks: { b: { post: op('b') } } },
    );
    expect(ids(await sifted(input, rulesFor()))).toEqual(['b']);
    expect((await sifted(input, rulesFor('admin'))).paths).toEqual({ '/a': { get: op('a') } });
  });

  test("a tag's x-group is its label", async () => {
    const input = api({ '/a': { get: op('a', { tags: ['a'] }) } }, { tags: [{ name: 'a', 'x-group': 'Users' }] });
    expect([(await sifted(input, rulesFor())).tags, (await sifted(input)).tags]).toEqual([input.tags, [{ name: 'a' }]]);
  });
});

describe('Swagger 2.0', () => {
  test.each(['produces', 'consumes'])("an operation that loses all it %s does not inherit the root's", async (key) => {
    const input = swagger({ '/a': { get: op('a', { [key]: ['text/xml'] }) } }, { [key]: ['application/json'] });
    expect((await sifted(input, { mark: [{ mediaTypes: 'text/xml' }] })).paths['/a'].get[key]).toEqual([]);
  });

  test("Redoc's x-examples of a body are cleaned", async () => {
    const examples = (value) => ({ 'application/json': { one: { summary: 'One', value } } });
    const body = {
      name: 'b',
      in: 'body',
      schema: object({ id: text, secret }),
      'x-examples': examples({ id: 'a', secret: 'b' }),
    };
    const { paths } = await sifted(swagger({ '/a': { post: op('a', { parameters: [body] }) } }));
    expect(paths['/a'].post.parameters[0]['x-examples']).toEqual(examples({ id: 'a' }));
  });
});

describe('encodings in 3.2', () => {
  const part = object({ id: text, secret });
  const both = { encoding: { id: { contentType: 'a/b' }, secret: { contentType: 'a/b' } } };
  const left = { encoding: { id: { contentType: 'a/b' } } };
  const [first, second] = [{ contentType: 'a/b' }, { contentType: 'c/d' }];

  test.each([
    [{ schema: object({ part }) }, { encoding: { part: both } }, { encoding: { part: left } }],
    [{ schema: { type: 'array', items: part } }, { itemEncoding: both }, { itemEncoding: left }],
    [{ itemSchema: part }, { itemEncoding: both }, { itemEncoding: left }],
    [{ schema: { prefixItems: [text, part] } }, { prefixEncoding: [first, both] }, { prefixEncoding: [first, left] }],
    [
      { schema: { prefixItems: [secret, text] } },
      { prefixEncoding: [first, second] },
      { prefixEncoding: [{}, second] },
    ],
  ])('under %j', async (schemas, given, want) => {
    const requestBody = { content: { 'multipart/mixed': { ...schemas, ...given } } };
    const { paths } = await sifted(api({ '/a': { post: op('a', { requestBody }) } }, V32));
    expect({
      ...paths['/a'].post.requestBody.content['multipart/mixed'],
      schema: undefined,
      itemSchema: undefined,
    }).toEqual(want);
  });
});

test.each([
  ['$request.query.shard', { kept: '$request.query.id' }],
  ['$response.body#/Unit Cost', { kept: '$response.body#/Unit' }],
  ['at {$response.body#/Unit Cost} each', { kept: '$response.body#/Unit' }],
])('a link loses the argument %s', async (lost, kept) => {
  const form = { 'application/x-www-form-urlencoded': { schema: object({ id: text, shard: secret }) } };
  const links = { next: { operationId: 'b', parameters: { lost, ...kept } } };
  const get = op('a', {
    parameters: [{ name: 'q', in: 'querystring', content: form }],
    responses: { 200: { description: 'OK', ...json(object({ Unit: text, 'Unit Cost': secret })), links } },
  });
  const { paths } = await sifted(
    api({ '/a': { get }, '/b': { get: op('b', { parameters: [query('lost'), query('kept')] }) } }, V32),
  );
  expect(paths['/a'].get.responses[200].links.next.parameters).toEqual(kept);
});

test.each([
  [[], ['meaning-changed']],
  [['kind'], []],
])('a discriminator that loses its defaultMapping, where %j is required', async (required, want) => {
  const A = { oneOf: [ref('Cat'), ref('Other')], discriminator: { propertyName: 'kind', defaultMapping: 'Other' } };
  const input = withSchemas({ A, Cat: object({ kind: text }, { required }), Other: object({}, HIDDEN) });
  expect(codes(await sift({ ...input, ...V32 }))).toEqual(want);
});

test('a scope that only a hidden flow offers is warned of', async () => {
  const flows = {
    implicit: { authorizationUrl: 'https://id.example', scopes: { read: '' } },
    clientCredentials: { tokenUrl: 'https://id.example', scopes: { read: '', all: '' }, ...HIDDEN },
  };
  const get = op('a', { security: [{ oauth: ['read'] }, { oauth: ['all'] }] });
  const { warnings } = await sift(
    api({ '/a': { get } }, { components: { securitySchemes: { oauth: { type: 'oauth2', flows } } } }),
  );
  expect(warnings).toMatchObject([{ code: 'leftover-name', name: 'all', pointer: '/paths/~1a/get/security/1' }]);
});

test('a definition that is reached by its draft 7 anchor stays', async () => {
  const definitions = { address: { $id: '#address', ...text }, unused: text };
  const A = await schemaOf({ properties: { home: { $ref: '#address' } }, definitions });
  expect(Object.keys(A.definitions)).toEqual(['address']);
});

describe('what the validator cannot judge', () => {
  test.each([
    ['unevaluatedProperties', { unevaluatedProperties: false }],
    ['propertyNames', { propertyNames: { maxLength: 5 } }],
  ])('%s does not cost an example', async (_, closed) => {
    const members = [
      object({ email: text }, { required: ['email'] }),
      object({ token: secret }, { required: ['token'] }),
    ];
    const discriminator = { propertyName: 'kind' };
    const examples = [{ email: 'a', longer: 1 }];
    const A = await schemaOf({
      oneOf: [members[0], { ...members[1], properties: { id: text, token: secret }, ...closed }],
      discriminator,
      examples,
    });
    expect(A.examples).toEqual(examples);
  });

  test('maxContains goes when more items may match', async () => {
    const contains = object({ name: text, isOwner: { const: true, ...HIDDEN } }, { required: ['isOwner'] });
    const A = await schemaOf({
      type: 'array',
      contains,
      maxContains: 1,
      examples: [[{ name: 'a', isOwner: true }, { name: 'b' }]],
    });
    expect(A.examples).toEqual([[{ name: 'a' }, { name: 'b' }]]);
    expect(accepts(A, A.examples[0])).toBe(true);
  });

  test('an example of a request may lack what is readOnly', async () => {
    const shown = object({ id: { ...text, readOnly: true }, name: text }, { required: ['id', 'name'] });
    const A = await schemaOf({ anyOf: [shown, object({ name: text }, HIDDEN)], example: { name: 'a' } });
    expect(A.example).toEqual({ name: 'a' });
  });

  test('a key that is readOnly does not tell the members of a oneOf apart in a request', async () => {
    const stored = object({ id: { ...text, readOnly: true }, pin: secret }, { required: ['id', 'pin'] });
    const A = await schemaOf({
      oneOf: [stored, object({ name: text }, { required: ['name'], additionalProperties: false })],
    });
    expect(Object.keys(A)).toEqual(['anyOf']);
  });

  test('a key that only a lost condition had declared is warned of', async () => {
    const A = object(
      { secret },
      { if: { required: ['secret'] }, else: object({ note: text }), unevaluatedProperties: false },
    );
    expect((await sift(withSchemas({ A }))).warnings).toMatchObject([{ code: 'meaning-changed', name: 'note' }]);
  });
});
