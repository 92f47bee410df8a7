// One description in, a document for each reader out: `node examples/build-script/build.js [folder]`
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { filter, listOperations, split } from 'openapi-sieve';
import { readDocument, writeDocument } from 'openapi-sieve/files';

const folder = process.argv[2] ?? fileURLToPath(new URL('out', import.meta.url));
const shop = await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url));

// With `strict`, a misspelled marker or a description that names something hidden fails the build.
const documents = {
  public: filter(shop, { optIn: true, version: 'v2', strict: true }),
  partner: filter(shop, { audiences: ['partner'], version: 'v2', strict: true }),
};
for (const { name, document } of split(shop, { by: 'version' }, { strict: true })) documents[name] = document;

for (const [name, document] of Object.entries(documents)) {
  await writeDocument(join(folder, `${name}.yaml`), document);
  console.log(`${name}.yaml: ${listOperations(document).length} operations`);
}
