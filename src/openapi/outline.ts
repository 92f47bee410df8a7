// The one reading of a description. It is cut into units: the root, each path item, operation, component and tag, and
// whatever else a reference leads to. A unit's outline lists the few spots in it that any rules could have a bearing on.
import { LIMITS } from '../limits.js';
import { append, isCollection, isExtensionKey, type JsonObject } from './json.js';
import { isRouteEntry, isRouteMap } from './operations.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { usesForItself } from './schemas.js';
import type { Source } from './source.js';
import { BASES, BRANCHES, CONDITION, DISCRIMINATOR, ENUM, REFERENCE, REST, SAMPLE, traitOf } from './traits.js';
import { childType, UNKNOWN, type NodeType } from './types.js';

/** A spot in a unit. Most are never looked at, so the place is made on demand. */
export class Site {
  private made: Place | undefined = undefined;

  constructor(
    private readonly origin: Place,
    private readonly keys: readonly Key[],
  ) {}

  get place(): Place {
    return (this.made ??= this.origin.at(this.keys)!);
  }
}

/** A way out of a unit. */
export interface Edge {
  /** `inner` is a unit that lies within this one. `scheme` is a name in a security requirement, and `pointer` a bare string in an extension. */
  readonly kind: 'reference' | 'scheme' | 'pointer' | 'inner';
  /** The inner unit or the pointer, or the object that holds the reference or the name under `key`. */
  readonly site: Site;
  readonly key: string;
  readonly target: Place | undefined;
  /** It uses a schema for itself, rather than as the base of a child. */
  readonly uses: boolean;
}

/** Most units have few kinds of site, and lack the lists of the others. */
export interface Outline {
  /** In the document's order. */
  readonly edges: Edge[];
  /** The objects that have a key which starts with x, or with an odd character, by that key: a marker, nearly one, or something to strip. */
  extensions: Map<string, Site[]> | undefined;
  links: Site[] | undefined;
  discriminators: Site[] | undefined;
  /** Schemas that can name a property which another defines, and media types with an `encoding`. */
  relatives: Site[] | undefined;
  /** Parts with an example, a default or an enum that could hold something hidden. */
  samples: Site[] | undefined;
}

/** The types whose `enum`, examples and defaults are described by schemas. */
export const HOLDS_VALUES = new Set(['schema', 'mediaType', 'parameter', 'header', 'response', 'serverVariable']);
const UNIT_TYPES = new Set(['paths', 'webhooks', 'pathItem', 'operation', 'section', 'tags']);

/** Whether a part of this type is a unit of its own, even when nothing refers to it. */
export function startsUnit(type: NodeType): boolean {
  return UNIT_TYPES.has(type.name);
}

export function outlineOf(source: Source, unit: Place): Outline {
  const none = undefined;
  const outline = { edges: [], extensions: none, links: none, discriminators: none, relatives: none, samples: none };
  new Reader(source, unit, outline).readUnit();
  return outline;
}

class Reader {
  /** The way from the origin to the value that is being read. */
  private readonly keys: Key[] = [];

  /** @param origin The unit, or a schema in it with an `$id`, from which references start. */
  constructor(
    private readonly source: Source,
    private readonly origin: Place,
    private readonly outline: Outline,
  ) {}

  readUnit(): void {
    const { origin } = this;
    const { type, value } = origin;
    // The entries of these are reached one by one: by the selection, by a reference, or by an operation's tag.
    if (type.swept || type.name === 'tags' || !isCollection(value)) return;
    if (!isRouteMap(type)) return this.read(value, type);
    for (const child of origin.children())
      if (!isRouteEntry(child)) this.readField(child.key as string, child.value, type);
  }

  private read(value: object, type: NodeType): void {
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (this.origin.depth + this.keys.length >= LIMITS.depth) this.origin.at(this.keys);
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        if (isCollection(value[i])) this.readChild(i, value[i], type);
        else if (type === UNKNOWN && typeof value[i] === 'string') this.readPointer(i, value[i]);
      }
    } else if (type.name === 'securityRequirement') {
      for (const name in value)
        this.addEdge('scheme', name, this.source.resolveName(name, 'securityScheme', this.origin));
    } else if (type.name === 'schema' && this.keys.length > 0 && '$id' in value) {
      new Reader(this.source, this.here().place, this.outline).readUnit();
    } else {
      this.readObject(value as JsonObject, type);
    }
  }

  private readObject(fields: JsonObject, type: NodeType): void {
    const { outline } = this;
    const relativesBefore = outline.relatives?.length ?? 0;
    const samplesBefore = outline.samples?.length ?? 0;
    let traits = 0;
    let size = 0;
    for (const key in fields) {
      const value = fields[key];
      size++;
      // Half of all keys are one of these.
      if (typeof value === 'string' && (key === 'type' || key === 'description' || key === 'format')) continue;
      traits |= traitOf(key);
      this.readField(key, value, type);
    }
    if (type.name === 'link') (outline.links ??= []).push(this.here());
    if (type.name === 'mediaType' && fields.encoding !== undefined)
      (outline.relatives ??= []).splice(relativesBefore, 0, this.here());
    if (traits === 0 || !HOLDS_VALUES.has(type.name)) return;
    const isSchema = type.name === 'schema';
    if (isSchema && traits & DISCRIMINATOR) (outline.discriminators ??= []).push(this.here());
    if (
      isSchema &&
      (traits & (BASES | BRANCHES | CONDITION) ||
        (traits & REFERENCE && size > 1) ||
        (traits & REST && fields.propertyNames))
    )
      (outline.relatives ??= []).splice(relativesBefore, 0, this.here());
    // Nothing can be hidden in the example of a schema that only says `type: string`, or in a bare list of names.
    const isBare = isSchema && (traits === SAMPLE || (traits === ENUM && !holdsCollection(fields.enum)));
    if (traits & (SAMPLE | ENUM) && !isBare) (outline.samples ??= []).splice(samplesBefore, 0, this.here());
  }

  private readField(key: string, value: unknown, type: NodeType): void {
    if (type.extensible && (key[0] === 'x' || key[0] === 'X' || key[0]! < '!' || key[0]! > '~'))
      append((this.outline.extensions ??= new Map()), key, this.here());
    if (typeof value !== 'string') {
      if (typeof value === 'object' && isCollection(value)) this.readChild(key, value, type);
    } else if (key === '$ref' || (key === '$dynamicRef' && type.name === 'schema')) {
      const { source } = this;
      const target =
        (source.copies.size > 0 && source.copies.get(this.here().place)) || source.follow(value, this.origin, type);
      this.addEdge(
        'reference',
        key,
        target,
        key === '$ref' && target?.type.name === 'schema' && this.usesForItself(type),
      );
    } else if (key === 'operationRef' && type.name === 'link') {
      this.addEdge('reference', key, this.source.resolve(value, this.origin));
    } else if (value[0] === '#' && (type === UNKNOWN || (type.extensible && isExtensionKey(key)))) {
      this.readPointer(key, value);
    } else if (/^x-\S+:/i.test(value) && childType(type, key, value).shape === 'object') {
      // Without its space, a marker that is alone in its part is a string in that part's place.
      append((this.outline.extensions ??= new Map()), value, new Site(this.origin, [...this.keys, key]));
    }
  }

  private readPointer(key: Key, text: string): void {
    const target = this.source.pointedAt(text);
    if (target)
      this.outline.edges.push({
        kind: 'pointer',
        site: new Site(this.origin, [...this.keys, key]),
        key: '',
        target,
        uses: true,
      });
  }

  private readChild(key: Key, value: object, parent: NodeType): void {
    const type = childType(parent, key, value);
    this.keys.push(key);
    if (!type.opaque && !startsUnit(type)) this.read(value, type);
    else if (!type.opaque || holdsKeywords(value, type === UNKNOWN, this.origin.depth + this.keys.length))
      this.addEdge('inner', '', undefined);
    this.keys.pop();
  }

  private usesForItself(type: NodeType): boolean {
    const mayBeBase = type.name === 'schema' && (this.keys.length === 0 || this.keys.at(-2) === 'allOf');
    return !mayBeBase || usesForItself(this.here().place);
  }

  private addEdge(kind: Edge['kind'], key: string, target: Place | undefined, uses = false): void {
    this.outline.edges.push({ kind, site: this.here(), key, target, uses });
  }

  private here(): Site {
    return new Site(this.origin, this.keys.slice());
  }
}

const holdsCollection = (list: unknown): boolean => Array.isArray(list) && list.some(isCollection);

/** Most examples and extensions hold no `$ref`, pointer or marker, and are no unit. */
function holdsKeywords(value: unknown, isExtension: boolean, depth: number): boolean {
  if (typeof value !== 'object' || value === null)
    return isExtension && typeof value === 'string' && value.startsWith('#/');
  if (depth >= LIMITS.depth) return true;
  if (Array.isArray(value)) return value.some((item) => holdsKeywords(item, isExtension, depth + 1));
  for (const key in value) {
    const inner = (value as JsonObject)[key];
    if ((key === '$ref' && typeof inner === 'string') || (isExtension && isExtensionKey(key))) return true;
    if ((isExtension || typeof inner === 'object') && holdsKeywords(inner, isExtension, depth + 1)) return true;
  }
  return false;
}
