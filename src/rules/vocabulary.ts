// The names that a document can tell readers apart by. Any other role or flag makes no difference to a view.
import { LIMITS } from '../limits.js';
import { mayHoldPassage } from '../openapi/data-scans.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { asList, isCollection, isExtensionKey, isObject, remember, type JsonObject } from '../openapi/json.js';
import { eachPlace } from '../openapi/place.js';
import { childType, SCOPES, TEXT_FIELDS, UNKNOWN } from '../openapi/types.js';
import { scopesIn } from './access.js';
import { hasMarkFunction } from './mark-entries.js';
import { MarkerKeys } from './marker-names.js';
import { MARKERS, type Marker } from './markers.js';
import { markersOfMarks } from './marks.js';
import { markersInStrings, markersInText } from './passages.js';
import type { Reader } from './reader.js';
import type { DocumentOptions, Rules } from './types.js';

/** For each fact about a reader that anything asks about, the names that it is asked for, as they are written. */
export type Vocabulary = ReadonlyMap<keyof Reader, ReadonlySet<string>>;

/** For each index, what it holds under each naming of the markers. */
const WRITTEN = new WeakMap<DocumentIndex, Map<string, Vocabulary>>();

/**
 * Reads every key that looks like a marker or like `security`, without regard to where it stands. A name too many
 * only costs a cache entry; a name too few would hand one reader's view to another.
 *
 * @param documents The named documents, whose `requireRoles` and texts count too.
 */
export function vocabularyOf(
  index: DocumentIndex,
  allRules: readonly Rules[],
  documents: readonly DocumentOptions[] = [],
): Vocabulary {
  const found = new Map<keyof Reader, Set<string>>();
  const known = remember(WRITTEN, index, () => new Map<string, Vocabulary>());
  const ofDocuments = documents.map((fields) => ({ ...fields, rules: undefined }));
  const required = documents.flatMap(({ requireRoles: value }): Marker[] =>
    value === undefined ? [] : [{ kind: 'roles', value, reason: 'requireRoles' }],
  );
  for (const rules of allRules) {
    const keys = new MarkerKeys(rules.markers, rules.conventions);
    const naming = JSON.stringify([rules.markers, rules.conventions]);
    const written = remember(known, naming, () => vocabularyIn(index.source.root.value, [], keys));
    const given = vocabularyIn(ofDocuments, [...markersOfMarks(index, rules), ...required], keys);
    for (const [fact, names] of [...written, ...given]) addTo(found, fact, names);
  }
  return found;
}

function addTo(found: Map<keyof Reader, Set<string>>, fact: keyof Reader, names: Iterable<string>): void {
  const all = remember(found, fact, () => new Set<string>());
  for (const name of names) all.add(name);
}

function vocabularyIn(root: unknown, markers: readonly Marker[], keys: MarkerKeys): Vocabulary {
  const found = new Map<keyof Reader, Set<string>>();
  const note = ({ kind, value }: Marker): void => {
    const { reads, personal } = MARKERS[kind];
    if (reads) addTo(found, reads.fact, reads.names(value));
    if (personal) addTo(found, 'authenticated', []);
    if (kind === 'internal') addTo(found, 'internal', []);
    if (kind === 'enumVisibility') visit(value, 0);
  };
  const seen = new Set<unknown>();
  const visit = (value: unknown, depth: number): void => {
    if (!isCollection(value) || depth > LIMITS.depth) return;
    // Only a document that contains itself gets this deep; remembering from here on is enough to end its circles.
    if (seen.has(value)) return;
    if (depth > 24) seen.add(value);
    const object = value as JsonObject;
    if (isObject(value)) keys.read(object).forEach(note);
    for (const requirement of asList(object.security).filter(isObject)) {
      addTo(found, 'authenticated', []);
      addTo(found, 'scopes', scopesIn(requirement));
    }
    for (const key in object) {
      const inner = object[key];
      if (mayHoldPassage(inner)) markersInText(inner, keys).forEach(note);
      else visit(inner, depth + 1);
    }
  };
  visit(root, 0);
  markers.forEach(note);
  return found;
}

/**
 * Gives a text that two readers share only if nothing that the rules can read tells them apart. It covers every field
 * of a `Reader`, so a new marker or a new fact cannot be forgotten.
 */
export function readerKeys(
  index: DocumentIndex,
  allRules: readonly Rules[],
  documents: readonly DocumentOptions[] = [],
): (reader: Reader) => string {
  // A function may name any role or flag, so then all of a reader's count.
  const isOpenEnded = allRules.some(hasMarkFunction);
  const vocabulary = isOpenEnded ? [] : vocabularyOf(index, allRules, documents);
  const asked = new Map(
    [...vocabulary].map(([fact, names]) => [fact, new Set([...names].flatMap((name) => [name, name.toLowerCase()]))]),
  );
  // Roles can meet a security requirement too.
  const isAsked = (fact: string, name: string): boolean =>
    isOpenEnded || !!asked.get(fact as keyof Reader)?.has(name) || (fact === 'roles' && isAsked('scopes', name));
  const askedAmong = (fact: string, names: ReadonlySet<string>): string =>
    names.size === 0 ? '[]' : JSON.stringify([...names].filter((name) => isAsked(fact, name)).sort());
  return (reader) => {
    let key = '';
    for (const fact in reader) {
      const value = reader[fact as keyof Reader];
      key += `${value instanceof Set ? askedAmong(fact, value) : JSON.stringify(value)},`;
    }
    return key;
  };
}

/** The markers that stand where they work, and those that `mark` sets. */
export function markersIn(index: DocumentIndex, rules: Rules): Marker[] {
  const keys = new MarkerKeys(rules.markers, rules.conventions);
  const markers = markersOfMarks(index, rules);
  eachPlace(index.source.root, ({ type, fields, parent }) => {
    for (const [key, value] of type.extensible ? Object.entries(fields) : []) {
      const inner = childType(type, key, value);
      const holdsTexts = inner === SCOPES || (inner === UNKNOWN && (TEXT_FIELDS.has(key) || isExtensionKey(key)));
      if (holdsTexts) for (const marker of markersInStrings(value, keys)) markers.push(marker);
    }
    if (!type.markable && parent) return;
    for (const marker of keys.read(fields)) {
      const entries = marker.kind === 'enumVisibility' && isObject(marker.value) ? Object.values(marker.value) : [];
      markers.push(marker, ...entries.filter(isObject).flatMap((entry) => keys.read(entry)));
    }
  });
  return markers;
}
