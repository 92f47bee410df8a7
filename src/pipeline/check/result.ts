// Reads a finished document for all that it says, and for the names that it gives to its parts.
import { LIMITS } from '../../limits.js';
import { holdsEnumNames } from '../../openapi/enum-names.js';
import { isCollection, isExtensionKey, type JsonObject } from '../../openapi/json.js';
import { keywordOf, spellingsOf } from '../../openapi/json-schema/keywords.js';
import type { Key } from '../../openapi/pointer.js';
import { childType, UNKNOWN, type NodeType } from '../../openapi/types.js';

/**
 * What a key or a string is to a reader. `prose` is for people, and `name` is what a part is called. `listed` is a
 * value of an enum, and `mention` an entry of a list that names properties.
 */
export type Role =
  'prose' | 'name' | 'exampleName' | 'listed' | 'mention' | 'dataKey' | 'data' | 'extensionKey' | 'extension';

/** The way to a key or a string, last step first. */
export interface Trail {
  readonly key: Key;
  readonly holder: JsonObject;
  /** The type of the holder. */
  readonly type: NodeType;
  readonly up: Trail | undefined;
}

type Listener = (text: string, role: Role, at: Trail) => void;

/** The values of these are the specification's own words, or repeat a name that stands elsewhere. */
const OWN_WORDS = new Set<Key>([
  ...spellingsOf('$ref', '$dynamicRef'),
  '$schema',
  'openapi',
  'swagger',
  'type',
  'format',
  'in',
  'style',
  'scheme',
  'collectionFormat',
  'lang',
  'bearerFormat',
  'contentType',
  'contentMediaType',
  'contentEncoding',
  'schemes',
]);
const NAMES = new Set<Key>(['name', 'operationId', 'tags', 'url', 'host', 'basePath']);

/** What the keys and the strings in some data are. */
interface Roles {
  readonly keys: Role;
  readonly strings: Role | undefined;
}

const AS_NAMES: Roles = { keys: 'name', strings: 'name' };
const AS_DATA: Roles = { keys: 'dataKey', strings: 'data' };
const AS_VALUES: Roles = { keys: 'dataKey', strings: 'listed' };
const AS_MENTIONS: Roles = { keys: 'mention', strings: 'mention' };
const AS_EXTENSION: Roles = { keys: 'extensionKey', strings: 'extension' };
const AS_VENDOR_EXAMPLE: Roles = { keys: 'dataKey', strings: 'extension' };
const AS_VALUE_NAMES: Roles = { keys: 'extensionKey', strings: 'listed' };
const AS_PROSE: Roles = { keys: 'extensionKey', strings: 'prose' };

/** The keys with which vendors frame their examples. */
const VENDOR_WORDS = /^(name|summary|description|request|response|headers|body|value|status|code|lang|label|source)$/;

const ROLES_BY_FIELD = new Map<string, Roles>([
  ['enum', AS_VALUES],
  ['const', AS_VALUES],
  ['required', AS_MENTIONS],
  ['dependentRequired', AS_MENTIONS],
  ['propertyName', AS_MENTIONS],
  ['discriminator', AS_MENTIONS],
  ['scopes', { keys: 'name', strings: 'prose' }],
  ['mapping', { keys: 'listed', strings: undefined }],
]);

export function readResult(value: unknown, type: NodeType, listen: Listener, up?: Trail, depth = 0): void {
  if (!isCollection(value) || depth >= LIMITS.depth) return;
  const holder = value as JsonObject;
  const isList = Array.isArray(value);
  for (const key in holder) {
    const inner = holder[key];
    const isKeyword = type.shape === 'object' && !(type.entries && !isExtensionKey(key));
    if (isKeyword && OWN_WORDS.has(key)) continue;
    const at = { key: isList ? Number(key) : key, holder, type, up };
    const innerType = childType(type, at.key, inner);
    if (!isList && !isKeyword && type.name !== 'content')
      listen(key, innerType.name === 'example' ? 'exampleName' : 'name', at);
    else if (isKeyword && innerType === UNKNOWN && isExtensionKey(key)) listen(key, 'extensionKey', at);
    if (!innerType.opaque) {
      readResult(inner, innerType, listen, at, depth + 1);
    } else if (typeof inner === 'string' || typeof inner === 'object') {
      const isName = type.name === 'securityRequirement' || (isKeyword && NAMES.has(key));
      readData(inner, isName ? AS_NAMES : rolesUnder(key, inner, innerType), listen, at, depth);
    }
  }
}

function rolesUnder(key: string, value: unknown, type: NodeType): Roles {
  const known = ROLES_BY_FIELD.get(keywordOf(key) ?? key);
  if (known) return known;
  if (type !== UNKNOWN) return AS_DATA;
  if (isCollection(value) && holdsEnumNames(key)) return AS_VALUE_NAMES;
  if (isCollection(value) && /^x-.*(example|sample)/i.test(key)) return AS_VENDOR_EXAMPLE;
  return isExtensionKey(key) || isCollection(value) ? AS_EXTENSION : AS_PROSE;
}

function readData(value: unknown, roles: Roles, listen: Listener, up: Trail, depth: number): void {
  if (typeof value === 'string') return roles.strings && listen(value, roles.strings, up);
  if (!isCollection(value) || depth >= LIMITS.depth) return;
  const holder = value as JsonObject;
  if (Array.isArray(value)) {
    value.forEach((item, key) => readData(item, roles, listen, { key, holder, type: UNKNOWN, up }, depth + 1));
    return;
  }
  for (const key in holder) {
    if (key === '$ref' && typeof holder[key] === 'string') continue;
    const at = { key, holder, type: UNKNOWN, up };
    listen(key, roles === AS_VENDOR_EXAMPLE && VENDOR_WORDS.test(key) ? 'extensionKey' : roles.keys, at);
    readData(holder[key], roles, listen, at, depth + 1);
  }
}

export function keysOf(trail: Trail): Key[] {
  const keys: Key[] = [];
  for (let step: Trail | undefined = trail; step; step = step.up) keys.unshift(step.key);
  return keys;
}

export function isProse(role: Role): role is 'prose' | 'extension' {
  return role === 'prose' || role === 'extension';
}
