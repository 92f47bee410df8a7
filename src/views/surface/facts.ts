// What format 2 of the surface adds: who may call an operation, which hosts are named, and the names that stand nowhere
// else. Each fact is the end of a line, behind the label of its part.
import { asList, isObject, valueText } from '../../openapi/json.js';
import { basesOf, branchesOf } from '../../openapi/json-schema/applicators.js';
import { DEPENDENTS, roleOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { closure, declares, discriminatorName, requiredBy, schemaOf } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { CONDITIONAL, DISCRIMINATOR, EXTENSION, KEY_NAMES, NAMES } from '../../openapi/traits.js';
import { needsCredential } from '../../rules/access.js';
import { propertyStep, quoted, valueLabel } from './labels.js';

export const OPEN = 'needs no sign-in';
const ADDRESSES = [
  'authorizationUrl',
  'tokenUrl',
  'refreshUrl',
  'deviceAuthorizationUrl',
  'openIdConnectUrl',
  'oauth2MetadataUrl',
];
const ODD_IN_ACCESS = /^$|[\s"\p{C}+[\]]/u;

/** A fact for each alternative of `security`: ` access key + oauth [read write]`. */
export function accessOf(alternatives: readonly Place[]): string[] {
  const word = (name: unknown): string => quoted(name, ODD_IN_ACCESS);
  const schemeOf = ([name, scopes]: [string, unknown]): string =>
    asList(scopes).length > 0 ? `${word(name)} [${asList(scopes).map(word).sort().join(' ')}]` : word(name);
  const written = alternatives.map(({ fields }) => Object.entries(fields).map(schemeOf).sort().join(' + '));
  return [
    ...written.filter(Boolean).map((text) => ` access ${text}`),
    ...(needsCredential(alternatives) ? [] : [` ${OPEN}`]),
  ];
}

export function factsOf(source: Source, part: Place): readonly string[] {
  switch (part.type.name) {
    case 'schema':
      return part.has(NAMES | CONDITIONAL | DISCRIMINATOR | KEY_NAMES | EXTENSION) ? namesIn(source, part) : [];
    case 'parameter':
    case 'header':
      return openValuesOf(part);
    case 'serverVariable':
      return asList(part.keyword('default')).map(({ value }) => ` default ${quoted(value)}`);
    case 'oauthFlow':
      return addressesOf(part);
    case 'securityScheme':
      return [...addressesOf(part), ...kindOf(part)];
    case 'operation':
      // An operation under a path gets these with its route. That of a callback inherits no `security`.
      return part.closest((above) => above.type.name === 'callback') ? accessOf(part.entries('security')) : [];
    default:
      return [];
  }
}

function addressesOf({ fields }: Place): string[] {
  return ADDRESSES.flatMap((key) => (fields[key] === undefined ? [] : ` ${key} ${quoted(fields[key])}`));
}

/** ` type apiKey`, and ` key header X-Api-Key`. */
function kindOf({ fields: { type, scheme, name, in: location } }: Place): string[] {
  const kind = type === undefined ? [] : [` type ${[type, ...asList(scheme)].map((word) => quoted(word)).join(' ')}`];
  return name === undefined ? kind : [...kind, ` key ${quoted(location)} ${quoted(name)}`];
}

function openValuesOf({ fields }: Place): string[] {
  const valueOf = (entry: unknown): unknown => (isObject(entry) && 'value' in entry ? entry.value : entry);
  return asList(fields['x-extensible-enum']).map((entry) => ` = ${valueLabel(valueOf(entry))}`);
}

function namesIn(source: Source, schema: Place): string[] {
  const dependents = schema.has(NAMES | CONDITIONAL) ? DEPENDENTS.flatMap((keyword) => schema.entries(keyword)) : [];
  const dependencies = dependents.flatMap(({ key, value }) =>
    [key, ...(Array.isArray(value) ? value : [])].map(valueText),
  );
  const undeclared = [...requiredBy(schema), ...dependencies].filter((name) => !declares(schema, name));
  const group = undeclared.length > 0 ? groupAround(source, schema) : [];
  const tag = discriminatorName(schema);
  const pattern = schema.keyword('propertyNames')?.fields.pattern;
  return [
    ...undeclared.filter((name) => !group.some((member) => declares(member, name))).map(propertyStep),
    ...(tag === undefined ? [] : [` discriminator ${quoted(tag)}`]),
    ...(pattern === undefined ? [] : [`.*${quoted(pattern, /^/)}`]),
    ...openValuesOf(schema),
  ];
}

/** The schemas that describe the same value, and are listed under the same label or referred to from it. */
function groupAround(source: Source, schema: Place): Place[] {
  const isInPlace = (part: Place): boolean => {
    const role = roleOf(part.parent?.type.name === 'schema' ? part.key : (part.parent?.key ?? ''));
    return role === 'base' || role === 'union' || role === 'conditional' || role === 'condition';
  };
  let owner = schema;
  while (isInPlace(owner) && !owner.isComponent) owner = schemaOf(owner);
  return [...closure([owner], (member) => [...basesOf(source, member), ...branchesOf(member)])];
}
