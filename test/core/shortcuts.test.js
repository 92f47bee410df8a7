// A shortcut never changes a result. This reads the source, since the switch is no part of the public API.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DocumentIndex } from '../../src/openapi/document-index.ts';
import { KEYWORDS } from '../../src/openapi/json-schema/keywords.ts';
import { unitOf } from '../../src/openapi/outline.ts';
import { viewOf } from '../../src/views/view.ts';
import { documents, marks, rules, SECRET } from '../support/arbitraries.js';
import { HIDDEN, object, ref, withSchemas } from '../support/documents.js';
import { eachObject } from '../support/oracle.js';

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };

function resultOf(index, given, shortcuts) {
  const view = viewOf(index, given, { shortcuts });
  const removed = new Set(view.removed().map(({ pointer }) => pointer));
  const warnings = new Set(view.warnings().map(({ code, name }) => `${code} ${name}`));
  return { text: JSON.stringify(view.document, null, 1), removed, warnings };
}

test('with the shortcuts and without, a view is the same', () =>
  fc.assert(
    fc.property(documents(), rules, rules, marks, (input, before, given, mark) => {
      const index = new DocumentIndex(input);
      viewOf(index, before);
      expect(resultOf(index, { ...given, mark }, true)).toEqual(
        resultOf(new DocumentIndex(input), { ...given, mark }, false),
      );
    }),
    settings,
  ));

test('the generated documents have every keyword of the table, an encoding, and a hidden media type', () => {
  const keys = new Set();
  eachObject(fc.sample(documents(), { seed: 1, numRuns: 200 }), (part) => {
    for (const key in part) keys.add(key);
  });
  expect([...KEYWORDS.keys(), 'encoding', `application/${SECRET}`].filter((key) => !keys.has(key))).toEqual([]);
});

test("a copy of an inner schema is a unit of its own, since its references may lead elsewhere than the original's", () => {
  const { root } = new DocumentIndex(withSchemas({ A: object({ base: object({ id: {} }) }) })).source;
  const base = root.at(['components', 'schemas', 'A', 'properties', 'base']);
  const copy = base.copy();
  expect(unitOf(base.at(['properties', 'id'])).pointer).toBe('/components/schemas/A');
  expect(unitOf(copy.at(['properties', 'id']))).toBe(copy);
});

test('a group is seen without a member that has gone since an earlier turn', () => {
  const schemas = {
    Child: { additionalProperties: { anyOf: [{ allOf: [ref('Base'), { properties: {} }] }] } },
    Base: { oneOf: [{ if: { required: ['secret'] }, then: ref('Then'), else: { required: [] } }] },
    Then: { anyOf: [object({ required: {} }), { anyOf: [object({ secret: HIDDEN })] }] },
  };
  const input = withSchemas({ A: object({ base: ref('Base'), child: ref('Child') }), ...schemas });
  for (const shortcuts of [true, false]) {
    const { document } = viewOf(new DocumentIndex(input), { inherited: 'own' }, { shortcuts });
    expect(Object.keys(document.components.schemas)).toEqual(['A', 'Child', 'Base']);
  }
});
