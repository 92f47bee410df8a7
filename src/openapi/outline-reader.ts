// Reads one unit, and gives its outline.
import { LIMITS } from '../limits.js';
import { combines, holdsKeywords, isLeaf, mayBeMarker, mayHoldPassage, onlyWraps } from './glances.js';
import { isCollection, isExtensionKey, type JsonObject } from './json.js';
import { noteOn } from './notes.js';
import { isRouteEntry, isRouteMap } from './operations.js';
import { HOLDS_VALUES, Outline, Site, type Edge, type Span } from './outline.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { usesForItself } from './schemas.js';
import type { Source } from './source.js';
import { APPLICATORS, DISCRIMINATOR, SAMPLE, traitOf, UNION, VALUES } from './traits.js';
import { childType, UNKNOWN, type NodeType } from './types.js';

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
    const besideRoutes = origin.children().filter((child) => !isRouteEntry(child));
    this.readFields(Object.fromEntries(besideRoutes.map((child) => [child.key, child.value])), type, site, depth);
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
    const firstEdge = outline.edges.length;
    const traits = this.readFields(fields, type, site, depth);
    if (type.name === 'properties') (outline.propertyMaps ??= []).push(site);
    if (type.name === 'link') (outline.links ??= []).push(site);
    if (type.name === 'mediaType' && fields.encoding !== undefined)
      outline.combined = inserted(outline.combined, combinedBefore, this.span(site, firstEdge));
    if (!(traits & (SAMPLE | VALUES)) || !HOLDS_VALUES.has(type.name)) return;
    // A media type without a schema borrows those of its neighbours.
    const borrows = type.name === 'mediaType' && fields.schema === undefined;
    const span = borrows ? { site, firstEdge: 0, endEdge: Infinity } : this.span(site, firstEdge);
    outline.samples = inserted(outline.samples, samplesBefore, span);
  }

  private readSchema(fields: JsonObject, type: NodeType, site: Site, depth: number): void {
    const { outline } = this;
    if (this.source.hasResources && depth > this.origin.depth && '$id' in fields)
      return new OutlineReader(this.source, site.place, outline).readUnit();
    const combinedBefore = outline.combined?.length ?? 0;
    const samplesBefore = outline.samples?.length ?? 0;
    const firstEdge = outline.edges.length;
    const traits = this.readFields(fields, type, site, depth);
    if (traits & DISCRIMINATOR) (outline.discriminators ??= []).push(site);
    if (traits & UNION && Array.isArray(fields.oneOf)) (outline.oneOfs ??= []).push(this.span(site, firstEdge));
    // A component has a name, by which `mark` can hide a property that it inherits.
    const isNamed = depth === this.origin.depth && this.origin.isComponent;
    if (combines(fields, traits) && (isNamed || !onlyWraps(fields, traits)))
      outline.combined = inserted(outline.combined, combinedBefore, this.span(site, firstEdge));
    // Without subschemas, only a schema's own hidden values can be in its samples, and the walk finds those.
    if (traits & (SAMPLE | VALUES) && traits & (APPLICATORS | DISCRIMINATOR))
      outline.samples = inserted(outline.samples, samplesBefore, this.span(site, firstEdge));
  }

  private span(site: Site, firstEdge: number): Span {
    return { site, firstEdge, endEdge: this.outline.edges.length };
  }

  /** Gives the object's traits. The keys of a map are names, so it has none. */
  private readFields(fields: JsonObject, type: NodeType, site: Site, depth: number): number {
    const hasKeywords = type.shape === 'object';
    let traits = 0;
    for (const key in fields) {
      const value = fields[key];
      if (type.extensible && (key === 'description' || key === 'summary') && mayHoldPassage(key, value))
        (this.outline.texts ??= []).push({ key, site });
      // Half of all keys are one of these.
      if (typeof value === 'string' && (key === 'type' || key === 'description' || key === 'format')) continue;
      if (hasKeywords) traits |= traitOf(key);
      if (type.extensible && mayBeMarker(key)) (this.outline.extensions ??= []).push({ key, site });
      if (typeof value === 'string') this.readText(key, value, type, site);
      else if (typeof value === 'object' && value !== null) this.readChild(key, value, type, site, depth);
    }
    return traits;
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
    if (type.name === 'schema' && isLeaf(value as JsonObject)) return;
    if (type.startsUnit && !isCollection(value)) return;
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
function inserted(spans: Span[] | undefined, position: number, span: Span): Span[] {
  if (!spans) return [span];
  if (position === spans.length) spans.push(span);
  else spans.splice(position, 0, span);
  return spans;
}
