// A value that is built only from visible parts, and was valid, is valid after filtering.
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { explain } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { codes, sift } from '../support/checks.js';
import { HIDDEN, object, ref, text, withSchemas } from '../support/documents.js';

const RUNS = Number(process.env.RUNS ?? 400);
const ajv = new Ajv({ strict: false, logger: false, validateSchema: false, code: { optimize: false } });
const validator = ({ components }) => ajv.compile({ components, ...ref('Top') });
const secret = { ...text, ...HIDDEN };
const kind = { enum: ['x', 'y', 'secret'], 'x-enum-visibility': { secret: HIDDEN } };

const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const names = fc.subarray(['a', 'b', 'kind', 'secret'], { minLength: 1, maxLength: 2 });
const pin = fc.constantFrom('x', 'y', 'secret').map((value) => ({ properties: { kind: { const: value } } }));
const { schema } = fc.letrec((tie) => ({
  schema: fc
    .tuple(
      optional({
        a: fc.oneof({ maxDepth: 2 }, fc.constantFrom(text, { type: 'number' }), tie('schema')),
        b: fc.constant(text),
        kind: fc.constantFrom(kind, { const: 'x' }, { const: 'y' }),
        secret: fc.constant(secret),
      }),
      optional({ required: names, additionalProperties: fc.constant(false), minProperties: fc.constantFrom(1, 2) }),
    )
    .map(([properties, rest]) => object(properties, rest)),
}));
const member = fc.oneof(
  schema,
  pin,
  fc.constantFrom(ref('A'), ref('B')),
  fc.record({ required: names }, { noNullPrototype: true }),
);
const members = fc.array(member, { minLength: 2, maxLength: 3 });
const logic = fc.oneof(
  { weight: 4, arbitrary: fc.record({ oneOf: members }) },
  fc.record({ anyOf: members }),
  fc.record({ allOf: members }),
  fc.record({ not: member }),
  fc.record({ if: member, then: member, else: member }),
);
const documents = fc
  .tuple(fc.oneof(schema, fc.constant({})), logic, schema, schema)
  .map(([own, more, A, B]) => JSON.parse(JSON.stringify(withSchemas({ Top: { ...own, ...more }, A, B }))));

const combine = (choices) =>
  Object.entries(choices).reduce(
    (all, [key, values]) => all.flatMap((one) => [one, ...values.map((value) => ({ ...one, [key]: value }))]),
    [{}],
  );
const VALUES = combine({
  a: ['text', 1, ...combine({ a: ['text'], b: ['text'], kind: ['x'] })],
  b: ['text'],
  kind: ['x', 'y'],
});

/** Whether an object has only keys that these schemas name, at any depth. Where they name none, any will do. */
function isBuiltFrom(value, schemas) {
  const named = schemas.flatMap(({ properties = {}, required = [] }) => [...Object.keys(properties), ...required]);
  if (typeof value !== 'object' || named.length === 0) return true;
  const declarationsOf = (key) => schemas.flatMap(({ properties }) => properties?.[key] ?? []);
  return Object.keys(value).every((key) => named.includes(key) && isBuiltFrom(value[key], declarationsOf(key)));
}

/** Under a `oneOf`, the promise is for the values that hold no more than their own member describes. */
function promisedValues({ components }) {
  const valid = VALUES.filter(validator({ components }));
  const { Top } = components.schemas;
  if (!Top.oneOf) return valid;
  return Top.oneOf.flatMap((member) => {
    const target = member.$ref ? components.schemas[member.$ref.split('/').at(-1)] : member;
    return valid.filter(ajv.compile(target)).filter((value) => isBuiltFrom(value, [Top, target]));
  });
}

test('on generated schemas', () => {
  let judged = 0;
  fc.assert(
    fc.property(documents, fc.constantFrom('base', 'own'), (input, inherited) => {
      const { document, warnings } = explain(input, { inherited });
      if (!document.components?.schemas.Top || codes({ warnings }).includes('meaning-changed')) return;
      const valid = promisedValues(input);
      judged += valid.length;
      const isValid = validator(document);
      expect(valid.filter((value) => !isValid(value)).slice(0, 1)).toEqual([]);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: RUNS },
  );
  expect(judged).toBeGreaterThan(5 * RUNS);
});

const tagged = (value, more) =>
  object({ kind: { const: value }, ...more }, { required: ['kind', ...Object.keys(more)] });
const email = object({ email: text }, { required: ['email'] });

test.each([
  [
    'a member that had only a hidden property goes',
    { oneOf: [email, object({ secret }, { required: ['secret'] })] },
    { oneOf: [email] },
  ],
  [
    'so does one that only asks for it',
    object({ a: text, secret }, { anyOf: [{ required: ['a'] }, { required: ['secret'] }] }),
    object({ a: text }, { anyOf: [{ required: ['a'] }] }),
  ],
  [
    'members that can no longer be told apart become an anyOf',
    { oneOf: [email, object({ a: text, secret }, { required: ['secret'] })] },
    { anyOf: [email, object({ a: text })] },
  ],
  [
    'members with a tag stay a oneOf',
    { oneOf: [tagged('x', { secret }), tagged('y', {})] },
    { oneOf: [tagged('x', {}), tagged('y', {})] },
  ],
  [
    'and those of other types',
    { oneOf: [text, object({ a: text, secret }, { required: ['secret'] })] },
    { oneOf: [text, object({ a: text })] },
  ],
  [
    'minProperties can still be met',
    object({ a: text, secret }, { additionalProperties: false, minProperties: 2 }),
    object({ a: text }, { additionalProperties: false, minProperties: 1 }),
  ],
  [
    'a condition on a hidden value goes',
    object({ kind }, { if: { properties: { kind: { const: 'secret' } } }, then: { required: ['a'] } }),
    object({ kind: { enum: ['x', 'y'] } }),
  ],
  [
    'its else stays in force',
    object(
      { kind },
      {
        required: ['kind'],
        if: { properties: { kind: { const: 'secret' } } },
        then: { required: ['a'] },
        else: { required: ['b'] },
      },
    ),
    object({ kind: { enum: ['x', 'y'] } }, { required: ['kind'], if: false, else: { required: ['b'] } }),
  ],
  [
    'a condition on several values loses the hidden one',
    object({ kind }, { not: { properties: { kind: { enum: ['x', 'secret'] } } } }),
    object({ kind: { enum: ['x', 'y'] } }, { not: { properties: { kind: { enum: ['x'] } } } }),
  ],
  [
    'a branch for a hidden value goes',
    object({ kind }, { required: ['kind'], oneOf: [tagged('x', {}), tagged('secret', { a: text })] }),
    object({ kind: { enum: ['x', 'y'] } }, { required: ['kind'], oneOf: [tagged('x', {})] }),
  ],
  [
    'a hidden key of a record is not required',
    { propertyNames: kind, required: ['x', 'secret'] },
    { propertyNames: { enum: ['x', 'y'] }, required: ['x'] },
  ],
])('%s', async (_, Top, want) => {
  const { document, warnings } = await sift(withSchemas({ Top }));
  expect([document.components.schemas.Top, warnings]).toEqual([want, []]);
});

test('a pointer follows a oneOf that became an anyOf', async () => {
  const Top = object({
    u: { oneOf: [email, object({ a: text, secret }, { required: ['secret'] })] },
    p: ref('Top/properties/u/oneOf/0'),
  });
  expect((await sift(withSchemas({ Top }))).document.components.schemas.Top.properties.p).toEqual(
    ref('Top/properties/u/anyOf/0'),
  );
});

test('where there is an anyOf already, the author is told', async () => {
  const Top = { anyOf: [email], oneOf: [email, object({ a: text, secret }, { required: ['secret'] })] };
  expect(codes(await sift(withSchemas({ Top })))).toEqual(['meaning-changed']);
});
