import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { isObject, keyOrder, setKeyOrder, setOwn, type JsonObject } from '../openapi/json.js';
import { copyNotes } from '../openapi/notes.js';
import { validate } from '../rules/validate.js';

/** The options of {@link copyDocument}. */
export interface CopyOptions {
  /** With `'plain'`, each exact number becomes the nearest JavaScript number. Default: `'exact'`. */
  numbers?: 'exact' | 'plain' | undefined;
}

/**
 * A deep copy that is safe to edit. Unlike `structuredClone`, it keeps exact numbers and the order of status codes.
 *
 * @throws {@link SieveError} if the document contains itself.
 * @example
 * const ajv = new Ajv().addSchema(copyDocument(filter(document), { numbers: 'plain' }), 'api');
 */
export function copyDocument<T extends object>(document: T, options: CopyOptions = {}): T {
  const properties = { numbers: { type: 'string', enum: ['exact', 'plain'] } } as const;
  validate(options, { type: 'object', properties, additionalProperties: false }, 'options');
  const copy = (value: unknown, depth: number): unknown => {
    if (value instanceof Number || typeof value === 'bigint')
      return options.numbers === 'plain' ? Number(value) : value;
    if (value instanceof Date) return new Date(value);
    if (depth > LIMITS.depth)
      throw new SieveError(
        'cyclic-document',
        `The document contains itself, or nests deeper than ${LIMITS.depth} levels.`,
      );
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    if (!isObject(value)) return value;
    const object: JsonObject = {};
    for (const key of Object.keys(value)) setOwn(object, key, copy(value[key], depth + 1));
    setKeyOrder(object, keyOrder(value));
    return copyNotes(value, object);
  };
  return copy(document, 0) as T;
}
