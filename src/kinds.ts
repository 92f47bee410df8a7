/** The objects of OpenAPI, by the specification's names, and `property`. */
export type ObjectKind =
  | 'callback'
  | 'codeSample'
  | 'components'
  | 'contact'
  | 'discriminator'
  | 'document'
  | 'encoding'
  | 'example'
  | 'externalDocs'
  | 'header'
  | 'info'
  | 'license'
  | 'link'
  | 'mediaType'
  | 'oauthFlow'
  | 'oauthFlows'
  | 'operation'
  | 'parameter'
  | 'pathItem'
  | 'property'
  | 'requestBody'
  | 'response'
  | 'schema'
  | 'securityRequirement'
  | 'securityScheme'
  | 'server'
  | 'serverVariable'
  | 'tag'
  | 'tagGroup'
  | 'xml';

/** The lists and maps that hold those objects, and what is none of them: an `extension`, or a `value` in data. */
export type HolderKind =
  | 'content'
  | 'extension'
  | 'list'
  | 'map'
  | 'members'
  | 'operations'
  | 'paths'
  | 'properties'
  | 'responses'
  | 'section'
  | 'tags'
  | 'tuple'
  | 'value'
  | 'webhooks';

/** What else a document can lose. */
export type DetailKind =
  | 'const'
  | 'default'
  | 'dependencies'
  | 'dependentRequired'
  | 'dependentSchemas'
  | 'enumValue'
  | 'exampleValue'
  | 'linkParameter'
  | 'mapping'
  | 'maxContains'
  | 'minProperties'
  | 'oneOf'
  | 'passage'
  | 'propertyNames'
  | 'required'
  | 'scope'
  | 'tagField';

/** What a part is, as `explain`, `why` and a `mark` function call it. Later releases may add kinds. */
export type PartKind = ObjectKind | HolderKind | DetailKind;
