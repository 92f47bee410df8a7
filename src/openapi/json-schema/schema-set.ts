// Some schemas that describe one value, and what they say of its keys and items.
//
// A set is another set plus a few schemas: that of `Dog` is that of `Pet` plus `Dog` and its inline members. Sets that
// extend each other in a row share one list, each up to its own length, so a long chain of `allOf` is listed once.
import { append, isObject, type JsonObject } from '../json.js';
import type { Place } from '../place.js';
import { declares, propertyOf } from '../schemas.js';
import {
  BRANCHES,
  DISCRIMINATOR,
  DYNAMIC,
  ITEMS,
  KEY_NAMES,
  OTHER_KEYS,
  PROPERTIES,
  traitsOf,
  VALUES,
} from '../traits.js';
import { itemSchemas, tupleOf, undeclared } from './applicators.js';

const NONE: readonly Place[] = [];
/** What a schema can say of a value, apart from which properties it has. */
const BEYOND_PROPERTIES = ITEMS | OTHER_KEYS | KEY_NAMES | VALUES | BRANCHES | DISCRIMINATOR | DYNAMIC;
/** A list of up to this many schemas is searched; a longer one gets an index. */
const SCAN_LIMIT = 8;

/** The list that a row of sets shares. */
class SharedList {
  private index: { positions: Map<Place, number>; byProperty: Map<string, number[]> } | undefined = undefined;

  /** @param before The set that the first of them extends. */
  constructor(
    readonly before: SchemaSet | undefined,
    readonly schemas: Place[],
  ) {}

  has(schema: Place, length: number): boolean {
    const position = this.indexed()?.positions.get(schema) ?? (this.index ? -1 : this.schemas.indexOf(schema));
    return position >= 0 && position < length;
  }

  /** Adds those of the first `length` schemas that declare a property, the last first. */
  collect(name: string, length: number, found: Place[]): void {
    const index = this.indexed();
    const positions = index && (index.byProperty.get(name) ?? []);
    for (let i = (positions?.length ?? length) - 1; i >= 0; i--) {
      const position = positions?.[i] ?? i;
      const schema = position < length ? this.schemas[position] : undefined;
      if (schema && declares(schema, name)) found.push(schema);
    }
  }

  private indexed(): typeof this.index {
    if (this.schemas.length <= SCAN_LIMIT) return undefined;
    const index = (this.index ??= { positions: new Map(), byProperty: new Map() });
    for (const schema of this.schemas.slice(index.positions.size)) {
      const position = index.positions.size;
      index.positions.set(schema, position);
      const properties = schema.has(PROPERTIES) ? schema.fields.properties : undefined;
      if (isObject(properties)) for (const name in properties) append(index.byProperty, name, position);
    }
    return index;
  }
}

export class SchemaSet {
  /** The traits that any of its schemas has. */
  readonly traits: number;
  /** Those of its schemas that say more than which properties there are, the most derived first. */
  readonly constraining: readonly Place[];
  /** The subschemas that would belong to it, had the resolver not left them out. */
  readonly omitted: readonly Place[];
  private readonly list: SharedList;
  private readonly length: number;

  /** @param added The schemas that `base` lacks, bases before what is built on them. */
  constructor(
    readonly base: SchemaSet | undefined,
    readonly added: readonly Place[],
    omitted: readonly Place[] = NONE,
  ) {
    if (base && base.length === base.list.schemas.length) {
      this.list = base.list;
      for (const schema of added) this.list.schemas.push(schema);
    } else {
      this.list = new SharedList(base, added.slice());
    }
    this.length = this.list.schemas.length;

    let traits = 0;
    for (const schema of added) traits |= schema.traits;
    const constraining =
      traits & BEYOND_PROPERTIES ? added.filter((one) => one.has(BEYOND_PROPERTIES)).reverse() : NONE;
    this.traits = traits | (base?.traits ?? 0);
    this.constraining = joined(constraining, base?.constraining);
    this.omitted = joined(omitted, base?.omitted);
  }

  has(schema: Place): boolean {
    if (this.list.has(schema, this.length)) return true;
    for (let set = this.list.before; set; set = set.list.before) if (set.list.has(schema, set.length)) return true;
    return false;
  }

  /** All its schemas, the most derived first. */
  schemas(): Place[] {
    const schemas = this.added.toReversed();
    for (let set = this.base; set; set = set.base) for (const schema of set.added.toReversed()) schemas.push(schema);
    return schemas;
  }

  /** The entries of `properties` that have this name, the most derived first. */
  declarations(name: string): Place[] {
    const found: Place[] = [];
    for (const schema of this.declaring(name)) {
      const declaration = propertyOf(schema, name);
      if (declaration) found.push(declaration);
    }
    return found;
  }

  /** The traits that any of those has, or nothing when there is none. Asking for them makes no place. */
  traitsOfProperty(name: string): number | undefined {
    let traits: number | undefined;
    for (const { fields } of this.declaring(name)) {
      const declaration = (fields.properties as JsonObject)[name];
      traits = (traits ?? 0) | (isObject(declaration) ? traitsOf(declaration) : 0);
    }
    return traits;
  }

  private declaring(name: string): Place[] {
    const found: Place[] = [];
    this.list.collect(name, this.length, found);
    for (let set = this.list.before; set; set = set.list.before) set.list.collect(name, set.length, found);
    return found;
  }

  /** What `patternProperties` and `additionalProperties` apply to a key, in the schemas that do not declare it. */
  undeclared(name: string): readonly Place[] {
    if (!(this.traits & OTHER_KEYS)) return NONE;
    return this.constraining.flatMap((schema) => (declares(schema, name) ? NONE : undeclared(schema, name)));
  }

  /** The schemas that apply to the item at an index. */
  items(index: number): readonly Place[] {
    return this.traits & ITEMS ? this.constraining.flatMap((schema) => itemSchemas(schema, index)) : NONE;
  }

  /** The subschemas under a keyword that holds one, such as `contains` or `propertyNames`. */
  under(keyword: string): readonly Place[] {
    return this.constraining.flatMap((schema) => schema.child(keyword) ?? NONE);
  }

  /** How many items have schemas of their own. All later ones have the same. */
  get tupleLength(): number {
    let length = 0;
    for (const schema of this.constraining) length = Math.max(length, tupleOf(schema)?.size ?? 0);
    return length;
  }
}

function joined(own: readonly Place[], inherited: readonly Place[] = NONE): readonly Place[] {
  if (own.length === 0) return inherited;
  return inherited.length === 0 ? own : own.concat(inherited);
}
