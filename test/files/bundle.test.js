import { symlinkSync } from 'node:fs';
import { filter } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { codes, failure, mediaTypeOf, sift } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, swagger, text } from '../support/documents.js';
import { folder } from '../support/folder.js';

const to = ($ref) => ({ $ref });
const returning = (schema, more) => api({ '/a': { get: op('a', { responses: ok(schema) }) } }, more);

test('markers in other files count, and no hidden file shows', async () => {
  const at = folder({
    'openapi.json': api(
      { '/a': to('paths/a.json'), '/b': to('paths/secret-admin.json') },
      { components: { schemas: { Person: to('./schemas/user.json') } } },
    ),
    'paths/a.json': {
      get: op('a', {
        description: to('../intro.md'),
        parameters: [to('../common.yaml#/Page')],
        responses: ok(to('../schemas/user.json')),
      }),
    },
    'paths/secret-admin.json': { ...HIDDEN, get: op('b', { responses: ok(to('../schemas/secret-report.json')) }) },
    'schemas/user.json': object({
      boss: to('#'),
      home: to('my address.json'),
      pay: to('secret-pay.json'),
      sum: to('secret-pay.json#/properties/sum'),
    }),
    'schemas/my address.json': {
      $id: 'address.json',
      ...object({ owner: to('../openapi.json#/components/schemas/Person') }),
    },
    'schemas/secret-pay.json': object({ sum: text }, HIDDEN),
    'schemas/secret-report.json': text,
    'common.yaml': 'Page: { name: page, in: query, schema: { type: integer } }\nSecret: {}',
    'intro.md': '# Hello',
  });
  const result = await sift(await readDocument(at('openapi.json')));
  expect(codes(result)).toEqual([]);
  expect(result.document).toEqual(
    api(
      {
        '/a': {
          get: op('a', {
            description: '# Hello',
            parameters: [ref('Page', 'parameters')],
            responses: ok(ref('Person')),
          }),
        },
      },
      {
        components: {
          schemas: {
            Person: object({ boss: ref('Person'), home: ref('my_address') }),
            my_address: object({ owner: ref('Person') }),
          },
          parameters: { Page: { name: 'page', in: 'query', schema: { type: 'integer' } } },
        },
      },
    ),
  );
});

test('an index file keeps its names, files of one name stay apart, and mappings follow', async () => {
  const at = folder({
    'openapi.json': returning(ref('Pet'), { components: { schemas: to('schemas/index.json') } }),
    'schemas/index.json': { Pet: to('pet.json') },
    'schemas/pet.json': {
      oneOf: [to('a/Kind.json'), to('b/Kind.json')],
      discriminator: { propertyName: 'k', mapping: { a: './a/Kind.json', b: 'b/Kind.json' } },
    },
    'schemas/a/Kind.json': { title: 'a' },
    'schemas/b/Kind.json': { title: 'b' },
  });
  expect((await readDocument(at('openapi.json'))).components.schemas).toEqual({
    Pet: {
      oneOf: [ref('Kind'), ref('Kind_2')],
      discriminator: { propertyName: 'k', mapping: { a: ref('Kind').$ref, b: ref('Kind_2').$ref } },
    },
    Kind: { title: 'a' },
    Kind_2: { title: 'b' },
  });
});

test('a schema called items does not bring its neighbours', async () => {
  const at = folder({
    'a.json': returning(to('b.json#/items/properties/id')),
    'b.json': { items: object({ id: text }), Secret: text },
  });
  expect((await readDocument(at('a.json'))).components.schemas).toEqual({ items: object({ id: text }) });
});

test('Swagger 2.0 gets definitions', async () => {
  const at = folder({
    'a.json': swagger({
      '/a': { get: { responses: { 200: { description: 'OK', schema: to('b.json#/definitions/B') } } } },
    }),
    'b.json': { definitions: { B: text, C: text } },
  });
  expect((await readDocument(at('a.json'))).definitions).toEqual({ B: text });
});

test('a link to an operation in another file goes with that operation', async () => {
  const links = { next: { operationRef: 'secret.json#/get' } };
  const at = folder({
    'a.json': api({
      '/a': { get: op('a', { responses: { 200: { description: 'OK', links } } }) },
      '/b': to('secret.json'),
    }),
    'secret.json': { get: op('b', HIDDEN) },
  });
  expect(filter(await readDocument(at('a.json'))).paths).toEqual({ '/a': { get: op('a') } });
});

test('a remote reference stays, with a warning, and so does a $ref that is data', async () => {
  const schema = { ...to('https://example.com/a.json'), example: to('../no-such.json') };
  const result = await sift(await readDocument(folder({ 'a.json': returning(schema) })('a.json')));
  expect([mediaTypeOf(result.document).schema, codes(result)]).toEqual([schema, ['external-reference']]);
});

test('references cannot leave the root, by a path or by a link, until it is widened', async () => {
  const at = folder({
    'api/up.json': returning(to('../B.json')),
    'api/linked.json': returning(to('link.json')),
    'api/url.json': returning(to('%2e%2e/B.json')),
    'B.json': text,
  });
  symlinkSync(at('B.json'), at('api/link.json'));
  for (const name of ['api/up.json', 'api/linked.json', 'api/url.json']) {
    expect(await failure(() => readDocument(at(name)))).toMatchObject({
      code: 'outside-root',
      file: at(name),
      line: 17,
    });
    expect((await readDocument(at(name), { root: at() })).components.schemas).toEqual({ B: text });
  }
});

test.each([
  ['a missing file', { 'a.json': returning(to('b.json')) }, 'unresolved-file', 'a.json'],
  [
    'a missing part',
    { 'a.json': returning(to('b.json')), 'b.json': to('c.json#/C'), 'c.json': {} },
    'unresolved-file',
    'b.json',
  ],
  ['a broken file', { 'a.json': returning(to('b.yaml')), 'b.yaml': 'a: [' }, 'syntax-error', 'b.yaml'],
  [
    'a marker that would cancel another',
    { 'a.json': api({ '/a': { ...to('b.json'), 'x-internal': false } }), 'b.json': HIDDEN },
    'duplicate-key',
    'a.json',
  ],
  [
    'path items in a circle',
    { 'a.json': api({ '/a': to('b.json') }), 'b.json': to('c.json'), 'c.json': to('b.json') },
    'limit-exceeded',
    /[bc]\.json/,
  ],
  [
    'a long text copied in again and again',
    { 'a.json': api({}, { 'x-a': Array(300).fill(to('b.json')) }), 'b.json': ['x'.repeat(1e6)] },
    'limit-exceeded',
    'b.json',
  ],
])('%s is refused, with its file and line', async (_, files, code, file) => {
  const error = await failure(() => readDocument(folder(files)('a.json')));
  expect(error).toMatchObject({ code, file: expect.stringMatching(file), line: expect.any(Number) });
});

test('nothing is fetched', async () => {
  expect((await failure(() => readDocument('https://example.com/openapi.json'))).message).toContain(
    'Nothing is fetched',
  );
});
