// Writes YAML that readers of 1.1 and of 1.2 take for the same values: js-yaml's dump schema quotes `no` and dates.
import * as yaml from 'js-yaml';
import { isObject, orderedKeys, type JsonObject } from '../../openapi/json.js';
import { stringifyJson } from '../../views/stringify.js';
import type { ExactNumber } from '../syntax/exact-number.js';
import { BlockWriter, isFilledMap } from './blocks.js';
import { hasShortForm, WRITE_TAGS } from './cloudformation.js';

const isExact = (value: unknown): boolean => typeof value === 'bigint' || value instanceof Number;
const isWhole = (value: unknown): boolean => /^-?\d+$/.test(String(value));

const spellingOf = (value: unknown): string | undefined => (value as Partial<ExactNumber>).spelling;

/** YAML 1.1 reads an exponent only after a dot and with a sign: `1e3` is a string there. */
function spell(digits: string): string {
  const [, mantissa = digits, sign, exponent] = /^(.*)e([-+]?)(\d+)$/i.exec(digits) ?? [];
  return exponent ? `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}e${sign || '+'}${exponent}` : digits;
}

function withExact(name: string, whole: boolean): yaml.ScalarTagDefinition {
  const tag = yaml.DUMP_SCHEMA.tags.find(({ tagName }) => tagName === name) as yaml.ScalarTagDefinition;
  const isOurs = (value: unknown): boolean => isExact(value) || (typeof value === 'number' && Number.isFinite(value));
  return yaml.defineScalarTag(name, {
    ...tag,
    // The library's own `resolve` refuses what overflows, and would have such a number written with a tag.
    resolve: (source, explicit) => (tag.checkPattern(source) ? 0 : tag.resolve(source, explicit, name)),
    identify: (value) => (isOurs(value) ? isWhole(value) === whole : tag.identify(value)),
    represent: (value) => (isOurs(value) ? (spellingOf(value) ?? spell(String(value))) : tag.represent(value)),
  });
}

/** Readers of YAML 1.1 are more lenient than its grammar: they take `E1`, `._` and `0b_` for numbers, and `2001-1-1` for a date. */
const NEARLY_TYPED = [
  /^[-+]?(\d[\d_]*)?(\.[\d_]*)?([eE][-+]?\d+)?$/,
  /^[-+]?0(b[01_]+|o[0-7_]+|x[\da-fA-F_]+)$/,
  /^[-+]?\d[\d_]*(:[0-5]?\d)+(\.[\d_]*)?$/,
  /^\d{4}-\d\d?-\d\d?(([tT]|[ \t]+)\d\d?:\d\d?:\d\d?(\.\d*)?([ \t]*(Z|[-+]\d\d?(:\d\d)?))?)?$/,
  /^(=|<<)$/,
];

/** No value has this tag. The library quotes a string that any tag would claim. */
const nearlyTyped = yaml.defineScalarTag('!nearly-typed', {
  implicit: true,
  identify: () => false,
  resolve: (source) => (NEARLY_TYPED.some((pattern) => pattern.test(source)) ? 0 : yaml.NOT_RESOLVED),
});

const SCHEMA = yaml.DUMP_SCHEMA.withTags(
  WRITE_TAGS,
  nearlyTyped,
  withExact(yaml.intCoreTag.tagName, true),
  withExact(yaml.floatCoreTag.tagName, false),
  yaml.defineMappingTag<JsonObject>(yaml.mapTag.tagName, {
    ...yaml.mapTag,
    identify: (value) => isObject(value) && !hasShortForm(value),
    represent: (object: JsonObject) => new Map(orderedKeys(object).map((key) => [key, object[key]])),
  }),
);

const OPTIONS = { schema: SCHEMA, noRefs: true, skipInvalid: true, lineWidth: -1, quoteStyle: 'double' } as const;

/** A text that ends in blank lines makes the library close the document. */
const dump = (value: unknown): string => yaml.dump(value, OPTIONS).replace(/(?<=\n)\.\.\.\n$/, '');

export function stringifyYaml(value: unknown): string {
  try {
    return isFilledMap(value) ? new BlockWriter(dump).write(value) : yaml.dump(value, OPTIONS);
  } catch (error) {
    // A value that contains itself overflows the stack. The JSON writer refuses it with a pointer.
    if (error instanceof RangeError) stringifyJson(value);
    throw error;
  }
}

export function stringifyFlow(value: unknown): string {
  return yaml
    .dump([value], { ...OPTIONS, flowLevel: 0, flowBracketPadding: true })
    .trim()
    .slice(1, -1)
    .trim();
}
