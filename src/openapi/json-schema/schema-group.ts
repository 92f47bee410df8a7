// A schema group is a schema with all the subschemas that describe the same value: its bases and its branches, and
// theirs. A property that one of them hides has to leave the others too.
//
//     Review: { allOf: [{ $ref: Entity }, { properties: { author } }] }       Entity: { properties: { id, author } }
//
// The group of `Review` has four members: `Review`, its two inline members, and `Entity`. `Entity` is shared with
// other groups, through that `$ref`. Both declarations of `author` describe one value, so they start a nested group.
import { append, remember } from '../json.js';
import type { Place } from '../place.js';
import { closure, ownerOf, propertiesIn, propertyOf } from '../schemas.js';
import type { Source } from '../source.js';
import { APPLICATORS, BASES, BRANCHES, hasTraits, ITEMS, PROPERTIES, REFERENCE, SAMPLE, VALUES } from '../traits.js';
import { basesOf, conditionalsOf, unionsOf } from './applicators.js';

/** Tells which subschemas a resolver leaves out. */
export type Omits = (schema: Place) => boolean;

/** Schemas, each with the first `$ref` on the way to it. One that is the group's own has none. */
export type Entrances = ReadonlyMap<Place, Place | undefined>;

/** A member with samples or an enum, and the schemas that describe its values as a part of one group. */
export interface DescribedMember {
  readonly holder: Place;
  readonly schemas: readonly Place[];
}

export class SchemaGroups {
  private readonly byRoot = new Map<Place, SchemaGroup>();
  private readonly byRoots = new Map<string, SchemaGroup>();
  private readonly numbers = new Map<Place | undefined, number>();
  private readonly targets = new Map<readonly Place[], Set<Place>>();

  constructor(
    readonly source: Source,
    readonly omits: Omits | undefined,
  ) {}

  of(schema: Place): SchemaGroup {
    return remember(this.byRoot, schema, () => new SchemaGroup(this, [schema], undefined));
  }

  /** The group that several schemas start. The same schemas give the same group, so recursive ones come to an end. */
  ofAll(roots: Entrances): SchemaGroup {
    const numberOf = (place: Place | undefined): number => remember(this.numbers, place, () => this.numbers.size);
    const key = [...roots].map(([root, entrance]) => `${numberOf(root)} ${numberOf(entrance)}`);
    return remember(this.byRoots, key.sort().join(), () => new SchemaGroup(this, [...roots.keys()], roots));
  }

  /** Another resolver's group, as this one sees it. */
  like(group: SchemaGroup): SchemaGroup {
    const [only] = group.roots;
    if (only && !group.isNested) return this.of(only);
    const roots = group.roots.filter((root) => !this.omits?.(root));
    return this.ofAll(new Map(roots.map((root) => [root, group.entranceTo(root)])));
  }

  /** What the members of a union refer to. */
  targetsOf(members: readonly Place[]): ReadonlySet<Place> {
    return remember(this.targets, members, () => new Set(members.map((one) => this.source.target(one) ?? one)));
  }
}

export class SchemaGroup {
  /** The members that apply to every value: through `$ref` and `allOf`. */
  readonly always: ReadonlySet<Place>;
  /** Those, and the members that apply to some values. */
  readonly members: readonly Place[];
  /** The subschemas that would be members, had the resolver not left them out. */
  readonly omitted: Place[] = [];
  /** The traits that any member has. */
  readonly traits: number = 0;
  private entrances: Entrances | undefined = undefined;
  private withSamples: readonly DescribedMember[] | undefined = undefined;
  private inner: readonly SchemaGroup[] | undefined = undefined;

  /** @param start For a nested group, how its roots were reached. */
  constructor(
    private readonly groups: SchemaGroups,
    readonly roots: readonly Place[],
    private readonly start: Entrances | undefined,
  ) {
    const { source, omits } = groups;
    const kept = (schemas: readonly Place[]): readonly Place[] => {
      if (!omits) return schemas;
      this.omitted.push(...schemas.filter(omits));
      return schemas.filter((schema) => !omits(schema));
    };
    this.always = closure(roots, (schema) => kept(basesOf(source, schema)));
    const hasBranches = [...this.always].some((schema) => schema.has(BRANCHES));
    if (hasBranches) this.omitted.length = 0;
    this.members = [...(hasBranches ? closure(this.always, (schema) => kept(this.next(schema))) : this.always)];
    for (const member of this.members) this.traits |= member.traits;
  }

  /** Its roots are several declarations of one property, or of `items`. */
  get isNested(): boolean {
    return this.start !== undefined;
  }

  /** The subschemas of a member that describe the same value. */
  next(schema: Place): readonly Place[] {
    const bases = basesOf(this.groups.source, schema);
    if (!schema.has(BRANCHES)) return bases;
    return bases.concat(...this.openUnionsOf(schema), conditionalsOf(schema));
  }

  /** The unions of a member in which this group's values may belong to any branch. */
  openUnionsOf(schema: Place): (readonly Place[])[] {
    return unionsOf(schema).filter((union) => !this.hasChosenIn(union, ownerOf(schema)));
  }

  /**
   * A child that its parent's union lists has made the choice: the other members do not describe its values. A parent
   * that lists itself has not.
   */
  private hasChosenIn(union: readonly Place[], parent: Place): boolean {
    const targets = this.groups.targetsOf(union);
    const [few, many] = targets.size < this.always.size ? [targets, this.always] : [this.always, targets];
    for (const schema of few) if (many.has(schema) && schema !== parent) return true;
    return false;
  }

  /** For a member that other groups may share, the first `$ref` on the way to it. */
  entranceTo(member: Place): Place | undefined {
    return (this.entrances ??= this.findEntrances()).get(member);
  }

  /** Breadth first, so that the shortest way to a member counts. */
  private findEntrances(): Entrances {
    const entrances = new Map(this.start ?? this.roots.map((root) => [root, undefined]));
    for (const [member, entrance] of entrances) {
      if (!member.has(REFERENCE | BASES | BRANCHES)) continue;
      const target = this.groups.source.target(member);
      for (const subschema of this.next(member)) {
        if (entrances.has(subschema) || this.groups.omits?.(subschema)) continue;
        // A copy belongs to the one schema that it was made for.
        const isShared = subschema === target && !subschema.original;
        entrances.set(subschema, entrance ?? (isShared ? member : undefined));
      }
    }
    return entrances;
  }

  /** The members whose samples the other members have a say in. */
  get described(): readonly DescribedMember[] {
    const { roots, always } = this;
    const isLoneRoot = (member: Place): boolean => roots.length === 1 && member === roots[0];
    return (this.withSamples ??= this.members
      .filter((member) => member.has(SAMPLE | VALUES) && !isLoneRoot(member))
      .map((holder) => ({ holder, schemas: always.has(holder) ? roots : [holder, ...roots] })));
  }

  /** A group for each property that several members declare, and one for their `items`. */
  get nested(): readonly SchemaGroup[] {
    return (this.inner ??= this.findNested());
  }

  private findNested(): SchemaGroup[] {
    if (this.always.size < 2) return [];
    const declaring = [...this.always].filter((member) => member.has(PROPERTIES | ITEMS));
    if (declaring.length < 2) return [];
    const ownersByName = new Map<string | undefined, Place[]>();
    for (const member of declaring) {
      if (member.keyword('items')) append(ownersByName, undefined, member);
      for (const name in propertiesIn(member)) append(ownersByName, name, member);
    }
    const nested: SchemaGroup[] = [];
    for (const [name, owners] of ownersByName) {
      if (owners.length < 2) continue;
      // Where all say no more than `type: string`, there is nothing inside that could be hidden.
      const saysMore = (owner: Place): boolean =>
        hasTraits(name === undefined ? owner.keyword('items')?.value : propertiesIn(owner)[name], APPLICATORS | VALUES);
      if (!owners.some(saysMore)) continue;
      const roots = new Map<Place, Place | undefined>();
      for (const owner of owners) {
        const declaration = name === undefined ? owner.keyword('items') : propertyOf(owner, name);
        if (declaration) roots.set(declaration, this.entranceTo(owner));
      }
      nested.push(this.groups.ofAll(roots));
    }
    return nested;
  }
}
