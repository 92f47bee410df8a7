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
import {
  ALL_ITEMS,
  BRANCHES,
  DISCRIMINATOR,
  DYNAMIC,
  KEY_NAMES,
  OTHER_KEYS,
  REFERENCE,
  VALUES,
} from '../../../openapi/traits.js';
import { because, isByOverlay, type Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';
import {
  descriptionOf,
  hasSameSchemas,
  hiddenFor,
  locationWith,
  UNDESCRIBED,
  withPossible,
  type Description,
  type Location,
} from './descriptions.js';
import { PossibleSchemas, type Resolvers } from './possible-schemas.js';
import { Union, type Choice } from './unions.js';

export class SchemaFinder {
  private readonly resolvers: Resolvers;
  /** The locations that have just one schema. */
  private readonly locations = new Map<Place, Location>();
  private readonly unions = new Map<readonly Place[], Union>();
  /** The keys that one schema declares, while another judges them as one of its other keys. */
  private readonly alsoOtherKeys = new Map<Description, Set<string>>();
  private readonly hasHiddenMember = new Map<Place, boolean>();
  private readonly possible = new Map<Place | readonly Place[], PossibleSchemas | undefined>();

  /** @param onDoubt Told of a value that may turn invalid without an edit, as under a union with a hidden member. */
  constructor(
    private readonly index: DocumentIndex,
    private readonly verdicts: Verdicts,
    private readonly onDoubt: () => void,
  ) {
    const shown = index.newResolver((schema) => verdicts.hidden(schema) !== undefined);
    this.resolvers = { verdicts, shown, written: index.newResolver() };
  }

  locationOf(schemas: readonly Place[]): Location {
    const [only] = schemas;
    if (!only) return UNDESCRIBED;
    if (schemas.length === 1) return this.locationOfOne(only);
    const hidden = schemas.find((schema) => this.verdicts.hidden(schema));
    return hidden ? this.locationOfOne(hidden) : locationWith([schemas]);
  }

  locationOfOne(schema: Place): Location {
    return remember(this.locations, schema, this.locate);
  }

  private readonly locate = (schema: Place): Location => {
    const hidden = this.verdicts.asCause(schema);
    if (hidden) return hiddenFor(hidden);
    // All bare references to a component share its location, and with it what is known of each key.
    const target = this.index.source.aliased(schema);
    return target && !target.has(REFERENCE) ? this.locationOfOne(target) : locationWith([[schema]]);
  };

  describe(location: Location, value: unknown): Description {
    const { latest } = location;
    if (latest && !(latest.traits & (BRANCHES | DISCRIMINATOR))) return latest;
    const description = this.resolve(location, value);
    // Values in a row often belong to the same members. They then share what is known of each key.
    if (latest && hasSameSchemas(latest, description)) return latest;
    if (location !== UNDESCRIBED) location.latest = description;
    return description;
  }

  /** Steps 1 to 3. */
  private resolve(location: Location, value: unknown): Description {
    const only = location.sure.length === 1 ? location.sure[0] : undefined;
    const first = only && this.resolvers.shown.always.of(only);
    const hasNoChoice = first && !(first.traits & (BRANCHES | DISCRIMINATOR | DYNAMIC)) && first.omitted.length === 0;
    if (hasNoChoice) return descriptionOf([first], location.possible, location.hidden);

    const sets: SchemaSet[] = [];
    const possible: (PossibleSchemas | undefined)[] = [...location.possible];
    const waiting = [...location.sure];
    const seen = new Set<SchemaSet | Place>();
    let { hidden } = location;
    for (let schemas = waiting.pop(); schemas; schemas = waiting.pop()) {
      const set = this.resolvers.shown.always.of(schemas);
      if (seen.has(set)) continue;
      seen.add(set);
      sets.push(set);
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
    return descriptionOf(
      sets,
      [...new Set(possible)].filter((one) => !!one),
      hidden,
    );
  }

  /** Step 2. */
  private choose(schema: Place, value: unknown): Choice[] {
    const { verdicts } = this;
    const shownConditionals = conditionalsOf(schema).filter((one) => !verdicts.hidden(one));
    const conditional = { schemas: shownConditionals.map((one) => [one]), hidden: undefined };
    if (remember(this.hasHiddenMember, schema, this.losesMember)) this.onDoubt();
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
    let location = description.byKey.get(name);
    if (!location) description.byKey.set(name, (location = this.findProperty(description, name)));
    if (description.traits & OTHER_KEYS && this.alsoOtherKeys.get(description)?.has(name)) this.onDoubt();
    return location;
  }

  private findProperty(description: Description, name: string): Location {
    const sure = this.declarationsOf(description, name);
    const possible = this.possibleFor(description, name, sure.length > 0);
    let location = sure.length === 0 ? this.undeclared(description, name) : UNDESCRIBED;
    for (const declarations of sure) {
      location = this.locationOf(declarations);
      if (location.hidden) return location;
    }
    return withPossible(sure.length > 1 ? locationWith(sure) : location, possible);
  }

  private possibleFor(description: Description, name: string, isDeclared: boolean): PossibleSchemas[] {
    const { sets, traits, possible } = description;
    const found = possible.length > 0 ? possible.flatMap((schemas) => schemas.property(name) ?? []) : [];
    if (!isDeclared || !(traits & OTHER_KEYS)) return found;
    // `additionalProperties` also applies to a key that only another member of an `allOf` declares. Authors rarely mean
    // that, so it hides the key no more than the member of a union would.
    const others = distinctIn(sets, (set) => set.undeclared(name));
    if (others.length === 0) return found;
    remember(this.alsoOtherKeys, description, () => new Set<string>()).add(name);
    const shown = others.filter((one) => !this.verdicts.hidden(one));
    return found.concat(PossibleSchemas.of(this.resolvers, shown) ?? []);
  }

  /** One that an overlay has removed does not count while another is left. */
  private declarationsOf({ sets }: Description, name: string): Place[][] {
    const all = sets.map((set) => set.declarations(name)).filter(isFilled);
    const isLeft = (declaration: Place): boolean => !isByOverlay(this.verdicts.hidden(declaration));
    const left = all.map((declarations) => declarations.filter(isLeft)).filter(isFilled);
    return left.length > 0 ? left : all;
  }

  /** The location under a key that no schema which surely applies declares. */
  private undeclared({ sets, traits, possible }: Description, name: string): Location {
    for (const schemas of possible) {
      const hidden = schemas.verdictOnKey(name, possible);
      if (hidden) return hiddenFor(hidden);
    }
    if (!(traits & (OTHER_KEYS | KEY_NAMES))) return UNDESCRIBED;
    const keyNames = this.locationOf(distinctIn(sets, (set) => set.under('propertyNames')));
    const hidden = this.verdictOn(this.describe(keyNames, name), name);
    return hidden ? hiddenFor(hidden) : this.locationOf(distinctIn(sets, (set) => set.undeclared(name)));
  }

  /** The location of one item of a list. */
  item(description: Description, index: number): Location {
    const { sets, possible, byKey } = description;
    const contains = description.traits & ALL_ITEMS ? distinctIn(sets, (set) => set.under('contains')) : [];
    if (contains.length > 0) this.onDoubt();
    return remember(byKey, index, () => {
      const alternatives = [...possible.map((one) => one.item(index)), PossibleSchemas.of(this.resolvers, contains)];
      const location = this.locationOf(distinctIn(sets, (set) => set.items(index)));
      return withPossible(
        location,
        alternatives.filter((one) => !!one),
      );
    });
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

const isFilled = (list: readonly unknown[]): boolean => list.length > 0;

/** Two sets may share a base. */
function distinctIn(sets: readonly SchemaSet[], pick: (set: SchemaSet) => readonly Place[]): readonly Place[] {
  const [only] = sets;
  return only && sets.length === 1 ? pick(only) : [...new Set(sets.flatMap(pick))];
}
