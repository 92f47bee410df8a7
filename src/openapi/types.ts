// OpenAPI's structure as a table. It gives each place its type, so that a property called `paths` is no map of paths.
import type { PartKind } from '../kinds.js';
import type { Dialect } from './dialect.js';
import { isExtensionKey } from './json.js';
import { keywordOf, KEYWORDS, spellingsOf, type Keyword } from './json-schema/keywords.js';

export interface NodeType {
  /** The specification's word for it; `explain` reports it as `kind`. */
  readonly name: PartKind;
  /** `data` holds no keywords at all. `unknown` is the inside of an extension, or of a field that we do not know. */
  readonly shape: 'object' | 'map' | 'list' | 'data' | 'unknown';
  readonly fields: Map<string, NodeType>;
  /** The type of a map's values or a list's items. */
  readonly entries: NodeType | undefined;
  /** `x-…` keys are extensions here. In other maps they are names. */
  readonly extensible: boolean;
  /** It can be left out, so markers work on it. */
  readonly markable: boolean;
  /** It goes when filtering empties it. */
  readonly collapses: boolean;
  /** Its entries stay only when something reaches them. */
  readonly swept: boolean;
  /** `data` or `unknown`. */
  readonly opaque: boolean;
  /** A part of this type is a unit of its own, even when nothing refers to it. */
  readonly startsUnit: boolean;
}

const UNIT_TYPES = new Set(['paths', 'webhooks', 'pathItem', 'operation', 'section', 'tags']);

function define(name: PartKind, shape: NodeType['shape'], traits: Partial<NodeType> = {}): NodeType {
  const container = shape === 'map' || shape === 'list';
  return {
    name,
    shape,
    fields: new Map(),
    entries: undefined,
    extensible: shape === 'object' || shape === 'unknown',
    markable: shape === 'object' || shape === 'unknown',
    collapses: container,
    swept: false,
    opaque: shape === 'data' || shape === 'unknown',
    startsUnit: UNIT_TYPES.has(name),
    ...traits,
  };
}

const object = (name: PartKind, traits?: Partial<NodeType>): NodeType => define(name, 'object', traits);
const list = (entries: NodeType, name: PartKind = 'list'): NodeType => define(name, 'list', { entries });
const map = (entries: NodeType, name: PartKind = 'map', traits?: Partial<NodeType>): NodeType =>
  define(name, 'map', { entries, ...traits });
const section = (entries: NodeType): NodeType => map(entries, 'section', { swept: true });

function extend(type: NodeType, fields: Record<string, NodeType>): void {
  for (const [key, field] of Object.entries(fields)) type.fields.set(key, field);
}

function all(keys: readonly string[], type: NodeType): Record<string, NodeType> {
  return Object.fromEntries(keys.map((key) => [key, type]));
}

export const DATA = define('value', 'data');
/** Data whose values are texts. */
export const SCOPES = define('value', 'data');
export const UNKNOWN = define('extension', 'unknown');
/** The fields that hold text for people. So does every string in an extension, and a scope's description. */
export const TEXT_FIELDS = new Set(['description', 'summary', 'title', '$comment', 'source', 'label']);

export const ANY_METHOD = 'x-amazon-apigateway-any-method';
/** How a description before 3.2 writes `additionalOperations`. */
export const EXTENSION_OPERATIONS = 'x-oai-additionalOperations';
const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

/**
 * Builds the table for Swagger 2.0 or for OpenAPI 3. A field of a later version is known in the earlier ones too: a
 * `webhooks` in a 3.0 document is not valid, but it must not slip through unfiltered.
 */
function buildTable(swagger: boolean): NodeType {
  const document = object('document', { markable: false });
  const info = object('info', { markable: false });
  const components = object('components', { markable: false, collapses: true });
  const serverVariable = object('serverVariable', { markable: false });
  const callback = object('callback');
  const discriminator = object('discriminator');
  const encoding = object('encoding');
  const example = object('example');
  const externalDocs = object('externalDocs');
  const header = object('header');
  const link = object('link');
  const mediaType = object('mediaType');
  const operation = object('operation');
  const parameter = object('parameter');
  const pathItem = object('pathItem');
  const requestBody = object('requestBody');
  const response = object('response');
  const schema = object('schema');
  const securityScheme = object('securityScheme');
  const server = object('server');
  const tag = object('tag');
  const oauthFlow = object('oauthFlow');
  const oauthFlows = object('oauthFlows', { markable: false });
  Object.assign(callback, { entries: pathItem });

  const security = list(map(DATA, 'securityRequirement', { collapses: false }));
  const servers = list(server);
  const parameters = list(parameter);
  const content = map(mediaType, 'content');
  const samples = all(spellingsOf('example', 'examples'), DATA);
  const values = { ...samples, ...all(spellingsOf('default', 'enum'), DATA) };
  const mediaTypeNames = all(['consumes', 'produces'], list(object('mediaType'), 'content'));
  const encodings = { encoding: map(encoding), prefixEncoding: list(encoding, 'tuple'), itemEncoding: encoding };

  extend(document, {
    ...mediaTypeNames,
    info,
    servers,
    security,
    externalDocs,
    components,
    tags: list(tag, 'tags'),
    paths: map(pathItem, 'paths', { extensible: true, collapses: false }),
    'x-ms-paths': map(pathItem, 'paths', { extensible: true }),
    ...all(['webhooks', 'x-webhooks'], map(pathItem, 'webhooks')),
    'x-tagGroups': list(object('tagGroup')),
    definitions: section(schema),
  });
  extend(info, { contact: object('contact'), license: object('license') });
  extend(tag, { externalDocs });
  extend(server, { variables: map(serverVariable) });
  extend(serverVariable, values);
  extend(components, {
    schemas: section(schema),
    responses: section(response),
    parameters: section(parameter),
    examples: section(example),
    requestBodies: section(requestBody),
    headers: section(header),
    securitySchemes: section(securityScheme),
    links: section(link),
    callbacks: section(callback),
    pathItems: section(pathItem),
    mediaTypes: section(mediaType),
  });
  extend(pathItem, {
    ...all([...METHODS, ...METHODS.map((method) => method.toUpperCase()), ANY_METHOD], operation),
    ...all(['additionalOperations', EXTENSION_OPERATIONS], map(operation, 'operations')),
    servers,
    parameters,
  });
  extend(operation, {
    ...mediaTypeNames,
    ...all(['x-codeSamples', 'x-code-samples'], list(object('codeSample'))),
    tags: DATA,
    externalDocs,
    parameters,
    requestBody,
    responses: map(response, 'responses', { extensible: true, collapses: false }),
    callbacks: map(callback),
    security,
    servers,
  });
  for (const type of [parameter, header]) {
    extend(type, { ...values, ...all(spellingsOf('items'), schema), schema, content, examples: map(example) });
  }
  extend(requestBody, { content });
  extend(mediaType, { ...samples, ...encodings, schema, itemSchema: schema, examples: map(example) });
  extend(encoding, { ...encodings, headers: map(header) });
  extend(response, { ...samples, headers: map(header), content, links: map(link), schema });
  extend(response, { examples: map(DATA, 'content') });
  extend(example, { value: DATA, dataValue: DATA });
  extend(link, { parameters: DATA, requestBody: DATA, server });
  extend(discriminator, { mapping: DATA });
  extend(securityScheme, { flows: oauthFlows, scopes: SCOPES });
  extend(oauthFlows, all(['implicit', 'password', 'clientCredentials', 'authorizationCode'], oauthFlow));
  extend(oauthFlows, { deviceAuthorization: oauthFlow });
  extend(oauthFlow, { scopes: SCOPES });
  extend(schema, { ...keywordTypes(schema), discriminator, externalDocs, xml: object('xml') });
  if (swagger) {
    extend(document, {
      parameters: section(parameter),
      responses: section(response),
      securityDefinitions: section(securityScheme),
    });
  }
  return document;
}

/** The types of a schema's fields, from the table of keywords. */
function keywordTypes(schema: NodeType): Record<string, NodeType> {
  const typeOf = ({ role, holds }: Keyword): NodeType => {
    if (role === 'definition') return section(schema);
    if (holds === 'schema') return schema;
    if (holds === 'schemaList') return list(schema, role === 'item' ? 'tuple' : 'members');
    if (holds === 'schemaMap') return map(schema, role === 'property' ? 'properties' : 'map');
    return DATA;
  };
  const typed = [...KEYWORDS].filter(([, { role }]) => role !== 'reference' && role !== 'count');
  return Object.fromEntries(typed.map(([key, keyword]) => [key, typeOf(keyword)]));
}

const TABLES: Partial<Record<'swagger' | 'openapi', NodeType>> = {};

export function documentType(dialect: Dialect): NodeType {
  const family = dialect === '2.0' ? 'swagger' : 'openapi';
  return (TABLES[family] ??= buildTable(family === 'swagger'));
}

/** The type of `value` under `key`. A value of the wrong shape is read as far as that is safe. */
export function childType(parent: NodeType, key: string | number, value: unknown): NodeType {
  let type = parent.entries;
  if (!type || (parent.extensible && isExtensionKey(key as string))) type = parent.fields.get(key as string);
  if (!type) return parent.opaque ? parent : UNKNOWN;
  if (type.opaque || Array.isArray(value) === (type.shape === 'list')) return type;
  if (type.shape === 'list') return type.entries as NodeType;
  // `items: [...]` is how older JSON Schema drafts write a tuple.
  return (keywordOf(key) === 'items' && type.fields.get('prefixItems')) || UNKNOWN;
}

const SWAGGER_HOMES = { schema: 'definitions', parameter: 'parameters', response: 'responses' };
const HOMES = {
  schema: 'schemas',
  parameter: 'parameters',
  response: 'responses',
  example: 'examples',
  requestBody: 'requestBodies',
  header: 'headers',
  securityScheme: 'securitySchemes',
  link: 'links',
  callback: 'callbacks',
};

/** The keys that lead to the section where reusable objects of a type live, if this dialect has one. */
export function homeOf(type: NodeType, dialect: Dialect): string[] | undefined {
  const homes: Record<string, string | undefined> =
    dialect === '2.0' ? SWAGGER_HOMES : dialect === '3.2' ? { ...HOMES, mediaType: 'mediaTypes' } : HOMES;
  const home = homes[type.name];
  if (!home) return undefined;
  return dialect === '2.0' ? [home] : ['components', home];
}
