// The same with vitest: `npx vitest run examples/unit-test`
import { compare, filter, findName } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';

const shop = await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url));
const partner = filter(shop, { audiences: ['partner'], include: ['Products', 'Wholesale'], strict: true });

test('partners never see purchaseCost, in any spelling', () => {
  expect(findName(partner, 'purchaseCost')).toEqual([]);
});

test('this change shows nothing new', async () => {
  const published = await readDocument(new URL('partner.published.yaml', import.meta.url));
  expect(compare(published, partner).shown).toEqual([]);
});
