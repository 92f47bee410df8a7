// A description is cut into units: the root, each path item, operation, component and tag, and whatever else a
// reference leads to. A unit's outline lists the few spots in it that any rules could have a bearing on.
import { LIMITS } from '../limits.js';
import type { JsonObject } from './json.js';
import { assertDepth, type Place } from './place.js';
import type { Key } from './pointer.js';
import { childType } from './types.js';

/** A spot in a unit. Most are never looked at, so the place is made on demand. */
export class Site {
  /** How many levels it lies below the document's root. */
  readonly depth: number;

  /** @param above Nothing for the site that a reading starts from. That one has its place. */
  constructor(
    readonly above: Site | undefined,
    readonly key: Key,
    private made?: Place,
  ) {
    this.depth = above ? above.depth + 1 : (made as Place).depth;
    if (this.depth >= LIMITS.depth) assertDepth(this.place);
  }

  static at(place: Place): Site {
    return new Site(undefined, place.key, place);
  }

  get place(): Place {
    if (this.made) return this.made;
    const holder = (this.above as Site).place;
    return (this.made = holder.enter(this.key, (holder.value as JsonObject)[this.key]));
  }

  /** Its place if that has been made, and otherwise the nearest one above it that has. */
  get nearestPlace(): Place {
    if (this.made) return this.made;
    const above = this.above as Site;
    const nearest = above.nearestPlace;
    if (nearest === above.made) this.made = nearest.known(this.key);
    return this.made ?? nearest;
  }

  /** The object that stands there. Asking for it makes no place. */
  get fields(): JsonObject {
    return (this.above ? this.above.fields[this.key] : this.place.value) as JsonObject;
  }

  isWithin(other: Site): boolean {
    return this === other || (this.above?.isWithin(other) ?? false);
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
  /** False for a `$ref` to a component that keeps its place, as nearly all are. */
  readonly mayNeedMending: boolean;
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

/** Each list is in the document's order. */
export interface Outline {
  readonly edges: readonly Edge[];
  /** Keys that start with x, or with an odd character: a marker, nearly one, or something to strip. */
  readonly extensions: readonly FieldSite[];
  /** Texts in which a passage may be marked. */
  readonly texts: readonly FieldSite[];
  readonly links: readonly Site[];
  readonly discriminators: readonly Site[];
  /** Schemas that can name a property which another declares, and media types with an `encoding`. */
  readonly combined: readonly Span[];
  /** Schemas that count the matches of their subschemas, by `oneOf` or `maxContains`. */
  readonly counting: readonly Span[];
  /** Parts with an example, a default or an enum that could hold something hidden. */
  readonly samples: readonly Span[];
  /** The `properties` of schemas, for the rules that name a property. */
  readonly propertyMaps: readonly Site[];
  /** Properties and parameters with a dot in their name, as generators flatten an object: `Rider.PinHash`. */
  readonly flattened: readonly Site[];
  /** Schemas with a `$dynamicRef`. */
  readonly dynamic: readonly Site[];
  /** Whether it has inner units other than data and extensions. */
  readonly holdsUnits: boolean;
  /** Whether it lists anything that the stages look at after the walk. */
  readonly hasSites: boolean;
}

/** The unit whose outline covers a part. */
export function unitOf(part: Place): Place {
  return part.closest(startsOutline) ?? part;
}

function startsOutline({ parent, type, key, value, isComponent, original }: Place): boolean {
  if (!parent || isComponent || type.startsUnit || original) return true;
  // To the unit around it, an extension is data, even where a reference has given it a type.
  return childType(parent.type, key, value) !== type;
}

/** The types whose `enum`, examples and defaults are described by schemas. */
export const HOLDS_VALUES = new Set(['schema', 'mediaType', 'parameter', 'header', 'response', 'serverVariable']);
