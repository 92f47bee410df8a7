// Some schemas with all that they are built on, through `$ref` and `allOf`: what holds for a value whatever it is.
import { append, isCollection, isObject, remember } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { basesOf, closure, propertyOf } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import {
  BRANCHES,
  DISCRIMINATOR,
  DYNAMIC,
  ENUM,
  EXTENSION,
  ITEMS,
  REFERENCE,
  SAMPLE,
  traitsOf,
} from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';

const ON_INNER_VALUES = [
  ...['additionalProperties', 'patternProperties', 'unevaluatedProperties', 'propertyNames'],
  ...['prefixItems', 'contains', 'additionalItems', 'unevaluatedItems'],
];

/** Bases first. A child adds to its base's list, so that a long line of them is listed once and not once for each. */
interface Lineage {
  readonly schemas: Place[];
  readonly positions: Map<Place, number>;
  readonly byProperty: Map<string, Place[]>;
}

interface Property {
  /** Its definitions, the child's first. */
  readonly declared: readonly Place[];
  /** Those that say more than `type: string`, and so may hide something in its value. */
  readonly telling: readonly Place[];
  /** Why it is hidden, if any definition is. */
  readonly hidden: Reason | undefined;
}

export class SchemaSet {
  private readonly properties = new Map<string, Property>();

  constructor(
    private readonly verdicts: Verdicts,
    readonly heads: readonly Place[],
    readonly lineage: Lineage,
    /** This many of the lineage's schemas belong to it. */
    readonly size: number,
    /** The traits that any of them has. */
    readonly traits: number,
    /** Those that say more than which properties there are. */
    readonly special: readonly Place[],
    readonly hiddenBases: readonly Place[],
  ) {}

  property(name: string): Property {
    return remember(this.properties, name, () => {
      const { positions, byProperty } = this.lineage;
      const owners = (byProperty.get(name) ?? []).filter((owner) => positions.get(owner)! < this.size);
      const declared = owners.flatMap((owner) => propertyOf(owner, name) ?? []).reverse();
      const hidden = declared.find((one) => this.verdicts.hidden(one));
      const telling = declared.filter((one) => one.has(~(SAMPLE | EXTENSION)));
      return { declared, telling, hidden: hidden && this.verdicts.asCause(hidden) };
    });
  }
}

export class SchemaSets {
  private readonly sets = new Map<Place | readonly Place[], SchemaSet>();

  constructor(
    private readonly source: Source,
    private readonly verdicts: Verdicts,
  ) {}

  /** @param heads They are visible. A list of several is known again by its identity. */
  of(heads: readonly Place[]): SchemaSet {
    if (heads.length !== 1) return remember(this.sets, heads, () => this.extend(undefined, heads));
    const line = new Set<Place>();
    let next: Place | undefined = heads[0];
    for (; next && !this.sets.has(next) && !line.has(next); next = this.mainBase(next)) line.add(next);
    let set = next && this.sets.get(next);
    for (const schema of [...line].reverse()) {
      // All plain references to a schema share its set, and with it what is known of each key.
      const isAlias = !schema.has(~(REFERENCE | SAMPLE | EXTENSION));
      this.sets.set(schema, (set = set && isAlias ? set : this.extend(set, [schema])));
    }
    return set!;
  }

  private mainBase(schema: Place): Place | undefined {
    const bases = basesOf(this.source, schema).filter((base) => !this.verdicts.hidden(base));
    return bases.find((base) => base.isComponent || base.has(REFERENCE));
  }

  private extend(base: SchemaSet | undefined, heads: readonly Place[]): SchemaSet {
    const { source, verdicts } = this;
    const isAtEnd = base !== undefined && base.size === base.lineage.positions.size;
    const lineage: Lineage = isAtEnd ? base.lineage : { schemas: [], positions: new Map(), byProperty: new Map() };
    if (base && !isAtEnd) for (const schema of base.lineage.schemas.slice(0, base.size)) add(lineage, schema);
    const isNew = (schema: Place): boolean => !lineage.positions.has(schema);
    const hiddenBases: Place[] = [];
    const added = closure(heads.filter(isNew), (schema) =>
      basesOf(source, schema).filter((one) => (verdicts.hidden(one) ? void hiddenBases.push(one) : isNew(one))),
    );
    let traits = base?.traits ?? 0;
    for (const schema of [...added].reverse()) {
      add(lineage, schema);
      traits |= traitsOf(schema.fields);
    }
    const special = joined([...added].filter(isSpecial), base?.special);
    const size = lineage.positions.size;
    return new SchemaSet(verdicts, heads, lineage, size, traits, special, joined(hiddenBases, base?.hiddenBases));
  }
}

function add({ schemas, positions, byProperty }: Lineage, schema: Place): void {
  positions.set(schema, schemas.push(schema) - 1);
  const { properties } = schema.fields;
  if (isObject(properties)) for (const name in properties) append(byProperty, name, schema);
}

function joined(own: readonly Place[], inherited: readonly Place[] = []): readonly Place[] {
  return own.length > 0 ? own.concat(inherited) : inherited;
}

export function isSpecial(schema: Place): boolean {
  return (
    schema.has(ITEMS | ENUM | BRANCHES | DISCRIMINATOR | DYNAMIC) ||
    schema.fields.const !== undefined ||
    ON_INNER_VALUES.some((key) => isCollection(schema.fields[key]))
  );
}
