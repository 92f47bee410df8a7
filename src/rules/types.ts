import type { OpenAPI, OpenAPIV3, OpenAPIV3_1 } from 'openapi-types';
import type { WarningCode } from '../errors.js';
import type { PartKind } from '../kinds.js';
import type { OperationSummary } from '../openapi/operations.js';

/** One mask, or several of which any may match. */
export type Masks = string | readonly string[];

/** Picks operations that match all the given fields. */
export interface SelectorObject {
  /** Any one of the operation's tags. */
  tag?: Masks | undefined;
  /** Its `operationId`. One that has none goes by its method and path: `GetUsersId`. */
  operationId?: Masks | undefined;
  /** Its path, or a webhook's name. `*` matches within a segment, and `**` any number of segments. */
  path?: Masks | undefined;
  /** Its HTTP method, in any case. */
  method?: Masks | undefined;
  /** Whether it is deprecated. */
  deprecated?: boolean | undefined;
  /** A scheme that the operation's own or inherited `security` names. */
  security?: Masks | undefined;
  /** Extensions of the operation or its path item, by name, and the values that they must have. */
  extension?: Readonly<Record<string, unknown>> | undefined;
}

/** `'Tag'`, `'Tag.operationId'`, `'/path/**'`, `'DELETE /path/*'`, or an object. */
export type Selector = string | SelectorObject;

/** Who is looking. */
export interface Viewer {
  /** Defaults to true when the viewer has any role, scope, policy or scheme. */
  authenticated?: boolean | undefined;
  /** The roles that `x-roles` is checked against. They are case-sensitive. */
  roles?: readonly string[] | undefined;
  /** When given, an operation's `security` must be met by these scopes and the roles. */
  scopes?: readonly string[] | undefined;
  /** The policies that `x-policies` is checked against. They are case-sensitive. */
  policies?: readonly string[] | undefined;
  /** When given, an alternative of `security` counts only if the viewer has all its schemes. */
  schemes?: readonly string[] | undefined;
  /** When given, only these operations are shown. */
  allow?: readonly Selector[] | undefined;
}

/** Feature flags by name, or the names of those that are on. */
export type Features = Readonly<Record<string, boolean | string | undefined>> | readonly string[];

/** A part's own fields, and what each must match. A list on either side matches if any item does. */
export interface When {
  readonly [field: string]: WhenValue;
}
/** What a field must match: a mask, a number, a boolean, nested fields, or any one of a list of these. */
export type WhenValue = string | number | boolean | When | readonly WhenValue[];

/** What a {@link MarkFunction} is told of a part. */
export interface MarkContext {
  /** As in `explain`: `operation`, `property`, `parameter`, `mediaType`, … */
  kind: PartKind;
  /** Its key; but a parameter's or a tag's name, a server's URL, and an operation's operationId if it has one. */
  name: string;
  /** A JSON Pointer to the part in the input. */
  pointer: string;
  /** The nearest object above: for a property, its schema. */
  parent: Readonly<Record<string, unknown>>;
}

/** Gives the markers for a part, or nothing. It must be pure. */
export type MarkFunction = (
  part: Readonly<Record<string, unknown>>,
  context: MarkContext,
) => Readonly<Record<string, unknown>> | undefined | null | false;

/** A tool whose markers can be read. */
export type Convention = 'fern' | 'google' | 'mintlify' | 'readme' | 'redocly' | 'scalar';

/** Puts markers on parts of a document that cannot be edited. */
export interface Mark {
  /** Operations, by selector. */
  operations?: Selector | readonly Selector[] | undefined;
  /** Tags, by name. A hidden tag takes its operations along. */
  tags?: Masks | undefined;
  /** Schema components, by name. */
  schemas?: Masks | undefined;
  /** Properties, as `'Schema.property'`, or as `'*.password'` in any schema. */
  properties?: Masks | undefined;
  /** Parameters, by name. */
  parameters?: Masks | undefined;
  /** Status codes, or the names of reusable responses. */
  responses?: Masks | undefined;
  /** Media types of requests and responses, such as `'application/xml'`. */
  mediaTypes?: Masks | undefined;
  /** Values of an enum, as `'Schema.value'` or `'Schema.property.value'`. */
  enumValues?: Masks | undefined;
  /** Security schemes, by name. */
  securitySchemes?: Masks | undefined;
  /** Masks of the same kind as the targets, which are spared. */
  except?: Selector | readonly Selector[] | undefined;
  /** The targets are marked only as these operations use them. Shared components on the way are copied. */
  within?: Selector | readonly Selector[] | undefined;
  /** What the name of such a copy ends in: with `'Update'`, the copy of `Bike` is `BikeUpdate`. */
  suffix?: string | undefined;
  /** Alone, it picks any part by its fields. Beside a target, it narrows that. */
  when?: When | undefined;
  /** The markers. Default: `{ 'x-internal': true }`. */
  set?: Readonly<Record<string, unknown>> | undefined;
}

/** The markers, by the keys under which the rule `markers` renames them. */
export type MarkerKind =
  | 'internal'
  | 'audience'
  | 'roles'
  | 'policies'
  | 'featureFlags'
  | 'versions'
  | 'hiddenIn'
  | 'versionAdded'
  | 'versionRemoved'
  | 'anonymous'
  | 'public'
  | 'group'
  | 'enumVisibility';

/** The markers that can hide a part, and the field `security`. */
export type RestrictionKind = Exclude<MarkerKind, 'anonymous' | 'public' | 'group' | 'enumVisibility'> | 'security';

/** The rule `labels`. */
export interface Labels {
  /** The kinds to tell of. No other is ever named. */
  markers: readonly RestrictionKind[];
  /** A paragraph in the description (the default), or for an operation an entry of `x-badges`. */
  as?: 'text' | 'badges' | undefined;
}

/** A team's vocabulary. A list that is left out allows any name. */
export interface KnownNames {
  /** For `x-roles`. */
  roles?: readonly string[] | undefined;
  /** For `x-policies`. */
  policies?: readonly string[] | undefined;
  /** For `x-audience`. */
  audiences?: readonly string[] | undefined;
  /** For `x-feature-flags`. */
  features?: readonly string[] | undefined;
  /** For the version markers. */
  versions?: readonly (string | number)[] | undefined;
}

/** The names under which a document writes its markers. They replace the usual name. */
export type MarkerNames = { readonly [Kind in MarkerKind]?: string | readonly string[] | undefined };

/** What `where` is given: the operation's own fields, with its method and path. */
export type OperationContext = Omit<OpenAPI.Operation, keyof OperationSummary> &
  OperationSummary &
  Pick<OpenAPIV3.OperationObject, 'callbacks' | 'servers'> & {
    /** As it is written: it has either `content` or a `$ref`. */
    requestBody?: Partial<OpenAPIV3_1.RequestBodyObject & OpenAPIV3.ReferenceObject>;
    /** In Swagger 2.0. */
    consumes?: string[];
    /** In Swagger 2.0. */
    produces?: string[];
    [extension: `x-${string}`]: unknown;
  };

/** Picks warnings that match all the given fields. */
export interface Accept {
  /** The kind of warning. */
  code?: WarningCode | undefined;
  /** A mask of the hidden name. */
  name?: string | undefined;
  /** A place in the input, and all below it. */
  pointer?: string | undefined;
}

/** What to show, and to whom. [The manual](../docs/rules.md), which comes with the package, describes each rule. */
export interface Rules {
  /** Keep only these operations. Left out, it keeps all; `[]` keeps none. */
  include?: readonly Selector[] | undefined;
  /** Hide these operations. It wins over `include`. */
  exclude?: readonly Selector[] | undefined;
  /** Keep only operations marked `x-public: true`. */
  optIn?: boolean | undefined;
  /** Show what is `x-internal`. */
  internal?: boolean | undefined;
  /** The API as of this version. Without it, version markers restrict nothing. */
  version?: string | number | undefined;
  /** Versions from the oldest to the newest, for those that have no order of their own. */
  versionOrder?: readonly (string | number)[] | undefined;
  /** The reader's audiences, which `x-audience` is checked against. */
  audiences?: readonly string[] | undefined;
  /** The feature flags, which `x-feature-flags` is checked against. An unknown flag is off. */
  features?: Features | undefined;
  /** With a viewer, the standard `security` field counts too. */
  viewer?: Viewer | undefined;
  /** Check the names in `security` against the viewer's roles, policies and scopes: all of a list, or any one. */
  securityNames?: 'all' | 'any' | undefined;
  /** The names that markers may have. A marker with another one is invalid, and its part is hidden. */
  names?: KnownNames | undefined;
  /** Markers of these kinds hide nothing. Nor does `security`, if it is listed. */
  reveal?: readonly RestrictionKind[] | undefined;
  /** Puts markers on parts of a description that cannot be edited. */
  mark?: readonly (Mark | MarkFunction)[] | undefined;
  /** Also read, and strip, these tools' markers. */
  conventions?: readonly Convention[] | undefined;
  /** Other names for markers; `false` neither reads nor strips the document's markers. */
  markers?: MarkerNames | false | undefined;
  /** Return true to keep an operation. */
  where?: ((operation: OperationContext) => unknown) | undefined;
  /** Which unused components go. Default: `'unreachable'`. */
  sweep?: 'unreachable' | 'orphaned' | 'none' | undefined;
  /** Components that stay although nothing uses them, such as `'schemas/Error*'`. */
  keep?: readonly (string | { when: When })[] | undefined;
  /** Whether a discriminator keeps its subtypes. Default: `'used'`. */
  subtypes?: 'used' | 'none' | undefined;
  /** Keep the security schemes, and the scopes that a sign-in could unlock, as the docs handler does. */
  keepSecuritySchemes?: boolean | undefined;
  /** Extensions to remove, such as `'x-amazon-*'`. */
  strip?: readonly string[] | undefined;
  /** Tags to take off the operations, which stay. */
  stripTags?: readonly string[] | undefined;
  /** Leave the markers in the output. */
  keepMarkers?: boolean | undefined;
  /** The security scheme for operations that need a sign-in and declare no `security`. */
  addSecurity?: string | undefined;
  /** Who loses a property that a child hides in its shared base: all its users (`'base'`, the default), or that child. */
  inherited?: 'base' | 'own' | undefined;
  /** Schema components that are further than this from every operation become stubs. */
  depth?: number | undefined;
  /** These schema components become stubs at any depth. */
  opaque?: readonly string[] | undefined;
  /** What to remove everywhere. */
  drop?: readonly ('descriptions' | 'examples' | 'externalDocs')[] | undefined;
  /** Say on each shown part what its markers ask for. */
  labels?: Labels | undefined;
  /** With `'remove'`, an example or a sentence that holds a hidden name goes. Default: `'warn'`. */
  leftovers?: 'warn' | 'remove' | undefined;
  /** Warnings that were read and found harmless. They are left out. */
  accept?: readonly Accept[] | undefined;
  /** Throw on any warning. */
  strict?: boolean | undefined;
}

/** How `split` divides a document. */
export interface SplitOptions {
  /** What each document is for: an `x-group`, a version, a tag or an audience. */
  by: 'group' | 'version' | 'tag' | 'audience';
  /** Where operations without a group go. Default: `'default'`, but `'all'` when splitting by version. */
  ungrouped?: 'default' | 'all' | 'none' | undefined;
}

/** A name, a list of which any will do, or `{ any }`, `{ all }` and `{ not }`, nested freely. */
export type RoleRequirement =
  string | readonly RoleRequirement[] | { readonly [Key in 'any' | 'all' | 'not']?: RoleRequirement };

/** A Server Object. */
export interface Server {
  /** Its address. */
  url: string;
  /** What it is for. */
  description?: string | undefined;
  /** Its name, from OpenAPI 3.2 on. */
  name?: string | undefined;
  /** The variables in its address. */
  variables?: Readonly<Record<string, { default: string; enum?: readonly string[]; description?: string }>> | undefined;
}

/** One named document of a config file or of the server. */
export interface DocumentOptions {
  /** It replaces `info.title`, and names the document in the drop-down of the page. */
  title?: string | undefined;
  /** It replaces `info.description`. */
  description?: string | undefined;
  /** Its fields replace those of `info`. */
  info?: Readonly<Record<string, unknown>> | undefined;
  /** They replace the servers of the root. In Swagger 2.0, they give `host`, `basePath` and `schemes`. */
  servers?: readonly Server[] | undefined;
  /** Its place among the documents. Those without one come last. */
  position?: number | undefined;
  /** On a server, who may have it, in the grammar of `x-roles`. `build` ignores it. */
  requireRoles?: RoleRequirement | undefined;
  /** Its `exclude`, `mark`, `accept`, `stripTags` and `conventions` add to the shared rules; its other keys replace them. */
  rules?: Rules | undefined;
}
