// Spellings that generators and Azure use.
import { describe, expect, test } from 'vitest';
import { ids, mediaTypeOf, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, query, ref, swagger, text, withSchemas } from '../support/documents.js';

const hidden = { ...text, ...HIDDEN };

test.each([
  ['a marker in a member that only annotates', { allOf: [ref('Money'), { description: 'Net', ...HIDDEN }] }, undefined],
  [
    'a marker in a member that asks for more',
    { allOf: [ref('Money'), { required: ['a'], ...HIDDEN }] },
    { allOf: [ref('Money')] },
  ],
  ['a union left with { nullable }', { anyOf: [ref('Secret'), { nullable: true }] }, undefined],
  ['a union left with a nullable object', { anyOf: [ref('Secret'), { type: 'object', nullable: true }] }, undefined],
  ['a union left with a null const', { oneOf: [ref('Secret'), { const: null }] }, undefined],
  [
    'a union left with a nullable string',
    { anyOf: [ref('Secret'), { ...text, nullable: true }] },
    { anyOf: [{ ...text, nullable: true }] },
  ],
])('%s', async (_, cost, want) => {
  const output = await sifted(
    withSchemas({ Top: object({ a: text, cost }), Money: object({ a: text }), Secret: hidden }),
  );
  expect(output.components.schemas.Top.properties.cost).toEqual(want);
});

test.each(['Status.held', 'status.held', 'Order.status.held', 'history.held', 'filter.held', 'Alias.held'])(
  'enumValues %s follows references',
  async (mask) => {
    for (const [Status, want] of [
      [{ enum: ['open', 'held'] }, { enum: ['open'] }],
      [{ oneOf: [{ const: 'open' }, { const: 'held' }] }, { oneOf: [{ const: 'open' }] }],
    ]) {
      const Order = object(
        { status: { allOf: [ref('Alias')] }, history: { items: ref('Status') } },
        { example: { history: ['held', 'open'] } },
      );
      const input = withSchemas({ Order, Alias: ref('Status'), Status });
      input.paths['/a'].get.parameters = [query('filter', { schema: ref('Status') })];
      const { document, warnings } = await sift(input, { mark: [{ enumValues: mask }] });
      expect([document.components.schemas.Status, document.components.schemas.Order.example, warnings]).toEqual([
        want,
        { history: ['open'] },
        [],
      ]);
    }
  },
);

test.each(['/blobs', '/blobs/**', 'GET /blobs', '/blobs?comp=list'])('%s matches a key of x-ms-paths', async (mask) => {
  const input = swagger({ '/a': { get: op('a') } }, { 'x-ms-paths': { '/blobs?comp=list': { get: op('list') } } });
  expect(ids(await sifted(input, { exclude: [mask] }))).toEqual(['a']);
});

test('x-ms-examples lose hidden parameters, keys, headers and responses', async () => {
  const user = object({ a: text, key: hidden });
  const parameters = [
    { name: 'debug', in: 'query', ...hidden },
    { name: 'user', in: 'body', schema: user },
  ];
  const responses = {
    200: { description: 'OK', schema: user, headers: { Trace: hidden } },
    418: { description: 'Tea', ...HIDDEN },
  };
  const body = { a: 'x', key: 'k' };
  const Get = {
    parameters: { debug: '1', user: body },
    responses: { 200: { body, headers: { trace: 't' } }, 418: {} },
  };
  const output = await sifted(swagger({ '/a': { put: { parameters, responses, 'x-ms-examples': { Get } } } }));
  expect(output.paths['/a'].put['x-ms-examples'].Get).toEqual({
    parameters: { user: { a: 'x' } },
    responses: { 200: { body: { a: 'x' }, headers: {} } },
  });
});

test('an example behind a $dynamicRef is cleaned', async () => {
  const Page = { $id: 'https://example.com/page', items: { $dynamicRef: '#T' }, $defs: { T: { $dynamicAnchor: 'T' } } };
  const Users = {
    $id: 'https://example.com/users',
    $ref: 'page',
    $defs: { T: object({ a: text, key: hidden }, { $dynamicAnchor: 'T' }) },
  };
  expect(mediaTypeOf(await sifted(withSchemas({ Users, Page }, { example: [{ a: 'x', key: 'k' }] }))).example).toEqual([
    { a: 'x' },
  ]);
});

describe('a pointer in a bare string', () => {
  const pointer = ref('Filter').$ref;
  const input = (Filter, more, root) =>
    api(
      { '/a': { get: op('a', more) }, '/b': { get: op('b', { responses: ok(ref('Filter')), ...HIDDEN }) } },
      { components: { schemas: { Filter } }, ...root },
    );

  test.each([pointer, { of: [pointer] }])('keeps its target: %j', async (value) => {
    expect((await sifted(input(text, { 'x-ms-odata': value }))).components.schemas).toEqual({ Filter: text });
  });

  test.each([
    ['goes with a hidden target', input(hidden, { 'x-ms-odata': pointer })],
    ['does not bring back, from the root, what only hidden operations use', input(text, {}, { 'x-models': [pointer] })],
  ])('%s', async (_, document) => expect(JSON.stringify(await sifted(document))).not.toContain('Filter'));
});

test.each([
  [{}, ['read', 'spare']],
  [{ internal: true }, ['read', 'purge', 'spare']],
  [{ sweep: 'none' }, ['read', 'purge', 'spare']],
])('the OAuth scopes under %j are %j', async (rules, want) => {
  const scopes = { read: 'Read', purge: 'Purge', spare: 'Asked for by nothing' };
  const oauth = { type: 'oauth2', flows: { clientCredentials: { tokenUrl: 'https://example.com/token', scopes } } };
  const item = {
    get: op('a', { security: [{ oauth: ['read'] }] }),
    delete: op('b', { security: [{ oauth: ['read', 'purge'] }], ...HIDDEN }),
  };
  const output = await sifted(api({ '/a': item }, { components: { securitySchemes: { oauth } } }), rules);
  expect(Object.keys(output.components.securitySchemes.oauth.flows.clientCredentials.scopes)).toEqual(want);
});
