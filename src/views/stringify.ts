import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { keyOrder, orderedKeys, type JsonObject } from '../openapi/json.js';
import { toPointer, type Key } from '../openapi/pointer.js';
import { validate } from '../rules/validate.js';

/** The options of {@link stringifyJson}. */
export interface JsonOptions {
  /** How many spaces to indent by, up to 10. By default there is no white space. */
  indent?: number | undefined;
}

/**
 * `JSON.stringify`, but exact numbers keep their digits and keys their order.
 *
 * @throws {@link SieveError} if the document contains itself, or has a number that JSON cannot hold.
 * @example
 * response.type('json').send(stringifyJson(api.filter(rules)));
 */
export function stringifyJson(document: unknown, options: JsonOptions = {}): string {
  const properties = { indent: { type: 'number', enum: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10] } } as const;
  validate(options, { type: 'object', properties, additionalProperties: false }, 'options');
  const { indent = 0 } = options;
  const special = new Set<unknown>();
  findSpecial(document, [], special);
  const step = ' '.repeat(indent);
  const colon = indent > 0 ? ': ' : ':';
  const write = (value: unknown, margin: string): string | undefined => {
    if (isExact(value)) return String(value);
    if (!special.has(value)) {
      const text: string | undefined = JSON.stringify(value, undefined, indent);
      return margin.length > 1 ? text?.replaceAll('\n', margin) : text;
    }
    const inner = margin + step;
    const isList = Array.isArray(value);
    const parts: string[] = [];
    for (const key of isList ? value.keys() : orderedKeys(value as JsonObject)) {
      const text = write((value as JsonObject)[key], inner);
      if (isList) parts.push(text ?? 'null');
      else if (text !== undefined) parts.push(JSON.stringify(key) + colon + text);
    }
    const body = parts.length > 0 ? inner + parts.join(`,${inner}`) + margin : '';
    return isList ? `[${body}]` : `{${body}}`;
  };
  return write(document, indent > 0 ? '\n' : '') ?? 'null';
}

function isExact(value: unknown): boolean {
  return typeof value === 'bigint' || value instanceof Number;
}

/** Collects the objects and lists that `JSON.stringify` would write wrongly. True for one of those, and for an exact number. */
function findSpecial(value: unknown, path: Key[], special: Set<unknown>): boolean {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw unwritable(path, `is ${value}, which JSON cannot hold. Write YAML, or change it.`);
  if (isExact(value)) return true;
  if (typeof value !== 'object' || value === null || typeof (value as JsonObject).toJSON === 'function') return false;
  if (path.length >= LIMITS.depth)
    throw unwritable(path, `contains itself, or nests deeper than ${LIMITS.depth} levels.`);
  let isSpecial = keyOrder(value) !== undefined;
  for (const key in value) {
    const inner = (value as JsonObject)[key];
    if (typeof inner === 'string') continue;
    path.push(key);
    if (findSpecial(inner, path, special)) isSpecial = true;
    path.pop();
  }
  if (isSpecial) special.add(value);
  return isSpecial;
}

function unwritable(path: readonly Key[], problem: string): SieveError {
  const pointer = toPointer(path.slice(0, 12));
  return new SieveError('invalid-document', `The value at ${pointer} ${problem}`, { pointer });
}
