import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { isCollection } from '../openapi/json.js';
import { toPointer } from '../openapi/pointer.js';

/**
 * The pointers of all keys and strings that hold a name as a whole word, in any spelling: `unitCost`, `unit_cost`,
 * `UNIT-COST`. It knows nothing of OpenAPI, so it checks a result apart from the filter.
 *
 * @throws {@link SieveError} if the document is no object or contains itself, or the name is empty.
 * @example
 * expect(findName(filter(document, { audiences: ['partner'] }), 'unitCost')).toEqual([]);
 */
export function findName(document: object, name: string): string[] {
  // A search of a promise would find nothing, and a test would pass.
  if (!isCollection(document) || document instanceof Promise)
    throw new SieveError('invalid-document', 'findName takes a parsed document.');
  if (typeof name !== 'string' || name.trim() === '') throw new SieveError('invalid-options', 'findName takes a name.');
  const pattern = patternOf(name);
  const found: string[] = [];
  const path: string[] = [];
  const search = (holder: object): void => {
    if (path.length >= LIMITS.depth)
      throw new SieveError('cyclic-document', `The document contains itself under ${toPointer(path.slice(0, 8))}.`);
    for (const [key, value] of Object.entries(holder)) {
      path.push(key);
      const isInKey = !Array.isArray(holder) && pattern.test(key);
      if (isInKey || (typeof value === 'string' && pattern.test(value))) found.push(toPointer(path));
      if (isCollection(value)) search(value);
      path.pop();
    }
  };
  search(document);
  return found;
}

/** One `_` joins words, so `unit_cost_net` is another name. Two end one, as in Django's `unit_cost__gte`. */
function patternOf(name: string): RegExp {
  const boundary = /(?<=[\p{L}\p{N}])[-_ ]+(?=[\p{L}\p{N}])|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;
  const words = name.split(boundary).map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  // Chinese and Japanese have no spaces, so their characters end a word.
  const letter = '[\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}\\p{N}]';
  const before = new RegExp(`^${letter}`, 'u').test(name) ? `(?<!${letter}_?)` : '';
  const after = new RegExp(`${letter}$`, 'u').test(name) ? `(?!_?${letter})` : '';
  return new RegExp(before + words.join(name.includes(' ') ? '[-_ ]*' : '[-_]*') + after, 'iu');
}
