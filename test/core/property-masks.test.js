// Which properties the masks of `mark` name.
import { explain, filter } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { api, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';

const User = object({ id: text, homePhone: text, email: text, password: { ...text, format: 'password' } });
const namesLeft = (rules) => Object.keys(filter(withSchemas({ User }), rules).components.schemas.User.properties);

test.each([
  ['in any case', [{ properties: 'USER.homephone' }], ['id', 'email', 'password']],
  ['with and without a wildcard, for one schema', [{ properties: ['User.email', '*.pass*'] }], ['id', 'homePhone']],
  [
    'by a second entry, where the first shows it',
    [{ properties: 'User.email', set: { 'x-audience': 'partner' } }, { properties: 'User.email' }],
    ['id', 'homePhone', 'password'],
  ],
  [
    'only where its condition holds',
    [{ properties: ['User.email', 'User.password'], when: { format: 'password' } }],
    ['id', 'homePhone', 'email'],
  ],
])('a property is named %s', (_, mark, left) => {
  expect(namesLeft({ mark, audiences: ['partner'] })).toEqual(left);
});

test('a pointer to a marked property goes, though nothing else leads to its schema', () => {
  const contact = object({ id: text, mail: ref('User/properties/email') });
  const input = api({ '/a': { get: op('a', { responses: ok(contact) }) } }, { components: { schemas: { User } } });
  const { paths } = filter(input, { mark: [{ properties: 'User.email' }] });
  expect(paths['/a'].get.responses).toEqual(ok(object({ id: text })));
});

test("a child's own copy of a marked property keeps the marks", () => {
  const hiding = (value) => ({ 'x-enum-visibility': { [value]: { 'x-internal': true } } });
  const input = withSchemas({
    Child: { allOf: [ref('Holder/properties/kind')], ...hiding('b') },
    Holder: object({ kind: { ...text, enum: ['a', 'b', 'c'] } }),
  });
  const { components } = filter(input, { inherited: 'own', mark: [{ properties: 'Holder.kind', set: hiding('c') }] });
  const [{ $ref }] = components.schemas.Child.allOf;
  expect(components.schemas[$ref.split('/').at(-1)]).toEqual({ ...text, enum: ['a'] });
});

test('a parameter in a shared path item owns its properties', () => {
  const filterBy = (properties) => [query('filter', { schema: object(properties) })];
  const pathItems = { Search: { parameters: filterBy({ name: text, cost: text }), get: op('a') } };
  const input = api({ '/a': ref('Search', 'pathItems') }, { components: { pathItems } });
  const { components } = filter(input, { mark: [{ properties: 'filter.cost' }] });
  expect(components.pathItems.Search.parameters).toEqual(filterBy({ name: text }));
});

test('a key that a program has left undefined is no property', () => {
  const input = withSchemas({ User: object({ id: text, email: undefined }) });
  const { removed, warnings } = explain(input, { mark: [{ properties: 'User.email' }] });
  expect([removed, warnings.map(({ code }) => code)]).toEqual([[], ['unmatched-selector']]);
});

test('a mask for schemas names no inline schema by its keyword', () => {
  const input = withSchemas({ Tags: { type: 'array', items: { anyOf: [text, { type: 'number' }] } } });
  expect(filter(input, { mark: [{ schemas: 'items' }] })).toEqual(input);
});
