import { filter } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { sifted } from '../support/checks.js';
import { cli } from '../support/command.js';
import { api, HIDDEN, object, ok, op, query, ref, text } from '../support/documents.js';
import { folder } from '../support/folder.js';

const KINDS = [
  'internal',
  'audience',
  'roles',
  'policies',
  'featureFlags',
  'versions',
  'hiddenIn',
  'versionAdded',
  'versionRemoved',
];
const told = (markers = KINDS, as) => ({ reveal: KINDS, labels: { markers, as } });
const operationOf = async (fields, rules, more) =>
  (await sifted(api({ '/a': { get: op('a', fields) } }, more), rules)).paths['/a'].get;

test.each([
  [{ 'x-roles': ['admin', 'support'] }, 'Requires the role admin or support.'],
  [{ 'x-roles': 'a, b, c' }, 'Requires the role a, b or c.'],
  [{ 'x-roles': { all: ['a', 'b'] } }, 'Requires the roles a and b.'],
  [{ 'x-roles': [] }, 'Requires a sign-in.'],
  [{ 'x-roles': { not: 'contractor' } }, 'Requires a sign-in, and not the role contractor.'],
  [{ 'x-roles': { any: ['a', 'b'], not: ['c', 'd'] } }, 'Requires (the role a or b) and not (the role c or d).'],
  [{ 'x-roles': ['a', { all: ['b', 'c'] }] }, 'Requires the role a or (the roles b and c).'],
  [{ 'x-policies': ['P', 'Q'] }, 'Requires the policies P and Q.'],
  [{ 'x-policies': { not: ['P', 'Q'] } }, 'Requires a sign-in, and not (the policies P and Q).'],
  [{ 'x-audience': [] }, 'Not available to anyone.'],
  [
    { 'x-audience': 'partner', 'x-feature-flags': 'Beta' },
    'Requires the audience partner. Requires the feature flag Beta.',
  ],
  [{ 'x-version-added': 'v2', 'x-version-removed': 'v4' }, 'Since v2. Removed in v4.'],
  [{ 'x-versions': ['v1', 'v2'], 'x-hidden-in': ['v3', 'v4'] }, 'Only in v1 and v2. Not in v3 or v4.'],
  [HIDDEN, 'Internal.'],
  [{ 'x-internal': false }, undefined],
  [
    { 'x-roles': ['ROLE_ADMIN', '_a_', '[a](http://b)<img>*'] },
    'Requires the role ROLE_ADMIN, \\_a\\_ or \\[a\\](http\\://b)\\<img\\>\\*.',
  ],
])('%j', async (markers, description) => {
  expect(await operationOf(markers, told())).toEqual(op('a', { description }));
});

test('a label is a further paragraph, names only the kinds that were asked for, and is added once', async () => {
  const rules = { ...told(['versionAdded']), mark: [{ operations: '/a', set: { 'x-version-added': 'v2' } }] };
  const once = filter(api({ '/a': { get: op('a', { description: 'Lists.\n', 'x-roles': 'admin' }) } }), rules);
  expect([once.paths['/a'].get.description, filter(once, rules)]).toEqual(['Lists.\n\nSince v2.', once]);
});

test("an operation's label covers its levels, but not what x-anonymous lifts", async () => {
  const tags = [{ name: 'T', 'x-roles': 'staff', 'x-version-added': 'v1' }];
  const fields = { tags: ['T'], 'x-roles': 'admin', 'x-version-added': 'v2' };
  expect((await operationOf(fields, told(), { tags })).description).toBe(
    'Requires the role staff. Requires the role admin. Since v2.',
  );
  expect((await operationOf({ tags: ['T'], 'x-anonymous': true }, told(), { tags })).description).toBe('Since v1.');
});

test('badges go on operations, and text on the other parts', async () => {
  const fields = {
    'x-roles': 'a*',
    'x-badges': [{ name: 'Old' }],
    parameters: [query('q', { 'x-version-added': 'v2' })],
  };
  expect(await operationOf(fields, told(KINDS, 'badges'))).toEqual(
    op('a', {
      'x-badges': [{ name: 'Old' }, { name: 'Requires the role a*' }],
      parameters: [query('q', { description: 'Since v2.' })],
    }),
  );
});

test('security is told without the alternatives that are hidden', async () => {
  const bearer = { type: 'http', scheme: 'bearer' };
  const components = { securitySchemes: { oauth: bearer, key: bearer, staffKey: { ...bearer, ...HIDDEN } } };
  const security = [{ oauth: ['read', 'write'] }, { key: [] }, { staffKey: [] }];
  const { description } = await operationOf(
    { security },
    { viewer: {}, reveal: ['security'], labels: { markers: ['security'] } },
    { components },
  );
  expect(description).toBe('Requires a sign-in with oauth (read and write), or with key.');
});

test.each([
  ['3.1.0', { ...ref('Money'), description: 'Money.\n\nSince v2.' }],
  ['3.0.3', { allOf: [ref('Money')], description: 'Money.\n\nSince v2.' }],
])(
  'in %s, the label of a reference is put where it is drawn, and each stays with its own part',
  async (openapi, cost) => {
    const since = { 'x-version-added': 'v2' };
    const state = {
      enum: ['new', 'held', 'secret'],
      'x-enum-visibility': { held: since, secret: { ...HIDDEN, ...since } },
    };
    const parameters = [query('gone', HIDDEN), query('plain'), query('late', since)];
    const schemas = {
      A: object({ cost: { ...ref('Money'), ...since }, state }),
      Money: { ...text, description: 'Money.' },
    };
    const input = api(
      { '/a': { get: op('a', { parameters, responses: ok(ref('A')) }) } },
      { openapi, components: { schemas } },
    );
    const document = await sifted(input, { labels: { markers: ['versionAdded', 'internal'] } });
    expect(document.components.schemas).toEqual({
      ...schemas,
      A: object({ cost, state: { enum: ['new', 'held'], description: 'held: Since v2.' } }),
    });
    expect(document.paths['/a'].get.parameters).toEqual([query('plain'), query('late', { description: 'Since v2.' })]);
  },
);

test('from the command line, a label outlasts --drop descriptions', () => {
  const at = folder({ 'api.json': api({ '/a': { get: op('a', { description: 'Long.', 'x-roles': 'admin' }) } }) });
  const { stdout } = cli('api.json --reveal roles --label roles --drop descriptions --depth 1'.split(' '), {
    cwd: at(),
  });
  expect(JSON.parse(stdout).paths['/a'].get.description).toBe('Requires the role admin.');
  expect(cli(['api.json', '--label', 'role'], { cwd: at() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Allowed choices are'),
  });
});
