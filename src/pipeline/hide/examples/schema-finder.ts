// Finds which schemas describe a value in an example, for one reader, and what they say of its keys and items.
//
// 1. Start from the schemas that are written for the value's location, each with its visible bases.
// 2. Where one has a discriminator or a union, add the subtype or the members that the value belongs to, and go on
//    with their bases. These all apply for sure.
// 3. Keep the other members, the subtypes that no tag names, and the hidden bases as schemas that may apply.
//
// For `{ kind: cat, name: Tom }` under `oneOf: [Cat, Dog]`, `Cat` applies for sure and `Dog` may. `name` goes if `Cat`
// hides it. If `Cat` does not declare it, it goes if `Dog` hides it.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { isObject, remember, valueText } from '../../../openapi/json.js';
import { branchesOf, conditionalsOf, unionsOf } from '../../../openapi/json-schema/applicators.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import type { Place } from '../../../openapi/place.js';
import { discriminatorName, listedBy } from '../../../openapi/schemas.js';
import { BRANCHES, DISCRIMINATOR, DYNAMIC, KEY_NAMES, OTHER_KEYS, VALUES } from '../../../openapi/traits.js';
import { because, isByOverlay, type Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';
import { PossibleSchemas, type Resolvers } from './possible-schemas.js';
import { Union, type Choice } from './unions.js';

/** The schemas at one location in an example, as they are written. With `hidden`, the value there has to go. */
export interface Location {
  /** They apply for sure. Those in one list are resolved together. */
  readonly sure: readonly (readonly Place[])[];
  readonly possible: readonly PossibleSchemas[];
  readonly hidden: Reason | undefined;
}

/** All schemas that describe one value there. */
export interface Description {
  readonly sets: readonly SchemaSet[];
  /** The traits that any schema in those sets has. */
  readonly traits: number;
  readonly possible: readonly PossibleSchemas[];
  readonly hidden: Reason | undefined;
  readonly byKey: Map<string, Location>;
}

export const UNDESCRIBED: Location = { sure: [], possible: [], hidden: undefined };

export class SchemaFinder {
  /** Counts the values that may turn invalid without an edit: under a union with a hidden member, or under `contains`. */
  doubtfulValues = 0;
  private readonly resolvers: Resolvers;
  /** The descriptions that do not depend on the value. */
  private readonly fixed = new Map<Location | SchemaSet, Description>();
  private readonly latest = new Map<Location | SchemaSet, Description>();
  private readonly unions = new Map<readonly Place[], Union>();
  private readonly hasHiddenMember = new Map<Place, boolean>();
  private readonly possible = new Map<Place | readonly Place[], PossibleSchemas | undefined>();

  constructor(
    private readonly index: DocumentIndex,
    private readonly verdicts: Verdicts,
  ) {
    const shown = index.newResolver((schema) => verdicts.hidden(schema) !== undefined);
    this.resolvers = { verdicts, shown, written: index.newResolver() };
  }

  locationOf(schemas: readonly Place[]): Location {
    for (const schema of schemas) {
      const hidden = this.verdicts.asCause(schema);
      if (hidden) return { ...UNDESCRIBED, hidden };
    }
    return schemas.length > 0 ? { sure: [schemas], possible: [], hidden: undefined } : UNDESCRIBED;
  }

  describe(location: Location, value: unknown): Description {
    const [only] = location.sure;
    const isSimple = only && location.sure.length === 1 && location.possible.length === 0 && !location.hidden;
    const key = isSimple ? this.resolvers.shown.always.of(only) : location;
    const known = this.fixed.get(key);
    if (known) return known;
    const description = this.resolve(location, value);
    if (!(description.traits & (BRANCHES | DISCRIMINATOR))) this.fixed.set(key, description);
    // Values in a row often belong to the same members. They then share what is known of each key.
    const latest = this.latest.get(key);
    if (latest && hasSameSchemas(latest, description)) return latest;
    this.latest.set(key, description);
    return description;
  }

  /** Steps 1 to 3. */
  private resolve(location: Location, value: unknown): Description {
    const sets: SchemaSet[] = [];
    const possible: (PossibleSchemas | undefined)[] = [...location.possible];
    const waiting = [...location.sure];
    const seen = new Set<SchemaSet | Place>();
    let { hidden } = location;
    let traits = 0;
    for (let schemas = waiting.pop(); schemas; schemas = waiting.pop()) {
      const set = this.resolvers.shown.always.of(schemas);
      if (seen.has(set)) continue;
      seen.add(set);
      sets.push(set);
      traits |= set.traits;
      if (set.omitted.length > 0) possible.push(this.possibleOf(set.omitted));
      for (const schema of set.constraining) {
        if (!schema.has(BRANCHES | DISCRIMINATOR | DYNAMIC) || seen.has(schema)) continue;
        seen.add(schema);
        possible.push(...this.alternativesOf(schema, value));
        for (const choice of this.choose(schema, value)) {
          hidden ??= choice.hidden;
          for (const chosen of choice.schemas) if (chosen.length > 0) waiting.push(chosen);
        }
      }
    }
    return { sets, traits, possible: [...new Set(possible)].filter((one) => !!one), hidden, byKey: new Map() };
  }

  /** Step 2. */
  private choose(schema: Place, value: unknown): Choice[] {
    const { verdicts } = this;
    const shownConditionals = conditionalsOf(schema).filter((one) => !verdicts.hidden(one));
    const conditional = { schemas: shownConditionals.map((one) => [one]), hidden: undefined };
    if (remember(this.hasHiddenMember, schema, this.losesMember)) this.doubtfulValues++;
    const subtype = this.namedSubtype(schema, value);
    if (subtype) {
      const reason = verdicts.verdictOnSubtype(schema, subtype);
      const schemas = verdicts.hidden(subtype) ? [] : [[subtype]];
      return [{ schemas, hidden: reason && because(reason, subtype) }, conditional];
    }
    const unionOf = (members: readonly Place[]): Union =>
      remember(this.unions, members, () => new Union(this.index, verdicts, members));
    return [...unionsOf(schema).map((members) => unionOf(members).choose(value)), conditional];
  }

  private readonly losesMember = (schema: Place): boolean =>
    branchesOf(schema).some((one) => this.verdicts.hidden(one));

  /** Step 3. */
  private alternativesOf(schema: Place, value: unknown): (PossibleSchemas | undefined)[] {
    const { source, inheritance } = this.index;
    const isUnnamed = discriminatorName(schema) !== undefined && !this.namedSubtype(schema, value);
    return [
      schema.has(DYNAMIC) ? this.possibleOf(source.dynamicTargets(schema)) : undefined,
      isUnnamed ? this.possibleOf(inheritance.subtypesOf(schema)) : undefined,
      remember(this.possible, schema, () => PossibleSchemas.of(this.resolvers, branchesOf(schema))),
    ];
  }

  private namedSubtype(schema: Place, value: unknown): Place | undefined {
    const name = discriminatorName(schema);
    const tag = name !== undefined && isObject(value) ? value[name] : undefined;
    return typeof tag === 'string' ? this.index.inheritance.select(schema, tag) : undefined;
  }

  private possibleOf(schemas: readonly Place[]): PossibleSchemas | undefined {
    return remember(this.possible, schemas, () => PossibleSchemas.of(this.resolvers, schemas));
  }

  /** The location under one key of an object. */
  property(description: Description, name: string): Location {
    return remember(description.byKey, name, () => {
      const found = this.findProperty(description, name);
      return found.hidden || found.sure.length + found.possible.length > 0 ? found : UNDESCRIBED;
    });
  }

  private findProperty(description: Description, name: string): Location {
    const sure = this.declarationsOf(description, name).filter(({ length }) => length > 0);
    for (const declarations of sure) {
      const location = this.locationOf(declarations);
      if (location.hidden) return location;
    }
    const possible = description.possible.flatMap((schemas) => schemas.property(name) ?? []);
    return sure.length > 0
      ? { sure, possible, hidden: undefined }
      : { ...this.undeclared(description, name), possible };
  }

  /** One that an overlay has removed does not count while another is left. */
  private declarationsOf({ sets }: Description, name: string): Place[][] {
    const all = sets.map((set) => set.declarations(name));
    const isLeft = (declaration: Place): boolean => !isByOverlay(this.verdicts.hidden(declaration));
    return all.some((declarations) => declarations.some(isLeft))
      ? all.map((declarations) => declarations.filter(isLeft))
      : all;
  }

  /** The location under a key that no schema which surely applies declares. */
  private undeclared({ sets, traits, possible }: Description, name: string): Location {
    for (const schemas of possible) {
      const hidden = schemas.verdictOnKey(name, possible);
      if (hidden) return { ...UNDESCRIBED, hidden };
    }
    if (!(traits & (OTHER_KEYS | KEY_NAMES))) return UNDESCRIBED;
    const keyNames = this.locationOf(distinctIn(sets, (set) => set.under('propertyNames')));
    const hidden = this.verdictOn(this.describe(keyNames, name), name);
    return hidden ? { ...UNDESCRIBED, hidden } : this.locationOf(distinctIn(sets, (set) => set.undeclared(name)));
  }

  /** The location of one item of a list. */
  item({ sets, possible }: Description, index: number): Location {
    const contained = PossibleSchemas.of(
      this.resolvers,
      distinctIn(sets, (set) => set.under('contains')),
    );
    if (contained) this.doubtfulValues++;
    const alternatives = [...possible.map((schemas) => schemas.item(index)), contained].filter((one) => !!one);
    return { ...this.locationOf(distinctIn(sets, (set) => set.items(index))), possible: alternatives };
  }

  /** Whether a value is hidden as a whole, or as a value of an enum. */
  verdictOn({ sets, traits, possible, hidden }: Description, value: unknown): Reason | undefined {
    if (hidden) return hidden;
    const listings = traits & VALUES ? distinctIn(sets, (set) => set.constraining) : [];
    for (const schema of listings) {
      const reason = this.verdicts.hiddenValues(schema)?.get(valueText(value));
      if (reason) return because(reason, schema);
    }
    for (const { hiddenValues } of possible) {
      const reason = hiddenValues.size > 0 ? hiddenValues.get(valueText(value)) : undefined;
      if (reason && !listings.some(({ fields }) => listedBy(fields)?.includes(value))) return reason;
    }
    return undefined;
  }
}

/** Two sets may share a base. */
function distinctIn(sets: readonly SchemaSet[], pick: (set: SchemaSet) => readonly Place[]): readonly Place[] {
  const [only] = sets;
  return only && sets.length === 1 ? pick(only) : [...new Set(sets.flatMap(pick))];
}

function hasSameSchemas(one: Description, other: Description): boolean {
  const isSame = (ours: readonly unknown[], theirs: readonly unknown[]): boolean =>
    ours.length === theirs.length && ours.every((item, index) => item === theirs[index]);
  return one.hidden === other.hidden && isSame(one.sets, other.sets) && isSame(one.possible, other.possible);
}
