// Finds which schemas describe a value in an example, and what they say of its keys and items.
import { itemSchemas, undeclared } from '../openapi/applicators.js';
import { asList, isObject, valueText } from '../openapi/json.js';
import { PlaceTable, type Place } from '../openapi/place.js';
import { basesOf, branchesOf, closure, conditionalsOf, propertyOf } from '../openapi/schemas.js';
import { BRANCHES, DISCRIMINATOR, EXTENSION, PROPERTIES, REFERENCE, REST, SAMPLE } from '../openapi/traits.js';
import { because, type Reason } from '../rules/judge.js';
import { choose } from './choice.js';
import { describedBy, NO_DOUBTS, UNDESCRIBED, type Description, type Doubt } from './description.js';
import { isUntouched } from './family.js';
import type { Pass } from './pass.js';
import type { Subtypes } from './subtypes.js';

export class Describer {
  /** The expansions that do not depend on the value. */
  private fixed = new PlaceTable<Description>();

  constructor(
    private readonly pass: Pass,
    private readonly subtypes: Subtypes,
  ) {}

  forget(): void {
    this.fixed = new PlaceTable();
  }

  /** Follows `$ref`, `allOf`, unions and discriminators to all schemas that describe this value. */
  expand(start: Description, value: unknown): Description {
    if (start.hidden) return start;
    const single = start.schemas.length === 1 && start.doubts.length === 0 ? start.schemas[0] : undefined;
    if (!single) return this.unfold(start, undefined, value);
    // All plain references to a schema share its expansion, and with it what is known of each key.
    const isAlias = !single.has(~(REFERENCE | SAMPLE | EXTENSION)) && !this.pass.visibility.hidden(single);
    const schema = (isAlias && this.pass.source.target(single)) || single;
    return this.fixed.get(schema) ?? this.unfold(describedBy([schema]), schema, value);
  }

  /** @param single The one schema that it starts from, under which the result is kept if it holds for any value. */
  private unfold(start: Description, single: Place | undefined, value: unknown): Description {
    const { source, visibility } = this.pass;
    const doubts = [...start.doubts];
    let hidden: Reason | undefined;
    for (const schema of start.schemas) hidden ??= this.pass.visibility.asCause(schema);
    if (hidden) return { ...UNDESCRIBED, hidden };
    let dependsOnValue = false;

    const schemas = closure(start.schemas, (schema) => {
      const next = [...basesOf(source, schema)];
      if (schema.has(BRANCHES | DISCRIMINATOR)) {
        dependsOnValue = true;
        const choice = choose(this.pass, this.subtypes, schema, value);
        hidden ??= choice.hidden;
        next.push(...choice.schemas, ...conditionalsOf(schema));
        doubts.push(...choice.doubts);
      }
      for (const part of next)
        if (visibility.hidden(part)) doubts.push({ schema: part, reason: this.pass.visibility.asCause(part) });
      return next.filter((part) => !visibility.hidden(part));
    });
    const description = { schemas: [...schemas], doubts: this.widen(doubts, schemas), hidden, byKey: new Map() };
    if (single && !dependsOnValue) this.fixed.set(single, description);
    return description;
  }

  /** What an expanded description says of one key of an object. */
  property(description: Description, name: string): Description {
    let inner = description.byKey?.get(name);
    if (inner) return inner;
    inner = this.isPlain(description, name) ? UNDESCRIBED : this.findProperty(description, name);
    if (!inner.hidden && inner.schemas.length + inner.doubts.length === 0) inner = UNDESCRIBED;
    description.byKey?.set(name, inner);
    return inner;
  }

  /** The quick answer for most keys: they are declared, and only by schemas in which nothing can be hidden. */
  private isPlain({ schemas, doubts }: Description, name: string): boolean {
    if (this.pass.judge.marks.any) return false;
    let declared = false;
    for (const schema of schemas) {
      const properties = schema.has(PROPERTIES) ? schema.fields.properties : undefined;
      if (!isObject(properties) || !Object.hasOwn(properties, name)) continue;
      if (!isUntouched(this.pass, schema, name)) return false;
      declared = true;
    }
    return declared && doubts.length === 0;
  }

  private findProperty({ schemas, doubts }: Description, name: string): Description {
    const declared: Place[] = [];
    for (const schema of schemas) {
      const property = propertyOf(schema, name);
      if (property) declared.push(property);
    }
    for (const property of declared) {
      const hidden = this.pass.visibility.asCause(property);
      if (hidden) return { ...UNDESCRIBED, hidden };
    }
    if (declared.length > 0 && doubts.length === 0) return describedBy(declared);
    const inner: Doubt[] = [];
    for (const { schema, reason } of doubts) {
      const property = propertyOf(schema, name);
      const hidden = property && (this.pass.visibility.asCause(property) ?? reason);
      if (hidden && declared.length === 0) return { ...UNDESCRIBED, hidden };
      for (const one of property ? [property] : undeclared(schema, name))
        if (!this.pass.visibility.hidden(one)) inner.push({ schema: one });
    }
    if (declared.length > 0) return { schemas: declared, doubts: inner, hidden: undefined };
    const open = schemas.filter((schema) => schema.has(REST));
    if (open.length === 0) return { schemas: open, doubts: inner, hidden: undefined };
    const keyNames = open.flatMap((schema) => schema.child('propertyNames') ?? []);
    const hidden = keyNames.length > 0 ? this.valueVerdict(this.expand(describedBy(keyNames), name), name) : undefined;
    return { schemas: open.flatMap((schema) => undeclared(schema, name)), doubts: inner, hidden };
  }

  /** What an expanded description says of one item of a list. */
  item({ schemas, doubts }: Description, index: number): Description {
    const [only] = schemas;
    if (only && schemas.length === 1 && doubts.length === 0 && !only.has(REST))
      return describedBy(itemSchemas(only, index));
    const inner = doubts
      .flatMap(({ schema }) => itemSchemas(schema, index))
      .filter((one) => !this.pass.visibility.hidden(one));
    const maybe = schemas.flatMap((schema) => schema.child('contains') ?? []);
    return {
      schemas: schemas.flatMap((schema) => itemSchemas(schema, index)),
      doubts: [...inner, ...maybe].map((schema) => ({ schema, reason: this.pass.visibility.asCause(schema) })),
      hidden: undefined,
    };
  }

  /** Whether an expanded description hides a value as a whole, or as a value of an enum. */
  valueVerdict({ schemas, doubts, hidden }: Description, value: unknown): Reason | undefined {
    if (hidden) return hidden;
    for (const schema of schemas) {
      const reason = this.pass.visibility.hiddenValues(schema)?.get(valueText(value));
      if (reason) return because(reason, schema);
    }
    for (const { schema } of doubts) {
      const reason = this.pass.visibility.hiddenValues(schema)?.get(valueText(value));
      if (reason && !schemas.some(({ fields }) => asList(fields.enum).includes(value))) return because(reason, schema);
    }
    return undefined;
  }

  /** Adds all that the doubtful schemas are made of. */
  private widen(doubts: readonly Doubt[], sure: ReadonlySet<Place>): readonly Doubt[] {
    if (doubts.length === 0) return NO_DOUBTS;
    const seen = new Set(sure);
    const all: Doubt[] = [];
    // Visible ones first: a base that a visible and a hidden member share is not hidden.
    const stack = [...doubts.filter(({ reason }) => reason), ...doubts.filter(({ reason }) => !reason)];
    for (let doubt = stack.pop(); doubt; doubt = stack.pop()) {
      if (seen.has(doubt.schema)) continue;
      seen.add(doubt.schema);
      all.push(doubt);
      for (const schema of [...basesOf(this.pass.source, doubt.schema), ...branchesOf(doubt.schema).flat()]) {
        stack.push({ schema, reason: doubt.reason ?? this.pass.visibility.asCause(schema) });
      }
    }
    return all;
  }
}
