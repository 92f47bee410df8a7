import { itemSchemas, undeclared } from '../../../openapi/applicators.js';
import { append, isObject, remember } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { basesOf, branchesOf, propertyOf } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import { REST } from '../../../openapi/traits.js';
import { because, type Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';
import { isSpecial } from './schema-sets.js';

/**
 * Schemas that may describe a value: the members of a union, the subtypes of a parent, a hidden base. What only they
 * know, and hide, leaves the value too. One instance serves all values of its union.
 */
export class Doubts {
  /** With all that they are made of, each with a reason if only a hidden one leads to it. */
  private readonly schemas = new Map<Place, Reason | undefined>();
  private readonly byProperty = new Map<string, Place[]>();
  private readonly values = new Map<string, Reason>();
  private readonly special: Place[];
  private readonly open: Place[];
  private readonly inner = new Map<string | number, Doubts | undefined>();

  private constructor(
    private readonly source: Source,
    private readonly verdicts: Verdicts,
    start: readonly Place[],
  ) {
    const doubts = start.map((schema) => ({ schema, reason: verdicts.asCause(schema) }));
    // Visible ones first: a base that a visible and a hidden member share is not hidden.
    const stack = [...doubts.filter(({ reason }) => reason), ...doubts.filter(({ reason }) => !reason)];
    for (let doubt = stack.pop(); doubt; doubt = stack.pop()) {
      if (this.schemas.has(doubt.schema)) continue;
      this.add(doubt.schema, doubt.reason);
      for (const schema of [
        ...basesOf(source, doubt.schema),
        ...branchesOf(doubt.schema).flat(),
        ...source.dynamicTargets(doubt.schema),
      ])
        stack.push({ schema, reason: doubt.reason ?? verdicts.asCause(schema) });
    }
    this.special = [...this.schemas.keys()].filter(isSpecial);
    this.open = this.special.filter((schema) => schema.has(REST));
  }

  static of(source: Source, verdicts: Verdicts, schemas: readonly Place[]): Doubts | undefined {
    return schemas.length > 0 ? new Doubts(source, verdicts, schemas) : undefined;
  }

  /** Why a key that no sure schema declares has to go. */
  verdictOnKey(name: string, all: readonly Doubts[]): Reason | undefined {
    for (const schema of this.byProperty.get(name) ?? []) {
      const isShown = all.some(({ schemas }) => schemas.has(schema) && !schemas.get(schema));
      const reason =
        this.verdicts.asCause(propertyOf(schema, name)!) ?? (isShown ? undefined : this.schemas.get(schema));
      if (reason) return reason;
    }
    return undefined;
  }

  verdictOnValue(text: string): Reason | undefined {
    return this.values.get(text);
  }

  get hidesValues(): boolean {
    return this.values.size > 0;
  }

  property(name: string): Doubts | undefined {
    return remember(this.inner, name, () =>
      this.visible([
        ...(this.byProperty.get(name) ?? []).map((schema) => propertyOf(schema, name)!),
        ...this.open.flatMap((schema) => (propertyOf(schema, name) ? [] : undeclared(schema, name))),
      ]),
    );
  }

  item(index: number): Doubts | undefined {
    return remember(this.inner, index, () =>
      this.visible(this.special.flatMap((schema) => itemSchemas(schema, index))),
    );
  }

  private visible(schemas: readonly Place[]): Doubts | undefined {
    const { source, verdicts } = this;
    return Doubts.of(
      source,
      verdicts,
      schemas.filter((schema) => !verdicts.hidden(schema)),
    );
  }

  private add(schema: Place, reason: Reason | undefined): void {
    this.schemas.set(schema, reason);
    const { properties } = schema.fields;
    if (isObject(properties)) for (const name of Object.keys(properties)) append(this.byProperty, name, schema);
    for (const [text, why] of this.verdicts.hiddenValues(schema) ?? [])
      if (!this.values.has(text)) this.values.set(text, because(why, schema));
  }
}
