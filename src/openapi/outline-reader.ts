// Reads one unit, and gives its outline. This is the only pass over all of a unit, so it makes no places.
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
import { APPLICATORS, COMBINING, DISCRIMINATOR, REFERENCE, SAMPLE, TRAITS_BY_KEY, UNION, VALUES } from './traits.js';
import { childType, UNKNOWN, type NodeType } from './types.js';

export function outlineOf(source: Source, unit: Place): Outline {
  const outline = new Outline();
  new OutlineReader(source, unit, outline).readUnit();
  return outline;
}

/** An object with none of these traits is no site, unless it is a link or has an `encoding`. */
const NOTABLE = COMBINING | DISCRIMINATOR | SAMPLE | VALUES;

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
    this.read(Object.fromEntries(besideRoutes.map((child) => [child.key, child.value])), type, site, depth);
  }

  private read(value: object, type: NodeType, site: Site, depth: number): void {
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (depth >= LIMITS.depth) void site.place;
    if (Array.isArray(value)) this.readList(value, type, site, depth);
    else if (type.name === 'properties') this.readProperties(value as JsonObject, type, site, depth);
    else if (type.name === 'securityRequirement') this.readRequirement(value, site);
    else this.readObject(value as JsonObject, type, site, depth);
  }

  private readList(items: readonly unknown[], type: NodeType, site: Site, depth: number): void {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item === 'object' && item !== null) this.readChild(index, item, type, site, depth);
      else if (type === UNKNOWN && typeof item === 'string') this.readPointer(index, item, site);
    }
  }

  private readProperties(properties: JsonObject, type: NodeType, site: Site, depth: number): void {
    for (const name in properties) {
      const schema = properties[name];
      if (typeof schema === 'string') this.readText(name, schema, type, site);
      else if (typeof schema === 'object' && schema !== null && !isLeaf(schema))
        this.readChild(name, schema, type, site, depth);
    }
    (this.outline.propertyMaps ??= []).push(site);
  }

  private readRequirement(requirement: object, site: Site): void {
    for (const name in requirement)
      this.addEdge('scheme', site, name, this.source.resolveName(name, 'securityScheme', this.origin));
  }

  private readObject(fields: JsonObject, type: NodeType, site: Site, depth: number): void {
    const { outline } = this;
    const isSchema = type.name === 'schema';
    if (isSchema && this.source.hasResources && depth > this.origin.depth && '$id' in fields)
      return new OutlineReader(this.source, site.place, outline).readUnit();
    const firstEdge = outline.edges.length;
    const combinedBefore = outline.combined?.length ?? 0;
    const samplesBefore = outline.samples?.length ?? 0;
    let traits = 0;
    let size = 0;
    let hasEncoding = false;
    for (const key in fields) {
      const value = fields[key];
      size++;
      // Half of all keys are one of these.
      if (typeof value === 'string' && (key === 'type' || key === 'format' || key === 'description')) {
        if (key === 'description' && value.includes('--')) this.readProse(key, value, type, site);
        continue;
      }
      traits |= TRAITS_BY_KEY.get(key) ?? 0;
      if (key === 'encoding') hasEncoding = value !== undefined;
      else if (type.extensible && mayBeMarker(key)) (outline.extensions ??= []).push({ key, site });
      if (typeof value === 'string') this.readText(key, value, type, site);
      else if (typeof value === 'object' && value !== null) this.readChild(key, value, type, site, depth);
    }
    if (type.name === 'link') (outline.links ??= []).push(site);
    const isBareReference = traits === REFERENCE && size === 1;
    if (type.shape !== 'object' || isBareReference || !(traits & NOTABLE || hasEncoding)) return;

    const span = { site, firstEdge, endEdge: outline.edges.length };
    const isCombined = isSchema ? this.isCombined(fields, traits, depth) : hasEncoding && type.name === 'mediaType';
    if (isCombined) outline.combined = inserted(outline.combined, combinedBefore, span);
    if (traits & (SAMPLE | VALUES)) this.noteSamples(fields, type, traits, span, samplesBefore);
    if (isSchema && traits & DISCRIMINATOR) (outline.discriminators ??= []).push(site);
    if (isSchema && traits & UNION && Array.isArray(fields.oneOf)) (outline.oneOfs ??= []).push(span);
  }

  private isCombined(schema: JsonObject, traits: number, depth: number): boolean {
    // A component has a name, by which `mark` can hide a property that it inherits.
    const isNamed = depth === this.origin.depth && this.origin.isComponent;
    return combines(schema, traits) && (isNamed || !onlyWraps(schema, traits));
  }

  private noteSamples(fields: JsonObject, { name }: NodeType, traits: number, span: Span, position: number): void {
    // Without subschemas, only a schema's own hidden values can be in its samples, and the walk finds those.
    if (name === 'schema' ? !(traits & (APPLICATORS | DISCRIMINATOR)) : !HOLDS_VALUES.has(name)) return;
    // A media type without a schema borrows those of its neighbours.
    const borrows = name === 'mediaType' && fields.schema === undefined;
    const withSchemas = borrows ? { site: span.site, firstEdge: 0, endEdge: Infinity } : span;
    this.outline.samples = inserted(this.outline.samples, position, withSchemas);
  }

  private readProse(key: string, text: string, type: NodeType, site: Site): void {
    if (type.extensible && mayHoldPassage(key, text)) (this.outline.texts ??= []).push({ key, site });
  }

  private readText(key: string, text: string, type: NodeType, site: Site): void {
    if (key === '$ref' || (key === '$dynamicRef' && type.name === 'schema')) this.readReference(key, text, type, site);
    else if (key === 'summary' || key === 'operationRef' || /^[#x]/i.test(text))
      this.readRareText(key, text, type, site);
  }

  private readRareText(key: string, text: string, type: NodeType, site: Site): void {
    this.readProse(key, text, type, site);
    if (key === 'operationRef' && type.name === 'link') {
      this.addEdge('reference', site, key, this.source.resolve(text, this.origin));
    } else if (type === UNKNOWN || (type.extensible && isExtensionKey(key))) {
      this.readPointer(key, text, site);
    } else if (/^x-\S+:/i.test(text) && childType(type, key, text).shape === 'object') {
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
    if (!type.opaque && !type.startsUnit) return this.read(value, type, new Site(holder, key), depth + 1);
    if (type.opaque ? !holdsKeywords(value, type === UNKNOWN, depth + 1) : !isCollection(value)) return;
    if (type.startsUnit) this.outline.holdsUnits = true;
    this.addEdge(type.opaque ? 'data' : 'inner', new Site(holder, key), '', undefined);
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
