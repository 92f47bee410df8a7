// Cutting a description into files never changes what a reader sees.
import { posix } from 'node:path';
import fc from 'fast-check';
import { filter } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import { describe, expect, test } from 'vitest';
import { documents, rules } from '../support/arbitraries.js';
import { codes, failure, ids, mediaTypeOf, sift } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, ref, text } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { eachObject } from '../support/oracle.js';

const to = ($ref, more) => ({ $ref, ...more });
const MAIN = 'api.json';

/** @param choose Gives one of its arguments. */
function cut(whole, choose) {
  const main = structuredClone(whole);
  const [holder, key] = main.swagger ? [main, 'definitions'] : [main.components, 'schemas'];
  const prefix = main.swagger ? '#/definitions/' : '#/components/schemas/';
  const files = { [MAIN]: main };
  const homes = {};
  const way = choose('stay', 'files', 'index', 'library');
  if (way === 'library') {
    files['lib/all.json'] = main.swagger ? { definitions: holder[key] } : { components: { schemas: holder[key] } };
    for (const name of Object.keys(holder[key])) homes[name] = `lib/all.json${prefix}${name}`;
    delete holder[key];
  } else if (way !== 'stay') {
    for (const [name, schema] of Object.entries(holder[key]).filter(() => choose(true, true, false))) {
      homes[name] = `${name}/schema.json`;
      files[homes[name]] = schema;
      holder[key][name] = to(`/${homes[name]}`);
    }
    if (way === 'index') [files['schemas/index.json'], holder[key]] = [holder[key], to('/schemas/index.json')];
  }
  for (const [i, [path, item]] of Object.entries(main.paths).entries()) {
    const how = choose('stay', 'file', 'description');
    const file = `paths/${i}.json`;
    if (how === 'stay') continue;
    const head = {
      ...whole,
      components: { securitySchemes: whole.components?.securitySchemes },
      definitions: undefined,
    };
    files[file] = how === 'file' ? item : { ...structuredClone(head), paths: { [path]: item } };
    main.paths[path] = to(how === 'file' ? `/${file}` : `/${file}#/paths/${path.replace('/', '~1')}`);
  }
  for (const [file, content] of Object.entries(files)) {
    const from = (reference) => {
      const home = homes[reference.slice(prefix.length)];
      const target = reference.startsWith('/')
        ? reference
        : `/${reference.startsWith(prefix) && home && (way === 'library' || choose(true, false)) ? home : MAIN + reference}`;
      const [address, fragment] = target.split('#');
      return `${address === `/${file}` && fragment ? '' : `./${posix.relative(posix.dirname(`/${file}`), address)}`}${fragment ? `#${fragment}` : ''}`;
    };
    eachObject(content, (part) => {
      if (typeof part.$ref === 'string') part.$ref = from(part.$ref);
      const { mapping = {} } = part.discriminator ?? {};
      for (const name in mapping) mapping[name] = from(mapping[name]);
    });
  }
  return { files, way };
}

test('on generated documents, cut in random ways', () =>
  fc.assert(
    fc.asyncProperty(documents(), rules, fc.infiniteStream(fc.nat()), async (generated, given, numbers) => {
      const prefix = generated.swagger ? '#/definitions/' : '#/components/schemas/';
      // Only a `$ref` can lead into another file.
      const whole = JSON.parse(
        JSON.stringify(generated).replaceAll('"$dynamicRef"', '"$ref"').replaceAll('"one":"S1"', `"one":"${prefix}S1"`),
      );
      const { files, way } = cut(whole, (...choices) => choices[numbers.next().value % choices.length]);
      // A library's unused schemas are in no bundle, and its order is not the document's.
      const own = way === 'library' ? { ...given, sweep: undefined, inherited: undefined } : given;
      expect(filter(await readDocument(folder(files)(MAIN)), own)).toEqual(filter(whole, own));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) },
  ));

const read = (files) => readDocument(folder(files)(MAIN));
const serving = (schemas, more) =>
  api(
    Object.fromEntries(
      Object.entries(schemas).map(([name, schema]) => [`/${name}`, { get: op(name, { responses: ok(schema) }) }]),
    ),
    more,
  );
const schemasOf = async (files, given) => (await sift(await read(files), given)).document.components.schemas;

test('keys beside a file $ref belong to that component alone', async () => {
  const Late = to('Base.json', { properties: { days: text } });
  const main = serving({ a: ref('Late'), b: to('Base.json') }, { components: { schemas: { Late } } });
  expect(await schemasOf({ [MAIN]: main, 'Base.json': object({ code: text, trace: HIDDEN }) })).toEqual({
    Late: { ...ref('Base'), properties: { days: text } },
    Base: object({ code: text }),
  });
});

describe('a path from another description', () => {
  const key = (name) => ({ key: { type: 'apiKey', in: 'header', name } });
  const borrowing = (theirs, own, ours) =>
    read({
      [MAIN]: api({ '/a': to('other.json#/paths/~1a') }, ours),
      'other.json': api({ '/a': { get: op('a', { tags: ['T'], ...own }) } }, theirs),
    });

  test.each([
    [{ 'x-roles': ['staff'] }, {}, ['staff']],
    [
      {
        tags: [
          { name: 'T', parent: 'P' },
          { name: 'P', 'x-roles': 'staff' },
        ],
      },
      {},
      ['staff'],
    ],
    [{ tags: [{ name: 'T', 'x-roles': 'staff, ops' }] }, { 'x-roles': ['admin', 'owner'] }, ['ops', 'admin']],
  ])('keeps the markers of %j', async (theirs, own, roles) => {
    const document = await borrowing(theirs, own);
    const shown = (given) => ids(filter(document, { viewer: { authenticated: true, roles: given } }));
    expect([shown(roles), shown(roles.slice(1)), shown(roles.slice(0, -1))]).toEqual([['a'], [], []]);
  });

  test('keeps its security, and its own scheme of that name', async () => {
    const document = await borrowing(
      { security: [{ key: [] }], components: { securitySchemes: key('Theirs') } },
      {},
      { components: { securitySchemes: key('Ours') } },
    );
    expect([document.paths['/a'].get.security, document.components.securitySchemes.key_2.name]).toEqual([
      [{ key_2: [] }],
      'Theirs',
    ]);
    expect(ids(filter(document, { viewer: {} }))).toEqual([]);
  });

  test('is refused where two versions cannot be joined', async () => {
    const error = await failure(() =>
      borrowing({ tags: [{ name: 'T', 'x-version-added': 'v3' }] }, { 'x-version-added': 'v2' }),
    );
    expect(error.code).toBe('duplicate-key');
  });
});

describe('two schemas of one name', () => {
  const files = {
    [MAIN]: serving({ a: to('v1/User.json'), b: to('v2/User.json') }),
    'v1/User.json': object({ id: text, hash: text }),
    'v2/User.json': object({ uid: text, hash: text }),
  };

  test('both answer to a mark', async () => {
    expect(await schemasOf(files, { mark: [{ properties: 'User.hash' }] })).toEqual({
      User: object({ id: text }),
      User_2: object({ uid: text }),
    });
  });

  test('also after an earlier run has edited them', async () => {
    const edited = filter(await read(files), { mark: [{ properties: 'uid' }] });
    expect(JSON.stringify(filter(edited, { mark: [{ properties: 'User.hash' }] }))).not.toContain('hash');
  });

  test('the one that is shown alone has no number', async () => {
    expect(await schemasOf(files, { exclude: ['/a'] })).toEqual({ User: files['v2/User.json'] });
  });

  test('a discriminator still selects its own', async () => {
    const library = {
      components: {
        schemas: {
          Method: { oneOf: [ref('Card')], discriminator: { propertyName: 'kind' } },
          Card: object({ pan: text }),
        },
      },
    };
    const main = serving(
      { a: ref('Card'), b: to('pay.json#/components/schemas/Method') },
      { components: { schemas: { Card: text } } },
    );
    expect((await schemasOf({ [MAIN]: main, 'pay.json': library })).Method.discriminator.mapping).toEqual({
      Card: ref('Card_2').$ref,
    });
  });
});

test('in another file, subtypes are found by name and through allOf, and schemas by a relative $id', async () => {
  const schemas = {
    Shape: object({ kind: to('/m/kind') }, { discriminator: { propertyName: 'kind', mapping: { d: 'Dot' } } }),
    Kind: { $id: '/m/kind', ...text },
    Dot: text,
    Circle: { allOf: [ref('Shape')] },
    Ring: { allOf: [ref('Circle')] },
    Other: { allOf: [to('missing.json')] },
  };
  const files = {
    [MAIN]: serving({ a: to('lib.json#/components/schemas/Shape') }),
    'lib.json': { components: { schemas } },
  };
  expect(Object.keys(await schemasOf(files)).sort()).toEqual(['Circle', 'Dot', 'Kind', 'Ring', 'Shape']);
});

test('a relative externalValue keeps its base', async () => {
  const examples = { a: { externalValue: './one.json' }, b: { externalValue: 'https://example.com/b' } };
  const document = await read({
    [MAIN]: api({ '/a': to('my paths/a.json') }),
    'my paths/a.json': { get: op('a', { responses: ok(text, { examples }) }) },
  });
  expect(mediaTypeOf(document).examples).toEqual({ ...examples, a: { externalValue: 'my%20paths/one.json' } });
});

test('a missing file in an extension is warned of', async () => {
  expect(
    codes(await sift(await read({ [MAIN]: api({ '/a': { get: op('a', { 'x-sample': to('none.js') }) } }) }))),
  ).toEqual(['broken-reference']);
});
