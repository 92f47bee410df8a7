// Pins what the public may see, so that a new operation cannot slip out: `node --test examples/unit-test/public-api.test.js`
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explain, listOperations } from 'openapi-sieve';
import { readDocument, stringifyDocument } from 'openapi-sieve/files';

const shop = await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url));
const { document, warnings } = explain(shop, { viewer: {} });

test('an anonymous reader sees just these operations', () => {
  assert.deepEqual(
    listOperations(document).map(({ operationId }) => operationId),
    ['login', 'listProducts'],
  );
});

test('and never what we pay for a product', () => {
  assert.doesNotMatch(stringifyDocument(document), /purchaseCost/);
  assert.deepEqual(warnings, []);
});
