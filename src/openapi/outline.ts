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

/** Most lists of most units stay empty, and share this one. */
const NONE: never[] = [];

/** The outline of a unit while it is being read. Each list is in the document's order. */
export class OutlineDraft {
  readonly edges: Edge[] = [];
  /** Keys that start with x, or with an odd character: a marker, nearly one, or something to strip. */
  extensions: FieldSite[] = NONE;
  /** Texts in which a passage may be marked. */
  texts: FieldSite[] = NONE;
  links: Site[] = NONE;
  discriminators: Site[] = NONE;
  /** Schemas that can name a property which another declares, and media types with an `encoding`. */
  combined: Span[] = NONE;
  /** Schemas that count the matches of their subschemas, by `oneOf` or `maxContains`. */
  counting: Span[] = NONE;
  /** Parts with an example, a default or an enum that could hold something hidden. */
  samples: Span[] = NONE;
  /** The `properties` of schemas, for the rules that name a property. */
  propertyMaps: Site[] = NONE;
  /** Properties and parameters with a dot in their name, as generators flatten an object: `Rider.PinHash`. */
  flattened: Site[] = NONE;
  /** Schemas with a `$dynamicRef`. */
  dynamic: Site[] = NONE;
  /** Whether it has inner units other than data and extensions. */
  holdsUnits = false;
}

export type Outline = { readonly [Field in keyof OutlineDraft]: Readonly<OutlineDraft[Field]> };

/** Adds to one of a draft's lists. */
export function plus<Item>(list: Item[], item: Item, position = list.length): Item[] {
  if (list === NONE) return [item];
  if (position === list.length) list.push(item);
  else list.splice(position, 0, item);
  return list;
}

/** Whether an outline lists anything that the stages look at after the walk. */
export function hasSites({ samples, combined, counting, discriminators, links, texts }: Outline): boolean {
  return samples.length + combined.length + counting.length + discriminators.length + links.length + texts.length > 0;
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
