import { explain, filter } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { failure, sift } from '../support/checks.js';
import { api, fixture, HIDDEN, object, ok, op, ref, text } from '../support/documents.js';

test.each([
  { pointer: '/paths/~1orders~1{id}/delete', kind: 'operation', reason: 'x-roles' },
  { pointer: '/paths/~1login/post', kind: 'operation', reason: 'exclude' },
  { pointer: '/paths/~1login', kind: 'pathItem', reason: 'exclude', cause: '/paths/~1login/post' },
  { pointer: '/paths/~1products/post', kind: 'operation', reason: 'x-roles', cause: '/tags/4' },
  {
    pointer: '/paths/~1orders~1{id}/get/responses/200/links/refund',
    kind: 'link',
    reason: 'x-roles',
    cause: '/paths/~1orders~1{id}/delete',
  },
  {
    pointer: '/components/schemas/Order/required/2',
    kind: 'required',
    reason: 'x-version-added',
    cause: '/components/schemas/Order/properties/delivery',
  },
  { pointer: '/components/schemas/Order/properties/status/enum/2', kind: 'enumValue', reason: 'x-internal' },
  { pointer: '/components/schemas/Product/properties/sku', kind: 'property', reason: 'mark' },
  { pointer: '/components/schemas/DeliveryWindow', kind: 'schema', reason: 'unreachable' },
])('explain accounts for $pointer', (removal) => {
  const { removed } = explain(fixture('shop.yaml'), {
    version: 'v1',
    exclude: ['Auth'],
    mark: [{ properties: '*.sku' }],
  });
  expect(removed.filter(({ pointer }) => pointer === removal.pointer)).toEqual([removal]);
});

const mentioning = (fields) =>
  api(
    {
      '/users/{id}': { get: op('getUser', { ...fields, responses: ok(ref('User')) }) },
      '/users/{id}/audit': { get: op('audit/list', { ...HIDDEN, responses: ok(ref('AuditEntry')) }) },
    },
    {
      servers: [{ url: 'https://api.example.com/v1' }],
      components: {
        schemas: {
          User: object({ name: text, riskScore: HIDDEN, salary: HIDDEN, boss: object({ name: HIDDEN }) }),
          AuditEntry: text,
        },
      },
    },
  );

test.each([
  ['See /users/{user}/audit.', '/users/{id}/audit'],
  ['curl https://api.example.com/v1/users/42/audit?page=2', '/users/{id}/audit'],
  ['Like audit/list, but', 'audit/list'],
  ['Returns no AuditEntry', 'AuditEntry'],
  ['Sorted by riskScore', 'riskScore'],
  ['按riskScore排序', 'riskScore'],
  ['Without the `salary`', 'salary'],
  ['Leaves out the salary.', undefined],
  ['Try /users/42?salary=1', 'salary'],
  ['The `name` of /users/42', undefined],
  ['riskScores, salary-free, at https://example.com/help/users/1/audit', undefined],
])('prose: %s', async (description, name) => {
  const { warnings } = await sift(mentioning({ description }));
  const want = {
    code: 'prose-mention',
    pointer: '/paths/~1users~1{id}/get/description',
    message: expect.stringContaining(`"${name}"`),
    name,
  };
  expect(warnings).toEqual(name ? [want] : []);
});

test('a code sample is prose too', async () => {
  const { warnings } = await sift(mentioning({ 'x-codeSamples': [{ lang: 'js', source: 'user.riskScore' }] }));
  expect(warnings).toMatchObject([{ pointer: '/paths/~1users~1{id}/get/x-codeSamples/0/source' }]);
});

test('a plain word is no mention', async () => {
  const words = {
    description: 'A salary',
    summary: 'A salary',
    externalDocs: { url: 'https://example.com', description: 'A salary' },
  };
  expect((await sift(mentioning(words))).warnings).toEqual([]);
});

test('strict turns warnings into a failure', async () => {
  const error = await failure(() => filter(mentioning({ summary: 'By riskScore' }), { strict: true }));
  expect(error).toMatchObject({
    code: 'strict',
    pointer: '/paths/~1users~1{id}/get/summary',
    warnings: [{ code: 'prose-mention' }],
  });
  expect(filter(mentioning(), { strict: true })).toEqual(filter(mentioning()));
});
