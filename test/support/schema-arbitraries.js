// Generated schemas, with every keyword that filtering knows. Whatever is marked x-internal has SECRET in its name;
// the other markers open to some reader.
import fc from 'fast-check';

export const SECRET = 'secret';
export const ROLES = ['admin', 'support', 'auditor'];
export const NAMES = ['S0', 'S1', 'S2', 'S3', 'S4'];

const HIDDEN = { 'x-internal': true };
const text = { type: 'string' };
const PROPERTY_NAMES = ['a', 'b', 'x-internal', 'required'];

export const marker = fc.oneof(
  { weight: 8, arbitrary: fc.constant({}) },
  fc.record({ 'x-roles': fc.subarray(ROLES) }),
  fc.constantFrom(
    { 'x-audience': 'partner' },
    { 'x-feature-flags': { any: ['A', 'B'] } },
    { 'x-version-added': 'v2' },
    { 'x-hidden-in': ['v2'] },
  ),
);
const merged = (...arbitraries) => fc.tuple(...arbitraries).map((parts) => Object.assign({}, ...parts));
export const marked = (arbitrary) => merged(arbitrary, marker);
export const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const some = (arbitrary, maxLength = 2) => fc.array(arbitrary, { minLength: 1, maxLength });
const under = (keys, arbitrary) =>
  fc.tuple(fc.constantFrom(...keys), arbitrary).map(([key, value]) => ({ [key]: value }));

const withSecretValue = { ...text, enum: ['a', SECRET], 'x-enum-visibility': { [SECRET]: HIDDEN } };
const forPartners = { ...text, enum: ['a', 'b', 'c'], 'x-enum-visibility': { c: { 'x-audience': 'partner' } } };

/** Further keywords for an object that has these properties. */
function objectKeywords(names, schema, dialect) {
  const [first, last] = [names[0], names.at(-1)];
  const inEveryDialect = [
    fc.constantFrom({ additionalProperties: false }, { minProperties: names.length }),
    under(['x-example', 'default'], fc.constant({ [last]: 1 })),
    fc.constant({ 'x-examples': { one: { [last]: 1 } } }),
  ];
  if (dialect === '2.0') return fc.oneof(...inEveryDialect);
  const negation = fc.constant({ not: { required: [last, 'other'] } });
  if (dialect === '3.0.3') return fc.oneof(...inEveryDialect, negation);
  return fc.oneof(
    ...inEveryDialect,
    negation,
    fc.record({ if: fc.constant({ required: [last] }), then: schema, else: fc.constant({ required: [first] }) }),
    under(['dependentRequired', 'dependencies'], fc.constantFrom({ [first]: [last] }, { [last]: [first] })),
    under(['dependentSchemas'], under([first, last], schema)),
    under(['patternProperties'], under(['^z'], schema)),
    under(['unevaluatedProperties'], fc.oneof(fc.constant(false), schema)),
    fc.constant({ propertyNames: { enum: names } }),
    under(['$defs', 'definitions'], under(['Inner'], schema)),
  );
}

function objectOf(entries, hides, isParent, prefix) {
  const properties = Object.fromEntries(entries);
  if (hides) properties[SECRET] = { ...text, ...HIDDEN };
  const names = Object.keys(properties);
  const discriminator = prefix.includes('components')
    ? { propertyName: names[0], mapping: { one: 'S1', [SECRET]: `${prefix}${SECRET}Type` } }
    : names[0];
  const example = Object.fromEntries(names.map((name) => [name, 1]));
  return { type: 'object', properties, required: names, example, ...(isParent && { discriminator }) };
}

/** What only JSON Schema 2020-12, and so OpenAPI 3.1 and later, can say. */
function newerSchemas(schema, pointer) {
  const array = (...arbitraries) => merged(fc.constant({ type: 'array' }), ...arbitraries);
  const rest = under(['items', 'additionalItems', 'unevaluatedItems'], fc.oneof(fc.constant(false), schema));
  return fc.oneof(
    array(
      under(['prefixItems'], some(schema)),
      fc.oneof(fc.constant({}), rest),
      optional({ minItems: fc.constant(1) }),
    ),
    array(under(['contains'], schema)),
    merged(fc.constant(text), under(['contentSchema'], schema)),
    under(['const'], fc.constantFrom('a', 'b')),
    under(['$dynamicRef'], pointer),
    merged(under(['$ref'], pointer), under(['properties'], under(['a', 'b'], schema))),
  );
}

export function schemas(dialect) {
  const prefix = dialect === '2.0' ? '#/definitions/' : '#/components/schemas/';
  const pointer = fc.constantFrom(...NAMES, `${SECRET}Type`).map((name) => prefix + name);
  const reference = under(['$ref'], pointer);
  const unions = dialect === '2.0' ? ['x-oneOf', 'x-anyOf'] : ['oneOf', 'anyOf'];
  return fc.letrec((tie) => ({
    schema: marked(
      fc.oneof(
        { maxDepth: 3, depthSize: 'medium' },
        fc.constant(text),
        reference,
        fc.constantFrom({ ...withSecretValue, default: SECRET }, forPartners),
        tie('object'),
        tie('object'),
        merged(fc.constant({ type: 'array' }), under(['items'], tie('schema')), optional({ minItems: fc.constant(2) })),
        merged(fc.constant({ type: 'object' }), under(['additionalProperties'], tie('schema'))),
        under(['allOf'], fc.tuple(reference, tie('object'))),
        under(unions, some(tie('schema'), 3)),
        ...(dialect >= '3.1' ? [newerSchemas(tie('schema'), pointer)] : []),
      ),
    ),
    object: fc
      .tuple(some(fc.tuple(fc.constantFrom(...PROPERTY_NAMES), tie('schema'))), fc.boolean(), fc.boolean())
      .map((parts) => objectOf(...parts, prefix))
      .chain((object) => {
        const keywords = objectKeywords(object.required, marked(fc.oneof(fc.constant(text), reference)), dialect);
        return merged(fc.constant(object), fc.oneof({ weight: 2, arbitrary: fc.constant({}) }, keywords));
      }),
  })).schema;
}
