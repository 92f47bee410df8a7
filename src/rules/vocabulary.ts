// The names that a document can tell readers apart by. Any other role or flag makes no difference to a view.
import { LIMITS } from '../limits.js';
import { mayHoldPassage } from '../openapi/data-scans.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import {
  asList,
  isCollection,
  isExtensionKey,
  isObject,
  remember,
  valueText,
  type JsonObject,
} from '../openapi/json.js';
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

/** What a value holds, without regard to where it stands. */
interface Written {
  /** Each once. */
  readonly markers: readonly Marker[];
  readonly vocabulary: Vocabulary;
}

/** For each index, what it holds under each naming of the markers. */
const WRITTEN = new WeakMap<DocumentIndex, Map<string, Written>>();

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
  const ofDocuments = documents.map((fields) => ({ ...fields, rules: undefined }));
  const required = documents.flatMap(({ requireRoles: value }): Marker[] =>
    value === undefined ? [] : [{ kind: 'roles', value, reason: 'requireRoles' }],
  );
  for (const rules of allRules) {
    const given = read(ofDocuments, [...markersOfMarks(index, rules), ...required], rules);
    for (const [fact, names] of [...writtenIn(index, rules).vocabulary, ...given.vocabulary]) addTo(found, fact, names);
  }
  return found;
}

/** The markers behind {@link vocabularyOf}. This is quicker than {@link markersIn}, and may give some too many. */
export function markersAnywhere(index: DocumentIndex, rules: Rules): Marker[] {
  return [...writtenIn(index, rules).markers, ...markersOfMarks(index, rules)];
}

function writtenIn(index: DocumentIndex, rules: Rules): Written {
  const known = remember(WRITTEN, index, () => new Map<string, Written>());
  return remember(known, JSON.stringify([rules.markers, rules.conventions]), () =>
    read(index.source.root.value, [], rules),
  );
}

function addTo(found: Map<keyof Reader, Set<string>>, fact: keyof Reader, names: Iterable<string>): void {
  const all = remember(found, fact, () => new Set<string>());
  for (const name of names) all.add(name);
}

/** @param further Markers from elsewhere. */
function read(root: unknown, further: readonly Marker[], rules: Rules): Written {
  const keys = new MarkerKeys(rules.markers, rules.conventions);
  const vocabulary = new Map<keyof Reader, Set<string>>();
  const markers = new Map<string, Marker>();
  const note = (marker: Marker): void => {
    const { kind, value } = marker;
    const { reads, personal } = MARKERS[kind];
    if (reads) markers.set(`${kind} ${valueText(value)}`, marker);
    if (reads) addTo(vocabulary, reads.fact, reads.names(value));
    if (personal) addTo(vocabulary, 'authenticated', []);
    if (kind === 'internal') addTo(vocabulary, 'internal', []);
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
    for (const requirement of object.security ? asList(object.security).filter(isObject) : []) {
      addTo(vocabulary, 'authenticated', []);
      addTo(vocabulary, 'schemes', Object.keys(requirement));
      addTo(vocabulary, 'scopes', scopesIn(requirement));
    }
    for (const key in object) {
      const inner = object[key];
      if (mayHoldPassage(inner)) markersInText(inner, keys).forEach(note);
      else visit(inner, depth + 1);
    }
  };
  visit(root, 0);
  further.forEach(note);
  return { markers: [...markers.values()], vocabulary };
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
  // Roles and policies can meet a security requirement too.
  const isAsked = (fact: string, name: string): boolean =>
    isOpenEnded ||
    !!asked.get(fact as keyof Reader)?.has(name) ||
    ((fact === 'roles' || fact === 'policies') && isAsked('scopes', name));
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
