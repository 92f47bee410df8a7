// Where the cleaning of a sample starts. Most of a sample lies under simple schemas: objects and lists that have no
// marker, and combine no other schemas. Nothing has to be resolved or judged there.
//
// 1. Walk the sample beside its schema, into the keys whose properties lead to a marker (marked-properties.ts).
// 2. Where the schema is not simple, stop, and tie the value to it.
//
//     schema: { properties: { id, owner: { properties: { email: { x-internal: true } } }, pet: { oneOf: [Cat, Dog] } } }
//     example: { id: 1, owner: { email: ada@example.com }, pet: { name: Tom } }
//
// Step 1 enters `owner`, and step 2 ties `owner.email`. It also ties `pet`, if `Cat` or `Dog` leads to a marker.
import { isObject, remember } from '../../../openapi/json.js';
import { Site } from '../../../openapi/outline.js';
import type { Place } from '../../../openapi/place.js';
import type { Key } from '../../../openapi/pointer.js';
import { declarationsIn } from '../../../openapi/schemas.js';
import { itemsOfInlineList } from '../../../openapi/supports.js';
import { EXTENSION, ITEMS, NAMES, PROPERTIES, SAMPLE } from '../../../openapi/traits.js';
import type { Subject } from '../../subject.js';
import type { MarkedProperties } from '../marked-properties.js';

/** A value in a sample, and the one schema that is written for it. */
export interface Tie {
  readonly value: unknown;
  readonly site: Site;
  readonly schema: Place;
}

/** The schema of a list's items, or an object's properties that lead to a marker. */
type SimpleSchema = { readonly items: Place } | { readonly properties: ReadonlyMap<Key, Place> };

/** All the traits that a simple schema may have. */
const SIMPLE_OBJECT = PROPERTIES | NAMES | SAMPLE | EXTENSION;
const SIMPLE_LIST = ITEMS | SAMPLE | EXTENSION;

export class Ties {
  private readonly simple = new Map<Place, SimpleSchema | undefined>();

  constructor(
    private readonly subject: Subject,
    readonly marked: MarkedProperties,
    private readonly implied: ReadonlyMap<Place, unknown>,
  ) {}

  /** The ties in a value. If its schema is not simple, the only one is the value itself. */
  in(value: unknown, site: Site, schema: Place, found: Tie[] = []): Tie[] {
    const simple = this.asSimple(schema);
    if (simple && 'items' in simple && Array.isArray(value)) {
      for (let index = value.length - 1; index >= 0; index--)
        this.in(value[index], new Site(site, index), simple.items, found);
    } else if (simple && 'properties' in simple && isObject(value) && !Object.hasOwn(value, '$ref')) {
      for (const key of Object.keys(value)) {
        const property = simple.properties.get(key);
        if (property) this.in(value[key], new Site(site, key), property, found);
      }
    } else if (!simple || value !== null) {
      // Authors also write a list for one item, one item for a list, JSON in a string, or a `$ref` to data elsewhere.
      found.push({ value, site, schema });
    }
    return found;
  }

  private asSimple(schema: Place): SimpleSchema | undefined {
    return remember(this.simple, schema, this.read);
  }

  private readonly read = (schema: Place): SimpleSchema | undefined => {
    const { index, rulebook } = this.subject;
    if (schema.type.name !== 'schema') return undefined;
    if (this.implied.has(schema) || rulebook.judge.markersAt(schema).length > 0) return undefined;
    // Aliases among the components may form a circle, so those are not followed.
    const target = schema.isComponent ? undefined : index.source.aliased(schema);
    if (target) return this.asSimple(target);
    if (!schema.has(~SIMPLE_OBJECT)) {
      const declarations = declarationsIn(schema, this.marked.of(schema) ?? new Set());
      return { properties: new Map(declarations.map((one) => [one.key, one])) };
    }
    const items = schema.has(~SIMPLE_LIST) ? undefined : itemsOfInlineList(schema);
    return items && this.asSimple(items) && { items };
  };
}
