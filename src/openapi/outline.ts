// Reads a description. It is cut into units: the root, each path item, operation, component and tag, and whatever else
// a reference leads to. A unit's outline lists the few spots in it that any rules could have a bearing on.
import { LIMITS } from '../limits.js';
import { isCollection, isExtensionKey, isObject, type JsonObject } from './json.js';
import { noteOn } from './notes.js';
import { isRouteEntry, isRouteMap } from './operations.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { usesForItself } from './schemas.js';
import type { Source } from './source.js';
import {
  APPLICATORS,
  BASES,
  BRANCHES,
  CONDITION,
  DISCRIMINATOR,
  KEY_NAMES,
  REFERENCE,
  SAMPLE,
  traitOf,
  traitsOf,
  UNION,
  VALUES,
} from './traits.js';
import { childType, UNKNOWN, type NodeType } from './types.js';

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

/** A key that starts with x, or with an odd character: a marker, nearly one, or something to strip. */
export interface ExtensionSite {
  readonly key: string;
  /** The object that has it. */
  readonly site: Site;
}

/** Each list is in the document's order. Most units have few kinds of site, and lack the lists of the others. */
export class Outline {
  edges: Edge[] = [];
  extensions: ExtensionSite[] | undefined = undefined;
  links: Site[] | undefined = undefined;
  discriminators: Site[] | undefined = undefined;
  /** Schemas that can name a property which another declares, and media types with an `encoding`. */
  combined: Site[] | undefined = undefined;
  /** Schemas with a `oneOf`. */
  oneOfs: Site[] | undefined = undefined;
  /** Parts with an example, a default or an enum that could hold something hidden. */
  samples: Site[] | undefined = undefined;
  /** The `properties` of schemas, for the rules that name a property. */
  propertyMaps: Site[] | undefined = undefined;
  /** Schemas with a `$dynamicRef`. */
  dynamic: Site[] | undefined = undefined;
  /** Whether it has inner units other than data and extensions. */
  holdsUnits = false;
}

/** The types whose `enum`, examples and defaults are described by schemas. */
export const HOLDS_VALUES = new Set(['schema', 'mediaType', 'parameter', 'header', 'response', 'serverVariable']);

export function outlineOf(source: Source, unit: Place): Outline {
  const outline = new Outline();
  new OutlineReader(source, unit, outline).readUnit();
  return outline;
}

class OutlineReader {
  /** @param origin The unit, or a schema in it with an `$id`, from which references start. */
  constructor(
    private readonly source: Source,
    private readonly origin: Place,
    private readonly outline: Outline,
  ) {}

  readUnit(): void {
    const { origin } = this;
    const { type, value, depth } = origin;
    // The entries of these are reached one by one: by the selection, by a reference, or by an operation's tag.
    if (type.swept || type.name === 'tags' || !isCollection(value)) return;
    const site = new Site(origin, origin.key);
    if (!isRouteMap(type)) return this.read(value, type, site, depth);
    for (const child of origin.children())
      if (!isRouteEntry(child)) this.readField(child.key as string, child.value, type, site, depth);
  }

  private read(value: object, type: NodeType, site: Site, depth: number): void {
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (depth >= LIMITS.depth) void site.place;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        if (isCollection(value[i])) this.readChild(i, value[i], type, site, depth);
        else if (type === UNKNOWN && typeof value[i] === 'string') this.readPointer(i, value[i], site);
      }
    } else if (type.name === 'schema') {
      this.readSchema(value as JsonObject, type, site, depth);
    } else if (type.name === 'securityRequirement') {
      for (const name in value)
        this.addEdge('scheme', site, name, this.source.resolveName(name, 'securityScheme', this.origin));
    } else {
      this.readObject(value as JsonObject, type, site, depth);
    }
  }

  private readObject(fields: JsonObject, type: NodeType, site: Site, depth: number): void {
    const { outline } = this;
    const combinedBefore = outline.combined?.length ?? 0;
    const samplesBefore = outline.samples?.length ?? 0;
    const holdsValues = type.shape === 'object' && HOLDS_VALUES.has(type.name);
    let traits = 0;
    for (const key in fields) {
      const value = fields[key];
      if (typeof value === 'string' && isPlainText(key)) continue;
      if (holdsValues) traits |= traitOf(key);
      this.readField(key, value, type, site, depth);
    }
    if (type.name === 'properties') (outline.propertyMaps ??= []).push(site);
    if (type.name === 'link') (outline.links ??= []).push(site);
    if (type.name === 'mediaType' && fields.encoding !== undefined)
      outline.combined = inserted(outline.combined, combinedBefore, site);
    if (traits & (SAMPLE | VALUES)) outline.samples = inserted(outline.samples, samplesBefore, site);
  }

  private readSchema(fields: JsonObject, type: NodeType, site: Site, depth: number): void {
    const { outline } = this;
    if (this.source.hasResources && depth > this.origin.depth && '$id' in fields)
      return new OutlineReader(this.source, site.place, outline).readUnit();
    const combinedBefore = outline.combined?.length ?? 0;
    const samplesBefore = outline.samples?.length ?? 0;
    let traits = 0;
    let size = 0;
    for (const key in fields) {
      const value = fields[key];
      size++;
      if (typeof value === 'string' && isPlainText(key)) continue;
      traits |= traitOf(key);
      this.readField(key, value, type, site, depth);
    }
    if (traits & DISCRIMINATOR) (outline.discriminators ??= []).push(site);
    if (traits & UNION && Array.isArray(fields.oneOf)) (outline.oneOfs ??= []).push(site);
    const combines = traits & (BASES | BRANCHES | CONDITION | KEY_NAMES) || (traits & REFERENCE && size > 1);
    // A component has a name, by which `mark` can hide a property that it inherits.
    const isNamed = depth === this.origin.depth && this.origin.isComponent;
    if (combines && (isNamed || !onlyWraps(fields, traits)))
      outline.combined = inserted(outline.combined, combinedBefore, site);
    // Without subschemas, only a schema's own hidden values can be in its samples, and the walk finds those.
    if (traits & (SAMPLE | VALUES) && traits & (APPLICATORS | DISCRIMINATOR))
      outline.samples = inserted(outline.samples, samplesBefore, site);
  }

  private readField(key: string, value: unknown, type: NodeType, site: Site, depth: number): void {
    if (type.extensible && mayBeMarker(key)) (this.outline.extensions ??= []).push({ key, site });
    if (typeof value === 'string') this.readText(key, value, type, site);
    else if (isCollection(value)) this.readChild(key, value, type, site, depth);
  }

  private readText(key: string, text: string, type: NodeType, site: Site): void {
    if (key === '$ref' || (key === '$dynamicRef' && type.name === 'schema')) {
      this.readReference(key, text, type, site);
    } else if (key === 'operationRef' && type.name === 'link') {
      this.addEdge('reference', site, key, this.source.resolve(text, this.origin));
    } else if (type === UNKNOWN || (type.extensible && isExtensionKey(key))) {
      this.readPointer(key, text, site);
    } else if (isExtensionKey(text) && /^x-\S+:/i.test(text) && childType(type, key, text).shape === 'object') {
      // Without its space, a marker that is alone in its part is a string in that part's place.
      (this.outline.extensions ??= []).push({ key: text, site: new Site(site, key) });
    }
  }

  private readReference(key: string, reference: string, type: NodeType, site: Site): void {
    const { source } = this;
    const copy = source.copies.size > 0 ? source.copies.get(site.place) : undefined;
    const target = copy ?? source.follow(reference, this.origin, type);
    if (key === '$dynamicRef') (this.outline.dynamic ??= []).push(site);
    const mayBeBase = type.name === 'schema' && (site.parentKey === 'allOf' || site.key === this.origin.key);
    const uses = key === '$ref' && target?.type.name === 'schema' && (!mayBeBase || usesForItself(site.place));
    this.outline.edges.push({ kind: 'reference', site, key, target, uses, isPlain: isSettled(target) });
  }

  private readPointer(key: Key, text: string, holder: Site): void {
    const target = this.source.pointedAt(text);
    if (target) this.addEdge('pointer', new Site(holder, key), '', target);
  }

  private readChild(key: Key, value: object, parent: NodeType, holder: Site, depth: number): void {
    const type = childType(parent, key, value);
    if (type.opaque && !holdsKeywords(value, type === UNKNOWN, depth + 1)) return;
    const site = new Site(holder, key);
    if (type.startsUnit) this.outline.holdsUnits = true;
    if (type.opaque || type.startsUnit) this.addEdge(type.opaque ? 'data' : 'inner', site, '', undefined);
    else this.read(value, type, site, depth + 1);
  }

  private addEdge(kind: Edge['kind'], site: Site, key: string, target: Place | undefined): void {
    this.outline.edges.push({ kind, site, key, target, uses: kind === 'pointer', isPlain: false });
  }
}

/** A component keeps its place and its name, unless it is an example that has to go or the bundler has numbered it. */
function isSettled(target: Place | undefined): boolean {
  return !!target?.isTopLevel && target.type.name !== 'example' && !noteOn(target.fields, 'name');
}

/** A part is known to be a site only once it has been read, and by then the sites inside it are listed. */
function inserted(sites: Site[] | undefined, position: number, site: Site): Site[] {
  if (!sites) return [site];
  if (position === sites.length) sites.push(site);
  else sites.splice(position, 0, site);
  return sites;
}

/** Half of all keys are one of these. */
function isPlainText(key: string): boolean {
  return key === 'type' || key === 'description' || key === 'format';
}

/**
 * True for a schema that says nothing about properties, and has one `$ref` among subschemas that say nothing either:
 * `{ anyOf: [{ $ref }, { type: 'null' }] }`. Its values lose what its target loses, and nothing else.
 */
function onlyWraps(fields: JsonObject, traits: number): boolean {
  if (traits & ~(REFERENCE | BASES | UNION | SAMPLE)) return false;
  let references = traits & REFERENCE ? 1 : 0;
  for (const key in fields) {
    const members = fields[key];
    if (!Array.isArray(members) || key === 'type') continue;
    // Any other list may name properties, as `x-propertyOrder` does.
    if (!(traitOf(key) & (BASES | UNION))) return false;
    for (const member of members) {
      const memberTraits = isObject(member) ? traitsOf(member) : 0;
      if (memberTraits === REFERENCE) references++;
      else if (memberTraits !== 0) return false;
    }
  }
  return references <= 1;
}

/** True for a key that starts with x or X, a space, a control character, or one beyond ASCII. */
function mayBeMarker(key: string): boolean {
  const first = key.charCodeAt(0);
  return (first | 32) === 120 || first < 33 || first > 126;
}

/** Most examples and extensions hold no `$ref`, pointer or marker, and are no unit. */
function holdsKeywords(value: object, isExtension: boolean, depth: number): boolean {
  if (depth >= LIMITS.depth) return true;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (isOrHoldsKeyword(value[i], isExtension, depth)) return true;
    return false;
  }
  for (const key in value) {
    const inner = (value as JsonObject)[key];
    if ((key === '$ref' && typeof inner === 'string') || (isExtension && isExtensionKey(key))) return true;
    if (isOrHoldsKeyword(inner, isExtension, depth)) return true;
  }
  return false;
}

function isOrHoldsKeyword(value: unknown, isExtension: boolean, depth: number): boolean {
  if (typeof value === 'object') return value !== null && holdsKeywords(value, isExtension, depth + 1);
  return isExtension && typeof value === 'string' && value.startsWith('#/');
}
