import fc from 'fast-check';
import { explain, why } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { documents, marks, rules } from '../support/arbitraries.js';
import { failure } from '../support/checks.js';
import { api, fixture, HIDDEN, object, ok, op, ref, text, withSchemas } from '../support/documents.js';

const shop = fixture('shop.yaml');
const S = '/components/schemas';

test.each([
  ['GET /orders', 'operation', true, undefined],
  ['get /ORDERS', 'operation', true, undefined],
  ['refundOrder', 'operation', false, 'x-roles'],
  ['/admin/audit', 'pathItem', false, 'x-roles'],
  ['Wholesale', 'tag', false, 'x-audience'],
  ['Order', 'schema', true, undefined],
  ['AuditEntry', 'schema', false, 'unreachable'],
  ['Product.purchaseCost', 'property', false, 'x-roles'],
  ['price', 'property', true, undefined],
  ['X-Debug-Trace', 'parameter', false, 'x-internal'],
  ['fraudReview', 'enumValue', false, 'x-internal'],
  ['Order.status.open', 'enumValue', true, undefined],
  [`${S}/Order/properties/id`, 'property', true, undefined],
])('%s', (name, kind, shown, reason) => {
  expect(why(shop, name).map((one) => [one.kind, one.shown, one.reason])).toEqual([[kind, shown, reason]]);
});

test('a shown part has a shortest way from an operation, through no hidden part', () => {
  const input = withSchemas({
    Top: object({ far: ref('Far'), short: { ...ref('End'), ...HIDDEN }, near: ref('Near') }),
    Far: object({ next: ref('Near') }),
    Near: object({ end: ref('End') }),
    End: text,
  });
  const response = '/paths/~1a/get/responses/200/content/application~1json/schema';
  const steps = ['Top', 'Top/properties/near', 'Near', 'Near/properties/end', 'End'].map((step) => `${S}/${step}`);
  expect(why(input, 'End')[0].chain).toEqual(['/paths/~1a/get', response, ...steps]);
});

test('or from what else keeps it: keep, a discriminator, the root', () => {
  const input = withSchemas({
    Pet: object({ kind: text }, { discriminator: { propertyName: 'kind' } }),
    Cat: { allOf: [ref('Pet')] },
    Problem: object({ code: ref('Code') }),
    Code: text,
  });
  expect(why(input, 'Cat')[0].chain.slice(-3)).toEqual([`${S}/Pet`, `${S}/Pet/discriminator`, `${S}/Cat`]);
  expect(why(input, 'Code', { keep: ['Problem'] })[0].chain).toEqual([
    `${S}/Problem`,
    `${S}/Problem/properties/code`,
    `${S}/Code`,
  ]);
  expect(why(input, 'Code')).toEqual([
    { pointer: `${S}/Code`, kind: 'schema', shown: false, reason: 'unreachable', chain: [`${S}/Code`] },
  ]);
  expect(why(shop, 'bearerAuth')[0].chain).toEqual([
    '/paths/~1orders/get',
    '/security/0',
    '/components/securitySchemes/bearerAuth',
  ]);
});

test('a hidden part leads to the one that was decided on, and a swept one to a hidden user', () => {
  const input = withSchemas({
    Top: object({ log: { type: 'array', items: ref('Audit') }, id: text }),
    Audit: { ...text, ...HIDDEN },
  });
  const { chain, reason } = why(input, 'Top.log')[0];
  expect([chain[0], chain.at(-1), reason]).toEqual([`${S}/Top/properties/log`, `${S}/Audit`, 'x-internal']);
  expect(why(shop, 'DeliveryWindow.from', { version: 'v1' })[0].chain).toEqual([
    `${S}/DeliveryWindow/properties/from`,
    `${S}/DeliveryWindow`,
    `${S}/Order/properties/delivery`,
  ]);
  expect(why(shop, 'AuditEntry')[0].chain.slice(-2)).toEqual(['/paths/~1admin~1audit/get', '/tags/4']);
});

test('each part of the name gets an answer, also an inherited property and a tag that is not declared', () => {
  expect(
    why(shop, 'id', { include: ['Products'] })
      .filter(({ kind }) => kind === 'property')
      .map(({ shown }) => shown),
  ).toEqual([true, false]);
  const input = withSchemas({ Cat: { allOf: [ref('Pet')] }, Pet: object({ age: text }) });
  expect(why(input, 'Cat.age')[0]).toMatchObject({ pointer: `${S}/Pet/properties/age`, shown: true });
  expect(why(api({ '/a': { get: op('a', { tags: ['T'] }) } }), 'T', { exclude: ['T'] })[0]).toMatchObject({
    kind: 'tag',
    reason: 'exclude',
  });
});

test('the later rules have their reasons', () => {
  const input = api(
    { '/a': { get: op('read', { responses: ok(ref('A')) }), put: op('write', { responses: ok(ref('A')) }) } },
    { components: { schemas: { A: object({ b: ref('B'), cost: text }), B: object({ c: text }) } } },
  );
  expect(why(input, 'B.c', { depth: 1 })[0]).toMatchObject({ shown: false, reason: 'depth' });
  expect(why(input, 'B', { depth: 1 })[0].shown).toBe(true);
  expect(why(input, 'A.cost', { mark: [{ properties: 'A.cost', within: 'PUT /a' }] })).toMatchObject([
    { pointer: `${S}/A/properties/cost`, shown: true },
    { pointer: `${S}/A/properties/cost`, shown: false, reason: 'mark', entry: 'mark[0] within "PUT /a"' },
  ]);
});

test('a name that matches nothing gets the nearest ones', async () => {
  expect(await failure(() => why(shop, 'Product.purchaseCots'))).toMatchObject({
    code: 'invalid-options',
    message: expect.stringContaining('"Product.purchaseCost"'),
  });
});

test('a schema is said to be shown just when the document has it', () =>
  fc.assert(
    fc.property(documents(), rules, marks, (input, given, mark) => {
      const all = { ...given, mark, inherited: 'base' };
      const { document } = explain(input, all);
      const section = ({ components, definitions }) => components?.schemas ?? definitions ?? {};
      for (const name of Object.keys(section(input))) {
        const { shown, chain, pointer } = why(input, name, all).find(({ kind }) => kind === 'schema');
        expect([shown, chain.at(shown ? -1 : 0)]).toEqual([name in section(document), pointer]);
      }
    }),
    { seed: 1, numRuns: 80 },
  ));
