// The names that generators give to the values of an enum, in `x-enum-varnames`, `x-enumNames`, `x-ms-enum` and the like.
import { asList, isObject, valueText, type JsonObject } from './json.js';
import { keywordIn } from './json-schema/keywords.js';

export function holdsEnumNames(key: string): boolean {
  return /^x-.*enum.*name/i.test(key);
}

/** The names of each value, by its text. */
export function enumNamesIn(schema: JsonObject): Map<string, string[]> {
  const names = new Map<string, string[]>();
  const add = (value: unknown, name: unknown): void => {
    if (typeof name === 'string') names.set(valueText(value), [...(names.get(valueText(value)) ?? []), name]);
  };
  const values = asList(keywordIn(schema, 'enum'));
  for (const [key, written] of Object.entries(schema)) {
    if (holdsEnumNames(key) && Array.isArray(written)) values.forEach((value, index) => add(value, written[index]));
    if (!isObject(written) || !/^x-.*enum/i.test(key)) continue;
    if (holdsEnumNames(key)) for (const [value, name] of Object.entries(written)) add(value, name);
    for (const entry of asList(written.values).filter(isObject)) add(entry.value, entry.name);
  }
  return names;
}
