// Looks keywords up in their table.
import type { JsonObject } from '../json.js';
import { OTHER_SPELLINGS, STANDARD_KEYWORDS } from './keyword-table.js';
import type { Behaviour, KeywordName, KeywordRole } from './keyword-table.js';

export interface Keyword extends Behaviour {
  /** The standard keyword that it is, or behaves like. */
  readonly name: KeywordName;
}

const STANDARD_NAMES = Object.keys(STANDARD_KEYWORDS) as KeywordName[];

/** By the key that a schema writes. */
export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  [...STANDARD_NAMES.map((name) => [name, name] as const), ...Object.entries(OTHER_SPELLINGS)].map(([key, name]) => [
    key,
    { name, ...STANDARD_KEYWORDS[name] },
  ]),
);

/** The keys whose keywords pass a test, in the table's order. */
export function keywordsWhere(test: (keyword: Keyword) => boolean): string[] {
  return [...KEYWORDS].filter(([, keyword]) => test(keyword)).map(([key]) => key);
}

/** The keys of some standard keywords, in every spelling. */
export function spellingsOf(...names: KeywordName[]): string[] {
  return keywordsWhere(({ name }) => names.includes(name));
}

export function roleOf(key: string | number | undefined): KeywordRole | undefined {
  return KEYWORDS.get(key as string)?.role;
}

/** The standard keyword that a key stands for. */
export function keywordOf(key: string | number | undefined): KeywordName | undefined {
  return KEYWORDS.get(key as string)?.name;
}

const RESPELLED = new Map(Object.values(OTHER_SPELLINGS).map((name) => [name, spellingsOf(name)]));

/** The key under which a schema has a keyword. If it has several spellings of it, that is the first in the table. */
export function keyIn(schema: JsonObject, name: KeywordName): string {
  return RESPELLED.get(name)?.find((key) => schema[key] !== undefined) ?? name;
}

/** The value of a keyword, in whichever spelling. */
export function keywordIn(schema: JsonObject, name: KeywordName): unknown {
  return schema[keyIn(schema, name)];
}

export const DEPENDENTS = keywordsWhere(({ dependent }) => dependent === true);
