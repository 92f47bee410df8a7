// Generated documents and rules. Whatever is marked x-internal has SECRET in its name; other markers open to a reader.
import fc from 'fast-check';
import { instanceOf, picker } from './instances.js';
import { eachObject } from './oracle.js';
import { marked, marker, NAMES, optional, ROLES, schemas as schemasFor, SECRET } from './schema-arbitraries.js';

export { ROLES, SECRET };

/** Gives each media type an example, and from OpenAPI 3.1 on each schema component too. */
function addExamples(document, seed) {
  const pick = picker(seed);
  const holders = [];
  eachObject(document.paths, ({ content = {} }) => holders.push(...Object.values(content)));
  for (const mediaType of holders) {
    const example = instanceOf(document, mediaType.schema, pick);
    if (example !== undefined) mediaType.example = example;
  }
  for (const schema of document.openapi >= '3.1' ? Object.values(document.components.schemas) : []) {
    const example = instanceOf(document, schema, pick);
    if (example !== undefined && !schema['x-internal']) schema.examples = [example];
  }
  return document;
}

/** A form has an `encoding` for each property that its schema declares itself. */
function withEncoding(mediaType) {
  const names = Object.keys(mediaType.schema.properties ?? {});
  const encoding = Object.fromEntries(names.map((name) => [name, { contentType: 'text/plain' }]));
  return names.length > 0 ? { ...mediaType, encoding } : mediaType;
}

/** Names recur: relatives in an `allOf` redefine each other's properties, and operations their path's parameters. */
export function documents() {
  return fc.constantFrom('2.0', '3.0.3', '3.1.0', '3.2.0').chain((version) => {
    const old = version === '2.0';
    const schema = schemasFor(version);
    const parameter = (name) =>
      marked(
        old
          ? fc.constant({ name, in: 'query', type: 'string' })
          : fc.record({ name: fc.constant(name), in: fc.constant('query'), schema }),
      );
    const listOf = (all) => fc.subarray(all).chain((names) => fc.tuple(...names.map(parameter)));
    const parameters = listOf(['p', 'q']);
    const mediaType = marked(fc.record({ schema }));
    const hiddenMediaType = fc.constant({ schema: { type: 'string' }, 'x-internal': true });
    const content = fc.record(
      { 'application/json': mediaType, [`application/${SECRET}`]: hiddenMediaType },
      { requiredKeys: ['application/json'] },
    );
    const form = fc.record({ 'multipart/form-data': mediaType.map(withEncoding) });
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
            ...(!old && { requestBody: marked(fc.record({ content: fc.oneof(content, form) })) }),
          }),
        )
        .map(([first, fields]) => ({ ...fields, responses: { 200: first } })),
    );
    const item = marked(
      fc.tuple(operation, operation, optional({ parameters })).map(([get, put, fields]) => ({ ...fields, get, put })),
    );

    return fc
      .tuple(fc.tuple(item, item), fc.tuple(...NAMES.map(() => schema)), marker, fc.boolean(), fc.nat())
      .map(([items, list, tagMarker, pointers, seed]) => {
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
        const document = old
          ? { swagger: version, ...head, definitions: schemas, securityDefinitions: securitySchemes }
          : { openapi: version, ...head, components: { schemas, securitySchemes } };
        return addExamples(JSON.parse(JSON.stringify(document)), seed);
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

export const marks = fc.oneof(
  fc.constant([]),
  fc.subarray([
    { properties: 'S1.a' },
    { properties: 'b', set: { 'x-roles': ['admin'] } },
    { schemas: 'S3' },
    { parameters: 'q' },
    { enumValues: 'S0.a' },
    { operations: '*.get1', set: { 'x-version-added': 'v2' } },
  ]),
);
