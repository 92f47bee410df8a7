import fc from 'fast-check';
import { filter, listSurface } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { documents, rules, SECRET } from '../support/arbitraries.js';
import { api, freeze, json, object, ok, op, query, ref, swagger, text, withSchemas } from '../support/documents.js';

test('each thing that a reader learns of has a line', () => {
  const get = op('list', {
    tags: ['Orders'],
    security: [{ oauth: ['read'] }],
    parameters: [ref('Limit', 'parameters'), query('sort', { schema: { enum: ['new', 1, '1', null] } })],
    responses: { 200: { ...json({ items: ref('Order') }), headers: { Next: {} } }, 404: ref('Gone', 'responses') },
    callbacks: { done: { '{$url}': { post: { requestBody: json(object({ id: text })) } } } },
  });
  const Order = object(
    { lines: { items: object({ sku: text }) }, notes: { additionalProperties: { $ref: '#/x-shared/Note' } } },
    {
      oneOf: [ref('Gift'), object({ kind: { const: 'plain' } })],
      discriminator: { propertyName: 'kind', mapping: { gift: 'Gift' } },
    },
  );
  const document = api(
    {
      '/orders/{id}': { parameters: [{ name: 'id', in: 'path' }], get },
      '/empty': {},
      '/same': ref('Same', 'pathItems'),
    },
    {
      servers: [{ url: 'https://{region}.example', variables: { region: { enum: ['eu'] } } }],
      tags: [{ name: 'Orders' }],
      webhooks: { shipped: { post: {} } },
      'x-shared': { Note: object({ by: text }) },
      components: {
        schemas: { Order, Gift: { $ref: 'https://example.com/gift' } },
        parameters: { Limit: query('limit') },
        responses: { Gone: json(text) },
        pathItems: { Same: { put: { parameters: [{ name: 'Key', in: 'header' }] } } },
        securitySchemes: { oauth: { flows: { implicit: { scopes: { read: '' } } } } },
      },
    },
  );
  expect(listSurface(freeze(document))).toMatchInlineSnapshot(`
    [
      "GET /orders/{id}",
      "GET /orders/{id} 200",
      "GET /orders/{id} 200 application/json",
      "GET /orders/{id} 200 application/json [] -> Order",
      "GET /orders/{id} 200 header Next",
      "GET /orders/{id} 404",
      "GET /orders/{id} 404 -> response Gone",
      "GET /orders/{id} ?limit",
      "GET /orders/{id} ?limit -> parameter Limit",
      "GET /orders/{id} ?sort",
      "GET /orders/{id} ?sort = "1"",
      "GET /orders/{id} ?sort = 1",
      "GET /orders/{id} ?sort = new",
      "GET /orders/{id} ?sort = null",
      "GET /orders/{id} callback done {$url} POST",
      "GET /orders/{id} callback done {$url} POST body",
      "GET /orders/{id} callback done {$url} POST body application/json",
      "GET /orders/{id} callback done {$url} POST body application/json .id",
      "GET /orders/{id} security oauth",
      "GET /orders/{id} security oauth scope read",
      "GET /orders/{id} tag Orders",
      "GET /orders/{id} {id}",
      "Gift (schema)",
      "Gift -> "https://example.com/gift"",
      "Order (schema)",
      "Order -> Gift",
      "Order.kind",
      "Order.kind = gift",
      "Order.kind = plain",
      "Order.lines",
      "Order.lines[].sku",
      "Order.notes",
      "Order.notes.* -> x-shared Note",
      "POST webhook shipped",
      "PUT /same",
      "PUT /same -> pathItem Same",
      "parameter Limit",
      "path /empty",
      "pathItem Same",
      "pathItem Same PUT",
      "pathItem Same PUT header Key",
      "response Gone",
      "response Gone application/json",
      "securityScheme oauth",
      "securityScheme oauth scope read",
      "server https://{region}.example",
      "server https://{region}.example {region} = eu",
      "tag Orders",
      "x-shared Note.by",
    ]
  `);
});

test('Swagger 2.0', () => {
  const post = {
    produces: ['text/csv'],
    parameters: [{ in: 'body', name: 'b', schema: object({ id: text }) }],
    responses: { 200: { schema: { $ref: '#/definitions/A' } } },
  };
  expect(
    listSurface(swagger({ '/a': { post } }, { host: 'example.com', basePath: '/v1', definitions: { A: text } })),
  ).toEqual([
    'A (schema)',
    'POST /a',
    'POST /a 200',
    'POST /a 200 -> A',
    'POST /a body',
    'POST /a body .id',
    'POST /a produces text/csv',
    'server example.com/v1',
  ]);
});

test('whatever a name holds, it has one line of its own', () => {
  const names = [
    'a\nb',
    'a\u2028b',
    'a\u0085b',
    'a\u202eb',
    'a b',
    'a.b',
    'a[]',
    '*',
    '',
    '"a b"',
    'a = b',
    '__proto__',
  ];
  const properties = {
    ...Object.fromEntries(names.map((name) => [name, text])),
    a: { ...object({ b: text }), enum: ['b'] },
  };
  const lines = listSurface(withSchemas({ A: object(properties) })).filter((line) => line.startsWith('A.'));
  expect(lines).toHaveLength(names.length + 3);
  expect(lines.join('')).toMatch(/^[ -~]+$/);
});

test('a shared schema is listed once, however many ways lead to it', () => {
  const level = (i) => [`S${i}`, object({ a: ref(`S${(i + 1) % 40}`), b: ref(`S${(i + 1) % 40}`) })];
  const paths = { '/a': { get: op('a', { responses: ok(ref('S0')) }) } };
  expect(
    listSurface(
      api(paths, { components: { schemas: Object.fromEntries(Array.from({ length: 40 }, (_, i) => level(i))) } }),
    ),
  ).toHaveLength(4 + 40 * 5);
});

test('on generated documents: prose and order do not change it, and it tells of what is shown', () =>
  fc.assert(
    fc.property(documents(), rules, (document, given) => {
      const shuffle = (key, value) => {
        if (key === 'description') return 'Other words';
        if (Array.isArray(value))
          return ['oneOf', 'anyOf', 'allOf', 'parameters', 'enum'].includes(key) ? value.toReversed() : value;
        return typeof value === 'object' ? Object.fromEntries(Object.entries(value).reverse()) : value;
      };
      expect(listSurface(JSON.parse(JSON.stringify(document, shuffle)))).toEqual(listSurface(document));
      expect(listSurface(document)).toContain(`GET /${SECRET}`);
      expect(listSurface(filter(document, given)).join()).not.toContain(SECRET);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) },
  ));
