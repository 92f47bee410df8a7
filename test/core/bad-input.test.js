import { explain, filter, listOperations, split } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { failure, ids } from '../support/checks.js';
import { api, fixture, HIDDEN, object, ok, op, ref, withSchemas } from '../support/documents.js';

test.each([
  [undefined, 'invalid-document', /got undefined/],
  ['openapi: 3.1.0', 'invalid-document', /Parse it first/],
  [[], 'invalid-document', /a list/],
  [Promise.resolve({}), 'invalid-document', /Await it/],
  [{ asyncapi: '3.0.0' }, 'invalid-document', /no "openapi" or "swagger"/],
  [{ openapi: '3.1.0', paths: [{ get: {} }] }, 'invalid-document', /\/paths must be an object/],
  [{ openapi: '4.0.0' }, 'unsupported-version', /4\.0\.0/],
  [{ openapi: '3.10.0' }, 'unsupported-version', /3\.10\.0/],
  [{ swagger: '1.2' }, 'unsupported-version', /Swagger 2\.0/],
  [api({ '/a': { $ref: './a.yaml' } }), 'external-path-item', /\/paths\/~1a refers to "\.\/a\.yaml".*Bundle/],
])('the document %j', async (document, code, message) => {
  for (const run of [filter, explain, listOperations, (input) => split(input, { by: 'tag' })]) {
    expect(await failure(() => run(document))).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});

test.each([
  [null, '', /expected an object/],
  [{ exlude: [] }, '/exlude', /Did you mean "exclude"/],
  [{ roles: ['a'] }, '/roles', /belongs under "viewer"/],
  [{ include: 'User' }, '/include', /Write \["User"\]/],
  [{ include: null }, '/include', /expected a list/],
  [{ include: [''] }, '/include/0', /not be empty/],
  [{ exclude: [{}] }, '/exclude/0', /not be empty/],
  [{ exclude: [{ tag: undefined }] }, '/exclude/0', /not be empty/],
  [{ exclude: [{ tags: 'a' }] }, '/exclude/0/tags', /Did you mean "tag"/],
  [{ exclude: ['a'.repeat(1025)] }, '/exclude/0', /limit of 1024/],
  [{ optIn: 'yes' }, '/optIn', /true or false/],
  [{ sweep: 'all' }, '/sweep', /"unreachable" or "orphaned" or "none"/],
  [{ features: { A: 'on' } }, '/features/A', /"true" or "false"/],
  [{ features: new Set(['A']) }, '/features', /a Set/],
  [{ viewer: Promise.resolve({}) }, '/viewer', /a Promise/],
  [{ viewer: { roles: 'admin' } }, '/viewer/roles', /a list/],
  [{ markers: { interal: 'x-a' } }, '/markers/interal', /"internal"/],
  [{ mark: [{ set: HIDDEN }] }, '/mark/0', /no target/],
  [{ mark: [{ tags: 'a', set: { 'x-role': 'a' } }] }, '/mark/0/set/x-role', /"x-roles"/],
  [{ mark: [{ tags: 'a', set: { 'x-roles': 1 } }] }, '/mark/0/set/x-roles', /takes a name/],
  [{ addSecurity: 'bearer' }, '/addSecurity', /bearerAuth/],
  [{ where: async () => false }, '/where', /promise/],
])('the rules %j', async (rules, pointer, message) => {
  const error = await failure(() => filter(fixture('shop.yaml'), rules));
  expect(error).toMatchObject({ code: 'invalid-rules', pointer, message: expect.stringMatching(message) });
});

test.each([
  ['properties', (schema) => object({ self: schema })],
  ['a union', (schema) => ({ oneOf: [schema, schema] })],
  ['allOf', (schema) => ({ allOf: [schema, schema] })],
  ['an example', (schema) => ({ example: [schema, schema] })],
  ['an extension', (schema) => ({ 'x-self': schema })],
])('an object that contains itself through %s', async (_, wrap) => {
  const schema = {};
  Object.assign(schema, wrap(schema));
  for (const run of [filter, explain]) {
    const error = await failure(() => run(withSchemas({ A: schema })));
    expect(error).toMatchObject({
      code: 'cyclic-document',
      pointer: expect.stringMatching(/^\/components\/schemas\/A\//),
    });
  }
});

test.each([
  ['an object', (next) => object({ next, secret: HIDDEN })],
  ['a union', (next) => ({ oneOf: [object({ next, secret: HIDDEN }), { type: 'null' }] })],
])('an example that contains itself, in a hidden operation that shares another example, under %s', async (_, wrap) => {
  const schema = ref('Node');
  const shared = ref('Shared', 'examples');
  const giving = (examples) => ok(schema, { examples });
  const value = {};
  value.next = value;
  const paths = {
    '/a': { get: op('a', { responses: giving({ shared }) }) },
    '/b': { get: op('b', { ...HIDDEN, responses: giving({ shared, own: { value } }) }) },
  };
  const components = { schemas: { Node: wrap(schema) }, examples: { Shared: { value: {} } } };
  expect(await failure(() => filter(api(paths, { components })))).toMatchObject({
    code: 'cyclic-document',
    pointer: '/paths/~1b/get/responses/200/content/application~1json/examples/own/value/next',
  });
});

test('nesting is fine up to the limit, and refused past it', async () => {
  const nested = (depth) =>
    withSchemas({ A: Array.from({ length: depth }).reduce((items) => ({ items }), object({ a: {}, b: HIDDEN })) });
  expect(JSON.stringify(explain(nested(490)).document)).toContain('"properties":{"a":{}}');
  expect((await failure(() => filter(nested(50_000)))).code).toBe('limit-exceeded');
});

test('a sloppy document is filtered, not refused', () => {
  const paths = {
    '/a': null,
    '/b': { get: null, parameters: 'none', POST: op('secret', HIDDEN) },
    '/c': { get: op('c', { tags: 'T', parameters: [null], responses: null, security: {} }) },
  };
  expect(
    ids(filter({ openapi: 3, paths, tags: [null, 'T'], components: { schemas: null } }, { include: ['*'] })),
  ).toEqual(['c']);
});

test.each([null, 7, 'text', [], {}, [null], [[{}]], { $ref: '#' }, { $ref: 7 }].map((junk) => [junk]))(
  '%j in any one position gives a result or a SieveError',
  (junk) => {
    const shop = fixture('shop.yaml');
    const paths = (value, keys) => [
      keys,
      ...(typeof value === 'object'
        ? Object.entries(value).flatMap(([key, inner]) => paths(inner, [...keys, key]))
        : []),
    ];
    const outcomes = paths(shop, [])
      .slice(1)
      .map((keys) => {
        const input = structuredClone(shop);
        keys.slice(0, -1).reduce((value, key) => value[key], input)[keys.at(-1)] = junk;
        try {
          const rules = { version: 'v1', viewer: { scopes: ['a'] } };
          return JSON.stringify(filter(input, rules)) === JSON.stringify(explain(input, rules).document)
            ? 'filtered'
            : `differs at ${keys}`;
        } catch (error) {
          return error.name === 'SieveError' ? error.name : `${keys}: ${error.stack}`;
        }
      });
    expect(new Set(outcomes)).toEqual(new Set(['SieveError', 'filtered']));
  },
);

test('an example that nests past the limit is an error, and does not exhaust the stack', async () => {
  let example = { secret: 's' };
  for (let i = 0; i < 20_000; i++) example = { next: example };
  const schema = {
    properties: { next: { $ref: '#/components/schemas/Node' }, secret: { 'x-internal': true } },
    example,
  };
  const document = api({}, { components: { schemas: { Node: schema } } });
  expect((await failure(() => filter(document, { sweep: 'none' }))).code).toBe('limit-exceeded');
});
