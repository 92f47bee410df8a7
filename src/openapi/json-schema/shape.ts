// A rough test of whether a value belongs to a schema: enough to tell the members of a union apart, and no validator.
import { append, asList, isNumber, isObject, remember, valueText } from '../json.js';
import type { Place } from '../place.js';
import { declares, listedBy, propertiesIn, propertyOf, requiredBy } from '../schemas.js';
import type { Source } from '../source.js';
import { hasTraits, PROPERTIES, REFERENCE, VALUES } from '../traits.js';
import { isOneWay, withBases } from './applicators.js';
import { hasType } from './assertions.js';
import type { KeyDemand, MemberDemands } from './member-index.js';

/** What a schema, with its bases, asks of a value. */
export class Shape {
  /** The values that it lists, as text; one set for each part that lists any. */
  private readonly listed: Set<string>[];
  private readonly required = new Set<string>();
  private readonly parts: Place[];
  private readonly oneWay = new Map<string, boolean>();
  private listedByName: Map<string, Set<string>[]> | undefined = undefined;

  constructor(
    private readonly source: Source,
    schema: Place,
  ) {
    this.parts = withBases(source, [schema]);
    this.listed = this.parts.flatMap(listedIn);
    for (const part of this.parts) for (const name of requiredBy(part)) this.required.add(name);
  }

  /** The names of the properties that it declares. */
  get names(): string[] {
    return this.parts.flatMap((part) => Object.keys(propertiesIn(part)));
  }

  /** The same as `listed`, for each property that lists values. */
  private get tags(): ReadonlyMap<string, Set<string>[]> {
    if (this.listedByName) return this.listedByName;
    const tags = (this.listedByName = new Map<string, Set<string>[]>());
    for (const part of this.parts) {
      const properties = propertiesIn(part);
      for (const name in properties) {
        const mayList = hasTraits(properties[name], VALUES | REFERENCE);
        const property = mayList ? propertyOf(part, name) : undefined;
        if (property) for (const listed of listedIn(this.source.deref(property))) append(tags, name, listed);
      }
    }
    return tags;
  }

  get demands(): MemberDemands {
    const keys: KeyDemand[] = [...this.required].map((key) => ({ key, isRequired: this.alwaysNeeds(key) }));
    for (const [key, [values]] of this.tags) keys.push({ key, values, isRequired: this.alwaysNeeds(key) });
    return { keys, values: this.listed[0] };
  }

  get takesAnyObject(): boolean {
    return this.required.size + this.tags.size + this.listed.length === 0 && this.takesTypeOf({});
  }

  /** 0: it cannot be. 1: nothing speaks against it. 2: and the schema knows some of its keys, or lists it. */
  match(value: unknown): 0 | 1 | 2 {
    if (value === undefined || !this.takesTypeOf(value) || !isListed(this.listed, value)) return 0;
    if (isObject(value)) {
      for (const name of this.required) if (!Object.hasOwn(value, name) && this.alwaysNeeds(name)) return 0;
      for (const [name, listed] of this.tags)
        if (Object.hasOwn(value, name) && !isListed(listed, value[name])) return 0;
      for (const name in value) if (this.parts.some((part) => declares(part, name))) return 2;
    }
    return this.listed.length > 0 ? 2 : 1;
  }

  private alwaysNeeds(name: string): boolean {
    return this.required.has(name) && !this.isOneWay(name);
  }

  isOneWay(name: string): boolean {
    return remember(this.oneWay, name, () => isOneWay(this.source, this.parts, name));
  }

  private takesTypeOf(value: unknown): boolean {
    return this.parts.every((part) => takesType(part, value));
  }
}

function listedIn(schema: Place): Set<string>[] {
  const allowed = schema.has(VALUES) ? listedBy(schema.fields) : undefined;
  return allowed ? [new Set(allowed.map(valueText))] : [];
}

function isListed(lists: readonly Set<string>[], value: unknown): boolean {
  return value === null || lists.every((list) => list.has(valueText(value)));
}

/** More lenient than a validator with numbers and null, but it infers a `type` that the author has left out. */
function takesType(schema: Place, value: unknown): boolean {
  const { type, nullable } = schema.fields;
  const types = asList(type ?? (schema.has(PROPERTIES) ? 'object' : schema.keyword('items') ? 'array' : undefined));
  return (
    types.length === 0 ||
    (value === null && !!nullable) ||
    hasType(types, isNumber(value) ? Math.round(Number(value)) : value)
  );
}
