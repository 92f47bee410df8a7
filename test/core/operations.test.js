// Where operations live, and what follows when one of them or a part of one is hidden.
import { describe, expect, test } from 'vitest';
import { codes, ids, sift, sifted } from '../support/checks.js';
import { api, HIDDEN, json, object, ok, op, query, ref, swagger, text } from '../support/documents.js';

describe('masks', () => {
  const names = ['a{b,c}', '[x]', '*(y)', '#z', '!w', 'users.user', 'back\\slash', '..'];
  const tagged = api(Object.fromEntries(names.map((tag, i) => [`/${i}`, { get: op(tag, { tags: [tag] }) }])));
  test.each([
    ['a{b,c}*', ['a{b,c}']],
    ['[x]*', ['[x]']],
    ['?(y)', ['*(y)']],
    ['#*', ['#z']],
    ['!*', ['!w']],
    ['*\\*', ['back\\slash']],
    ['users.user', ['users.user']],
    ['??', ['#z', '!w', '..']],
  ])('only * and ? are syntax: %s', async (mask, want) => {
    expect(ids(await sifted(tagged, { include: [mask] }))).toEqual(want);
  });

  test('masks made to backtrack come to an end', async () => {
    const document = api({ ['/a'.repeat(120) + '/c/b']: { get: op('x', { tags: ['a'.repeat(300) + 'b'] }) } });
    const exclude = ['*a'.repeat(200) + 'c*b', '/**/a'.repeat(30) + '/d/**/b', '/**/*a*'.repeat(30) + '/d/b'];
    expect(ids(await sifted(document, { exclude }))).toEqual(['x']);
  });
});

describe('all the homes of operations', () => {
  const pair = (name) => ({ post: op(name, { tags: ['T'] }), put: op(`secret${name}`, HIDDEN) });
  const document = {
    ...api({
      '/a': { query: op('query'), additionalOperations: { COPY: op('copy'), MOVE: op('secretMove', HIDDEN) } },
      '/b': { 'x-amazon-apigateway-any-method': op('secretAny', HIDDEN) },
      '/c': {
        get: op('outer', {
          callbacks: { done: { '{$url}': pair('callback') }, secret: { '{$url}': { post: op('secretOnly', HIDDEN) } } },
        }),
      },
    }),
    openapi: '3.2.0',
    webhooks: { hook: pair('hook') },
    'x-webhooks': { old: pair('old') },
    'x-ms-paths': { '/a?x': pair('ms') },
  };

  test('markers work in each', async () => {
    const output = await sifted(document);
    expect(ids(output)).toEqual(['query', 'copy', 'outer', 'hook', 'old', 'ms']);
    expect(JSON.stringify(output)).not.toContain('secret');
  });

  test('selectors apply to webhooks, and a callback follows its operation', async () => {
    const output = await sifted(document, { exclude: ['T', 'COPY /a'] });
    expect(ids(output)).toEqual(['query', 'outer']);
    expect(output.paths['/c'].get.callbacks.done['{$url}'].post.operationId).toBe('callback');
    expect(Object.keys(output)).toEqual(['openapi', 'info', 'paths']);
  });

  test('a document of webhooks alone stays valid', async () => {
    const { paths, ...hooks } = api(undefined, { webhooks: { hook: { post: op('a', HIDDEN) } } });
    expect([paths, (await sifted(hooks)).paths]).toEqual([undefined, {}]);
  });

  test('an empty path item stays, unless the rules pick others', async () => {
    const input = api({ '/empty': {}, '/a': { get: op('a', { tags: ['T'] }) } });
    expect(Object.keys((await sifted(input)).paths)).toEqual(['/empty', '/a']);
    expect(Object.keys((await sifted(input, { include: ['T'] })).paths)).toEqual(['/a']);
  });
});

describe('shared path items', () => {
  const item = { parameters: [query('q')], get: op('read'), delete: op('remove') };
  const shared = api(
    { '/a': ref('Item', 'pathItems'), '/b': ref('Item', 'pathItems') },
    { components: { pathItems: { Item: item } } },
  );

  test('they are pruned in place when all paths agree', async () => {
    const output = await sifted(shared, { exclude: ['DELETE /**'] });
    expect([output.paths, Object.keys(output.components.pathItems.Item)]).toEqual([
      shared.paths,
      ['parameters', 'get'],
    ]);
  });

  test('a path that shows less is written out', async () => {
    const output = await sifted(shared, { exclude: ['DELETE /b'] });
    expect(output.paths).toEqual({ '/a': shared.paths['/a'], '/b': { parameters: item.parameters, get: item.get } });
  });

  test.each([
    ['each path shows other operations', ref('Item', 'pathItems'), ['DELETE /a', 'GET /b']],
    ['the path that it refers to is hidden', { $ref: '#/paths/~1secret' }, []],
  ])('it loses its passages and the hidden keys of its examples when %s', async (_, reference, exclude) => {
    const written = {
      ...item,
      description: 'Open.<!-- x-internal --> Secret.<!-- /x-internal -->',
      parameters: [query('q', { schema: ref('Filter'), example: { name: 'a', cost: 1 } })],
    };
    const components = { schemas: { Filter: object({ name: text, cost: HIDDEN }) }, pathItems: { Item: written } };
    const input = api({ '/secret': written, '/a': reference, '/b': reference }, { components });
    const { paths } = await sifted(input, { exclude: ['/secret', ...exclude] });
    for (const { description, parameters } of [paths['/a'], paths['/b']])
      expect([description, parameters[0].example]).toEqual(['Open.', { name: 'a' }]);
  });

  test('a path that refers to a hidden path does not name it', async () => {
    const output = await sifted(api({ '/secret': item, '/b': { $ref: '#/paths/~1secret' } }), { exclude: ['/secret'] });
    expect(output.paths).toEqual({ '/b': item });
  });

  test('hidden operations leave the component even without a sweep', async () => {
    expect(await sifted(shared, { include: [], sweep: 'none' })).not.toHaveProperty('components');
  });
});

describe('parts of an operation', () => {
  const get = (fields, more) =>
    api(
      {
        '/a/{id}': { parameters: [{ name: 'id', in: 'path', required: true, schema: text }], get: op('a', fields) },
        '/b': { get: op('b') },
      },
      more,
    );
  const schemes = {
    components: {
      securitySchemes: {
        open: { type: 'http', scheme: 'basic' },
        secret: { type: 'http', scheme: 'bearer', ...HIDDEN },
      },
    },
  };
  const hiddenSchema = { ...text, ...HIDDEN };
  const response = (fields) => ({ responses: { 200: { description: 'OK', ...fields } } });

  test.each([
    ['a parameter', { parameters: [query('a'), query('secret', HIDDEN)] }, { parameters: [query('a')] }, []],
    [
      'a required parameter',
      { parameters: [query('secret', { required: true, schema: hiddenSchema })] },
      {},
      ['required-input-hidden'],
    ],
    ['a body', { requestBody: { ...json(text), ...HIDDEN } }, {}, []],
    [
      "a required body's last media type",
      { requestBody: { required: true, ...json(hiddenSchema) } },
      {},
      ['required-input-hidden'],
    ],
    ["an optional body's last media type", { requestBody: json(hiddenSchema) }, {}, []],
    [
      'a required request property',
      { requestBody: json(object({ a: text, secret: hiddenSchema }, { required: ['secret'] })) },
      { requestBody: json(object({ a: text })) },
      ['required-input-hidden'],
    ],
    [
      'a read-only one',
      { requestBody: json(object({ a: text, secret: { ...hiddenSchema, readOnly: true } }, { required: ['secret'] })) },
      { requestBody: json(object({ a: text })) },
      [],
    ],
    [
      'an encoded property',
      {
        requestBody: json(object({ a: text, secret: hiddenSchema }), { encoding: { secret: { contentType: 'a/b' } } }),
      },
      { requestBody: json(object({ a: text })) },
      [],
    ],
    ['a response', { responses: { ...ok(), 418: { description: 'secret', ...HIDDEN } } }, {}, []],
    ["a response's last media type", response(json(text, HIDDEN)), {}, []],
    ['a header', response({ headers: { Secret: { schema: hiddenSchema } } }), {}, []],
    ['an example', response(json(text, { examples: { secret: { value: 'x', ...HIDDEN } } })), response(json(text)), []],
    ['a link', response({ links: { secret: { operationId: 'b', ...HIDDEN } } }), {}, []],
    ['a server', { servers: [{ url: '/secret', ...HIDDEN }, { url: '/open' }] }, { servers: [{ url: '/open' }] }, []],
    ['a code sample', { 'x-codeSamples': [{ lang: 'sh', source: 'secret', ...HIDDEN }] }, {}, []],
    [
      'a security alternative',
      { security: [{ secret: [], open: [] }, { open: [] }] },
      { security: [{ open: [] }] },
      [],
    ],
  ])('%s goes, and the operation stays', async (_, given, want, warnings) => {
    const result = await sift(get(given, schemes));
    expect([result.document.paths['/a/{id}'].get, codes(result)]).toEqual([op('a', want), warnings]);
    expect(JSON.stringify(result.document)).not.toMatch(/secret/i);
  });

  test.each([
    ['a path parameter', get({ parameters: [{ name: 'id', in: 'path', required: true, schema: hiddenSchema }] })],
    ['its last response', get({ responses: { 200: { description: 'OK', ...HIDDEN }, 'x-note': {} } })],
    ['its last server', get({ servers: [{ url: '/secret', ...HIDDEN }] })],
    ['its last security alternative', get({ security: [{ secret: [] }] }, schemes)],
  ])('the operation goes with %s', async (_, document) => {
    const result = await sift(document);
    expect([ids(result.document), codes(result)]).toEqual([['b'], ['operation-dropped']]);
  });

  test('an operation never looks public because the inherited scheme is hidden', async () => {
    const output = await sifted(get({ security: [] }, { ...schemes, security: [{ secret: [] }] }));
    expect([ids(output), output.security]).toEqual([['a'], undefined]);
  });

  test("hiding an operation's parameter does not uncover the path's", async () => {
    const item = {
      parameters: [query('q'), query('r')],
      get: op('a', { parameters: [query('q', HIDDEN)] }),
      put: op('b'),
      post: op('c', { parameters: [query('s')] }),
    };
    expect((await sifted(api({ '/a': item }))).paths['/a']).toEqual({
      parameters: [query('r')],
      get: op('a'),
      put: op('b', { parameters: [query('q')] }),
      post: op('c', { parameters: [query('s'), query('q')] }),
    });
  });

  test('mark names parameters, responses and media types', async () => {
    const given = {
      parameters: [query('X-Debug-On')],
      responses: {
        200: { description: 'OK', content: { 'application/xml': {}, 'text/csv': {} } },
        503: { description: 'Down' },
      },
    };
    const output = await sifted(get(given), {
      mark: [{ parameters: 'x-debug-*', responses: '5*', mediaTypes: '*xml' }],
    });
    expect(output.paths['/a/{id}'].get).toEqual(op('a', response({ content: { 'text/csv': {} } })));
  });

  test("Swagger 2.0's bodies, examples and media types", async () => {
    const schema = object({ a: text, secret: hiddenSchema });
    const given = {
      produces: ['application/json', 'text/secret'],
      parameters: [
        { name: 'body', in: 'body', schema, 'x-examples': { 'application/json': { a: '1', secret: '2' } } },
        {
          name: 's',
          in: 'query',
          type: 'array',
          items: { ...text, enum: ['a', 'secret'], 'x-enum-visibility': { secret: HIDDEN } },
          default: ['a', 'secret'],
        },
      ],
      responses: {
        200: {
          description: 'OK',
          schema,
          examples: { 'application/json': { a: '1', secret: '2' }, 'text/secret': 'x' },
        },
        400: { description: 'No', schema: hiddenSchema, examples: { 'text/plain': 'secret' } },
      },
    };
    const output = await sifted(swagger({ '/a': { post: op('a', given) } }), { mark: [{ mediaTypes: 'text/secret' }] });
    expect(JSON.stringify(output)).not.toContain('secret');
    expect(output.paths['/a'].post.responses[200].examples).toEqual({ 'application/json': { a: '1' } });
  });
});

describe('links', () => {
  const linking = (links, more) =>
    api(
      {
        '/a': {
          get: op('a', {
            parameters: [query('secret', HIDDEN)],
            responses: {
              200: { description: 'OK', ...json(object({ id: text, secret: { ...text, ...HIDDEN } })), links },
            },
          }),
        },
        '/b': {
          post: op('b', {
            parameters: [query('id'), query('x'), query('secretFlag', HIDDEN)],
            requestBody: json(object({ id: text, secret: HIDDEN })),
          }),
        },
        '/secret': { get: op('secret', { ...HIDDEN, callbacks: { c: { '{$url}': { post: op('secretCallback') } } } }) },
      },
      more,
    );
  const linksOf = async (document) => (await sifted(document)).paths['/a'].get.responses[200].links;

  test.each([
    { operationId: 'secret' },
    { operationRef: '#/paths/~1secret/get' },
    { operationId: 'secretCallback' },
    ref('L', 'links'),
  ])('%j goes with its operation', async (link) => {
    expect(
      await linksOf(linking({ link }, { components: { links: { L: { operationId: 'secret' } } } })),
    ).toBeUndefined();
  });

  test('one that was dangling stays', async () => {
    expect(await linksOf(linking({ link: { operationId: 'nowhere' } }))).toEqual({ link: { operationId: 'nowhere' } });
  });

  test('arguments that name something hidden go', async () => {
    const parameters = {
      id: '$response.body#/id',
      x: '$response.body#/secret',
      'query.x': '$request.query.secret',
      secretFlag: '1',
    };
    expect(
      await linksOf(linking({ link: { operationId: 'b', parameters, requestBody: { id: '1', secret: '2' } } })),
    ).toEqual({
      link: { operationId: 'b', parameters: { id: '$response.body#/id' }, requestBody: { id: '1' } },
    });
  });

  test('a callback whose URL is a hidden property goes, with what only it used', async () => {
    const callbacks = { done: { '{$request.body#/secretUrl}': { post: op('c', { responses: ok(ref('Secret')) }) } } };
    const document = api(
      { '/a': { post: op('a', { requestBody: json(object({ a: text, secretUrl: HIDDEN })), callbacks }) } },
      { components: { schemas: { Secret: text } } },
    );
    expect(JSON.stringify(await sifted(document))).not.toMatch(/secret|callbacks/i);
  });
});

test('a marker among the responses is no response', async () => {
  const responses = { ...ok(), 'x-audience': { any: ['partner'] } };
  const output = await sifted(api({ '/a': { get: op('a', { responses }) } }), { audiences: ['partner'] });
  expect(output.paths['/a'].get.responses).toEqual(ok());
});

test('a tag that no operation has stays beside tags that are not declared', async () => {
  const document = api({ '/a': { get: op('a', { tags: ['One', 'Two'] }) } }, { tags: [{ name: 'Guide' }] });
  expect((await sifted(document)).tags).toEqual([{ name: 'Guide' }]);
});

test("a path's parameter goes although its operations have no marker", async () => {
  const item = { parameters: [query('debug', HIDDEN), query('page')], get: op('a') };
  expect((await sifted(api({ '/a': item }))).paths['/a'].parameters).toEqual([query('page')]);
});
