// The strings in a unit that belong in its outline: references, pointers, and texts with a marked passage.
import { mayHoldPassage } from './data-scans.js';
import { isExtensionKey } from './json.js';
import { keywordOf, roleOf } from './json-schema/keywords.js';
import { noteOn } from './notes.js';
import { plus, Site } from './outline.js';
import { addEdge, type Reading } from './outline-draft.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { usesForItself } from './schemas.js';
import { TEXT_FIELDS, UNKNOWN, type NodeType } from './types.js';

/** Reads the string under a key of `holder`, which has the type `type`. */
export type StringReader = (reading: Reading, text: string, holder: Site, key: string, type: NodeType) => void;

/** @param child The type that an object under this key would have. */
export function stringReaderFor(type: NodeType, key: string, child: NodeType): StringReader | undefined {
  if (key === '$ref') return readReference;
  if (type.name === 'schema' && roleOf(key) === 'reference')
    return keywordOf(key) === '$dynamicRef' ? readDynamicReference : readReference;
  if (key === 'operationRef' && type.name === 'link') return readOperationRef;
  if (type === UNKNOWN || (type.extensible && isExtensionKey(key))) return readInExtension;
  if (type.extensible && TEXT_FIELDS.has(key)) return readText;
  if (type.name === 'parameter' && key === 'name') return readParameterName;
  return child.shape === 'object' ? readMistake : undefined;
}

function readReference(reading: Reading, reference: string, site: Site, key: string, type: NodeType): void {
  const { source, draft, origin } = reading;
  const copy = source.copies.size > 0 ? source.copies.get(site.place) : undefined;
  const target = copy ?? source.follow(reference, origin, type);
  const uses =
    target?.type.name === 'schema' &&
    keywordOf(key) === '$ref' &&
    !(type.name === 'schema' && onlyBuildsOn(site, origin));
  draft.edges.push({ kind: 'reference', site, key, target, uses, mayNeedMending: !keepsItsPlace(target) });
}

/** Whether a schema with a `$ref` only builds on its target. */
function onlyBuildsOn(schema: Site, origin: Place): boolean {
  if (!schema.above) return !usesForItself(origin);
  return roleOf(schema.above.key) === 'base' && !usesForItself(schema.place);
}

/** A component keeps its place and its name, unless it is an example that has to go or the bundler has numbered it. */
function keepsItsPlace(target: Place | undefined): boolean {
  return !!target?.isTopLevel && target.type.name !== 'example' && !noteOn(target.fields, 'name');
}

function readDynamicReference(reading: Reading, reference: string, site: Site, key: string, type: NodeType): void {
  reading.draft.dynamic = plus(reading.draft.dynamic, site);
  readReference(reading, reference, site, key, type);
}

function readOperationRef({ source, draft, origin }: Reading, reference: string, link: Site, key: string): void {
  addEdge(draft, 'reference', link, key, source.resolve(reference, origin));
}

export function readText({ draft }: Reading, text: string, site: Site, key: Key): void {
  if (mayHoldPassage(text)) draft.texts = plus(draft.texts, { key: String(key), site });
}

/** A string in an extension is a text, and may point at a component. */
export function readInExtension(reading: Reading, text: string, holder: Site, key: Key): void {
  readText(reading, text, holder, key);
  const target = key === 'description' ? undefined : reading.source.pointedAt(text);
  if (target) addEdge(reading.draft, 'pointer', new Site(holder, key), '', target);
}

function readParameterName({ draft }: Reading, name: string, parameter: Site): void {
  if (name.includes('.')) draft.flattened = plus(draft.flattened, parameter);
}

/** A string where an object belongs. Without its space, a marker that is alone in its part is such a string. */
function readMistake({ draft }: Reading, text: string, holder: Site, key: string): void {
  if (isExtensionKey(text) && /^x-\S+:/i.test(text))
    draft.extensions = plus(draft.extensions, { key: text, site: new Site(holder, key) });
}
