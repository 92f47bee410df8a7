// A keyword that behaves like a known one is one row of the table. So each row gets a twin here, under another name.
import fc from 'fast-check';
import { explain, listSurface } from 'openapi-sieve';
import { expect, test, vi } from 'vitest';
import { KEYWORDS } from '../../src/openapi/json-schema/keywords.ts';
import { documents, marks, rules } from '../support/arbitraries.js';
import { isMap } from '../support/schema-walk.js';

vi.mock('../../src/openapi/json-schema/keyword-table.ts', async (original) => {
  const { STANDARD_KEYWORDS, OTHER_SPELLINGS } = await original();
  const rows = [...Object.keys(STANDARD_KEYWORDS).map((name) => [name, name]), ...Object.entries(OTHER_SPELLINGS)];
  const twins = Object.fromEntries(rows.map(([, name], index) => [`twin${index}`, name]));
  return { STANDARD_KEYWORDS, OTHER_SPELLINGS: { ...OTHER_SPELLINGS, ...twins } };
});

const ORIGINALS = [...KEYWORDS.keys()].filter((key) => !key.startsWith('twin'));
const mapValues = (value, change) =>
  Array.isArray(value)
    ? value.map((item) => change(item))
    : Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, change(inner, key)]));

function schemaWithTwins(schema) {
  if (!isMap(schema)) return schema;
  const entries = Object.entries(schema).map(([key, value]) => {
    const holds = KEYWORDS.get(key)?.holds;
    if (!holds) return [key, value];
    const twin = `twin${ORIGINALS.indexOf(key)}`;
    if (holds === 'schema') return [twin, schemaWithTwins(value)];
    return [twin, holds === 'schemaList' || holds === 'schemaMap' ? mapValues(value, schemaWithTwins) : value];
  });
  return Object.fromEntries(entries);
}

function withTwins(value, key) {
  if (key === 'schema') return schemaWithTwins(value);
  if (key === 'schemas' || key === 'definitions') return mapValues(value, schemaWithTwins);
  return typeof value === 'object' && value !== null && key !== 'example' ? mapValues(value, withTwins) : value;
}

function resultOf(input, given) {
  const { document, removed, warnings } = explain(input, given);
  const text = JSON.stringify({ document, removed, warnings, surface: listSurface(document, { format: 2 }) });
  const result = JSON.parse(text.replace(/twin(\d+)/g, (_, index) => ORIGINALS[index]));
  // `x-oneOf` is an extension too, and its twin is none.
  return { ...result, surface: result.surface.filter((line) => !line.startsWith('extension ')) };
}

test('the twin of a keyword gives the same document, removals, warnings and surface', () => {
  const used = new Set();
  fc.assert(
    fc.property(documents(), rules, marks, (input, given, mark) => {
      const twinned = withTwins(input);
      for (const twin of JSON.stringify(twinned).match(/twin\d+/g) ?? []) used.add(twin);
      expect(resultOf(twinned, { ...given, mark })).toEqual(resultOf(input, { ...given, mark }));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400), endOnFailure: true },
  );
  expect(used.size).toBe(ORIGINALS.length);
});
