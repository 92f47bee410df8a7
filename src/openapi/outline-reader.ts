// Reads one unit, and gives its outline. This is the only pass over all of a unit, so it makes no places, and it deals
// with the usual keys at once. Whatever is rarer goes through `readAnyField`.
import { LIMITS } from '../limits.js';
import { holdsKeywords, isLeaf, mayBeMarker, mayHoldPassage, USUAL_KEYS } from './glances.js';
import { isCollection, isExtensionKey, type JsonObject } from './json.js';
import { isRouteEntry, isRouteMap } from './operations.js';
import { Site, type Outline } from './outline.js';
import { OutlineDraft } from './outline-draft.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { References } from './references.js';
import { usesForItself } from './schemas.js';
import type { Source } from './source.js';
import { REFERENCE, traitOf } from './traits.js';
import { childType, DATA, UNKNOWN, type NodeType } from './types.js';

/** One serves all units of a description. */
export class OutlineReader {
  private readonly references: References;
  private readonly draft = new OutlineDraft();
  /** The unit, or a schema in it with an `$id`, from which references start. */
  private origin: Place;

  constructor(private readonly source: Source) {
    this.references = new References(source);
    this.origin = source.root;
  }

  outlineOf(unit: Place): Outline {
    try {
      this.readFrom(unit);
    } catch (error) {
      // The next unit must not get the sites that were found so far.
      this.draft.finish();
      throw error;
    }
    return this.draft.finish();
  }

  private readFrom(origin: Place): void {
    const { type, value, depth } = origin;
    // The entries of these are reached one by one: by the selection, by a reference, or by an operation's tag.
    if (type.swept || type.name === 'tags' || !isCollection(value)) return;
    const outer = this.origin;
    this.origin = origin;
    const site = Site.at(origin);
    if (Array.isArray(value)) this.readList(value, type, site, depth);
    else this.readObject(isRouteMap(type) ? besideRoutes(origin) : value, type, site, depth);
    this.origin = outer;
  }

  private readList(items: readonly unknown[], type: NodeType, site: Site, depth: number): void {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item === 'object' && item !== null) this.readChild(index, item, type, site, depth + 1);
      else if (type === UNKNOWN && typeof item === 'string') this.readPointer(index, item, site);
    }
  }

  /** Reads an object, or a map. The keys of a map are names, so it has no traits. */
  private readObject(fields: JsonObject, type: NodeType, site: Site, depth: number): void {
    const { draft } = this;
    const { name, entries, extensible, opaque } = type;
    if (name === 'securityRequirement') return this.readRequirement(fields, site);
    if (name === 'schema' && this.source.hasResources && depth > this.origin.depth && '$id' in fields)
      return this.readFrom(site.place);
    const firstEdge = draft.edges.length;
    const isMap = type.shape === 'map';
    let traits = 0;
    let size = 0;
    for (const key in fields) {
      const value = fields[key];
      size++;
      if (typeof value === 'string') {
        if (key === 'type' || key === 'format') continue;
        if ((key === 'description' || (key === 'summary' && !isMap)) && !opaque && !value.includes('--')) continue;
        if (key === '$ref') {
          traits |= REFERENCE;
          this.readReference(key, value, type, site);
          continue;
        }
      }
      const usual = isMap || opaque ? undefined : USUAL_KEYS.get(key);
      if (!isMap) traits |= usual ?? traitOf(key);
      if (isMap ? extensible && mayBeMarker(key) : usual === undefined) {
        this.readAnyField(key, value, type, site, depth);
        continue;
      }
      const inner = isMap ? entries : type.fields.get(key);
      if (typeof value !== 'object' || value === null) {
        if (inner && inner !== DATA) this.readAnyField(key, value, type, site, depth);
      } else if (inner === DATA) {
        this.readData(key, value, inner, site, depth + 1);
      } else if (!inner?.liesInUnit || Array.isArray(value) || depth + 1 >= LIMITS.depth) {
        this.readChild(key, value, type, site, depth + 1);
      } else if (inner.name !== 'schema' || !isLeaf(value)) {
        this.readObject(value as JsonObject, inner, new Site(site, key), depth + 1);
      }
    }
    if (name === 'properties') draft.propertyMaps.push(site);
    else if (name === 'link') draft.links.push(site);
    const isBareReference = traits === REFERENCE && size === 1;
    if (traits === 0 || opaque || isBareReference) return;
    // A component has a name, by which `mark` can hide a property that it inherits.
    if (name === 'schema') draft.addSchema(fields, traits, site, firstEdge, !site.above && this.origin.isComponent);
    else draft.addHolder(fields, name, traits, site, firstEdge);
  }

  private readRequirement(requirement: JsonObject, site: Site): void {
    for (const name in requirement)
      this.draft.addEdge('scheme', site, name, this.source.resolveName(name, 'securityScheme', this.origin));
  }

  private readAnyField(key: string, value: unknown, type: NodeType, site: Site, depth: number): void {
    if (type.extensible && mayBeMarker(key)) this.draft.extensions.push({ key, site });
    if (typeof value === 'string') this.readText(key, value, type, site);
    else if (typeof value === 'object' && value !== null) this.readChild(key, value, type, site, depth + 1);
  }

  private readText(key: string, text: string, type: NodeType, site: Site): void {
    const { draft } = this;
    if (type.extensible && mayHoldPassage(key, text)) draft.texts.push({ key, site });
    if (key === '$dynamicRef' && type.name === 'schema') {
      draft.dynamic.push(site);
      this.readReference(key, text, type, site);
    } else if (key === 'operationRef' && type.name === 'link') {
      draft.addEdge('reference', site, key, this.source.resolve(text, this.origin));
    } else if (type === UNKNOWN || (type.extensible && isExtensionKey(key))) {
      if (key !== 'description') this.readPointer(key, text, site);
    } else if (isExtensionKey(text) && /^x-\S+:/i.test(text) && childType(type, key, text).shape === 'object') {
      // Without its space, a marker that is alone in its part is a string in that part's place.
      draft.extensions.push({ key: text, site: new Site(site, key) });
    }
  }

  private readReference(key: string, reference: string, type: NodeType, site: Site): void {
    const { target, isSchema, isPlain } = this.references.follow(reference, this.origin, type, site);
    const mayBeBase = type.name === 'schema' && (!site.above || site.above.key === 'allOf');
    const uses = isSchema && key === '$ref' && (!mayBeBase || usesForItself(site.place));
    this.draft.edges.push({ kind: 'reference', site, key, target, uses, isPlain });
  }

  private readPointer(key: Key, text: string, holder: Site): void {
    const target = this.source.pointedAt(text);
    if (target) this.draft.addEdge('pointer', new Site(holder, key), '', target);
  }

  private readChild(key: Key, value: object, parent: NodeType, holder: Site, depth: number): void {
    const type = childType(parent, key, value);
    if (type.opaque) return this.readData(key, value, type, holder, depth);
    const site = new Site(holder, key);
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (depth >= LIMITS.depth) void site.place;
    if (type.startsUnit) {
      if (isCollection(value)) this.draft.addEdge('inner', site, '', undefined);
    } else if (Array.isArray(value)) {
      this.readList(value, type, site, depth);
    } else {
      this.readObject(value as JsonObject, type, site, depth);
    }
  }

  private readData(key: Key, value: object, type: NodeType, holder: Site, depth: number): void {
    if (holdsKeywords(value, type === UNKNOWN, depth)) this.draft.addEdge('data', new Site(holder, key), '', undefined);
  }
}

/** What a map of paths or webhooks holds besides them. */
function besideRoutes(map: Place): JsonObject {
  const others = map.children().filter((child) => !isRouteEntry(child));
  return Object.fromEntries(others.map(({ key, value }) => [key, value]));
}
