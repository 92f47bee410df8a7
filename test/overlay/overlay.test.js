import fc from 'fast-check';
import { filter } from 'openapi-sieve';
import { parseDocument, stringifyDocument } from 'openapi-sieve/files';
import { describe, expect, test } from 'vitest';
import { documents } from '../support/arbitraries.js';
import { failure, ids } from '../support/checks.js';
import { api, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';
import { eachObject } from '../support/oracle.js';
import { apply, remove } from '../support/overlays.js';

/** Removing one of several declarations of a property is a move, while marking one hides them all. */
function withoutRedeclaredMarks(generated) {
  const document = JSON.parse(JSON.stringify(generated));
  eachObject(document, ({ properties }) => {
    for (const [name, schema] of Object.entries(properties ?? {}))
      if (name !== 'secret' && schema['x-internal'] === true) delete schema['x-internal'];
  });
  return document;
}

describe('as the specification says', () => {
  const given = { a: { b: 1, list: [1, 2, 3], o: { p: 1 } }, c: { d: [4] } };

  test.each([
    [
      '1.1.0',
      [{ target: '$.a', update: { b: 2, list: [4], o: { q: 2 } } }],
      { b: 2, list: [1, 2, 3, 4], o: { p: 1, q: 2 } },
    ],
    ['1.1.0', [{ target: '$.a.list', update: [4, 5] }], { list: [1, 2, 3, 4, 5] }],
    ['1.0.0', [{ target: '$.a.list', update: [4, 5] }], { list: [1, 2, 3, [4, 5]] }],
    ['1.0.0', [{ target: '$.a', update: { b: [1] } }], { b: [1] }],
    ['1.1.0', [{ target: '$.a.list[?@ > 1]', update: null }], { list: [1, null, null] }],
    [
      '1.1.0',
      [
        { target: '$.a.list', copy: '$.c.d' },
        { target: '$.a.list', copy: '$.a.list' },
      ],
      { list: [1, 2, 3, 4, 1, 2, 3, 4] },
    ],
    ['1.1.0', [remove('$.a.list[0,2,0]')], { list: [2] }],
    ['1.1.0', [{ ...remove('$.a.o..*'), update: { x: 1 } }], { o: {} }],
    ['1.1.0', [remove('$.a.o'), { target: '$.a', update: { o: { n: 1 } }, 'x-why': 1 }], { o: { n: 1 } }],
  ])('%s %j', (version, actions, want) => {
    expect(apply(given, actions, { version })).toEqual({ ...given, a: { ...given.a, ...want } });
  });

  test.each([
    [[{ target: '$.a', update: { b: {} } }], '/actions/0/update', '/a/b'],
    [[{ target: '$.a.*', update: 1 }], '/actions/0/target', 'both'],
    [[{ target: '$.a', update: {}, copy: '$.c' }], '/actions/0/copy', 'not both'],
    [[{ target: '$.a', copy: '$.*' }], '/actions/0/copy', 'selects 2'],
    [[remove('$.a'), remove('$.paths./a')], '/actions/1/target', 'character 9'],
    [[{ target: '$.a', remvoe: true }], '/actions/0/remvoe', '"remove"'],
    [[{ target: '$.a', remove: 'true' }], '/actions/0/remove', 'true or false'],
    [[remove('$')], '/actions/0/target', 'itself'],
    [[], '/actions', 'empty'],
  ])('%j is refused', async (actions, pointer, words) => {
    expect(await failure(() => apply(given, actions))).toMatchObject({
      code: 'invalid-overlay',
      pointer,
      message: expect.stringContaining(words),
    });
  });

  test('a target that matches nothing is a warning', () => {
    const warnings = [];
    expect(apply(given, [remove('$.b')], { onWarning: (one) => warnings.push(one) })).toEqual(given);
    expect(warnings).toEqual([
      { code: 'unmatched-selector', pointer: '', name: '$.b', message: 'overlay actions[0] $.b matches nothing.' },
    ]);
  });

  test('__proto__ is a name like any other', () => {
    const update = JSON.parse('{"__proto__":{"x":1,"y":2}}');
    const output = apply({}, [{ target: '$', update }, { target: '$', update }, remove('$.__proto__.y')]);
    expect([JSON.stringify(output), {}.x]).toEqual(['{"__proto__":{"x":1}}', undefined]);
  });

  test('a value that stands twice is edited once, deep parts are found, and exact numbers compare and stay', () => {
    const shared = { x: 1 };
    expect(apply({ a: shared, b: shared }, [remove('$.a.x')])).toEqual({ a: {}, b: shared });
    const deep = (inner) => JSON.parse(`${'{"a":'.repeat(300)}${inner}${'}'.repeat(300)}`);
    expect(apply(deep('{"x":1}'), [remove('$..x')])).toEqual(deep('{}'));
    const document = parseDocument('{"openapi":"3.1.0","x-a":{"max":9223372036854775807}}');
    expect(stringifyDocument(apply(document, [{ target: '$[?@.max > 1]', update: { big: true } }]))).toMatch(
      /775807,\s+"big"/,
    );
  });

  test('copies that double the document are stopped', async () => {
    const doubling = Array(40).fill({ target: '$.a.list', copy: '$.a.list' });
    expect((await failure(() => apply(given, doubling))).code).toBe('limit-exceeded');
  });
});

describe('mend', () => {
  const mended = (document, ...actions) => apply(document, actions, { mend: true });
  const user = object({ id: text, hash: ref('Hash') }, { required: ['id', 'hash'], example: { id: 'a', hash: 'b' } });
  const input = withSchemas({ User: user, Hash: text, Spare: text });
  const USER = '$.components.schemas.User';
  const without = { User: object({ id: text }, { required: ['id'], example: { id: 'a' } }), Spare: text };

  test('on generated documents, removing a part gives what marking it does', () =>
    fc.assert(
      fc.property(documents(), (generated) => {
        const marked = JSON.stringify(withoutRedeclaredMarks(generated)).replace(
          /(?<!"x-enum-visibility":\{"secret":\{)"x-internal":true/g,
          '"x-gone":true',
        );
        const actions = [remove("$..[?@['x-gone'] == true]")];
        const output = apply(JSON.parse(marked), actions, { mend: true, onWarning() {} });
        const markers = Object.fromEntries(
          ['audience', 'roles', 'featureFlags', 'hiddenIn', 'versionAdded', 'anonymous', 'enumVisibility'].map(
            (kind) => [kind, []],
          ),
        );
        const want = filter(JSON.parse(marked), { markers: { ...markers, internal: 'x-gone' }, sweep: 'orphaned' });
        // An example keeps a key that the overlay has left declared for its value, where a marker hides it in doubt.
        const withoutExamples = (document) =>
          JSON.stringify(document, (key, value) => (/^(x-)?examples?$/.test(key) ? undefined : value));
        const secretsIn = (document) => JSON.stringify(document).split('secret').length;
        expect([JSON.parse(withoutExamples(output)), secretsIn(output)]).toEqual([
          JSON.parse(withoutExamples(want)),
          secretsIn(want),
        ]);
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) },
    ));

  test.each([
    ['a property', [remove(`${USER}.properties.hash`)]],
    ['its schema', [remove('$.components.schemas.Hash')]],
    [
      'all properties, and one put back',
      [remove(`${USER}.properties`), { target: USER, update: { properties: { id: text } } }],
    ],
  ])('%s', (_, actions) => {
    expect(mended(input, ...actions).components.schemas).toEqual(without);
  });

  test('what is put back is not followed up', () => {
    const back = { target: `${USER}.properties`, update: { hash: ref('Hash') } };
    expect(mended(input, remove(`${USER}.properties.hash`), back)).toEqual(input);
    const listed = api({ '/a': { get: op('a', { parameters: [query('p'), query('q')] }) } });
    const again = { target: '$..parameters', update: query('p', { required: true }) };
    expect(mended(listed, remove('$..parameters[0]'), again).paths['/a'].get.parameters).toEqual([
      query('q'),
      again.update,
    ]);
  });

  test('an emptied path goes, with its tag, and markers are left alone', () => {
    const paths = { '/a': { get: op('a', { tags: ['T'] }) }, '/b': { get: op('b', { 'x-internal': true }) } };
    expect(mended(api(paths, { tags: [{ name: 'T' }] }), remove("$.paths['/a'].get"))).toEqual(
      api({ '/b': paths['/b'] }),
    );
  });

  test.each([[[]], [[remove("$..['x-enum-varnames'][0]")]]])(
    'an enum value takes its name and its default along (%j)',
    (more) => {
      const status = withSchemas({ S: { enum: ['a', 'b', 'c'], 'x-enum-varnames': ['A', 'B', 'C'], default: 'a' } });
      expect(mended(status, remove("$..enum[?@ == 'a']"), ...more).components.schemas.S).toEqual({
        enum: ['b', 'c'],
        'x-enum-varnames': ['B', 'C'],
      });
    },
  );

  test('a keyword that is removed takes nothing along', () => {
    const schema = { oneOf: [text], allOf: [text, { description: 'd' }], additionalProperties: false };
    const servers = [{ url: '/v1' }];
    const document = api(
      { '/a': { get: op('a', { tags: ['T'], servers, responses: ok(schema) }) } },
      { tags: [{ name: 'T' }] },
    );
    const actions = ['$..oneOf', '$..allOf[1]', '$..additionalProperties', '$..servers', '$.tags'].map(remove);
    expect([mended(document, ...actions), ids(mended(document, ...actions))]).toEqual([
      apply(document, actions),
      ['a'],
    ]);
  });

  test('a whole list or section is followed up entry by entry', () => {
    const parameters = [ref('P', 'parameters')];
    const document = api({ '/a': { get: op('a', { parameters }) } }, { components: { parameters: { P: query('p') } } });
    for (const target of ['$..get.parameters', '$.components'])
      expect(mended(document, remove(target))).toEqual(api({ '/a': { get: op('a') } }));
  });
});
