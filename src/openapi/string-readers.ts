// The strings in a unit that belong in its outline: references, pointers, and texts with a marked passage.
import { mayHoldPassage } from './data-scans.js';
import { isExtensionKey } from './json.js';
import { keywordOf, roleOf } from './json-schema/keywords.js';
import { noteOn } from './notes.js';
import { Site } from './outline.js';
import { addEdge, plus, type Reading } from './outline-draft.js';
import type { Place } from './place.js';
import type { Key } from './pointer.js';
import { usesForItself } from './schemas.js';
import { UNKNOWN, type NodeType } from './types.js';

/** Reads the string under a key of `holder`, which has the type `type`. */
export type StringReader = (reading: Reading, text: string, holder: Site, key: string, type: NodeType) => void;

/** @param child The type that an object under this key would have. */
export function stringReaderFor(type: NodeType, key: string, child: NodeType): StringReader | undefined {
  if (key === '$ref') return readReference;
  if (type.name === 'schema' && roleOf(key) === 'reference')
    return keywordOf(key) === '$dynamicRef' ? readDynamicReference : readReference;
  if (key === 'operationRef' && type.name === 'link') return readOperationRef;
  if (key === 'type' || key === 'format') return undefined;
  if (key === 'summary' && type === UNKNOWN) return readSummaryInExtension;
  if (type.extensible && (key === 'description' || key === 'summary')) return readProse;
  if (type === UNKNOWN || (type.extensible && isExtensionKey(key))) return readPointer;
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

function readProse({ draft }: Reading, text: string, site: Site, key: string): void {
  if (mayHoldPassage(key, text)) draft.texts = plus(draft.texts, { key, site });
}

function readSummaryInExtension(reading: Reading, text: string, holder: Site, key: string): void {
  readProse(reading, text, holder, key);
  readPointer(reading, text, holder, key);
}

/** A string in an extension may point at a component. */
export function readPointer({ source, draft }: Reading, text: string, holder: Site, key: Key): void {
  const target = source.pointedAt(text);
  if (target) addEdge(draft, 'pointer', new Site(holder, key), '', target);
}

/** A string where an object belongs. Without its space, a marker that is alone in its part is such a string. */
function readMistake({ draft }: Reading, text: string, holder: Site, key: string): void {
  if (isExtensionKey(text) && /^x-\S+:/i.test(text))
    draft.extensions = plus(draft.extensions, { key: text, site: new Site(holder, key) });
}
