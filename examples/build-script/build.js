// One description in, a document for each reader out: `node examples/build-script/build.js [config]`
import { listOperations } from 'openapi-sieve';
import { openProject } from 'openapi-sieve/project';

const project = await openProject(process.argv[2] ?? new URL('openapi-sieve.config.yaml', import.meta.url));

// Under `strict`, a misspelled marker or a text that names something hidden rejects, with its file and line.
await project.build();

for (const name of project.names) {
  const { document, hints } = project.explain(name);
  console.log(`${name}: ${listOperations(document).length} operations`);
  for (const { message } of hints) console.log(`  hint: ${message}`);
}
