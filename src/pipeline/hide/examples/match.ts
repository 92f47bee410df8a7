// A rough test of whether a value belongs to a schema: enough to tell the members of a union apart, and no validator.
import { append, asList, isObject, remember, valueText, type JsonObject } from '../../../openapi/json.js';
import { withBases } from '../../../openapi/json-schema/applicators.js';
import type { Place } from '../../../openapi/place.js';
import { declares, listedBy, propertyOf, requiredBy } from '../../../openapi/schemas.js';
import { hasTraits, REFERENCE, VALUES } from '../../../openapi/traits.js';
import type { DocumentIndex } from '../../../openapi/document-index.js';
import type { Source } from '../../../openapi/source.js';

const newShapeTable = (): Map<Place, Shape> => new Map();

/** A shape is the same for every reader, so the index keeps it. */
export function shapeOf(index: DocumentIndex, schema: Place): Shape {
  return remember(index.once(newShapeTable), schema, () => new Shape(index.source, schema));
}

/** What a schema, with its bases, asks of a value. */
export class Shape {
  /** The values that it lists, as text; one set for each part that lists any. */
  readonly listed: Set<string>[];
  readonly required = new Set<string>();
  private readonly parts: Place[];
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
    return this.parts.flatMap(({ fields: { properties } }) => (isObject(properties) ? Object.keys(properties) : []));
  }

  /** The same as `listed`, for each property that lists values. */
  get tags(): ReadonlyMap<string, Set<string>[]> {
    if (this.listedByName) return this.listedByName;
    const tags = (this.listedByName = new Map<string, Set<string>[]>());
    for (const part of this.parts) {
      const { properties } = part.fields;
      if (!isObject(properties)) continue;
      for (const name in properties) {
        const mayList = hasTraits(properties[name], VALUES | REFERENCE);
        const property = mayList ? propertyOf(part, name) : undefined;
        if (property) for (const listed of listedIn(this.source.deref(property))) append(tags, name, listed);
      }
    }
    return tags;
  }

  /** 0: it cannot be. 1: nothing speaks against it. 2: and the schema knows some of its keys, or lists it. */
  match(value: unknown): 0 | 1 | 2 {
    if (value === undefined || !this.takesTypeOf(value) || !isListed(this.listed, value)) return 0;
    if (isObject(value)) {
      for (const name of this.required) if (!Object.hasOwn(value, name)) return 0;
      for (const [name, listed] of this.tags)
        if (Object.hasOwn(value, name) && !isListed(listed, value[name])) return 0;
      for (const name in value) if (this.parts.some((part) => declares(part, name))) return 2;
    }
    return this.listed.length > 0 ? 2 : 1;
  }

  takesTypeOf(value: unknown): boolean {
    return this.parts.every(({ fields }) => hasType(fields, value));
  }
}

function listedIn(schema: Place): Set<string>[] {
  const allowed = schema.has(VALUES) ? listedBy(schema.fields) : undefined;
  return allowed ? [new Set(allowed.map(valueText))] : [];
}

function isListed(lists: readonly Set<string>[], value: unknown): boolean {
  return value === null || lists.every((list) => list.has(valueText(value)));
}

function hasType({ type, nullable, properties, items }: JsonObject, value: unknown): boolean {
  const types = asList(type ?? (properties ? 'object' : items ? 'array' : undefined));
  if (types.length === 0 || (value === null && nullable)) return true;
  if (value === null || Array.isArray(value)) return types.includes(value === null ? 'null' : 'array');
  if (typeof value === 'number' || value instanceof Number)
    return types.includes('number') || types.includes('integer');
  return types.includes(value instanceof Date ? 'string' : typeof value);
}
