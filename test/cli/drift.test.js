// The report on a lock: what a reader newly learns comes first, and what was only renamed or moved is folded.
import fc from 'fast-check';
import { listSurface } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { driftOf, toText } from '../../src/project/lock-report.ts';
import { api, json, object, ok, op, query, ref, text } from '../support/documents.js';

function report(before, after) {
  const linesOf = (document) => new Map([['document a', new Set(listSurface(document, { format: 2 }))]]);
  return toText(driftOf(linesOf(after), linesOf(before), true)).slice(1);
}
const entries = (lines, sign) =>
  lines.filter((line) => line.startsWith(`  ${sign} `)).map((line) => line.slice(4).split('   ')[0]);

/** One API, written in the ways that `does` picks, and with what `has` adds. */
function shop(does = {}, has = {}) {
  const [user, problem, id] = [
    does.renameSchema ? 'Member' : 'User',
    does.renameError ? 'Problem' : 'Error',
    does.renameVariable ? 'userId' : 'id',
  ];
  const address = object({ city: text, ...(has.nested && { door: text }) });
  const failure = { description: 'Failed', ...json(ref(problem)) };
  const page = query('page');
  const responses = (schema) => ({ ...ok(schema), 400: does.extractResponse ? ref('Failed', 'responses') : failure });
  const pathParameter = { name: id, in: 'path', required: true };
  const own = {
    ...(!does.moveToBase && { name: text }),
    address: does.extractSchema ? ref('Address') : address,
    plan: does.inlineSchema ? { enum: ['free', ...(has.value ? ['staff'] : [])] } : ref('Plan'),
    ...(has.field && { salary: text }),
  };
  const schemas = {
    Base: object({ id: text, ...(does.moveToBase && { name: text }) }),
    [user]: { allOf: [ref('Base'), object(own)] },
    [problem]: object({ message: text }),
    Audit: object({ actor: text }),
    ...(does.extractSchema && { Address: address }),
    ...(!does.inlineSchema && { Plan: { enum: ['free', ...(has.value ? ['staff'] : [])] } }),
  };
  const paths = {
    '/users': {
      get: op('list', {
        parameters: [does.extractParameter ? ref('Page', 'parameters') : page],
        responses: responses({ items: ref(user) }),
      }),
    },
    [`/users/{${id}}`]: { parameters: [pathParameter], get: op('get', { responses: responses(ref(user)) }) },
    '/audit': { get: op('audit', { responses: responses(ref('Audit')), ...(has.access && { security: [] }) }) },
    '/status': { get: op('status', { responses: ok(object({ up: text, ...(has.reach && { last: ref('Audit') }) })) }) },
    ...(has.operation && {
      '/impersonate': {
        post: op('become', { requestBody: json(object({ as: text })), responses: responses(ref(user)) }),
      },
    }),
  };
  const components = {
    schemas,
    securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
    ...(does.extractResponse && { responses: { Failed: failure } }),
    ...(does.extractParameter && { parameters: { Page: page } }),
  };
  const servers = [{ url: 'https://{host}', variables: { host: { default: has.host ? 'staging' : 'api' } } }];
  return api(paths, { components, servers, security: [{ key: [] }] });
}

const REFACTORINGS = [
  'renameSchema',
  'renameError',
  'renameVariable',
  'extractSchema',
  'inlineSchema',
  'extractParameter',
  'extractResponse',
  'moveToBase',
];
/** In the order of the report, how the entry of each addition ends. */
const ADDITIONS = {
  access: 'GET /audit needs no sign-in',
  operation: 'POST /impersonate',
  field: '.salary',
  nested: '.door',
  reach: '.last',
  value: '= staff',
  host: 'default staging',
};
const someOf = (names) => fc.record(Object.fromEntries(names.map((name) => [name, fc.boolean()])));

test('for any mix of refactorings and additions, the leading part of the report is exactly the additions', () => {
  const check = (did, does, has) => {
    const lines = report(shop(did), shop(does, has));
    const added = entries(lines, '+');
    const kinds = added.map((entry) => Object.keys(ADDITIONS).find((kind) => entry.endsWith(ADDITIONS[kind])) ?? entry);
    expect(kinds.toSorted()).toEqual(
      Object.keys(has)
        .filter((kind) => has[kind])
        .sort(),
    );
    expect(entries(lines.slice(0, added.length), '+')).toEqual(added);
    expect(lines.length > 0).toBe(JSON.stringify(did) !== JSON.stringify(does) || added.length > 0);
  };
  const mixes = [someOf(REFACTORINGS), someOf(REFACTORINGS), someOf(Object.keys(ADDITIONS))];
  fc.assert(fc.property(...mixes, check), { numRuns: 500 });
});

test.each(REFACTORINGS)('%s is one line', (name) => {
  expect(report(shop(), shop({ [name]: true }))).toEqual([expect.stringMatching(/^ {2}~ /)]);
});

test('a rename says how far it reaches, and access comes first', () => {
  expect(report(shop(), shop({ renameError: true }, { field: true, access: true, operation: true }))).toEqual([
    '  + GET /audit needs no sign-in',
    '  + POST /impersonate',
    '  + User.salary   through GET /users, GET /users/{id}',
    '  ~ Error is now Problem, in 3 operations',
    '  - GET /audit access key',
  ]);
});

test('a field that another operation now reaches is new', () => {
  const returning = (name) => {
    const { paths, ...rest } = shop();
    return { ...rest, paths: { ...paths, '/me': { get: op('me', { responses: ok(ref(name)) }) } } };
  };
  expect(report(returning('Base'), returning('Audit'))[0]).toBe('  + Audit.actor   through GET /me');
});

const secured = (security) => api({ '/a': { get: op('a', { security }) } });

test.each([
  [[{ a: [] }], [], ['GET /a needs no sign-in']],
  [[{ a: [] }], undefined, ['GET /a needs no sign-in']],
  [[{ a: [] }], [{ a: [] }, {}], ['GET /a needs no sign-in']],
  [[{ a: [], b: [] }], [{ a: [] }, { b: [] }], ['GET /a access a', 'GET /a access b']],
  [[{ a: ['read', 'admin'] }], [{ a: ['read'] }], ['GET /a access a [read]']],
  [[{ a: [] }, { b: [] }], [{ a: [], b: [] }], []],
])('security from %j to %j', (before, after, want) => {
  expect(entries(report(secured(before), secured(after)), '+')).toEqual(want);
});

test('new fields are never cut, however many', () => {
  const withFields = (length) =>
    api({
      '/a': {
        get: op('a', { responses: ok(object(Object.fromEntries(Array.from({ length }, (_, i) => [`f${i}`, text])))) }),
      },
    });
  expect(entries(report(withFields(1), withFields(701)), '+')).toHaveLength(700);
});
