// Pins what the public may see, so that a new operation cannot slip out: `node --test examples/unit-test/public-api.test.js`
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explain, findName, listOperations, why } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';

const shop = await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url));
const anonymous = { viewer: {} };
const { document, warnings } = explain(shop, anonymous);

test('an anonymous reader sees just these operations', () => {
  assert.deepEqual(
    listOperations(document).map(({ operationId }) => operationId),
    ['login', 'listProducts'],
  );
});

test('and never what we pay for a product, which is for admins', () => {
  assert.deepEqual([findName(document, 'purchaseCost'), warnings], [[], []]);
  assert.equal(why(shop, 'Product.purchaseCost', anonymous)[0].reason, 'x-roles');
});
