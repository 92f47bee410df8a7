// An SDK for each audience, by hey-api and by orval: `node examples/sdk/generate.js [folder]`
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createClient } from '@hey-api/openapi-ts';
import { copyDocument, split } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import { generate } from 'orval';

const folder = process.argv[2] ?? fileURLToPath(new URL('out', import.meta.url));
const shop = await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url));

for (const { name, document } of split(
  shop,
  { by: 'audience', ungrouped: 'all' },
  { audiences: ['public', 'partner'] },
)) {
  // Each tool gets a copy that it may edit, with numbers that it knows.
  const plain = () => copyDocument(document, { numbers: 'plain' });
  await createClient({ input: plain(), output: join(folder, name, 'hey-api'), logs: { level: 'silent' } });
  await generate({
    input: { target: plain() },
    output: { target: join(folder, name, 'orval/sdk.ts'), client: 'fetch' },
  });
}
