// The laws of docs/guarantees.md, over generated documents and rules. SEED and RUNS in the environment search further.
import fc from 'fast-check';
import * as core from 'openapi-sieve';
import { createDocsHandler } from 'openapi-sieve/server';
import { expect, test } from 'vitest';
import { documents, marks, rules } from '../support/arbitraries.js';
import { HIDDEN, object, text, withSchemas } from '../support/documents.js';
import { LAWS } from '../support/laws.js';
import { eachObject } from '../support/oracle.js';

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };
const library = { ...core, createDocsHandler };

test.each(Object.keys(LAWS))('%s', (name) =>
  fc.assert(
    fc.asyncProperty(documents(), rules, marks, async (input, given, mark) => {
      expect(await LAWS[name](library, input, { ...given, mark })).toEqual([]);
    }),
    settings,
  ),
);

test.each(['base', 'own'])("under inherited: '%s', mark hides just what a marker in the same place does", (inherited) =>
  fc.assert(
    fc.property(documents(), rules, fc.constantFrom('a', 'b'), (input, given, name) => {
      const marked = structuredClone(input);
      eachObject(marked, ({ properties }) => properties?.[name] && Object.assign(properties[name], HIDDEN));
      const byMark = core.filter(input, { ...given, inherited, mark: [{ properties: name }] });
      expect(byMark).toEqual(core.filter(marked, { ...given, inherited }));
    }),
    settings,
  ),
);

const member = (kind) => object({ kind: { const: kind }, secret: { ...text, ...HIDDEN } }, { required: ['kind'] });
const input = withSchemas({ Top: { oneOf: [member('a'), member('b')], example: { kind: 'a' } } });
const edited = (from, to) => (document, given) =>
  JSON.parse(JSON.stringify(core.filter(document, given)).replace(from, to));
let calls = 0;

test.each([
  ['twice', edited('"title":"', '"title":"again ')],
  ['samples', edited('{"kind":"a"}', '{}')],
  ['unions', edited('"oneOf":', '"anyOf":')],
  ['privilege', (document, given) => core.filter(document, { ...given, internal: !given.audiences })],
  ['independence', (document, given) => edited('"Test"', `"${calls++}"`)(document, given)],
  ['one answer', edited('"OK"', '"Fine"')],
])('the check of "%s" notices a filter that breaks it', async (name, filter) => {
  expect(await LAWS[name](library, input, {})).toEqual([]);
  expect(await LAWS[name]({ ...library, filter }, input, {})).not.toEqual([]);
});
