import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A folder imports only from those before it. */
const LAYERS = ['openapi', 'rules', 'pipeline', 'views', 'overlay', 'files', 'project', 'server', 'cli'];
const CORE = LAYERS.slice(0, 4);
const STAGES = ['within', 'select', 'hide', 'reach', 'mend', 'build', 'finish', 'check'];

const after = (list, name) => list.slice(list.indexOf(name) + 1).map((later) => `**/${later}/**`);
const restrict = (folder, layer, later) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { group: [...after(LAYERS, layer), ...later], message: `${folder}/ must not import what comes after it.` },
          ...(CORE.includes(layer)
            ? [{ regex: '^(?!\\.|minimatch$|openapi-types$)', message: 'The core runs in browsers too.' }]
            : []),
        ],
      },
    ],
    ...(CORE.includes(layer) && { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'] }),
  },
});

export default tseslint.config(
  { ignores: ['dist', 'bench/.builds', 'examples/**/out', 'coverage', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  ...LAYERS.slice(0, -1).map((layer) => restrict(layer, layer, [])),
  ...STAGES.map((stage) =>
    restrict(`pipeline/${stage}`, 'pipeline', [...after(STAGES, stage), '**/run.js', '**/hide-and-reach.js']),
  ),
);
