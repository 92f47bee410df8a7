// Finds which schemas describe a value in an example, and what they say of its keys and items.
import { itemSchemas, undeclared } from '../../../openapi/applicators.js';
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { asList, isObject, remember, valueText } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { branchesOf, conditionalsOf, discriminatorName, UNIONS } from '../../../openapi/schemas.js';
import { BRANCHES, DISCRIMINATOR, DYNAMIC, REST } from '../../../openapi/traits.js';
import { because, type Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';
import { Doubts } from './doubts.js';
import { SchemaSet, SchemaSets } from './schema-sets.js';
import { Union, type Choice } from './unions.js';

/** The schemas at one position of an example, as they are written. With `hidden`, the value there has to go. */
export interface Position {
  readonly groups: readonly (readonly Place[])[];
  readonly doubts: readonly Doubts[];
  readonly hidden: Reason | undefined;
}

/** All schemas that describe one value there. */
export interface Described {
  readonly sets: readonly SchemaSet[];
  readonly special: readonly Place[];
  readonly traits: number;
  readonly doubts: readonly Doubts[];
  readonly hidden: Reason | undefined;
  readonly byKey: Map<string, Position>;
}

export const UNDESCRIBED: Position = { groups: [], doubts: [], hidden: undefined };

export class SchemaFinder {
  private readonly sets: SchemaSets;
  /** What does not depend on the value. */
  private readonly fixed = new Map<Position | SchemaSet, Described>();
  private readonly unions = new Map<Place, Union>();
  private readonly doubts = new Map<Place | readonly Place[], Doubts | undefined>();

  constructor(
    private readonly index: DocumentIndex,
    private readonly verdicts: Verdicts,
  ) {
    this.sets = new SchemaSets(index.source, verdicts);
  }

  positionOf(schemas: readonly Place[]): Position {
    const hidden = schemas.find((schema) => this.verdicts.hidden(schema));
    if (hidden) return { ...UNDESCRIBED, hidden: this.verdicts.asCause(hidden) };
    return schemas.length > 0 ? { groups: [schemas], doubts: [], hidden: undefined } : UNDESCRIBED;
  }

  /** Follows `$ref`, `allOf`, unions and discriminators to all schemas that describe this value. */
  describe(position: Position, value: unknown): Described {
    const isSimple = position.groups.length === 1 && position.doubts.length === 0 && !position.hidden;
    const key = isSimple ? this.sets.of(position.groups[0]!) : position;
    const known = this.fixed.get(key);
    if (known) return known;
    if (
      key instanceof SchemaSet &&
      !(key.traits & (BRANCHES | DISCRIMINATOR | DYNAMIC)) &&
      key.hiddenBases.length === 0
    ) {
      const { special, traits } = key;
      return remember(this.fixed, key, () => ({
        sets: [key],
        special,
        traits,
        doubts: [],
        hidden: undefined,
        byKey: new Map(),
      }));
    }

    let { hidden } = position;
    const doubts = new Set<Doubts | undefined>(position.doubts);
    const special = new Set<Place>();
    const sets = new Set<SchemaSet>();
    const todo = [...position.groups];
    for (let group; (group = todo.pop());) {
      const set = this.sets.of(group);
      if (sets.has(set)) continue;
      sets.add(set);
      if (set.hiddenBases.length > 0) doubts.add(this.doubtsOf(set.hiddenBases));
      for (const schema of set.special) {
        if (schema.has(DYNAMIC)) doubts.add(this.doubtsOf(this.index.source.dynamicTargets(schema)));
        if (special.has(schema) || !special.add(schema) || !schema.has(BRANCHES | DISCRIMINATOR)) continue;
        for (const choice of this.choose(schema, value, doubts)) {
          hidden ??= choice.hidden;
          todo.push(...choice.groups.filter(({ length }) => length > 0));
        }
      }
    }
    const traits = [...sets].reduce((all, set) => all | set.traits, 0);
    const described = {
      sets: [...sets],
      special: [...special],
      traits,
      doubts: [...doubts].filter((one) => one !== undefined),
      hidden,
      byKey: new Map(),
    };
    if (!(traits & (BRANCHES | DISCRIMINATOR))) this.fixed.set(key, described);
    return described;
  }

  /** The position under one key of an object. */
  property(described: Described, name: string): Position {
    return remember(described.byKey, name, () => {
      const found = this.findProperty(described, name);
      return found.hidden || found.groups.length + found.doubts.length > 0 ? found : UNDESCRIBED;
    });
  }

  /** The position of one item of a list. */
  item({ special, doubts }: Described, index: number): Position {
    const contained = special.flatMap((schema) => schema.child('contains') ?? []);
    const maybe = [...doubts.map((one) => one.item(index)), Doubts.of(this.index.source, this.verdicts, contained)];
    const sure = this.positionOf(special.flatMap((schema) => itemSchemas(schema, index)));
    return { ...sure, doubts: maybe.filter((one) => one !== undefined) };
  }

  /** Whether a value is hidden as a whole, or as a value of an enum. */
  verdictOn({ special, doubts, hidden }: Described, value: unknown): Reason | undefined {
    if (hidden) return hidden;
    for (const schema of special) {
      const reason = this.verdicts.hiddenValues(schema)?.get(valueText(value));
      if (reason) return because(reason, schema);
    }
    for (const one of doubts) {
      const reason = one.hidesValues ? one.verdictOnValue(valueText(value)) : undefined;
      if (reason && !special.some(({ fields }) => asList(fields.enum).includes(value))) return reason;
    }
    return undefined;
  }

  private findProperty({ sets, special, doubts }: Described, name: string): Position {
    const found = sets.map((set) => set.property(name));
    const groups = found.map(({ declared }) => declared).filter(({ length }) => length > 0);
    let hidden = found.find((one) => one.hidden)?.hidden;
    for (const one of groups.length > 0 ? [] : doubts) hidden ??= one.verdictOnKey(name, doubts);
    if (hidden) return { ...UNDESCRIBED, hidden };
    const inner = doubts.flatMap((one) => one.property(name) ?? []);
    if (groups.length > 0)
      return { groups: found.flatMap(({ telling }) => (telling.length > 0 ? [telling] : [])), doubts: inner, hidden };
    const open = special.filter((schema) => schema.has(REST));
    const keyNames = open.flatMap((schema) => schema.child('propertyNames') ?? []);
    if (keyNames.length > 0) hidden = this.verdictOn(this.describe(this.positionOf(keyNames), name), name);
    const rest = this.positionOf(open.flatMap((schema) => undeclared(schema, name)));
    return { groups: rest.groups, doubts: inner, hidden: hidden ?? rest.hidden };
  }

  /** Picks the subtype of a schema's discriminator, or the members of its unions, that a value belongs to. */
  private choose(schema: Place, value: unknown, doubts: Set<Doubts | undefined>): Choice[] {
    const { verdicts } = this;
    const { inheritance, source } = this.index;
    const name = discriminatorName(schema);
    const tag = name !== undefined && isObject(value) ? value[name] : undefined;
    const named = typeof tag === 'string' ? inheritance.select(schema, tag) : undefined;
    if (name !== undefined && !named) doubts.add(this.doubtsOf(inheritance.subtypesOf(schema)));
    doubts.add(remember(this.doubts, schema, () => Doubts.of(source, verdicts, branchesOf(schema).flat())));
    const conditional = {
      groups: conditionalsOf(schema).flatMap((one) => (verdicts.hidden(one) ? [] : [[one]])),
      hidden: undefined,
    };
    if (named) {
      const reason = verdicts.verdictOnSubtype(schema, named);
      return [
        { groups: verdicts.hidden(named) ? [] : [[named]], hidden: reason && because(reason, named) },
        conditional,
      ];
    }
    const unions = UNIONS.filter((key) => schema.fields[key] !== undefined).map((key) =>
      remember(this.unions, schema.child(key)!, () => new Union(source, verdicts, schema.entries(key))),
    );
    return [...unions.map((union) => union.choose(value)), conditional];
  }

  private doubtsOf(schemas: readonly Place[]): Doubts | undefined {
    return remember(this.doubts, schemas, () => Doubts.of(this.index.source, this.verdicts, schemas));
  }
}
