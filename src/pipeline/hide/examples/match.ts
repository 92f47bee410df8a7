// A rough test of whether a value belongs to a schema: enough to tell the members of a union apart, and no validator.
import { asList, isObject, remember, valueText, type JsonObject } from '../../../openapi/json.js';
import { withBases } from '../../../openapi/json-schema/applicators.js';
import type { Place } from '../../../openapi/place.js';
import { listedBy } from '../../../openapi/schemas.js';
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
  /** The same as `listed`, for each property that it knows. */
  readonly properties = new Map<string, Set<string>[]>();
  private readonly parts: JsonObject[];

  constructor(source: Source, schema: Place) {
    const parts = withBases(source, [schema]);
    this.parts = parts.map(({ fields }) => fields);
    this.listed = this.parts.flatMap(listedIn);
    for (const part of parts) {
      if (Array.isArray(part.fields.required)) for (const name of part.fields.required) this.required.add(String(name));
      for (const property of part.entries('properties'))
        remember(this.properties, String(property.key), () => [] as Set<string>[]).push(
          ...listedIn(source.deref(property).fields),
        );
    }
  }

  /** 0: it cannot be. 1: nothing speaks against it. 2: and the schema knows some of its keys, or lists it. */
  match(value: unknown): 0 | 1 | 2 {
    if (value === undefined || !this.takesTypeOf(value) || !isListed(this.listed, value)) return 0;
    let knows = this.listed.length > 0;
    if (isObject(value)) {
      for (const name of this.required) if (!Object.hasOwn(value, name)) return 0;
      for (const name in value) {
        const listed = this.properties.get(name);
        if (listed && !isListed(listed, value[name])) return 0;
        knows ||= listed !== undefined;
      }
    }
    return knows ? 2 : 1;
  }

  takesTypeOf(value: unknown): boolean {
    return this.parts.every((part) => hasType(part, value));
  }
}

function listedIn(fields: JsonObject): Set<string>[] {
  const allowed = listedBy(fields);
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
