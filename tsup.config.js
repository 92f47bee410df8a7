import { copyFile, writeFile } from 'node:fs/promises';
import { defineConfig } from 'tsup';
import { CONFIG_SCHEMA, RULES_FILE_SCHEMA } from './src/rules/schema.ts';

const library = {
  index: 'src/index.ts',
  files: 'src/files/index.ts',
  overlay: 'src/overlay/index.ts',
  project: 'src/project/index.ts',
  server: 'src/server/index.ts',
};

export default defineConfig({
  entry: library,
  format: ['esm', 'cjs'],
  target: 'node20',
  dts: { entry: library },
  clean: true,
  removeNodeProtocol: false,
  // Its own build for Node is slow to load and breaks our users' bundlers, so the part that we use is built in.
  noExternal: ['jsonc-parser'],
  esbuildOptions(options, { format }) {
    options.mainFields = ['module', 'main'];
    // ESM is split into chunks, so that each command loads only its own code.
    if (format === 'esm') options.entryPoints = { ...library, cli: 'src/cli/bin.ts' };
    else options.define = { ...options.define, 'import.meta.url': '__filename' };
  },
  async onSuccess() {
    await copyFile('node_modules/jsonc-parser/LICENSE.md', 'dist/jsonc-parser.LICENSE.md');
    await writeFile('dist/config.schema.json', `${JSON.stringify(CONFIG_SCHEMA, null, 2)}\n`);
    await writeFile('dist/rules.schema.json', `${JSON.stringify(RULES_FILE_SCHEMA, null, 2)}\n`);
  },
});
