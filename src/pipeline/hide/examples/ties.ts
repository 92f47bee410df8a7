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
import { declarationsIn } from '../../../openapi/schemas.js';
import { itemsOfInlineList } from '../../../openapi/supports.js';
import { EXTENSION, ITEMS, NAMES, PROPERTIES, SAMPLE } from '../../../openapi/traits.js';
import type { Subject } from '../../terms.js';
import type { MarkedProperties } from '../marked-properties.js';
import type { Markings } from '../marker-reach.js';

/** A value in a sample, and the one schema that is written for it. */
export interface Tie {
  readonly value: unknown;
  readonly site: Site;
  readonly schema: Place;
}

/** No reader's verdicts hide such a schema, or change which schemas apply inside its values. */
interface PlainSchema {
  readonly place: Place;
  readonly isList: boolean;
  /** Puts the keys or items that need a look on a stack, so that they come off in the cleaner's order. */
  readonly enter: (outer: Tie, waiting: Tie[]) => void;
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

  constructor(
    private readonly subject: Subject,
    private readonly markings: Markings,
    private readonly marked: MarkedProperties,
  ) {
    this.notes = markings.shelf.get(newNotes, undefined);
  }

  /** The ties inside a value. Nothing when it has to be cleaned as a whole. */
  in(data: Place, schema: Place): readonly Tie[] | undefined {
    const plain = this.asPlain(schema);
    if (!plain || !hasShapeOf(plain, data.value)) return undefined;
    const bySample = remember(this.notes.ties, plain.place, newTieTable);
    return remember(bySample, data, () => this.walk({ value: data.value, site: Site.at(data), schema }));
  }

  /** Steps 1 to 3. */
  private walk(top: Tie): Tie[] {
    const found: Tie[] = [];
    const waiting = [top];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const plain = this.asPlain(next.schema);
      if (plain && hasShapeOf(plain, next.value)) plain.enter(next, waiting);
      else if (!plain || next.value !== null) found.push(next);
    }
    return found;
  }

  private asPlain(schema: Place): PlainSchema | undefined {
    return remember(this.notes.schemas, schema, this.readSchema);
  }

  private readonly readSchema = (place: Place): PlainSchema | undefined => {
    const { index, rulebook } = this.subject;
    if (place.type.name !== 'schema') return undefined;
    if (this.markings.implied.has(place) || rulebook.judge.markersAt(place).length > 0) return undefined;
    // Aliases among the components may form a circle, so those are not followed.
    const target = place.isComponent ? undefined : index.source.aliased(place);
    if (target) return this.asPlain(target);
    if (!place.has(~PLAIN_OBJECT)) return plainObject(place, this.marked.of(place));
    const items = place.has(~PLAIN_LIST) ? undefined : itemsOfInlineList(place);
    return items && this.asPlain(items) && plainList(place, items);
  };
}

/** @param marked The names of its properties that lead to a marker. */
function plainObject(place: Place, marked: ReadonlySet<string> | undefined): PlainSchema {
  const declarations = new Map(marked && declarationsIn(place, marked).map((one) => [one.key, one]));
  const enter = ({ value, site }: Tie, waiting: Tie[]): void => {
    const keys = marked ? Object.keys(value as JsonObject) : [];
    for (let index = keys.length - 1; index >= 0; index--) {
      const key = keys[index] as string;
      const schema = declarations.get(key);
      if (schema) waiting.push({ value: (value as JsonObject)[key], site: new Site(site, key), schema });
    }
  };
  return { place, isList: false, enter };
}

function plainList(place: Place, items: Place): PlainSchema {
  const enter = ({ value, site }: Tie, waiting: Tie[]): void =>
    (value as unknown[]).forEach((item, index) =>
      waiting.push({ value: item, site: new Site(site, index), schema: items }),
    );
  return { place, isList: true, enter };
}

/** Authors also write a list for one item, one item for a list, JSON in a string, or a `$ref` to data elsewhere. */
function hasShapeOf({ isList }: PlainSchema, value: unknown): boolean {
  return isList ? Array.isArray(value) : isObject(value) && !Object.hasOwn(value, '$ref');
}
