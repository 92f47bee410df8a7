// The lists in a schema that name properties without declaring them: `required`, and its like.
import type { PartKind } from '../../../kinds.js';
import type { KeywordName } from '../../../openapi/json-schema/keyword-table.js';
import { isExtensionKey } from '../../../openapi/json.js';
import { KEYWORDS } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import { UNKNOWN } from '../../../openapi/types.js';
import type { Loss } from '../../loss.js';
import type { Subject } from '../../subject.js';
import { becauseOf, type PropertyLosses } from './lost-properties.js';

interface NameList {
  readonly list: Place;
  readonly names: readonly unknown[];
  /** What `explain` calls an entry. */
  readonly kind: PartKind;
}

/** The entries of a schema's lists that name a missing property. */
export function lostNames({ rulebook }: Subject, schema: Place, missing: PropertyLosses): Loss[] {
  const losses: Loss[] = [];
  for (const { list, names, kind } of listsIn(schema)) {
    if (kind === 'extension' && rulebook.judge.keys.kinds.has(String(list.key))) continue;
    names.forEach((name, index) => {
      const loss = missing.get(name as string);
      if (loss) losses.push({ place: list.enter(index, name), reason: becauseOf(loss), kind, collapses: true });
    });
  }
  return losses;
}

function listsIn(schema: Place): NameList[] {
  const lists: NameList[] = [];
  const add = (list: Place | undefined, kind: KeywordName | 'extension'): void => {
    if (Array.isArray(list?.value)) lists.push({ list, names: list.value, kind: kind as PartKind });
  };
  for (const key in schema.fields) {
    if (typeof schema.fields[key] !== 'object') continue;
    const keyword = KEYWORDS.get(key);
    if (keyword?.dependent) for (const dependent of schema.entries(key)) add(dependent, keyword.name);
    else if (keyword?.role === 'names') add(schema.child(key), keyword.name);
    else if (keyword?.role === 'keyNames') add(schema.child(key)?.keyword('enum'), keyword.name);
    else if (!keyword && isVendorList(schema, key)) add(schema.child(key), 'extension');
  }
  return lists;
}

/** Generators list property names in extensions: `x-propertyOrder`, `x-order`, `x-required`. */
function isVendorList(schema: Place, key: string): boolean {
  if (!Array.isArray(schema.fields[key]) || /enum/i.test(key)) return false;
  return (isExtensionKey(key) || /order/i.test(key)) && schema.child(key)?.type === UNKNOWN;
}
