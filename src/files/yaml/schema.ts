// How YAML's scalars and maps are read: dates stay strings, numbers keep their digits, and keys their order.
import * as yaml from 'js-yaml';
import { LIMITS } from '../../limits.js';
import { isCollection, keyOrder, setKeyOrder, type JsonObject } from '../../openapi/json.js';
import { ExactNumber, readNumber } from '../syntax/exact-number.js';
import { indexOfKey } from '../syntax/key-order.js';
import { READ_TAGS } from './cloudformation.js';

const DECIMAL = /^([-+]?)(?=\.?\d)0*(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$/;

/** YAML spells numbers in more ways than JSON (`+1`, `.5`, `0x1F`); both spellings are kept. */
function exactly(tag: yaml.ScalarTagDefinition<number>, shape: RegExp): yaml.ScalarTagDefinition {
  return yaml.defineScalarTag<unknown>(tag.tagName, {
    ...tag,
    resolve: (source, explicit, name) => {
      if (!shape.test(source)) return tag.resolve(source, explicit, name);
      const [, sign, whole, fraction, exponent = ''] = DECIMAL.exec(source) ?? [];
      if (sign === undefined) return readNumber(BigInt(source).toString(), source);
      return readNumber(
        `${sign === '-' ? '-' : ''}${whole || 0}${fraction === undefined ? '' : `.${fraction || 0}`}${exponent}`,
        source,
      );
    },
  });
}

const orderedMap = yaml.defineMappingTag<JsonObject>(yaml.mapTag.tagName, {
  ...yaml.mapTag,
  finalize: undefined,
  has: (map, key) => yaml.mapTag.has(map, keyText(key)),
  addPair: (map, rawKey, value) => {
    const key = keyText(rawKey);
    if (typeof key === 'string') {
      const order = keyOrder(map) as string[] | undefined;
      if (order) order.push(key);
      else if (indexOfKey(key) >= 0) setKeyOrder(map, [...Object.keys(map), key]);
    }
    return yaml.mapTag.addPair(map, key, value);
  },
});

function keyText(key: unknown): unknown {
  return typeof key === 'string' || isCollection(key)
    ? key
    : ((key instanceof ExactNumber ? key.spelling : undefined) ?? String(key));
}

export const SCHEMA = yaml.CORE_SCHEMA.withTags(
  yaml.mergeTag,
  READ_TAGS,
  orderedMap,
  exactly(yaml.intCoreTag, /^(?:[-+]?\d+|0x[\da-fA-F]+|0o[0-7]+)$/),
  exactly(yaml.floatCoreTag, DECIMAL),
  yaml.defineScalarTag(yaml.timestampTag.tagName, { resolve: (source) => source, identify: () => false }),
  yaml.defineScalarTag(yaml.binaryTag.tagName, {
    resolve: (source) => source.replace(/\s/g, ''),
    identify: () => false,
  }),
);

/** `yes`, `no`, `on` or `off` in a file that declares `%YAML 1.1`: a boolean as a value, but still a name as a key. */
class Switch {
  constructor(readonly word: string) {}
}
const asValue = (value: unknown): unknown => (value instanceof Switch ? /^(yes|on)$/i.test(value.word) : value);
const asKey = (key: unknown): unknown => (key instanceof Switch ? key.word : key);

export const SCHEMA_1_1 = SCHEMA.withTags(
  yaml.defineScalarTag<unknown>(yaml.boolCoreTag.tagName, {
    implicit: true,
    identify: () => false,
    resolve: (source, ...rest) =>
      /^(yes|no|on|off)$/i.test(source) ? new Switch(source) : yaml.boolCoreTag.resolve(source, ...rest),
  }),
  yaml.defineSequenceTag<unknown[]>(yaml.seqTag.tagName, {
    create: () => [],
    identify: () => false,
    addItem: (list, item) => void list.push(asValue(item)),
  }),
  yaml.defineMappingTag<JsonObject>(orderedMap.tagName, {
    ...orderedMap,
    finalize: undefined,
    has: (map, key) => orderedMap.has(map, asKey(key)),
    addPair: (map, key, value) => orderedMap.addPair(map, asKey(key), asValue(value)),
  }),
);

export const PARSER = { maxDepth: LIMITS.depth + 2 };
