import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { isCollection, isExtensionKey, isObject, type JsonObject } from './json.js';
import type { KeywordName } from './json-schema/keyword-table.js';
import { keyIn } from './json-schema/keywords.js';
import { noteOn } from './notes.js';
import type { Outline } from './outline.js';
import { toPointer, type Key } from './pointer.js';
import { REFERENCE, traitsOf } from './traits.js';
import { childType, UNKNOWN, type NodeType } from './types.js';

const NO_FIELDS: JsonObject = Object.freeze({});
const NO_PLACES: readonly Place[] = [];

/**
 * One position in a document: a value, its type and the way to it. Places are made on demand and are unique, so two
 * ways to one position give the same object, while one value that stands in two positions (a YAML alias) gives two.
 */
export class Place {
  readonly depth: number;
  /** The value if it is an object, else an empty one: reading a field of a sloppy document never throws. */
  readonly fields: JsonObject;
  /** True for a component, and for an entry of `$defs`. */
  isComponent: boolean;
  /** True for a component of the document itself, rather than of a schema. */
  readonly isTopLevel: boolean;
  /** Which kinds of keyword it has (see traits.ts). */
  traits: number;
  /** Its outline, once the index has read it. Every view asks for that of every unit, so it is kept at hand. */
  outline: Outline | undefined = undefined;
  /** The children that have been made. */
  private made: Map<Key, Place> | undefined = undefined;
  private all: readonly Place[] | undefined = undefined;
  private positions: Map<Key, number> | undefined = undefined;
  private rank = -1;

  constructor(
    readonly value: unknown,
    public type: NodeType,
    readonly parent?: Place,
    readonly key: Key = '',
    /** Set for a {@link copy}. */
    readonly original?: Place,
  ) {
    const depth = parent ? parent.depth + 1 : 0;
    const isComponent = parent !== undefined && parent.type.swept;
    this.depth = depth;
    const fields = isObject(value) ? value : NO_FIELDS;
    this.fields = fields;
    this.traits = fields === NO_FIELDS ? 0 : traitsAs(type, fields);
    this.isComponent = isComponent;
    this.isTopLevel = isComponent && depth <= 3 && !original;
    assertDepth(this);
  }

  /** Whether the object has any of these traits. */
  has(traits: number): boolean {
    return (this.traits & traits) !== 0;
  }

  /** Whether this is the other place, or lies inside it. */
  isWithin(other: Place): boolean {
    return this === other || (this.depth > other.depth && this.parent !== undefined && this.parent.isWithin(other));
  }

  /** The place under an own key or an index, if there is one. */
  child(key: Key): Place | undefined {
    const { value } = this;
    const isList = value !== this.fields;
    if ((isList && !Array.isArray(value)) || !Object.hasOwn(value as object, key)) return undefined;
    const exact = isList ? Number(key) : `${key}`;
    const inner = (value as JsonObject)[exact];
    return inner === undefined ? undefined : this.enter(exact, inner);
  }

  /** {@link child}, for a caller that has the value at hand already. */
  enter(key: Key, value: unknown): Place {
    let child = this.known(key);
    if (!child)
      (this.made ??= new Map()).set(key, (child = new Place(value, childType(this.type, key, value), this, key)));
    return child;
  }

  /** The child under a key, if it has been made. */
  known(key: Key): Place | undefined {
    return this.made?.get(key);
  }

  /** Every item of a list or value of an object, in order. */
  children(): readonly Place[] {
    if (this.all) return this.all;
    const { value, fields } = this;
    const keys = Object.keys(fields).filter((key) => fields[key] !== undefined);
    this.all = Array.isArray(value)
      ? Array.from(value, (item, index) => this.enter(index, item))
      : keys.map((key) => this.enter(key, fields[key]));
    this.all.forEach((child, position) => (child.rank = position));
    return this.all;
  }

  /** The entries of the list or map in a field, without its extensions. A lone object stands for a list of one. */
  entries(field: string): readonly Place[] {
    const value = this.fields[field];
    if (!isCollection(value)) return NO_PLACES;
    const holder = this.enter(field, value);
    if (holder.type === this.type.fields.get(field)?.entries) return [holder];
    const children = holder.children();
    return holder.type.extensible ? children.filter(({ key }) => !isExtensionKey(String(key))) : children;
  }

  /** {@link child}, for a keyword of a schema in whichever spelling. */
  keyword(name: KeywordName): Place | undefined {
    return this.child(keyIn(this.fields, name));
  }

  /** {@link entries}, for a keyword of a schema in whichever spelling. */
  keywordEntries(name: KeywordName): readonly Place[] {
    return this.entries(keyIn(this.fields, name));
  }

  at(keys: readonly Key[]): Place | undefined {
    return keys.reduce((place: Place | undefined, key) => place?.child(key), this);
  }

  /** This place or the nearest one above it that passes a test. */
  closest(test: (place: Place) => boolean): Place | undefined {
    if (test(this)) return this;
    let place = this.parent;
    while (place && !test(place)) place = place.parent;
    return place;
  }

  /** A second place in the same position, for a copy that one user of a shared schema gets to itself. */
  copy(value = this.value): Place {
    return new Place(value, this.type, this.parent, this.key, this);
  }

  /** Gives a type to a place inside an extension, once a reference has told what it holds. */
  adopt(type: NodeType): void {
    if (this.type !== UNKNOWN || type.opaque || Array.isArray(this.value) !== (type.shape === 'list')) return;
    this.type = type;
    this.traits = traitsAs(type, this.fields);
    for (const child of this.made?.values() ?? []) {
      child.isComponent = type.swept;
      child.adopt(childType(type, child.key, child.value));
    }
  }

  /** Where it stands among its parent's children, from 0. */
  get position(): number {
    const { parent, key } = this;
    if (this.rank < 0) this.rank = !parent || typeof key === 'number' ? Number(key) : (parent.order.get(key) ?? 0);
    return this.rank;
  }

  /** How many children it has. */
  get size(): number {
    return this.all?.length ?? (Array.isArray(this.value) ? this.value.length : this.order.size);
  }

  private get order(): Map<Key, number> {
    return (this.positions ??= new Map(Object.keys(this.fields).map((key, position) => [key, position])));
  }

  get keys(): Key[] {
    return this.parent ? [...this.parent.keys, this.key] : [];
  }

  /** Into the input, also for a part of a copy. */
  get pointer(): string {
    return noteOn(this.fields, 'copyOf')?.pointer ?? (this.parent ? this.parent.pointer + toPointer([this.key]) : '');
  }
}

/** The keys of data, and of most maps, are no keywords. Only a `$ref` means something there. */
function traitsAs({ extensible }: NodeType, fields: JsonObject): number {
  if (extensible) return traitsOf(fields);
  return Object.hasOwn(fields, '$ref') ? REFERENCE : 0;
}

/** Refuses an object or a list that lies too deep. One that contains itself does. */
export function assertDepth(place: Place): void {
  if (place.depth >= LIMITS.depth && isCollection(place.value)) throw tooDeep(place);
}

function tooDeep(place: Place): SieveError {
  const line: Place[] = [];
  for (let above: Place | undefined = place; above; above = above.parent) line.unshift(above);
  const repeat = line.find((one, i) => line.findIndex((other) => other.value === one.value) < i);
  if (repeat) {
    return new SieveError(
      'cyclic-document',
      `The document contains itself at ${repeat.pointer}. Pass it as it was before its $refs were dereferenced.`,
      { pointer: repeat.pointer },
    );
  }
  return new SieveError(
    'limit-exceeded',
    `The document nests deeper than ${LIMITS.depth} levels under ${line[4]?.pointer}. Move the inner parts behind a $ref.`,
    { pointer: place.pointer },
  );
}

/**
 * Calls back with a place and those of a known type under it, parents first. From the root, that costs as much as the
 * whole document: use it last.
 *
 * @param enters Whether to go into a child.
 */
export function eachPlace(place: Place, callback: (place: Place) => void, enters?: (child: Place) => boolean): void {
  callback(place);
  eachChild(place, (child) => {
    if (!enters || enters(child)) eachPlace(child, callback, enters);
  });
}

/** Calls back with each part right under a place. It makes no place for a keyword's scalar, or for an extension. */
export function eachChild(place: Place, callback: (child: Place) => void): void {
  const { value, type } = place;
  if (type.opaque || !isCollection(value)) return;
  for (const name in value) {
    const inner = (value as JsonObject)[name];
    const key = Array.isArray(value) ? Number(name) : name;
    // The entries of a map or a list are parts whatever they hold: a boolean schema, a media type in `produces`.
    const isEntry = type.entries !== undefined && inner !== undefined && !(type.extensible && isExtensionKey(name));
    if (!isEntry && (!isCollection(inner) || childType(type, key, inner).opaque)) continue;
    callback(place.enter(key, inner));
  }
}

/** Some places, and all that lie above them. */
export function withAncestors(places: Iterable<Place>): Set<Place> {
  const found = new Set<Place>();
  for (const start of places) {
    for (let place: Place | undefined = start; place && !found.has(place); place = place.parent) found.add(place);
  }
  return found;
}
