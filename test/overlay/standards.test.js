// Overlay 1.2, RFC 9535's functions, and the fields that OpenAPI requires.
import { applyOverlay } from 'openapi-sieve/overlay';
import { expect, test } from 'vitest';
import { failure } from '../support/checks.js';
import { cli } from '../support/command.js';
import { api, object, ok, op, text } from '../support/documents.js';
import { folder } from '../support/folder.js';

const input = api({ '/a': { get: op('a', { description: 'Long.' }) }, '/b': { get: op('b') } });
const components = {
  actions: {
    'tag/it': { description: 'Tags.', fields: { update: { tags: ['T'] } } },
    drop: { fields: { remove: true } },
  },
};
const reusing = (...actions) => ({ overlay: '1.2.0', $self: 'https://docs.example/o.yaml', components, actions });
const use = (name, target, more) => ({ $ref: `#/components/actions/${name}`, target, ...more });

test('a reusable action is applied to each target that refers to it, and its fields can be overridden', () => {
  const { paths } = applyOverlay(
    input,
    reusing(
      use('tag~1it', '$.paths.*.get'),
      use('drop', '$..description', { remove: false }),
      use('drop', "$.paths['/a']"),
    ),
  );
  expect(paths).toEqual({ '/b': { get: op('b', { tags: ['T'] }) } });
});

test.each([
  [reusing(use('dorp', '$.info')), '/actions/0/$ref'],
  [reusing({ $ref: '#/components/actions/drop' }), '/actions/0'],
  [{ ...reusing(use('drop', '$.info')), overlay: '1.1.0' }, '/$self'],
  [
    { ...reusing(use('a', '$.info')), components: { actions: { a: { fields: { target: '$' } } } } },
    '/components/actions/a/fields/target',
  ],
  [
    { ...reusing(use('a', '$.info')), components: { actions: { a: { fields: { copy: '$[' } } } } },
    '/components/actions/a/fields/copy',
  ],
])('a mistake is an error where it is written: %#', async (overlay, pointer) => {
  expect(await failure(() => applyOverlay(input, overlay))).toMatchObject({ code: 'invalid-overlay', pointer });
});

test.each(['match', 'search'])('%s() is false for what is no string', (name) => {
  const described = (more) =>
    api({
      '/a': {
        get: op('a', {
          responses: { default: { description: '', content: ok(object({ description: text }, more))[200].content } },
        }),
      },
    });
  const actions = [{ target: `$..[?${name}(@.description, '.+')].description`, remove: true }];
  expect(applyOverlay(described({ description: 'Long.' }), { overlay: '1.1.0', actions })).toEqual(described());
});

test('a required description is left empty by mending, and any other required field that is removed gets a warning', () => {
  const apply = (target, mend) => {
    const warnings = [];
    const result = applyOverlay(
      input,
      { overlay: '1.1.0', actions: [{ target, remove: true }] },
      { mend, onWarning: ({ code }) => warnings.push(code) },
    );
    return [result.paths['/a'].get.responses[200], warnings];
  };
  expect(apply('$..description', true)).toEqual([{ description: '' }, []]);
  expect(apply('$..description', false)).toEqual([{}, ['invalid-update', 'invalid-update']]);
  expect(apply('$..title', true)[1]).toEqual(['invalid-update']);
  const at = folder({ 'api.json': input, 'o.json': reusing(use('drop', '$..description')) });
  expect(
    JSON.parse(cli(['api.json', '--overlay', 'o.json', '--strict'], { cwd: at() }).stdout).paths['/b'].get.responses,
  ).toEqual({ 200: { description: '' } });
});
