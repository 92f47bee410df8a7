// Reads one unit, and gives its outline. This is the only pass over all of a unit, so it makes no places.
import { LIMITS } from '../limits.js';
import { holdsKeywords, isLeaf, mayBeMarker, mayHoldPassage } from './glances.js';
import { isCollection, isExtensionKey, type JsonObject } from './json.js';
import { ANY_ENTRY, KeyTables, type KeyMeaning, type KeyTable, type TextKind } from './key-table.js';
import { besideRoutes, isRouteMap } from './operations.js';
import { Site, type Outline } from './outline.js';
import { OutlineDraft } from './outline-draft.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { References } from './references.js';
import { usesForItself } from './schemas.js';
import type { Source } from './source.js';
import { REFERENCE } from './traits.js';
import { UNKNOWN, type NodeType } from './types.js';

/** One serves all units of a description. */
export class OutlineReader {
  private readonly references: References;
  private readonly tables = new KeyTables();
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
    const table = this.tables.of(type);
    if (Array.isArray(value)) this.readList(value, table, site, depth);
    else if (type.shape === 'map') this.readMap(entriesToRead(origin), table, site, depth);
    else this.readObject(value, table, site, depth);
    this.origin = outer;
  }

  private readObject(fields: JsonObject, table: KeyTable, site: Site, depth: number): void {
    const { draft } = this;
    const firstEdge = draft.edges.length;
    let traits = 0;
    let size = 0;
    for (const key in fields) {
      const value = fields[key];
      const meaning = table.meaningOf(key);
      traits |= meaning.traits;
      size++;
      if (meaning.mayBeMarker) draft.extensions.push({ key, site });
      if (typeof value === 'object') {
        if (value !== null) this.readChild(key, value, meaning, site, depth + 1);
      } else if (meaning.text !== undefined && typeof value === 'string') {
        this.readText(key, value, meaning.text, table.type, site);
      }
    }
    const isBareReference = traits === REFERENCE && size === 1;
    if (table.type.name === 'link') draft.links.push(site);
    else if (traits !== 0 && !isBareReference) draft.addPart(fields, table.type, traits, site, firstEdge);
  }

  private readMap(entries: JsonObject, table: KeyTable, site: Site, depth: number): void {
    const { type } = table;
    if (type.name === 'securityRequirement') return this.readRequirement(entries, site);
    const meaning = table.meaningOf(ANY_ENTRY);
    const holdsProperties = type.name === 'properties';
    for (const key in entries) {
      const value = entries[key];
      const isEntry = typeof value === 'object' && value !== null && !Array.isArray(value);
      if (isEntry && holdsProperties && isLeaf(value)) continue;
      if (isEntry && !(type.extensible && mayBeMarker(key))) this.readChild(key, value, meaning, site, depth + 1);
      // The map's own `$ref`, an extension, or a mistake.
      else this.readObject({ [key]: value }, table, site, depth);
    }
    if (holdsProperties) this.draft.propertyMaps.push(site);
  }

  private readList(items: readonly unknown[], table: KeyTable, site: Site, depth: number): void {
    const meaning = table.meaningOf(ANY_ENTRY);
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item === 'object' && item !== null) this.readChild(index, item, meaning, site, depth + 1);
      else if (table.type === UNKNOWN && typeof item === 'string') this.readPointer(index, item, site);
    }
  }

  private readChild(key: Key, value: object, meaning: KeyMeaning, holder: Site, depth: number): void {
    const isList = Array.isArray(value);
    const table = isList ? meaning.list : meaning.object;
    const { type } = table;
    if (type.opaque) return this.readData(key, value, type, holder, depth);
    const isSchema = type.name === 'schema';
    if (isSchema && isLeaf(value)) return;
    const site = new Site(holder, key);
    // Making the place is what reports a value that nests too deep, or contains itself.
    if (depth >= LIMITS.depth) void site.place;
    if (type.startsUnit) {
      if (isCollection(value)) this.draft.addEdge('inner', site, '', undefined);
    } else if (isList) {
      this.readList(value, table, site, depth);
    } else if (type.shape === 'map') {
      this.readMap(value as JsonObject, table, site, depth);
    } else if (isSchema && this.source.hasResources && '$id' in value) {
      this.readFrom(site.place);
    } else {
      this.readObject(value as JsonObject, table, site, depth);
    }
  }

  private readData(key: Key, value: object, type: NodeType, holder: Site, depth: number): void {
    if (holdsKeywords(value, type === UNKNOWN, depth)) this.draft.addEdge('data', new Site(holder, key), '', undefined);
  }

  private readRequirement(requirement: JsonObject, site: Site): void {
    for (const name in requirement)
      this.draft.addEdge('scheme', site, name, this.source.resolveName(name, 'securityScheme', this.origin));
  }

  private readText(key: string, text: string, kind: TextKind, type: NodeType, site: Site): void {
    if (kind === 'prose') {
      if (mayHoldPassage(key, text)) this.draft.texts.push({ key, site });
      if (type === UNKNOWN && key !== 'description') this.readPointer(key, text, site);
    } else if (kind === 'reference') {
      this.readReference(key, text, type, site);
    } else if (kind === 'pointer') {
      this.readPointer(key, text, site);
    } else if (kind === 'operationRef') {
      this.draft.addEdge('reference', site, key, this.source.resolve(text, this.origin));
    } else if (isExtensionKey(text) && /^x-\S+:/i.test(text)) {
      // Without its space, a marker that is alone in its part is a string in that part's place.
      this.draft.extensions.push({ key: text, site: new Site(site, key) });
    }
  }

  private readReference(key: string, reference: string, type: NodeType, site: Site): void {
    if (key === '$dynamicRef') this.draft.dynamic.push(site);
    const { target, isSchema, isPlain } = this.references.follow(reference, this.origin, type, site);
    const mayBeBase = type.name === 'schema' && (!site.above || site.above.key === 'allOf');
    const uses = isSchema && key === '$ref' && (!mayBeBase || usesForItself(site.place));
    this.draft.edges.push({ kind: 'reference', site, key, target, uses, isPlain });
  }

  private readPointer(key: Key, text: string, holder: Site): void {
    const target = this.source.pointedAt(text);
    if (target) this.draft.addEdge('pointer', new Site(holder, key), '', target);
  }
}

/** The paths and webhooks in such a map are reached by the selection. */
function entriesToRead(map: Place): JsonObject {
  if (!isRouteMap(map.type)) return map.fields;
  return Object.fromEntries(besideRoutes(map).map(({ key, value }) => [key, value]));
}
