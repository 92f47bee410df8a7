// Goes through the type table, and so the keyword table: each field either changes the surface, or is listed here and
// in docs/lock.md as left out. A field that is added to a table fails this test until it is one or the other.
import { readFileSync } from 'node:fs';
import { listSurface } from 'openapi-sieve';
import { expect, test } from 'vitest';
import { KEYWORDS } from '../../src/openapi/json-schema/keywords.ts';
import { documentType } from '../../src/openapi/types.ts';
import { ROOT } from '../support/command.js';

const fieldsOf = (types, keys) => types.flatMap((type) => keys.map((key) => `${type}.${key}`));
const SAMPLES = ['example', 'x-example', 'x-examples'];

const LEFT_OUT = [
  // Examples and defaults.
  ...fieldsOf(['header', 'parameter', 'schema'], [...SAMPLES, 'examples', 'default']),
  ...fieldsOf(['mediaType', 'response', 'serverVariable'], [...SAMPLES, 'examples']),
  ...fieldsOf(['example'], ['value', 'dataValue']),
  ...fieldsOf(['operation'], ['x-codeSamples', 'x-code-samples']),
  'components.examples',
  // Text for people.
  ...fieldsOf(['document', 'operation', 'schema', 'tag'], ['externalDocs']),
  ...fieldsOf(['document'], ['info', 'x-tagGroups']),
  ...fieldsOf(['info'], ['contact', 'license']),
  ...fieldsOf(['schema'], ['title', 'description']),
  'operation.operationId',
  'server.name',
  // Links, but for their server.
  ...fieldsOf(['components', 'response'], ['links']),
  ...fieldsOf(['link'], ['operationId', 'operationRef', 'parameters', 'requestBody']),
  // The form of a value.
  ...fieldsOf(['schema'], ['type', 'format', 'pattern', 'minItems', 'minProperties', 'xml']),
];

/** The least that a part of each type has, with a name in it. */
const LEAST = {
  schema: (name) => ({ properties: { [name]: {} } }),
  parameter: (name) => ({ name, in: 'query' }),
  server: (name) => ({ url: `https://${name}.example/{${name}}` }),
  serverVariable: (name) => ({ default: name }),
  tag: (name) => ({ name }),
  tagGroup: (name) => ({ name, tags: [] }),
  externalDocs: (name) => ({ url: `https://${name}.example` }),
  pathItem: () => ({ get: {} }),
  callback: (name) => ({ [name]: { post: {} } }),
  requestBody: (name) => ({ content: { [`text/${name}`]: {} } }),
  link: (name) => ({ operationId: name }),
  discriminator: (name) => ({ propertyName: name }),
  securityScheme: () => ({ type: 'oauth2' }),
  oauthFlows: (name) => ({ password: { tokenUrl: `https://${name}.example` } }),
  oauthFlow: (name) => ({ tokenUrl: `https://${name}.example` }),
  encoding: (name) => ({ headers: { [name]: {} } }),
  components: (name) => ({ schemas: { [name]: {} } }),
  xml: (name) => ({ name }),
};

/** The values of the fields that hold data. */
const DATA = {
  enum: ['probe'],
  required: ['probe'],
  tags: ['probe'],
  dependentRequired: { probe: ['other'] },
  mapping: { probe: '#/components/schemas/Other' },
  scopes: { probe: '' },
  parameters: { probe: 1 },
};

/** The fields that the type table need not know, since they hold a plain value, but that name something. */
const PLAIN_FIELDS = {
  document: ['host', 'basePath'],
  operation: ['operationId'],
  server: ['url', 'name'],
  parameter: ['name', 'x-extensible-enum'],
  schema: [...KEYWORDS.keys(), 'x-extensible-enum', 'x-probe', 'title', 'description', 'type', 'format', 'pattern'],
  discriminator: ['propertyName', 'defaultMapping'],
  link: ['operationId', 'operationRef'],
  securityScheme: ['name', 'scheme', 'openIdConnectUrl', 'oauth2MetadataUrl', 'authorizationUrl', 'tokenUrl'],
  oauthFlow: ['authorizationUrl', 'tokenUrl', 'refreshUrl', 'deviceAuthorizationUrl'],
};

function instanceOf(type, name) {
  if (type.name === 'content' && type.shape === 'list') return [`text/${name}`];
  if (type.name === 'securityRequirement') return { [name]: [] };
  if (type.shape === 'list') return [instanceOf(type.entries, name)];
  if (type.shape === 'map') return { [keyIn(type, name)]: instanceOf(type.entries, name) };
  return type.opaque ? name : (LEAST[type.name]?.(name) ?? {});
}

const keyIn = ({ name: kind }, name) =>
  ({ paths: `/${name}`, responses: '200', content: `text/${name}` })[kind] ?? name;

/** For each type of object, a function that puts a part of that type into a document, by the shortest way. */
function placesOf(root, version) {
  const places = new Map([[root, (part) => ({ ...version, ...part })]]);
  for (const [type, place] of places) {
    const visit = (inner, wrap) => {
      if (!inner.opaque && !places.has(inner)) places.set(inner, (part) => place(wrap(part)));
    };
    // A part is tried where an operation uses it, if it can stand there.
    const fields = [...type.fields].filter(([, inner]) => !inner.swept || inner.entries.name === 'securityScheme');
    for (const [key, inner] of fields) visit(inner, (part) => ({ ...instanceOf(type, 'base'), [key]: part }));
    if (type.entries && type.name !== 'content')
      visit(type.entries, (part) => (type.shape === 'list' ? [part] : { [keyIn(type, 'base')]: part }));
    else if (type.entries && type.shape === 'map') visit(type.entries, (part) => ({ 'text/base': part }));
  }
  return [...places].filter(([type]) => type.shape === 'object');
}

/** By `type.field`, whether it changes the surface in any version of OpenAPI. */
function probeAll() {
  const seen = new Map();
  for (const [dialect, version] of [
    ['3.2', { openapi: '3.2.0' }],
    ['2.0', { swagger: '2.0' }],
  ]) {
    for (const [type, place] of placesOf(documentType(dialect), version)) {
      const base = type.name === 'pathItem' ? { additionalOperations: { BASE: {} } } : instanceOf(type, 'base');
      const surface = (part) => listSurface(place(part), { format: 2 }).join('\n');
      for (const key of new Set([...type.fields.keys(), ...(PLAIN_FIELDS[type.name] ?? [])])) {
        const inner = type.fields.get(key);
        // An extension's name is a line whatever it holds, so two values of it are compared.
        const valueOf = (name) =>
          inner && !inner.opaque ? instanceOf(inner, name) : name === 'probe' ? (DATA[key] ?? name) : name;
        const before = key.startsWith('x-') && key !== 'x-probe' ? { ...base, [key]: null } : base;
        const changes = surface(before) !== surface({ ...base, [key]: valueOf('probe') });
        const name = `${type.name}.${key}`;
        seen.set(name, changes || seen.get(name) === true);
      }
    }
  }
  return seen;
}

test('each field changes the surface, or is left out on purpose', () => {
  const fields = probeAll();
  expect(fields.size).toBeGreaterThan(150);
  const unseen = [...fields].filter(([, changes]) => !changes).map(([name]) => name);
  expect(unseen.sort()).toEqual(LEFT_OUT.toSorted());
});

test('the manual names all that is left out', () => {
  const page = readFileSync(`${ROOT}docs/lock.md`, 'utf8');
  expect(LEFT_OUT.filter((name) => !page.includes(`\`${name.split('.')[1]}\``))).toEqual([]);
});
