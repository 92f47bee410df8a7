// Writes YAML that readers of 1.1 and of 1.2 take for the same values: js-yaml's dump schema quotes `no` and dates.
import * as yaml from 'js-yaml';
import { isObject, orderedKeys, setKeyOrder, type JsonObject } from '../../openapi/json.js';
import type { ExactNumber } from '../syntax/exact-number.js';
import { stringifyJson } from '../json/stringify.js';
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

const SCHEMA = yaml.DUMP_SCHEMA.withTags(
  WRITE_TAGS,
  withExact(yaml.intCoreTag.tagName, true),
  withExact(yaml.floatCoreTag.tagName, false),
  yaml.defineMappingTag<JsonObject>(yaml.mapTag.tagName, {
    ...yaml.mapTag,
    identify: (value) => isObject(value) && !hasShortForm(value),
    represent: (object: JsonObject) => new Map(orderedKeys(object).map((key) => [key, object[key]])),
  }),
);

const OPTIONS = { schema: SCHEMA, noRefs: true, skipInvalid: true, lineWidth: -1, quoteStyle: 'double' } as const;
/** The library makes a tree of all that it is given, several times its size. So a long map is given piece by piece. */
const PIECE = 200;

export function stringifyYaml(value: unknown): string {
  try {
    return isObject(value) && Object.keys(value).length > 0 ? inPieces(value, []).join('') : yaml.dump(value, OPTIONS);
  } catch (error) {
    // A value that contains itself overflows the stack. The JSON writer refuses it with a pointer.
    if (error instanceof RangeError) stringifyJson(value, 0);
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

/** The lines of a map's entries, as they stand under these keys. */
function inPieces(map: JsonObject, above: readonly string[]): string[] {
  const keys = orderedKeys(map).filter((key) => map[key] !== undefined);
  const dump = (some: readonly string[]): string => {
    const piece = Object.fromEntries(some.map((key) => [key, map[key]]));
    setKeyOrder(piece, some);
    const text = yaml.dump(
      above.reduceRight<unknown>((inner, key) => ({ [key]: inner }), piece),
      OPTIONS,
    );
    // A text that ends in blank lines makes the library close the document.
    return above.reduce((rest) => rest.slice(rest.indexOf('\n') + 1), text).replace(/(?<=\n)\.\.\.\n$/, '');
  };
  const isSection = (key: string, value: unknown): value is JsonObject =>
    /^(components|paths|definitions|schemas|examples)$/.test(key) &&
    isObject(value) &&
    Object.values(value).some(isObject);
  if (above.length > 0 && above.at(-1) !== 'components')
    return Array.from({ length: Math.ceil(keys.length / PIECE) }, (_, i) =>
      dump(keys.slice(i * PIECE, (i + 1) * PIECE)),
    );
  return keys.flatMap((key) => {
    const value = map[key];
    return isSection(key, value)
      ? [`${'  '.repeat(above.length)}${key}:\n`, ...inPieces(value, [...above, key])]
      : dump([key]);
  });
}
