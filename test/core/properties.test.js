// The promises, over generated documents and rules. SEED and RUNS in the environment search further.
import fc from 'fast-check';
import { explain, filter, prepare } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { documents, ROLES, rules, SECRET } from '../support/arbitraries.js';
import { ids, validate } from '../support/checks.js';
import { freeze } from '../support/documents.js';
import { brokenReferences, eachObject, lookUp, orphans } from '../support/oracle.js';

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 250) };
const holds = (check, arbitrary = documents()) =>
  fc.assert(
    fc.asyncProperty(arbitrary, rules, async (input, given) => void (await check(freeze(input), given))),
    settings,
  );

test('no trace', () =>
  holds((input, given) => {
    const output = filter(input, given);
    expect(JSON.stringify(output)).not.toContain(SECRET);
    if ((given.sweep ?? 'unreachable') === 'unreachable') expect(orphans(output)).toEqual([]);
    eachObject(output, ({ type, properties = {}, required = [], example = {} }) => {
      if (type === 'object')
        expect(Object.keys(properties)).toEqual(expect.arrayContaining([...required, ...Object.keys(example)]));
    });
  }));

test('still valid', async () => {
  let validInputs = 0;
  await holds(async (input, given) => {
    const output = filter(input, given);
    expect(brokenReferences(output)).toEqual([]);
    if (!(await validate(input)).valid) return;
    validInputs++;
    expect(await validate(output)).toEqual({ valid: true });
  });
  expect(validInputs).toBeGreaterThan(settings.numRuns / 2);
});

test('nothing else changes', () =>
  holds((input, given) => {
    expect(JSON.stringify(filter(input, { markers: false, sweep: 'none' }))).toBe(JSON.stringify(input));
    // Whatever differs, apart from what was moved, is at, above or under something that explain names.
    const { document, removed } = explain(input, { ...given, keepMarkers: true });
    const compare = (pointer) => {
      const [before, after] = [lookUp(input, pointer), lookUp(document, pointer)];
      if (
        JSON.stringify(before) === JSON.stringify(after) ||
        removed.some((one) => one.pointer === pointer) ||
        /\/(\$ref|parameters|x-enum-visibility)$/.test(pointer)
      )
        return;
      if (Array.isArray(before) && removed.some((one) => one.pointer.startsWith(`${pointer}/`))) return;
      expect(typeof before, pointer).toBe('object');
      const kept = Object.keys(after ?? {}).filter((key) => key in before);
      expect(Object.keys(before).filter((key) => kept.includes(key))).toEqual(kept);
      for (const key of Object.keys(before)) compare(`${pointer}/${key.replaceAll('/', '~1')}`);
    };
    compare('');
  }));

test('fails closed: a marker of the wrong shape hides its operation, and says so', () =>
  holds((input, given) => {
    const broken = structuredClone(input);
    broken.paths['/0'].get['x-roles'] = { oneOf: ROLES };
    const { document, warnings } = explain(broken, { ...given, include: undefined, exclude: undefined });
    expect(ids(document)).not.toContain('get0');
    expect(warnings).toContainEqual(
      expect.objectContaining({ code: 'invalid-marker', pointer: '/paths/~10/get/x-roles' }),
    );
  }));

test('pure, and the same through filter and explain', () =>
  holds((input, given) => {
    expect(JSON.stringify(filter(input, given))).toBe(JSON.stringify(explain(structuredClone(input), given).document));
  }));

test('a prepared document gives each reader what a fresh one does, whoever came before', () =>
  fc.assert(
    fc.property(documents(), fc.array(rules, { minLength: 2, maxLength: 4 }), (input, readers) => {
      const api = prepare(freeze(input));
      for (const given of readers)
        expect(JSON.stringify(api.explain(given))).toBe(JSON.stringify(explain(input, given)));
    }),
    settings,
  ));

test('each document of a split is what its own rules give', () =>
  holds((input, given) => {
    const all = { ...given, include: undefined };
    for (const { name, document } of prepare(input).split({ by: 'tag', ungrouped: 'none' }, all))
      expect(document).toEqual(filter(input, { ...all, include: [name] }));
  }));

test('the order of keys makes no difference', () =>
  holds((input, given) => {
    const reverse = (value) =>
      Array.isArray(value)
        ? value.map(reverse)
        : typeof value === 'object'
          ? Object.fromEntries(
              Object.entries(value)
                .reverse()
                .map(([key, inner]) => [key, reverse(inner)]),
            )
          : value;
    // The numbers in the names of new homes and copies follow the document's order.
    const { '/2': pointers, ...paths } = input.paths;
    const document = pointers ? { ...input, paths } : input;
    const withoutCopies = { ...given, inherited: 'base' };
    expect(filter(reverse(document), withoutCopies)).toEqual(filter(document, withoutCopies));
  }));

test('with keepMarkers, filtering twice equals filtering once', () =>
  holds((input, given) => {
    const once = filter(input, { ...given, keepMarkers: true });
    expect(filter(once, { ...given, keepMarkers: true })).toEqual(once);
  }));

test("with inherited: 'own', a further role never shows less", () =>
  holds((input, given) => {
    const shown = (roles) => {
      const output = filter(input, { ...given, inherited: 'own', viewer: { roles } });
      const schemas = Object.keys(output.definitions ?? output.components?.schemas ?? {});
      const names = [...ids(output), ...schemas.filter((name) => !name.startsWith('Shared'))];
      eachObject(output, ({ type, properties }) => type === 'object' && names.push(...Object.keys(properties ?? {})));
      return names;
    };
    const roles = given.viewer?.roles ?? [];
    for (const role of ROLES) expect(shown([...roles, role])).toEqual(expect.arrayContaining(shown(roles)));
  }));
