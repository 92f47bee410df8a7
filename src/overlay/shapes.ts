// The shapes that an update must not give to a part: a list inside `tags`, a second `string` in `type`.
import { dialectOf } from '../openapi/dialect.js';
import { isCollection, isObject, valueText } from '../openapi/json.js';
import { keywordOf, spellingsOf } from '../openapi/json-schema/keywords.js';
import { eachPlace, Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';
import { documentType } from '../openapi/types.js';

/** The lists of names, in which each may stand once. */
const SETS = new Set<Key>(['tags', 'type', ...spellingsOf('required')]);

export interface ShapeFault {
  readonly place: Place;
  /** The list that has an entry too many, where that is the fault. */
  readonly list?: Place;
  readonly problem: string;
}

/** Nothing for what is no description. An overlay can be applied to any object. */
export function rootOf(document: unknown): Place | undefined {
  const isDescription = isObject(document) && (document.openapi ?? document.swagger) !== undefined;
  try {
    return isDescription ? new Place(document, documentType(dialectOf(document))) : undefined;
  } catch {
    // A later action may still mend its version.
    return undefined;
  }
}

/** False for a list that OpenAPI defines, unless it holds data. */
export function mayHoldLists(document: unknown, keys: readonly Key[]): boolean {
  const list = rootOf(document)?.at(keys);
  if (!list?.parent || list.parent.type.opaque) return true;
  return list.type.opaque && !SETS.has(list.key) && keywordOf(list.key) !== 'enum';
}

export function shapeFaultsIn(root: Place): ShapeFault[] {
  const faults: ShapeFault[] = [];
  eachPlace(root, (part) => {
    const { type, value } = part;
    for (const key of isCollection(value) && (type.shape === 'object' || type.entries) ? Object.keys(value) : []) {
      const isSet = type.shape === 'object' && (SETS.has(key) || keywordOf(key) === 'enum');
      const wanted = type.fields.get(key) ?? (/^x-/i.test(key) && type.extensible ? undefined : type.entries);
      const place = isSet || wanted?.opaque === false ? part.child(key) : undefined;
      if (place && wanted && !wanted.opaque) faults.push(...misfit(place, wanted.shape === 'list', wanted.name));
      else if (place) faults.push(...faultsInSet(place));
    }
  });
  return faults;
}

function misfit(place: Place, wantsList: boolean, kind: string): ShapeFault[] {
  const { value, key, parent } = place;
  if (wantsList)
    return Array.isArray(value) ? [] : [{ place, problem: 'it must be a list. Write [ ] around the value' }];
  // A schema may be a boolean, `items` a tuple, and a dependency a list of names. Swagger 2.0 has names for two objects.
  const isOtherSchema =
    kind === 'schema' &&
    (typeof value === 'boolean' || keywordOf(key) === 'items' || keywordOf(parent?.key) === 'dependencies');
  const isName = typeof value === 'string' && (kind === 'discriminator' || kind === 'mediaType' || key === '$ref');
  if (isObject(value) || isOtherSchema || isName) return [];
  return [{ place, problem: `it must be an object, and is ${Array.isArray(value) ? 'a list' : valueText(value)}` }];
}

function faultsInSet(list: Place): ShapeFault[] {
  const seen = new Set<string>();
  for (const place of Array.isArray(list.value) ? list.children() : []) {
    const text = JSON.stringify(place.value);
    if (isCollection(place.value) && keywordOf(list.key) !== 'enum')
      return [{ place, list, problem: `"${list.key}" holds only names` }];
    const advice = 'An update adds to a list. To replace one, remove it in an earlier action';
    if (seen.has(text)) return [{ place, list, problem: `"${list.key}" now has ${text} twice. ${advice}` }];
    seen.add(text);
  }
  return [];
}
