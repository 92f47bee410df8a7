// Schema groups that refer to themselves, or lie within each other.
import { expect, test } from 'vitest';
import { sifted } from '../support/checks.js';
import { HIDDEN, object, ref, text, withSchemas } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const schemasOf = async (schemas, rules) => (await sifted(withSchemas(schemas), rules)).components.schemas;

test('a union that lists itself loses a branch that exists only for a hidden property', async () => {
  const branches = [object({ token: secret }, { required: ['token'] }), text, ref('Login')];
  expect(await schemasOf({ Login: { anyOf: branches } })).toEqual({ Login: { anyOf: [text, ref('Login')] } });
});

test('a base loses the same inside a redeclared property, whether or not a child is shown', async () => {
  const bases = {
    Review: { allOf: [ref('Entity'), object({ meta: object({ audit: text, id: text }) })] },
    Entity: object({ meta: object({ audit: ref('Audit') }) }),
    Audit: secret,
  };
  const alone = await schemasOf(bases);
  const withChild = await schemasOf({ Reply: { allOf: [ref('Review'), object({ to: text })] }, ...bases });
  expect(alone.Review.allOf[1]).toEqual(object({ meta: object({ id: text }) }));
  expect(withChild.Review).toEqual(alone.Review);
});

test('a member keeps its example when a redeclared property that refers back to it goes', async () => {
  const own = (properties) => object({ id: text, ...properties }, { example: { id: 'a' } });
  const schemas = await schemasOf({
    Node: { allOf: [ref('Base'), own({ next: { ...ref('Node'), properties: { next: {} } } })] },
    Base: object({ next: { allOf: [object({ next: secret })] } }),
  });
  expect(schemas.Node.allOf[1].example).toEqual({ id: 'a' });
});

test.each([
  ['lists values', { enum: ['a'] }, text, 'anyOf'],
  ['lists values in the other', text, { enum: ['a'] }, 'anyOf'],
  ['has another type', text, { type: 'integer' }, 'anyOf'],
  ['is the same', text, text, 'oneOf'],
])('where a property that both members of a oneOf hide %s', async (_, first, second, want) => {
  const member = (key, more) => object({ id: text, key: { ...key, ...HIDDEN }, ...more });
  const { Either } = await schemasOf({ Either: { oneOf: [member(first), member(second, { note: text })] } });
  expect(Object.keys(Either)).toEqual([want]);
});
