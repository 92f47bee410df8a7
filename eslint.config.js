import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports point one way: cli -> server, files -> pipeline -> rules -> openapi. */
const layer = (folder, above, { core = false } = {}) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { group: above.map((name) => `**/${name}/*`), message: `${folder}/ must not import from a layer above it.` },
          ...(core ? [{ regex: '^(?!\\.|minimatch$|openapi-types$)', message: 'The core runs in browsers too.' }] : []),
        ],
      },
    ],
    ...(core && { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'] }),
  },
});

export default tseslint.config(
  { ignores: ['dist', 'bench/.builds', 'coverage', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layer('openapi', ['rules', 'pipeline', 'files', 'server', 'cli'], { core: true }),
  layer('rules', ['pipeline', 'files', 'server', 'cli'], { core: true }),
  layer('pipeline', ['files', 'server', 'cli'], { core: true }),
  layer('files', ['server', 'cli']),
  layer('server', ['cli']),
);
