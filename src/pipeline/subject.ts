// What all stages are given.
import type { Warning } from '../errors.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import type { Place } from '../openapi/place.js';
import type { Rulebook } from '../rules/rulebook.js';
import type { CommonNames } from './check/hidden-names.js';
import type { PathTree } from './check/path-tree.js';
import type { Ties } from './hide/examples/ties.js';
import type { MarkerReach } from './hide/marker-reach.js';
import type { SchemaVerdicts } from './hide/visibility.js';
import type { TagGroups } from './mend/tag-groups.js';

/** A description and one reader's rules. The documents of a `split` by tag or group share one. */
export interface Subject {
  readonly index: DocumentIndex;
  readonly rulebook: Rulebook;
  /** From the step before the stages. */
  readonly warnings?: readonly Warning[];
  /** False only in the test which shows that no shortcut changes a result. docs/architecture.md lists them. */
  readonly shortcuts: boolean;
  readonly caches: SubjectCaches;
  readonly markerCaches: MarkerCaches;
  /** Whether the input uses a component before any filtering. The first call reads all of it. */
  wasReached(component: Place): boolean;
}

/** What holds for all views of a subject, whichever operations they select. Each is made when it is first needed. */
export interface SubjectCaches {
  schemaVerdicts?: SchemaVerdicts;
  tagGroups?: TagGroups;
  pathTree?: PathTree;
  commonNames?: CommonNames;
}

/** What follows from where the markers stand, whoever the reader is. The views of a prepared document share it. */
export interface MarkerCaches {
  reach?: MarkerReach;
  valueReach?: MarkerReach;
  ties?: Ties;
  /** The same for the last view that had implied parts. Most readers have the same ones. */
  withImplied?: { readonly parts: ReadonlySet<Place>; readonly caches: MarkerCaches };
}

/** Implied parts count as marked, so views share these caches only if they have the same ones. */
export function markerCachesFor({ markerCaches }: Subject, implied: ReadonlyMap<Place, unknown>): MarkerCaches {
  if (implied.size === 0) return markerCaches;
  const last = markerCaches.withImplied;
  if (last?.parts.size === implied.size && [...last.parts].every((part) => implied.has(part))) return last.caches;
  markerCaches.withImplied = { parts: new Set(implied.keys()), caches: {} };
  return markerCaches.withImplied.caches;
}
