// What rules and config files may hold, as JSON Schema. `validate` checks against it, and the build ships it for editors.
import { WARNING_CODES } from '../errors.js';
import { LIMITS } from '../limits.js';
import { CONVENTIONS } from './conventions.js';
import { MARKER_KINDS, MARKERS, RESTRICTION_KINDS } from './markers.js';
import type {
  Accept,
  DocumentOptions,
  KnownNames,
  Labels,
  Mark,
  Rules,
  SelectorObject,
  SplitOptions,
  Viewer,
} from './types.js';
import type { JsonSchema } from './validate.js';

type Properties<T> = Record<keyof T, JsonSchema>;

const text: JsonSchema = { type: 'string', minLength: 1 };
const flag: JsonSchema = { type: 'boolean' };
const mask: JsonSchema = { ...text, maxLength: LIMITS.maskLength };
const listOf = (items: JsonSchema): JsonSchema => ({ type: 'array', items });
const oneOrMore = (items: JsonSchema): JsonSchema => ({ anyOf: [...(items.anyOf ?? [items]), listOf(items)] });
const about = (description: string, schema: JsonSchema): JsonSchema => ({ description, ...schema });
const object = (properties: Record<string, JsonSchema>, more: JsonSchema = {}): JsonSchema => ({
  type: 'object',
  properties,
  additionalProperties: false,
  ...more,
});

const masks = oneOrMore(mask);
const selectorFields: Properties<SelectorObject> = {
  tag: masks,
  operationId: masks,
  path: masks,
  method: masks,
  deprecated: flag,
  security: about("A scheme that the operation's own or inherited security names.", masks),
  extension: { type: 'object', minProperties: 1 },
};
const selector: JsonSchema = { anyOf: [mask, object(selectorFields, { minProperties: 1 })] };

const viewerFields: Properties<Viewer> = {
  authenticated: about('Defaults to true when the viewer has any role, scope, policy or scheme.', flag),
  roles: listOf({ type: 'string' }),
  scopes: listOf({ type: 'string' }),
  policies: listOf({ type: 'string' }),
  schemes: about('The security schemes that the viewer has.', listOf({ type: 'string' })),
  allow: about('Only these operations are shown.', listOf(selector)),
};
export const VIEWER_SCHEMA = object(viewerFields);

const flagText: JsonSchema = {
  type: 'string',
  title: '"true" or "false"',
  pattern: '^([Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee])$',
};
export const FEATURES_SCHEMA: JsonSchema = {
  anyOf: [listOf(text), { type: 'object', additionalProperties: { anyOf: [flag, flagText] } }],
};

const when = about("A part's own fields, and the masks, numbers or booleans that they must match.", {
  type: 'object',
  minProperties: 1,
});

const markFields: Properties<Mark> = {
  operations: oneOrMore(selector),
  tags: masks,
  schemas: masks,
  properties: about('Schema.property', masks),
  parameters: masks,
  responses: masks,
  mediaTypes: masks,
  enumValues: about('Schema.value', masks),
  securitySchemes: masks,
  except: about('Masks of the same kind as the targets, which are spared.', oneOrMore(selector)),
  within: about('Mark the targets only as these operations use them.', oneOrMore(selector)),
  suffix: about('What the names of the copies for within end in.', {
    type: 'string',
    title: 'letters, digits, ".", "-" and "_"',
    pattern: '^[\\w.-]+$',
  }),
  when,
  set: about('The markers to set. Default: { x-internal: true }.', { type: 'object', minProperties: 1 }),
};

const extensionName: JsonSchema = { type: 'string', title: 'a name that starts with "x-"', pattern: '^[xX]-' };
const markerNames = Object.fromEntries(
  MARKER_KINDS.map((kind) => [kind, about(`Instead of ${MARKERS[kind].name}.`, oneOrMore(extensionName))]),
);

const acceptFields: Properties<Accept> = {
  code: { type: 'string', enum: WARNING_CODES },
  name: about('A mask of the hidden name.', mask),
  pointer: about('A place in the input, and all below it.', {
    type: 'string',
    title: 'a JSON Pointer, which starts with "/"',
    pattern: '^/',
  }),
};

const version: JsonSchema = { anyOf: [{ type: 'string', title: 'a version', pattern: '\\S' }, { type: 'number' }] };

const nameFields: Properties<KnownNames> = {
  roles: listOf(text),
  policies: listOf(text),
  audiences: listOf(text),
  features: listOf(text),
  versions: listOf(version),
};

const restrictionKinds = listOf({ type: 'string', enum: RESTRICTION_KINDS });
const labelFields: Properties<Labels> = { markers: restrictionKinds, as: { type: 'string', enum: ['text', 'badges'] } };

const ruleFields: Properties<Omit<Rules, 'where'>> = {
  include: about('Keep only these operations. Left out, it keeps all; [] keeps none.', listOf(selector)),
  exclude: about('Hide these operations. It wins over include.', listOf(selector)),
  optIn: about('Keep only operations marked x-public: true.', flag),
  internal: about('Show what is x-internal.', flag),
  version: about('The API as of this version.', version),
  versionOrder: about('Versions from the oldest to the newest.', listOf(version)),
  audiences: about("The reader's audiences.", listOf(text)),
  features: about('Feature flags by name, or the names of those that are on.', FEATURES_SCHEMA),
  viewer: about('Who is looking. With a viewer, the standard security field counts too.', VIEWER_SCHEMA),
  securityNames: about("Check the names in security against the viewer's roles, policies and scopes.", {
    type: 'string',
    enum: ['all', 'any'],
  }),
  names: about('The names that markers may have. A marker with another one hides its part.', object(nameFields)),
  reveal: about('Markers of these kinds hide nothing.', restrictionKinds),
  mark: about('Markers for parts of a document that cannot be edited.', listOf(object(markFields))),
  markers: about("Other names for markers; false neither reads nor strips the document's markers.", {
    anyOf: [object(markerNames), { type: 'boolean', enum: [false] }],
  }),
  conventions: about("Also read, and strip, these tools' markers.", listOf({ type: 'string', enum: CONVENTIONS })),
  sweep: about('Which unused components go.', { type: 'string', enum: ['unreachable', 'orphaned', 'none'] }),
  keep: about(
    'Components that stay although nothing uses them, such as schemas/Error*.',
    listOf({ anyOf: [mask, object({ when }, { required: ['when'] })] }),
  ),
  subtypes: about('Whether a discriminator keeps its subtypes.', { type: 'string', enum: ['used', 'none'] }),
  keepSecuritySchemes: about('Keep the security schemes that no shown operation uses, to sign in with.', flag),
  strip: about('Extensions to remove, such as x-amazon-*.', listOf(mask)),
  stripTags: about('Tags to take off the operations, which stay.', listOf(mask)),
  keepMarkers: about('Leave the markers in the output.', flag),
  addSecurity: about('The security scheme for operations that need a sign-in and declare no security.', text),
  inherited: about('Who loses a property that a child hides in its shared base: all its users, or that child alone.', {
    type: 'string',
    enum: ['base', 'own'],
  }),
  depth: about('Schemas that are further than this from every operation become stubs.', {
    type: 'number',
    title: 'a whole number from 1 up',
    minimum: 1,
    multipleOf: 1,
  }),
  opaque: about('Schemas that become stubs at any depth.', listOf(mask)),
  drop: about(
    'What to remove everywhere.',
    listOf({ type: 'string', enum: ['descriptions', 'examples', 'externalDocs'] }),
  ),
  labels: about('Say on each shown part what its markers ask for.', object(labelFields, { required: ['markers'] })),
  leftovers: about('What becomes of an example or a sentence that holds a hidden name.', {
    type: 'string',
    enum: ['warn', 'remove'],
  }),
  accept: about('Warnings that were read and found harmless.', listOf(object(acceptFields, { minProperties: 1 }))),
  strict: about('Fail on any warning.', flag),
};

/** What the server's `rulesFor` may give. */
export const READER_RULES_SCHEMA = object({
  audiences: ruleFields.audiences,
  internal: ruleFields.internal,
  version: ruleFields.version,
});

const programFields: Properties<Rules> = {
  ...ruleFields,
  mark: listOf({ anyOf: [object(markFields), { type: 'function' }] }),
  where: { type: 'function' },
};

/** Rules in a program. */
export const RULES_SCHEMA = object(programFields);

const splitFields: Properties<SplitOptions> = {
  by: { type: 'string', enum: ['group', 'version', 'tag', 'audience'] },
  ungrouped: about('Where operations without a group go.', { type: 'string', enum: ['default', 'all', 'none'] }),
};
export const SPLIT_SCHEMA = object(splitFields, { required: ['by'] });

const documentFields: Properties<DocumentOptions> = {
  title: text,
  description: { type: 'string' },
  info: about("Its fields replace those of the description's info.", { type: 'object' }),
  servers: about(
    "They replace the description's servers.",
    listOf({ type: 'object', properties: { url: text }, required: ['url'] }),
  ),
  position: about('Documents are listed by position, then title.', { type: 'number' }),
  requireRoles: about('On a server, who may have it, in the grammar of x-roles. build ignores it.', {
    anyOf: [text, { type: 'array' }, { type: 'object' }],
  }),
  rules: RULES_SCHEMA,
};
const output = about('The file to write, relative to the config file. Its ending picks the format.', text);

/** Named documents in a program. `output` is allowed, so that a config file's `documents` can be passed on. */
export const DOCUMENTS_SCHEMA: JsonSchema = {
  type: 'object',
  additionalProperties: object({ ...documentFields, output }),
};

const header = { $schema: 'http://json-schema.org/draft-07/schema#' };

export const RULES_FILE_SCHEMA = object({ $schema: text, ...ruleFields }, { ...header, title: 'openapi-sieve rules' });

export const RULES_MODULE_SCHEMA = object({ $schema: text, ...programFields });

const overlays = about(
  'Overlay files, relative to the config file. They apply in order, before the rules.',
  listOf({
    anyOf: [
      text,
      object(
        { file: text, mend: about('False applies it without following up what it removes.', flag) },
        { required: ['file'] },
      ),
    ],
  }),
);

const input = about('The description to read: a path relative to the config file, or a URL.', text);

const configWith = (rules: JsonSchema): JsonSchema =>
  object(
    {
      $schema: text,
      input,
      root: about("The folder that references may not leave. Default: the input's folder.", text),
      keepComments: about('Keep the YAML layout and comments of the parts that stay.', flag),
      minify: about('Write JSON without white space.', flag),
      overlays,
      rules: about('Rules for all documents.', rules),
      documents: about('The documents to make, by name.', {
        type: 'object',
        minProperties: 1,
        additionalProperties: object({ ...documentFields, input, rules, output, overlays }),
      }),
      split: about(
        'Make one document for each group, version, tag or audience.',
        object(
          {
            ...splitFields,
            outDir: about('The folder to write to, relative to the config file.', text),
            format: { type: 'string', enum: ['json', 'yaml'] },
          },
          { required: ['by'] },
        ),
      ),
    },
    { ...header, title: 'openapi-sieve config' },
  );

const withInput = { type: 'object', properties: { input }, required: ['input'] };

/** For editors. `readConfig` checks the same in its own words. */
const inputSomewhere = {
  if: {
    required: ['documents'],
    properties: {
      split: false,
      documents: { type: 'object', additionalProperties: withInput },
    },
  },
  else: withInput,
};

export const CONFIG_SCHEMA: JsonSchema = { ...configWith(object(ruleFields)), ...inputSomewhere };
export const CONFIG_MODULE_SCHEMA = configWith(RULES_SCHEMA);
