// Tells which keys of an example need a look: those whose schemas lead to something that may be hidden. Most keys need
// none, and that is far cheaper to see than which schemas apply to them.
import { hasKeySchemas } from '../../../openapi/json-schema/applicators.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import { KEY_NAMES, OTHER_KEYS, PROPERTIES } from '../../../openapi/traits.js';
import type { MarkedProperties } from '../marked-properties.js';

/** False for a key that needs no look. */
export type KeyFilter = (name: string) => boolean;
type Names = ReadonlySet<string>;

export const EVERY_KEY: KeyFilter = () => true;
const NO_NAMES: Names = new Set();
/** Each link of an `allOf` chain copies the names of its base. With more than this many, every key gets a look. */
const MAX_NAMES = 256;

export class KeyFilters {
  /** `null` stands for too many. */
  private readonly bySet = new Map<SchemaSet, Names | null>();

  constructor(private readonly marked: MarkedProperties) {}

  /** For an object that these schemas describe. */
  of(sets: readonly SchemaSet[]): KeyFilter {
    if (sets.some(describesAnyKey)) return EVERY_KEY;
    const names = sets.map((set) => this.namesIn(set)).reduce(joined, NO_NAMES);
    return names ? (name) => names.has(name) : EVERY_KEY;
  }

  /** Goes down to the first base that is known, and back up. A chain may be longer than the call stack is deep. */
  private namesIn(start: SchemaSet): Names | null {
    const chain: SchemaSet[] = [];
    let base: SchemaSet | undefined = start;
    for (; base && !this.bySet.has(base); base = base.base) chain.push(base);
    let names = base ? (this.bySet.get(base) ?? null) : NO_NAMES;
    for (let set = chain.pop(); set; set = chain.pop()) {
      for (const schema of set.added) {
        if (schema.has(PROPERTIES)) names = joined(names, this.marked.of(schema) ?? NO_NAMES);
      }
      this.bySet.set(set, names);
    }
    return names;
  }
}

function joined(some: Names | null, others: Names | null): Names | null {
  if (!some || !others) return null;
  if (others.size === 0) return some;
  if (some.size === 0) return others;
  return some.size + others.size > MAX_NAMES ? null : new Set([...some, ...others]);
}

function describesAnyKey({ traits, constraining }: SchemaSet): boolean {
  return (traits & (OTHER_KEYS | KEY_NAMES)) !== 0 && constraining.some(hasKeySchemas);
}
