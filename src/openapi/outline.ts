// A description is cut into units: the root, each path item, operation, component and tag, and whatever else a
// reference leads to. A unit's outline lists the few spots in it that any rules could have a bearing on.
import type { JsonObject } from './json.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';

/** A spot in a unit. Most are never looked at, so the place is made on demand. */
export class Site {
  /** @param from The site above it, or its own place. */
  constructor(
    private from: Site | Place,
    readonly key: Key,
  ) {}

  get place(): Place {
    if (this.from instanceof Site) {
      const above = this.from.place;
      this.from = above.enter(this.key, (above.value as JsonObject)[this.key]);
    }
    return this.from;
  }

  /** The object that stands there. Asking for it makes no place. */
  get fields(): JsonObject {
    return this.from instanceof Site ? (this.from.fields[this.key] as JsonObject) : (this.from.value as JsonObject);
  }

  /** The key of the part above it. */
  get parentKey(): Key | undefined {
    return this.from instanceof Site ? this.from.key : this.from.parent?.key;
  }
}

/** A way out of a unit. */
export interface Edge {
  /**
   * `scheme` is a name in a security requirement, and `pointer` a bare string in an extension. `inner` is a unit that
   * lies within this one, and `data` such a unit in an example or an extension.
   */
  readonly kind: 'reference' | 'scheme' | 'pointer' | 'inner' | 'data';
  /** The inner unit or the pointer, or the object that holds the reference or the name under `key`. */
  readonly site: Site;
  readonly key: string;
  readonly target: Place | undefined;
  /** It uses a schema for itself, rather than as the base of a child. */
  readonly uses: boolean;
  /** It is a `$ref` that no view has to mend, as nearly all are. */
  readonly isPlain: boolean;
}

export interface FieldSite {
  readonly key: string;
  /** The object that has it. */
  readonly site: Site;
}

/** A site, with the edges that lie in it: those of its unit from `firstEdge` on, and before `endEdge`. */
export interface Span {
  readonly site: Site;
  readonly firstEdge: number;
  readonly endEdge: number;
}

/** Each list is in the document's order. Most units have few kinds of site, and lack the lists of the others. */
export class Outline {
  edges: Edge[] = [];
  /** Keys that start with x, or with an odd character: a marker, nearly one, or something to strip. */
  extensions: FieldSite[] | undefined = undefined;
  /** Descriptions and summaries in which a passage may be marked. */
  texts: FieldSite[] | undefined = undefined;
  links: Site[] | undefined = undefined;
  discriminators: Site[] | undefined = undefined;
  /** Schemas that can name a property which another declares, and media types with an `encoding`. */
  combined: Span[] | undefined = undefined;
  /** Schemas with a `oneOf`. */
  oneOfs: Span[] | undefined = undefined;
  /** Parts with an example, a default or an enum that could hold something hidden. */
  samples: Span[] | undefined = undefined;
  /** The `properties` of schemas, for the rules that name a property. */
  propertyMaps: Site[] | undefined = undefined;
  /** Schemas with a `$dynamicRef`. */
  dynamic: Site[] | undefined = undefined;
  /** Whether it has inner units other than data and extensions. */
  holdsUnits = false;
}

/** The types whose `enum`, examples and defaults are described by schemas. */
export const HOLDS_VALUES = new Set(['schema', 'mediaType', 'parameter', 'header', 'response', 'serverVariable']);
