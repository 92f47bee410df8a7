// Generated documents and rules. Whatever is marked x-internal has SECRET in its name; other markers open to a reader.
import fc from 'fast-check';

export const SECRET = 'secret';
export const ROLES = ['admin', 'support', 'auditor'];
const NAMES = ['S0', 'S1', 'S2', 'S3', 'S4'];

const marker = fc.oneof(
  { weight: 8, arbitrary: fc.constant({}) },
  fc.record({ 'x-roles': fc.subarray(ROLES) }),
  fc.constantFrom(
    { 'x-audience': 'partner' },
    { 'x-feature-flags': { any: ['A', 'B'] } },
    { 'x-version-added': 'v2' },
    { 'x-hidden-in': ['v2'] },
  ),
);
const marked = (arbitrary) => fc.tuple(arbitrary, marker).map(([value, markers]) => ({ ...value, ...markers }));
const some = (arbitrary, maxLength = 2) => fc.array(arbitrary, { minLength: 1, maxLength });
const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });

function schemaArbitrary(prefix) {
  const reference = fc.constantFrom(...NAMES, `${SECRET}Type`).map((name) => ({ $ref: prefix + name }));
  return fc.letrec((tie) => ({
    schema: marked(
      fc.oneof(
        { maxDepth: 3, depthSize: 'medium' },
        fc.constant({ type: 'string' }),
        reference,
        fc.constant({
          type: 'string',
          enum: ['a', SECRET],
          'x-enum-visibility': { [SECRET]: { 'x-internal': true } },
          default: SECRET,
        }),
        tie('object'),
        tie('object'),
        tie('schema').map((items) => ({ type: 'array', items })),
        tie('schema').map((additionalProperties) => ({ type: 'object', additionalProperties })),
        fc.tuple(reference, tie('object')).map((allOf) => ({ allOf })),
        ...(prefix.includes('components')
          ? [
              fc
                .tuple(fc.constantFrom('oneOf', 'anyOf'), some(tie('schema'), 3))
                .map(([key, members]) => ({ [key]: members })),
            ]
          : []),
      ),
    ),
    object: fc
      .tuple(
        some(fc.tuple(fc.constantFrom('a', 'b', 'x-internal', 'required'), tie('schema'))),
        fc.boolean(),
        fc.boolean(),
      )
      .map(([entries, hides, polymorphic]) => {
        const properties = Object.fromEntries(entries);
        if (hides) properties[SECRET] = { type: 'string', 'x-internal': true };
        const names = Object.keys(properties);
        const discriminator = prefix.includes('components')
          ? { propertyName: names[0], mapping: { one: 'S1', [SECRET]: `${prefix}${SECRET}Type` } }
          : names[0];
        return {
          type: 'object',
          properties,
          required: names,
          example: Object.fromEntries(names.map((name) => [name, 1])),
          ...(polymorphic && { discriminator }),
        };
      }),
  })).schema;
}

/** Names recur: relatives in an `allOf` redefine each other's properties, and operations their path's parameters. */
export function documents() {
  return fc.constantFrom('2.0', '3.0.3', '3.1.0', '3.2.0').chain((version) => {
    const old = version === '2.0';
    const schema = schemaArbitrary(old ? '#/definitions/' : '#/components/schemas/');
    const parameter = (name) =>
      marked(
        old
          ? fc.constant({ name, in: 'query', type: 'string' })
          : fc.record({ name: fc.constant(name), in: fc.constant('query'), schema }),
      );
    const listOf = (all) => fc.subarray(all).chain((names) => fc.tuple(...names.map(parameter)));
    const parameters = listOf(['p', 'q']);
    const content = marked(fc.record({ schema })).map((mediaType) => ({ 'application/json': mediaType }));
    const links = fc
      .constantFrom('get0', 'put1', `${SECRET}Operation`)
      .map((operationId) => ({ next: { operationId } }));
    const response = marked(
      optional(old ? { schema } : { content, links }).map((fields) => ({ description: 'OK', ...fields })),
    );
    const security = fc.subarray([{ open: [] }, { [`${SECRET}Scheme`]: [] }, {}]);
    const operation = marked(
      fc
        .tuple(
          response,
          optional({
            tags: fc.subarray(['T', 'U']),
            parameters,
            security,
            'x-anonymous': fc.boolean(),
            ...(!old && { requestBody: marked(fc.record({ content })) }),
          }),
        )
        .map(([first, fields]) => ({ ...fields, responses: { 200: first } })),
    );
    const item = marked(
      fc.tuple(operation, operation, optional({ parameters })).map(([get, put, fields]) => ({ ...fields, get, put })),
    );

    return fc
      .tuple(fc.tuple(item, item), fc.tuple(...NAMES.map(() => schema)), marker, fc.boolean())
      .map(([items, list, tagMarker, pointers]) => {
        const paths = Object.fromEntries(
          items.map((one, i) => [
            `/${i}`,
            { ...one, get: { ...one.get, operationId: `get${i}` }, put: { ...one.put, operationId: `put${i}` } },
          ]),
        );
        const inner = list[0];
        paths[`/${SECRET}`] = {
          get: {
            operationId: `${SECRET}Operation`,
            tags: [SECRET],
            'x-internal': true,
            responses: {
              200: { description: 'OK', ...(old ? { schema: inner } : { content: { 'a/b': { schema: inner } } }) },
            },
          },
        };
        if (pointers)
          paths['/2'] = {
            get: {
              responses: {
                200: { $ref: `#/paths/~1${SECRET}/get/responses/200` },
                400: { $ref: '#/paths/~10/put/responses/200' },
              },
            },
          };
        const schemas = {
          ...Object.fromEntries(NAMES.map((name, i) => [name, list[i]])),
          [`${SECRET}Type`]: { type: 'object', 'x-internal': true },
        };
        const scheme = { type: 'apiKey', in: 'header', name: 'Key' };
        const securitySchemes = { open: scheme, [`${SECRET}Scheme`]: { ...scheme, 'x-internal': true } };
        const head = {
          info: { title: 'Generated', version: '1' },
          tags: [
            { name: 'T', ...tagMarker },
            { name: SECRET, 'x-internal': true },
          ],
          paths,
        };
        return JSON.parse(
          JSON.stringify(
            old
              ? { swagger: version, ...head, definitions: schemas, securityDefinitions: securitySchemes }
              : { openapi: version, ...head, components: { schemas, securitySchemes } },
          ),
        );
      });
  });
}

export const rules = optional({
  include: fc.subarray(['*', 'T', '/0', 'GET /**'], { minLength: 1 }),
  exclude: fc.subarray(['U', '*.put1']),
  version: fc.constantFrom('v1', 'v2'),
  audiences: fc.subarray(['partner']),
  features: fc.subarray(['A', 'B']),
  viewer: fc.record({ roles: fc.subarray(ROLES) }, { noNullPrototype: true }),
  sweep: fc.constantFrom('unreachable', 'orphaned', 'none'),
  subtypes: fc.constantFrom('used', 'none'),
  inherited: fc.constantFrom('base', 'own'),
});
