// The resolver: which schemas apply to a value? The `SchemaSet` that it answers with tells which apply to a key or to
// an item of that value.
//
//     Pet: { properties: { name }, oneOf: [Cat, Dog] }      Puppy: { allOf: [Dog, { properties: { age } }] }
//
//     always.of([Puppy])      Puppy, its two members, and Dog
//     possibly.of([Pet])      Pet, its two members, Cat and Dog
//     groupOf(Puppy)          the same as `always`, with the branches of those schemas, and which of them are shared
//
// The index has a resolver that leaves nothing out, and keeps its answers for all readers. A view has another, which
// leaves out the subschemas that its reader does not get.
import { remember } from '../json.js';
import type { Place } from '../place.js';
import { closure } from '../schemas.js';
import type { Source } from '../source.js';
import { BASES, BRANCHES, DYNAMIC, REFERENCE } from '../traits.js';
import { basesOf, branchesOf } from './applicators.js';
import { SchemaGroups, type Omits } from './schema-group.js';
import { SchemaSet } from './schema-set.js';

/** A schema without these applies nothing else to its own value. */
const IN_PLACE = REFERENCE | BASES | BRANCHES;

const loneSet = (schema: Place): SchemaSet => new SchemaSet(undefined, [schema]);

export class Resolver {
  /** Follows `$ref` and `allOf`. */
  readonly always: SchemaSets;
  /** Also follows the branches, and every schema that a `$dynamicRef` may mean. */
  readonly possibly: SchemaSets;
  readonly groups: SchemaGroups;

  /** @param lone The sets of the schemas that apply nothing else to their value. All resolvers of an index share them. */
  constructor(source: Source, lone: Map<Place, SchemaSet>, omits?: Omits) {
    const always = (schema: Place): readonly Place[] => basesOf(source, schema);
    const possibly = (schema: Place): readonly Place[] =>
      schema.has(BRANCHES | DYNAMIC)
        ? always(schema).concat(branchesOf(schema), source.dynamicTargets(schema))
        : always(schema);
    this.always = new SchemaSets(source, lone, always, omits);
    this.possibly = new SchemaSets(source, lone, possibly, omits);
    this.groups = new SchemaGroups(source, omits);
  }
}

/** The sets that one way of following subschemas gives. */
export class SchemaSets {
  readonly empty = new SchemaSet(undefined, []);
  private readonly bySchema = new Map<Place, SchemaSet>();
  private readonly byList = new WeakMap<readonly Place[], SchemaSet>();
  private readonly extensions = new Map<SchemaSet, Map<Place, SchemaSet>>();

  constructor(
    private readonly source: Source,
    private readonly lone: Map<Place, SchemaSet>,
    private readonly next: (schema: Place) => readonly Place[],
    private readonly omits: Omits | undefined,
  ) {}

  /** These schemas, and all that they lead to. The same schemas give the same set. */
  of(schemas: readonly Place[]): SchemaSet {
    const last = schemas.at(-1);
    if (!last) return this.empty;
    if (schemas.length === 1) return this.ofOne(last);
    return remember(this.byList, schemas, () =>
      schemas.reduceRight((set, schema) => this.plus(set, schema), this.ofOne(last)),
    );
  }

  /** The same as {@link of}, for a list that is asked about only once. The set is made in one go, and not kept. */
  ofUnique(schemas: readonly Place[]): SchemaSet {
    const last = schemas.at(-1);
    if (!last) return this.empty;
    return schemas.length === 1 ? this.ofOne(last) : this.extend(this.ofOne(last), schemas.slice(0, -1));
  }

  /** Goes down to the first base whose set is known, and back up. A chain may be longer than the call stack is deep. */
  ofOne(schema: Place): SchemaSet {
    const known = this.knownSet(schema);
    if (known) return known;
    const chain = new Set([schema]);
    let base = this.mainBase(schema);
    for (; base && !this.knownSet(base) && !chain.has(base); base = this.mainBase(base)) chain.add(base);
    let set = base && this.knownSet(base);
    for (const link of [...chain].reverse()) {
      set = this.extend(set, [link]);
      this.bySchema.set(link, set);
    }
    return set ?? this.empty;
  }

  private knownSet(schema: Place): SchemaSet | undefined {
    return schema.has(IN_PLACE) ? this.bySchema.get(schema) : remember(this.lone, schema, loneSet);
  }

  private plus(set: SchemaSet, schema: Place): SchemaSet {
    const extensions = remember(this.extensions, set, () => new Map<Place, SchemaSet>());
    return remember(extensions, schema, () => this.extend(set, [schema]));
  }

  /** The base that other schemas are likely to have too, so that its set is worth sharing. */
  private mainBase(schema: Place): Place | undefined {
    const isShared = (base: Place): boolean => base.isComponent || base.has(REFERENCE);
    return basesOf(this.source, schema).find((base) => isShared(base) && !this.omits?.(base));
  }

  private extend(base: SchemaSet | undefined, schemas: readonly Place[]): SchemaSet {
    const fresh = base ? schemas.filter((schema) => !base.has(schema)) : schemas;
    if (base && fresh.length === 0) return base;
    const omitted: Place[] = [];
    const added = closure(fresh, (one) => {
      const followed: Place[] = [];
      if (!one.has(IN_PLACE)) return followed;
      for (const subschema of this.next(one)) {
        if (this.omits?.(subschema)) omitted.push(subschema);
        else if (!base?.has(subschema)) followed.push(subschema);
      }
      return followed;
    });
    return new SchemaSet(base, [...added].reverse(), omitted);
  }
}
