// The objects and lists in a unit. Each type of part has functions that read it, and that hand the values inside to the
// functions for theirs (key-table.ts). This is the only pass over all of a unit, so it makes no places.
import { holdsKeywords, holdsReference } from './data-scans.js';
import { isCollection, type JsonObject } from './json.js';
import { ANY_ENTRY, type ContentReader, type KeyTable, type PartReader, type Readers } from './key-table.js';
import { besideRoutes, isRouteMap } from './operations.js';
import { plus, Site } from './outline.js';
import { addEdge, type Reading } from './outline-draft.js';
import { readInExtension, readText } from './string-readers.js';
import { SCOPES, UNKNOWN, type NodeType } from './types.js';

export function readersFor(type: NodeType): Readers {
  return { read: partReaderFor(type), readContent: contentReaderFor(type) };
}

function partReaderFor(type: NodeType): PartReader {
  if (type === UNKNOWN) return readExtension;
  if (type === SCOPES) return readScopes;
  if (type.opaque) return readData;
  if (type.startsUnit) return readInnerUnit;
  return type.name === 'schema' ? readSchema : readPart;
}

function contentReaderFor(type: NodeType): ContentReader {
  // The entries of these are reached one by one: by the selection, by a reference, or by an operation's tag.
  if (type.swept || type.name === 'tags') return () => {};
  if (isRouteMap(type)) return readBesideRoutes;
  if (type.name === 'securityRequirement') return readSchemeNames;
  if (type.opaque) return readItemsOrFields;
  if (type.shape === 'list') return readItems;
  return type.shape === 'map' ? readEntries : readFields;
}

/** Reads a unit, or a schema with an `$id`. The references in it start from there. */
export function readOrigin(reading: Reading, table: KeyTable): void {
  const { origin } = reading;
  if (isCollection(origin.value)) table.readContent(reading, origin.value, table, Site.at(origin));
}

const readPart: PartReader = (reading, part, table, holder, key) => {
  table.readContent(reading, part, table, new Site(holder, key));
};

const readSchema: PartReader = (reading, schema, table, holder, key) => {
  const hasId = reading.source.hasResources && '$id' in schema;
  if (hasId) readOrigin({ ...reading, origin: new Site(holder, key).place }, table);
  else readPart(reading, schema, table, holder, key);
};

const readInnerUnit: PartReader = ({ draft }, unit, _table, holder, key) => {
  const site = new Site(holder, key);
  if (isCollection(unit)) addEdge(draft, 'inner', site);
};

const readData: PartReader = ({ draft }, data, _table, holder, key) => {
  if (holdsReference(data, holder.depth + 1)) addEdge(draft, 'data', new Site(holder, key));
};

const readScopes: PartReader = (reading, scopes, table, holder, key) => {
  const site = new Site(holder, key);
  for (const [name, text] of Object.entries(scopes)) if (typeof text === 'string') readText(reading, text, site, name);
  readData(reading, scopes, table, holder, key);
};

const readExtension: PartReader = ({ draft }, extension, _table, holder, key) => {
  if (holdsKeywords(extension, holder.depth + 1)) addEdge(draft, 'data', new Site(holder, key));
};

const readFields: ContentReader = (reading, object, table, site) => {
  const fields = object as JsonObject;
  const { draft } = reading;
  const firstEdge = draft.edges.length;
  let traits = 0;
  for (const key in fields) {
    const value = fields[key];
    const meaning = table.meaningOf(key);
    traits |= meaning.traits;
    if (meaning.mayBeMarker) draft.extensions = plus(draft.extensions, { key, site });
    if (typeof value === 'string') {
      meaning.readString?.(reading, value, site, key, table.type);
    } else if (typeof value === 'object' && value !== null) {
      const inner = Array.isArray(value) ? meaning.list : meaning.object;
      inner.read(reading, value, inner, site, key);
    }
  }
  table.listIfSite?.(reading, fields, traits, site, firstEdge);
};

const readEntries: ContentReader = (reading, map, table, site) => {
  const { draft } = reading;
  const { type } = table;
  const inner = table.meaningOf(ANY_ENTRY).object;
  for (const key in map) {
    const value = (map as JsonObject)[key];
    if (type.name === 'properties' && key.includes('.')) draft.flattened = plus(draft.flattened, new Site(site, key));
    const isEntry = typeof value === 'object' && value !== null && !Array.isArray(value);
    if (isEntry && !(type.extensible && table.meaningOf(key).mayBeMarker)) inner.read(reading, value, inner, site, key);
    // The map's own `$ref`, an extension, or a mistake.
    else readFields(reading, { [key]: value }, table, site);
  }
  if (type.name === 'properties') draft.propertyMaps = plus(draft.propertyMaps, site);
};

const readItems: ContentReader = (reading, list, table, site) => {
  const items = list as readonly unknown[];
  const meaning = table.meaningOf(ANY_ENTRY);
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (typeof item === 'object' && item !== null) {
      const inner = Array.isArray(item) ? meaning.list : meaning.object;
      inner.read(reading, item, inner, site, index);
    } else if (table.type === UNKNOWN && typeof item === 'string') {
      readInExtension(reading, item, site, index);
    }
  }
};

/** Data and extensions may have either shape. */
const readItemsOrFields: ContentReader = (reading, value, table, site) => {
  const read = Array.isArray(value) ? readItems : readFields;
  read(reading, value, table, site);
};

/** The paths and webhooks themselves are reached by the selection. */
const readBesideRoutes: ContentReader = (reading, _map, table, site) => {
  const others = besideRoutes(site.place).map(({ key, value }) => [key, value]);
  readEntries(reading, Object.fromEntries(others) as JsonObject, table, site);
};

const readSchemeNames: ContentReader = ({ source, draft, origin }, requirement, _table, site) => {
  for (const name in requirement)
    addEdge(draft, 'scheme', site, name, source.resolveName(name, 'securityScheme', origin));
};
