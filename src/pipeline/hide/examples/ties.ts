// Which values in a sample a marked part describes. That is the same for every reader, so it is worked out once, and a
// view starts to clean the sample at those values.
//
// 1. Walk the sample beside its schema, into the keys whose properties lead to a marker (marked-properties.ts).
// 2. Go on for as long as the schema is plain: an object or a list that has no marker, and combines no other schemas.
// 3. Tie each value at which that ends to its schema. What becomes of it depends on the reader.
//
//     schema: { properties: { id, owner: { properties: { email: { x-internal: true } } }, pet: { oneOf: [Cat, Dog] } } }
//     example: { id: 1, owner: { email: ada@example.com }, pet: { name: Tom } }
//
// Step 2 enters `owner`, and step 3 ties `owner.email`. It also ties `pet`, if `Cat` or `Dog` leads to a marker.
import { isObject, remember, type JsonObject } from '../../../openapi/json.js';
import { Site } from '../../../openapi/outline.js';
import type { Place } from '../../../openapi/place.js';
import { propertyOf } from '../../../openapi/schemas.js';
import { itemsOfInlineList } from '../../../openapi/supports.js';
import { EXTENSION, ITEMS, NAMES, PROPERTIES, SAMPLE } from '../../../openapi/traits.js';
import type { Subject } from '../../terms.js';
import type { MarkedProperties } from '../marked-properties.js';
import type { Shelf } from '../shelves.js';

/** A value in a sample, and the one schema that is written for it. */
export interface Tie {
  readonly value: unknown;
  readonly site: Site;
  readonly schema: Place;
}

/** No reader's verdicts hide such a schema, or change which schemas apply inside its values. */
interface PlainSchema {
  readonly place: Place;
  /** For a list. They are plain too. */
  readonly items: Place | undefined;
  /** For an object, the names of the properties that lead to a marker. */
  readonly marked: ReadonlySet<string> | undefined;
}

/** All the traits that a plain schema may have. */
const PLAIN_OBJECT = PROPERTIES | NAMES | SAMPLE | EXTENSION;
const PLAIN_LIST = ITEMS | SAMPLE | EXTENSION;

class Notes {
  readonly schemas = new Map<Place, PlainSchema | undefined>();
  /** By schema, and then by sample. */
  readonly ties = new Map<Place, Map<Place, readonly Tie[]>>();
}

const newNotes = (): Notes => new Notes();
const newTieTable = (): Map<Place, readonly Tie[]> => new Map();

export class Ties {
  private readonly notes: Notes;

  /** @param implied The parts that are hidden for a reason outside them. They count as marked. */
  constructor(
    private readonly subject: Subject,
    private readonly marked: MarkedProperties,
    private readonly implied: ReadonlyMap<Place, unknown>,
    shelf: Shelf,
  ) {
    this.notes = shelf.get(newNotes, undefined);
  }

  /** The ties inside a value. Nothing when it has to be cleaned as a whole. */
  in(data: Place, schema: Place): readonly Tie[] | undefined {
    const plain = this.asPlain(schema);
    if (!plain || !hasShapeOf(plain, data.value)) return undefined;
    return remember(remember(this.notes.ties, plain.place, newTieTable), data, () => {
      const found: Tie[] = [];
      this.enter(data.value, Site.at(data), plain, found);
      return found;
    });
  }

  /** Step 1. */
  private enter(value: unknown, site: Site, { place, items, marked }: PlainSchema, found: Tie[]): void {
    if (items) {
      const list = value as readonly unknown[];
      // The cleaner also takes a list from its end.
      for (let index = list.length - 1; index >= 0; index--)
        this.visit(list[index], new Site(site, index), items, found);
      return;
    }
    if (!marked) return;
    const object = value as JsonObject;
    for (const key of Object.keys(object).filter((name) => marked.has(name))) {
      const declaration = propertyOf(place, key);
      if (declaration) this.visit(object[key], new Site(site, key), declaration, found);
    }
  }

  /** Steps 2 and 3. */
  private visit(value: unknown, site: Site, schema: Place, found: Tie[]): void {
    const plain = this.asPlain(schema);
    if (plain && hasShapeOf(plain, value)) this.enter(value, site, plain, found);
    else if (!plain || value !== null) found.push({ value, site, schema });
  }

  private asPlain(schema: Place): PlainSchema | undefined {
    return remember(this.notes.schemas, schema, this.readSchema);
  }

  private readonly readSchema = (place: Place): PlainSchema | undefined => {
    const { index, rulebook } = this.subject;
    if (place.type.name !== 'schema' || this.implied.has(place) || rulebook.judge.markersAt(place).length > 0) {
      return undefined;
    }
    // Aliases among the components may form a circle, so those are not followed.
    const target = place.isComponent ? undefined : index.source.aliased(place);
    if (target) return this.asPlain(target);
    if (!place.has(~PLAIN_OBJECT)) return { place, items: undefined, marked: this.marked.of(place) };
    const items = place.has(~PLAIN_LIST) ? undefined : itemsOfInlineList(place);
    return items && this.asPlain(items) && { place, items, marked: undefined };
  };
}

/** Authors also write a list for one item, one item for a list, JSON in a string, or a `$ref` to data elsewhere. */
function hasShapeOf({ items }: PlainSchema, value: unknown): boolean {
  return items ? Array.isArray(value) : isObject(value) && !Object.hasOwn(value, '$ref');
}
