import { filter } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { codes, mediaTypeOf, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, query, ref, swagger, text, withSchemas } from '../support/documents.js';
import { lookUp } from '../support/oracle.js';

const namesAfter = async (document, rules) => Object.keys((await sifted(document, rules)).components?.schemas ?? {});

describe('edges', () => {
  test.each([
    ['a percent-encoded pointer', { $ref: '#/components/schemas/%42' }, {}],
    ['a pointer into the interior', { $ref: '#/components/schemas/B/properties/a~1b' }, object({ 'a/b': text })],
    ['an example', { example: ref('B') }, {}],
    ['an extension', { 'x-also': [{ see: ref('B') }] }, {}],
    ['an anchor', { $ref: '#here' }, { $anchor: 'here' }],
    ['a dynamic anchor', { $dynamicRef: '#here' }, { $dynamicAnchor: 'here' }],
    ['an $id', { $id: 'https://example.com/a', items: { $ref: 'b' } }, { $id: 'https://example.com/b' }],
    ['$self', { $ref: 'https://example.com/api#/components/schemas/B' }, {}],
    ['a mapping by name', { discriminator: { propertyName: 'k', mapping: { b: 'B' } } }, {}],
    ['a default mapping', { discriminator: { propertyName: 'k', defaultMapping: '#/components/schemas/B' } }, {}],
  ])('%s', async (_, A, B) => {
    const result = await sift({
      ...withSchemas({ A, B, Unused: ref('Unused') }),
      openapi: '3.2.0',
      $self: 'https://example.com/api',
    });
    expect([result.document.components.schemas, codes(result)]).toEqual([{ A, B }, []]);
  });

  test('$id changes what # means, and $defs are swept', async () => {
    const A = {
      $id: 'https://example.com/a',
      properties: { a: { $ref: '#/$defs/Kept' }, b: { $ref: '#/$defs/Secret', ...HIDDEN } },
      $defs: { Kept: text, Secret: text },
    };
    expect(filter(withSchemas({ A })).components.schemas.A).toEqual({
      $id: A.$id,
      properties: { a: A.properties.a },
      $defs: { Kept: text },
    });
  });

  test('every section of components is swept', async () => {
    const used = {
      schemas: text,
      parameters: query('q'),
      examples: { value: 1 },
      headers: { schema: ref('Used'), examples: { e: ref('Used', 'examples') } },
      links: { operationId: 'a' },
      mediaTypes: { schema: text },
      requestBodies: { content: { 'a/b': ref('Used', 'mediaTypes') } },
      responses: { description: 'OK', headers: { H: ref('Used', 'headers') }, links: { l: ref('Used', 'links') } },
      pathItems: { post: { responses: ok() } },
      callbacks: { '{$url}': ref('Used', 'pathItems') },
      securitySchemes: { type: 'http', scheme: 'basic' },
    };
    const sections = (make) => Object.fromEntries(Object.entries(used).map(([name, value]) => [name, make(value)]));
    const operation = {
      parameters: [ref('Used', 'parameters')],
      requestBody: ref('Used', 'requestBodies'),
      responses: { 200: ref('Used', 'responses') },
      callbacks: { c: ref('Used', 'callbacks') },
    };
    const input = api(
      { '/a': { post: op('a', { ...operation, security: [{ '#/components/securitySchemes/Used': [] }] }) } },
      { components: sections((value) => ({ Used: value, Unused: structuredClone(value) })) },
    );
    expect(filter({ ...input, openapi: '3.2.0' }).components).toEqual(sections((value) => ({ Used: value })));
  });

  test('a reference that was broken, or is remote, stays with a warning', async () => {
    const A = object({ a: ref('Missing'), b: { $ref: 'https://example.com/b.json' } });
    const result = await sift(withSchemas({ A }));
    expect([result.document.components.schemas.A, codes(result)]).toEqual([
      A,
      ['broken-reference', 'external-reference'],
    ]);
  });

  test('what the author left empty stays', async () => {
    const input = api(
      { '/a': { get: op('a', { parameters: [], tags: [], callbacks: {} }) } },
      { tags: [], components: { schemas: {} } },
    );
    expect(await sifted(input)).toEqual(input);
  });

  test('a reference into an extension tells what that holds', async () => {
    const input = api(
      { '/a': { get: op('a', { responses: ok({ $ref: '#/x-shared/A' }) }) } },
      { 'x-shared': { A: object({ a: text, b: HIDDEN }, { required: ['b'] }) } },
    );
    const result = await sift(input);
    expect([result.document['x-shared'], codes(result)]).toEqual([{ A: object({ a: text }) }, []]);
  });
});

describe('long chains', () => {
  const LENGTH = 100_000;
  const chain = (link, end) =>
    Object.fromEntries(Array.from({ length: LENGTH + 1 }, (_, i) => [`S${i}`, i < LENGTH ? link(`S${i + 1}`) : end]));

  test.each([
    ['aliases', (next) => ref(next)],
    ['arrays', (next) => ({ items: ref(next) })],
    ['bases', (next) => ({ allOf: [ref(next)], required: ['secret'] })],
  ])('of %s are followed to the end', (_, link) => {
    const { schemas } = filter(
      withSchemas(chain(link, object({ a: text, secret: HIDDEN })), { example: { secret: 1 } }),
    ).components;
    expect([Object.keys(schemas).length, JSON.stringify(schemas).includes('secret')]).toEqual([LENGTH + 1, false]);
    expect(filter(withSchemas(chain(link, HIDDEN)))).not.toHaveProperty('components');
  });

  test('of parameters and path items too', () => {
    const components = {
      parameters: chain((next) => ref(next, 'parameters'), query('q')),
      pathItems: chain((next) => ref(next, 'pathItems'), { get: op('a', { parameters: [ref('S0', 'parameters')] }) }),
    };
    const output = filter(api({ '/a': ref('S0', 'pathItems') }, { components }));
    expect(Object.values(output.components).map((section) => Object.keys(section).length)).toEqual([
      LENGTH + 1,
      LENGTH + 1,
    ]);
  });
});

describe('subtypes', () => {
  const Pet = object(
    { kind: { enum: ['cat', 'dog', 'secret'] } },
    {
      discriminator: {
        propertyName: 'kind',
        mapping: { cat: 'Cat', dog: '#/components/schemas/Dog', secret: 'Secret' },
      },
    },
  );
  const child = (base, more) => ({ allOf: [ref(base), object({ own: text })], ...more });
  const family = { Pet, Cat: child('Pet'), Dog: child('Pet'), Pug: child('Dog'), Secret: child('Pet', HIDDEN) };
  const using = (schema) => withSchemas({ A: object({ schema }), ...family });

  test.each([
    [ref('Pet'), {}, ['Cat', 'Dog', 'Pug'], ['cat', 'dog']],
    [{ allOf: [ref('Pet')], description: 'The parent itself' }, {}, ['Cat', 'Dog', 'Pug'], ['cat', 'dog']],
    [ref('Cat'), {}, ['Cat'], ['cat']],
    [ref('Pet'), { subtypes: 'none' }, [], []],
    [{ oneOf: [ref('Pet'), ref('Dog')] }, { subtypes: 'none' }, ['Dog'], ['dog']],
  ])('%j under %j', async (schema, rules, subtypes, mapping) => {
    const { schemas } = (await sifted(using(schema), rules)).components;
    expect([Object.keys(schemas), Object.keys(schemas.Pet.discriminator.mapping ?? {})]).toEqual([
      ['A', 'Pet', ...subtypes],
      mapping,
    ]);
    expect(JSON.stringify(schemas)).not.toMatch(/secret/i);
  });

  test('a member that is marked beside its $ref leaves with its mapping entry', async () => {
    const A = {
      oneOf: [ref('B'), { ...ref('C'), ...HIDDEN }],
      discriminator: { propertyName: 'k', mapping: { b: 'B', c: 'C' } },
    };
    expect(await namesAfter(withSchemas({ A, B: text, C: text }))).toEqual(['A', 'B']);
  });

  test('in Swagger 2.0', async () => {
    const base = { $ref: '#/definitions/Pet' };
    const definitions = {
      Pet: object({ kind: text }, { discriminator: 'kind', required: ['kind'] }),
      Cat: { allOf: [base] },
      Other: text,
    };
    const input = swagger(
      { '/a': { get: op('a', { responses: { 200: { description: 'OK', schema: base } } }) } },
      { definitions },
    );
    expect(Object.keys((await sifted(input)).definitions)).toEqual(['Pet', 'Cat']);
    expect((await sifted(input, { mark: [{ properties: 'Pet.kind' }] })).definitions).toEqual({
      Pet: { type: 'object' },
    });
  });
});

describe('pointers', () => {
  test('those at later indexes still reach what they reached', async () => {
    const A = object({
      list: { oneOf: [HIDDEN, text, object({ 'a b': { type: 'integer' } })] },
      copy: { $ref: '#/components/schemas/A/properties/list/oneOf/2/properties/a%20b' },
    });
    const input = withSchemas({ A });
    input.paths['/a'].get.parameters = [query('secret', HIDDEN), query('q')];
    input.paths['/b'] = {
      get: op('b', {
        parameters: [{ $ref: '#/paths/~1a/get/parameters/1' }, { $ref: '#/paths/~1a/get/parameters/0' }],
      }),
    };
    const output = await sifted(input);
    expect(lookUp(output, output.components.schemas.A.properties.copy.$ref)).toEqual({ type: 'integer' });
    expect(output.paths['/b'].get.parameters).toEqual([{ $ref: '#/paths/~1a/get/parameters/0' }]);
  });

  test('one into a hidden operation gets a home that does not name it', async () => {
    const pointer = '#/paths/~1secret/get/responses/200/content/application~1json/schema';
    const tree = object({ leaf: ref('Leaf'), more: { $ref: pointer }, secret: HIDDEN });
    const paths = {
      '/secret': { get: op('secret', { ...HIDDEN, parameters: [query('q')], responses: ok(tree) }) },
      '/a': {
        get: op('a', {
          parameters: [{ $ref: '#/paths/~1secret/get/parameters/0' }],
          responses: ok({ $ref: pointer }),
          requestBody: json({ $ref: `${pointer}/properties/leaf` }),
        }),
      },
    };
    const output = await sifted(api(paths, { components: { schemas: { Leaf: text, SharedSchema1: text } } }));
    expect(JSON.stringify(output)).not.toContain('secret');
    expect(mediaTypeOf(output).schema).toEqual(ref('SharedSchema2'));
    expect(output.components).toEqual({
      schemas: { Leaf: text, SharedSchema2: object({ leaf: ref('Leaf'), more: ref('SharedSchema2') }) },
      parameters: { SharedParameter1: query('q') },
    });
  });

  test('a part that has no section is copied in', async () => {
    const headers = { Limit: { type: 'integer' } };
    const responses = (fields) => ({ 200: { description: 'OK', headers: fields } });
    const paths = {
      '/secret': { get: op('s', { ...HIDDEN, responses: responses(headers) }) },
      '/a': {
        get: op('a', { responses: responses({ Limit: { $ref: '#/paths/~1secret/get/responses/200/headers/Limit' } }) }),
      },
    };
    expect((await sifted(swagger(paths))).paths).toEqual({ '/a': { get: op('a', { responses: responses(headers) }) } });
  });
});

describe('tags', () => {
  const paths = {
    '/a': { get: op('a', { tags: ['A'] }) },
    '/b': {
      get: op('b', { tags: ['B'], ...HIDDEN, callbacks: { c: { '{$url}': { post: op('c', { tags: ['C'] }) } } } }),
    },
  };

  test('parents stay and go with their children', async () => {
    const tags = [
      { name: 'Top' },
      { name: 'A', parent: 'Top' },
      { name: 'Back' },
      { name: 'B', parent: 'Back' },
      { name: 'C' },
      { name: 'Prose' },
      { name: 'Notes', ...HIDDEN },
    ];
    expect((await sifted({ ...api(paths, { tags }), openapi: '3.2.0' })).tags.map(({ name }) => name)).toEqual([
      'Top',
      'A',
      'Prose',
    ]);
  });

  test.each([
    [
      [
        { name: 'One', tags: ['A', 'B'] },
        { name: 'Two', tags: ['B'] },
        { name: 'Three', tags: [] },
      ],
      [
        { name: 'One', tags: ['A'] },
        { name: 'Three', tags: [] },
      ],
    ],
    [[{ name: 'Two', tags: ['B'] }], undefined],
    [
      { name: 'One', tags: ['A', 'B'] },
      { name: 'One', tags: ['A'] },
    ],
    [{ One: ['A'], Two: ['B'] }, { One: ['A'] }],
    ['sloppy', 'sloppy'],
  ])('x-tagGroups %j', async (given, want) => {
    expect((await sifted(api(paths, { 'x-tagGroups': given })))['x-tagGroups']).toEqual(want);
  });
});

describe('what only a part that goes refers to is swept', () => {
  const B = object({ id: text });

  test('where a mask names that part, at any depth and in any case', async () => {
    const A = object({ id: text, top: ref('B'), Box: { type: 'array', items: object({ id: text, deep: ref('B') }) } });
    const document = withSchemas({ A, B });
    expect(await namesAfter(document, { mark: [{ properties: ['a.TOP', 'A.box.deep'] }] })).toEqual(['A']);
    expect(await namesAfter(document, { mark: [{ properties: ['A.t*', 'A.Box.d*'] }] })).toEqual(['A']);
    expect(await namesAfter(document, { mark: [{ properties: ['A.top', 'A.deep'] }] })).toEqual(['A', 'B']);
  });

  test('where a mask names it by its parameter', async () => {
    const Filter = query('filter', { schema: object({ id: text, deep: ref('B') }) });
    const Search = { get: op('a', { parameters: [Filter] }) };
    const components = { schemas: { B }, pathItems: { Search }, parameters: { Shared: Filter } };
    const paths = {
      '/a': ref('Search', 'pathItems'),
      '/b': { parameters: [ref('Shared', 'parameters')], get: op('b') },
    };
    expect(await namesAfter(api(paths, { components }), { mark: [{ properties: 'filter.deep' }] })).toEqual([]);
  });

  test('where it is an extension that is stripped', async () => {
    const document = withSchemas({ A: object({ id: text }, { 'x-oneOf': [ref('B')] }), B });
    expect(await namesAfter(document, { strip: ['x-oneOf'] })).toEqual(['A']);
  });
});

test('a pointer in a schema with an $id starts there, and else at the root', () => {
  const components = { schemas: { Inner: text } };
  const inner = { $id: 'https://example.com/inner', components, allOf: [ref('Inner'), ref('Outer')] };
  const output = filter(withSchemas({ A: object({ inner }), Inner: text, Outer: text }));
  expect(Object.keys(output.components.schemas)).toEqual(['A', 'Outer']);
});

test('a summary in an extension may point at a component', async () => {
  const A = { ...text, 'x-model': { summary: '#/components/schemas/B' } };
  expect(await namesAfter(withSchemas({ A, B: text, C: text }))).toEqual(['A', 'B']);
});
