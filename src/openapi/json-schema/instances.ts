// Examples, read once beside their schemas. For each value in an example, this notes every schema that could describe
// it for any reader. A view then needs to look only at the values where one of those schemas has lost something.
import { LIMITS } from '../../limits.js';
import { isCollection, remember, type JsonObject } from '../json.js';
import type { Place } from '../place.js';
import type { Key } from '../pointer.js';
import {
  APPLICATORS,
  BASES,
  CHILDREN,
  DISCRIMINATOR,
  EXTENSION,
  ITEMS,
  KEY_NAMES,
  REFERENCE,
  SAMPLE,
} from '../traits.js';
import type { Source } from '../source.js';
import type { SchemaSets } from './resolver.js';
import type { SchemaSet } from './schema-set.js';

/** A string is no value of a schema with any of these. It is JSON, XML or a query in text. */
export const STRUCTURE = CHILDREN | BASES;

const NOT_PLAIN = APPLICATORS | DISCRIMINATOR | EXTENSION;

/** A value in an example. A plain value under a key of an object has none: its slot speaks for it. */
export interface Instance {
  readonly key: Key;
  readonly value: unknown;
  readonly slot: Slot;
  /** How many keys it has. */
  readonly size: number;
  readonly inner: readonly Instance[];
  /** Schemas outside its slot bear on it: it is text, holds a `$ref`, or has keys that `propertyNames` describes. */
  readonly isOpaque: boolean;
}

/** Every schema that could describe the values at one location, with the slots of the keys that examples have there. */
export class Slot {
  /** In the order in which they were met. */
  readonly keys: { readonly name: string; readonly slot: Slot }[] = [];
  /** Those, and the plain keys: their schemas have no subschema and no extension, so no marker is written there. */
  readonly declaredKeys: string[] = [];
  /** `null` for a plain key, and for one that no schema describes. */
  private byKey: Map<string, Slot | null> | undefined = undefined;
  private byIndex: Slot[] | undefined = undefined;

  constructor(
    private readonly instances: Instances,
    readonly schemas: SchemaSet,
  ) {}

  /** Nothing when the key is plain, or no schema describes it. */
  property(name: string): Slot | null {
    let slot = (this.byKey ??= new Map()).get(name);
    if (slot === undefined) this.byKey.set(name, (slot = this.findProperty(name)));
    return slot;
  }

  private findProperty(name: string): Slot | null {
    const traits = this.schemas.traitsOfProperty(name);
    const others = this.schemas.undeclared(name);
    if (others.length === 0 && !((traits ?? 0) & NOT_PLAIN)) {
      if (traits !== undefined) this.declaredKeys.push(name);
      return null;
    }
    const slot = this.instances.slotOf(this.schemas.declarations(name).concat(others));
    this.keys.push({ name, slot });
    this.declaredKeys.push(name);
    return slot;
  }

  item(index: number): Slot {
    const { schemas } = this;
    const position = Math.min(index, schemas.tupleLength);
    return ((this.byIndex ??= [])[position] ??= this.instances.slotOf([
      ...schemas.items(position),
      ...schemas.under('contains'),
    ]));
  }
}

const NO_INSTANCES: readonly Instance[] = [];

export class Instances {
  private readonly slots = new Map<SchemaSet, Slot>();
  private readonly read = new Map<Slot, Map<Place, Instance>>();

  constructor(
    private readonly source: Source,
    private readonly sets: SchemaSets,
  ) {}

  slotOf(schemas: readonly Place[]): Slot {
    const [only] = schemas;
    return this.slotFor(this.sets.of(only && schemas.length === 1 ? [this.behindAlias(only)] : schemas));
  }

  /** All plain references to a schema share its slot, and with it what is known of each key. */
  private behindAlias(schema: Place): Place {
    const target = (schema.traits & ~SAMPLE) === REFERENCE ? this.source.target(schema) : undefined;
    return target?.isTopLevel ? target : schema;
  }

  private slotFor(set: SchemaSet): Slot {
    let slot = this.slots.get(set);
    if (!slot) this.slots.set(set, (slot = new Slot(this, set)));
    return slot;
  }

  /** The value of an example, a default or a const. */
  of(data: Place, slot: Slot): Instance {
    if (!isCollection(data.value)) return this.instanceOf('', data.value, slot, data.depth);
    const known = remember(this.read, slot, () => new Map<Place, Instance>());
    return remember(known, data, () => this.instanceOf('', data.value, slot, data.depth));
  }

  private instanceOf(key: Key, value: unknown, slot: Slot, depth: number): Instance {
    const { traits } = slot.schemas;
    if (!isCollection(value)) return { key, value, slot, size: 0, inner: NO_INSTANCES, isOpaque: isText(value, slot) };
    // Authors write a list of examples where one is asked for, and one item where a list is.
    const mayBeMisshapen = Array.isArray(value) ? !(traits & ITEMS) || isMixed(slot) : (traits & ITEMS) !== 0;
    const hasReference = Object.hasOwn(value, '$ref');
    if (mayBeMisshapen || hasReference || traits & KEY_NAMES || depth >= LIMITS.depth)
      return { key, value, slot, size: 0, inner: NO_INSTANCES, isOpaque: slot.schemas !== this.sets.empty };
    if (!Array.isArray(value)) return this.objectOf(key, value, slot, depth);
    const inner = value.map((item, index) => this.instanceOf(index, item, slot.item(index), depth + 1));
    return { key, value, slot, size: 0, inner, isOpaque: false };
  }

  private objectOf(key: Key, object: JsonObject, slot: Slot, depth: number): Instance {
    let inner: Instance[] | undefined;
    let size = 0;
    for (const name in object) {
      size++;
      const below = slot.property(name);
      if (!below) continue;
      const value = object[name];
      if (isCollection(value) || isText(value, below))
        (inner ??= []).push(this.instanceOf(name, value, below, depth + 1));
    }
    return { key, value: object, slot, size, inner: inner ?? NO_INSTANCES, isOpaque: false };
  }
}

function isText(value: unknown, { schemas }: Slot): boolean {
  return typeof value === 'string' && (schemas.traits & STRUCTURE) !== 0;
}

/** Whether some of its schemas describe lists and others objects. */
function isMixed({ schemas }: Slot): boolean {
  return (schemas.traits & CHILDREN & ~ITEMS) !== 0;
}
