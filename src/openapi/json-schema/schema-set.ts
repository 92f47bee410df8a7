// Some schemas that describe one value, and what they say of its keys and items.
//
// A set is another set plus a few schemas: that of `Dog` is that of `Pet` plus `Dog` and its inline members. Sets that
// extend each other in a row share one list, each up to its own length, so a long chain of `allOf` is listed once.
import { append } from '../json.js';
import type { Place } from '../place.js';
import { declares, propertiesIn, propertyOf, requiredBy } from '../schemas.js';
import {
  BRANCHES,
  DISCRIMINATOR,
  DYNAMIC,
  ITEMS,
  KEY_NAMES,
  NAMES,
  OTHER_KEYS,
  PROPERTIES,
  VALUES,
} from '../traits.js';
import { itemSchemas, tupleOf, undeclared } from './applicators.js';
import type { KeywordName } from './keyword-table.js';

const NONE: readonly Place[] = [];
/** What a schema can say of a value, apart from which properties it has. */
const BEYOND_PROPERTIES = ITEMS | OTHER_KEYS | KEY_NAMES | VALUES | BRANCHES | DISCRIMINATOR | DYNAMIC;
/** A list of up to this many schemas is searched; a longer one gets an index. */
const SCAN_LIMIT = 8;

/** A schema that declares or requires properties. */
interface Member {
  readonly schema: Place;
  readonly position: number;
}

/** The list that a row of sets shares. */
class SharedList {
  private readonly positions = new Map<Place, number>();
  private readonly members: Member[] = [];
  /** For a long list: the members that declare or require each name. */
  private byName: Map<string, Member[]> | undefined = undefined;
  private indexed = 0;

  /** @param before The set that the first of them extends. */
  constructor(readonly before: SchemaSet | undefined) {}

  get length(): number {
    return this.positions.size;
  }

  add(schema: Place): void {
    const position = this.length;
    this.positions.set(schema, position);
    if (schema.has(PROPERTIES | NAMES)) this.members.push({ schema, position });
  }

  has(schema: Place, length: number): boolean {
    return (this.positions.get(schema) ?? length) < length;
  }

  /** The members among the first `length` schemas that may declare or require a name, in their order. */
  mentioning(name: string, length: number): readonly Member[] {
    const members = this.members.length > SCAN_LIMIT ? (this.index().get(name) ?? []) : this.members;
    return length === this.length ? members : members.filter(({ position }) => position < length);
  }

  private index(): ReadonlyMap<string, Member[]> {
    const byName = (this.byName ??= new Map());
    for (const member of this.members.slice(this.indexed)) {
      for (const name of new Set([...Object.keys(propertiesIn(member.schema)), ...requiredBy(member.schema)]))
        append(byName, name, member);
    }
    this.indexed = this.members.length;
    return byName;
  }
}

export class SchemaSet {
  /** The traits that any of its schemas has. */
  readonly traits: number;
  /** Those of its schemas that say more than which properties there are, the most derived first. */
  readonly constraining: readonly Place[];
  /** The subschemas that would belong to it, had the resolver not left them out. */
  readonly omitted: readonly Place[];
  readonly size: number;
  private readonly list: SharedList;
  private readonly length: number;

  /** @param added The schemas that `base` lacks, bases before what is built on them. */
  constructor(
    readonly base: SchemaSet | undefined,
    readonly added: readonly Place[],
    omitted: readonly Place[] = NONE,
  ) {
    // A set without a base may belong to the index, and must not take on the schemas of one view.
    this.list = base?.base && base.length === base.list.length ? base.list : new SharedList(base);
    let traits = 0;
    for (const schema of added) {
      this.list.add(schema);
      traits |= schema.traits;
    }
    this.length = this.list.length;
    const constraining =
      traits & BEYOND_PROPERTIES ? added.filter((one) => one.has(BEYOND_PROPERTIES)).reverse() : NONE;
    this.size = added.length + (base?.size ?? 0);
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
    for (const { schema } of this.mentioning(name)) {
      const declaration = propertyOf(schema, name);
      if (declaration) found.push(declaration);
    }
    return found.reverse();
  }

  /** Those of its schemas that may declare or require a name, bases first. */
  mentioning(name: string): readonly Member[] {
    let members = this.list.mentioning(name, this.length);
    for (let set = this.list.before; set; set = set.list.before)
      members = set.list.mentioning(name, set.length).concat(members);
    return members;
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
  under(keyword: KeywordName): readonly Place[] {
    return this.constraining.flatMap((schema) => schema.keyword(keyword) ?? NONE);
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
