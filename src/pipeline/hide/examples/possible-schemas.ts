// Schemas that may describe a value: the members of a union, the subtypes of a parent, a hidden base. What only they
// know of a value, and hide, leaves it too.
import { remember } from '../../../openapi/json.js';
import type { Resolver } from '../../../openapi/json-schema/resolver.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import type { Place } from '../../../openapi/place.js';
import { schemaOf } from '../../../openapi/schemas.js';
import { because, type Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';

/** One view's verdicts, with a resolver that leaves out what they hide and one that leaves out nothing. */
export interface Resolvers {
  readonly verdicts: Verdicts;
  readonly shown: Resolver;
  readonly written: Resolver;
}

/** One of these serves all values of its union. */
export class PossibleSchemas {
  readonly shown: SchemaSet;
  /** All that the hidden ones lead to. */
  private readonly withheld: SchemaSet;
  private readonly inner = new Map<string | number, PossibleSchemas | undefined>();
  private values: Map<string, Reason> | undefined = undefined;
  /** Each withheld schema, with the reason of the first hidden one that leads to it. */
  private owners: Map<Place, Reason> | undefined = undefined;

  /** @param reasons The schemas that are hidden, or lie in one that is. */
  private constructor(
    private readonly resolvers: Resolvers,
    schemas: readonly Place[],
    private readonly reasons: Map<Place, Reason>,
  ) {
    const { verdicts, shown, written } = resolvers;
    this.shown = shown.possibly.ofUnique(schemas.filter((schema) => !verdicts.hidden(schema)));
    for (const schema of [...schemas, ...this.shown.omitted]) {
      const reason = verdicts.asCause(schema);
      if (reason) reasons.set(schema, reason);
    }
    this.withheld = written.possibly.ofUnique([...reasons.keys()]);
  }

  get areAllShown(): boolean {
    return this.reasons.size === 0;
  }

  static of(resolvers: Resolvers, schemas: readonly Place[]): PossibleSchemas | undefined {
    return schemas.length > 0 ? new PossibleSchemas(resolvers, schemas, new Map()) : undefined;
  }

  /**
   * Why a key has to go that none of the schemas which surely apply declares.
   *
   * @param all A base that a shown schema among these has too is not hidden.
   */
  verdictOnKey(name: string, all: readonly PossibleSchemas[]): Reason | undefined {
    const { verdicts } = this.resolvers;
    for (const declaration of [...this.shown.declarations(name).reverse(), ...this.withheld.declarations(name)]) {
      const owner = schemaOf(declaration);
      const isShown = all.some(({ shown }) => shown.has(owner));
      const reason = verdicts.asCause(declaration) ?? (isShown ? undefined : this.whyWithheld(owner));
      if (reason) return reason;
    }
    return undefined;
  }

  /** The values that any of them hides in its enum, by their text. */
  get hiddenValues(): ReadonlyMap<string, Reason> {
    if (this.values) return this.values;
    this.values = new Map();
    for (const schema of [...this.shown.constraining, ...this.withheld.constraining]) {
      for (const [text, reason] of this.resolvers.verdicts.hiddenValues(schema) ?? [])
        if (!this.values.has(text)) this.values.set(text, because(reason, schema));
    }
    return this.values;
  }

  property(name: string): PossibleSchemas | undefined {
    return remember(this.inner, name, () => this.below((set) => set.declarations(name).concat(set.undeclared(name))));
  }

  item(index: number): PossibleSchemas | undefined {
    return remember(this.inner, index, () => this.below((set) => set.items(index).concat(set.under('contains'))));
  }

  /** What lies in a hidden schema is withheld with it. */
  private below(subschemasIn: (set: SchemaSet) => readonly Place[]): PossibleSchemas | undefined {
    const isShown = (schema: Place): boolean => !this.resolvers.verdicts.hidden(schema);
    const shown = subschemasIn(this.shown).filter(isShown);
    const reasons = new Map<Place, Reason>();
    for (const subschema of subschemasIn(this.withheld)) {
      const owner = schemaOf(subschema);
      const reason = this.shown.has(owner) ? undefined : this.whyWithheld(owner);
      if (reason) reasons.set(subschema, reason);
    }
    return shown.length + reasons.size > 0 ? new PossibleSchemas(this.resolvers, shown, reasons) : undefined;
  }

  private whyWithheld(schema: Place): Reason | undefined {
    if (this.owners) return this.owners.get(schema);
    const owners = (this.owners = new Map<Place, Reason>());
    for (const [hidden, reason] of this.reasons) {
      for (const one of this.resolvers.written.possibly.ofOne(hidden).schemas())
        if (!owners.has(one)) owners.set(one, reason);
    }
    return owners.get(schema);
  }
}
