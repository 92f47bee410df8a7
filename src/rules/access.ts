// Judges one operation across its levels: the document, its tags, its path item and itself.
import { asList, isObject, remember, valueText } from '../openapi/json.js';
import type { Operation, Route } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import type { TagIndex } from '../openapi/tag-index.js';
import { EXTENSION } from '../openapi/traits.js';
import { because, type Judge, type Reason } from './judge.js';
import { NO_MARKERS } from './marker-names.js';
import { declares, MARKERS, type Marker } from './markers.js';
import type { Mode } from './requirements.js';

/** The markers that one part puts on the operations under it. */
export interface Level {
  readonly place: Place;
  readonly markers: readonly Marker[];
  /** Tags share a rank, and so do the layers of a path item. */
  readonly rank: number;
}

const RANK = { document: 0, tag: 1, pathItem: 2, operation: 3 } as const;

export class Access {
  private readonly top: Level[] = [];
  private readonly byMap = new Map<Place, readonly Marker[]>();
  private readonly byTag = new Map<string, Level[]>();

  constructor(
    private readonly root: Place,
    private readonly tags: TagIndex,
    private readonly judge: Judge,
  ) {
    addLevel(this.top, root, judge.markersAt(root), RANK.document);
  }

  /** The levels that have markers, from the top down. */
  levels(operation: Operation): Level[] {
    const { place, tags, route } = operation;
    const marked = route.kind === 'callback' ? NO_MARKERS : this.judge.marks.forOperation(operation);
    const levels = route.kind === 'callback' ? [] : this.levelsAbove(route);
    tags.forEach((tag) => levels.push(...this.tagLevels(tag)));
    route.layers.forEach((layer) => addLevel(levels, layer, this.judge.markersAt(layer), RANK.pathItem));
    const written = this.judge.markersAt(place);
    addLevel(levels, place, marked.length > 0 ? written.concat(marked) : written, RANK.operation);
    return levels;
  }

  /** The levels of a route that has no operation. */
  routeLevels(route: Route): Level[] {
    const levels = this.levelsAbove(route);
    for (const layer of route.layers) addLevel(levels, layer, this.judge.markersAt(layer), RANK.pathItem);
    return levels;
  }

  private levelsAbove({ layers: [{ parent: map }] }: Route): Level[] {
    const levels = this.top.slice();
    if (!map?.has(EXTENSION)) return levels;
    const markers = remember(this.byMap, map, () =>
      this.judge.markersAt(map).filter(({ reason }) => this.judge.keys.worksOnPaths(map.type, reason)),
    );
    addLevel(levels, map, markers, RANK.document);
    return levels;
  }

  /** A tag's own markers, and those of its parents. */
  tagLevels(name: string): Level[] {
    let levels = this.byTag.get(name);
    if (!levels) {
      levels = [];
      for (const one of this.tags.lineage(name)) {
        const places = this.tags.declared.get(one) ?? [];
        for (const place of places) addLevel(levels, place, this.judge.markersAt(place), RANK.tag);
        addLevel(levels, places[0] ?? this.root, this.judge.marks.forTag(one, places[0]), RANK.tag);
      }
      this.byTag.set(name, levels);
    }
    return levels;
  }

  /** Why this reader may not see a tag. */
  restrictionOn(tag: string): Reason | undefined {
    return this.check(this.tagLevels(tag), this.tags.declared.get(tag)?.[0] ?? this.root);
  }

  /**
   * The first marker, on any level, that hides `subject`.
   *
   * @param anyone Leave out those that are about who has signed in.
   */
  check(levels: readonly Level[], subject: Place, anyone = false): Reason | undefined {
    if (levels.length === 0) return undefined;
    let found: Reason | undefined;
    for (const one of levels) {
      const reason = this.judge.check(one.markers, one.place, anyone || isLifted(levels, one));
      if (reason) found ??= one.place === subject || !one.place.parent ? reason : because(reason, one.place);
    }
    return found;
  }

  /**
   * Whether the viewer meets `security`. The caller passes the alternatives that this reader is shown.
   *
   * @param mode The rule `securityNames`. Without it, names count only for a viewer with `scopes`.
   */
  meetsSecurity(
    alternatives: readonly Place[],
    inherited: boolean,
    levels: readonly Level[],
    mode: Mode | undefined,
  ): boolean {
    if (!asksForSignIn(alternatives, inherited, levels)) return true;
    const { authenticated, scopes, roles, policies, schemes } = this.judge.reader;
    if (!authenticated || !(scopes ?? schemes ?? mode)) return authenticated;
    const has = (name: string): boolean => !!scopes?.has(name) || roles.has(name) || (!!mode && policies.has(name));
    const isMet = ([scheme, list]: [string, unknown]): boolean => {
      const names = (scopes ?? mode) ? namesListed(list) : [];
      const hasNames = mode === 'any' && names.length > 0 ? names.some(has) : names.every(has);
      return hasNames && (!schemes || schemes.has(scheme));
    };
    return alternatives.some(({ value }) => isObject(value) && Object.entries(value).every(isMet));
  }
}

/** Whether an operation's `security` asks for a credential, and no `x-anonymous` lifts that. */
export function asksForSignIn(alternatives: readonly Place[], inherited: boolean, levels: readonly Level[]): boolean {
  const lifts = ({ markers, rank }: Level): boolean =>
    (inherited || rank === RANK.operation) && !!declares(markers, 'anonymous');
  return needsCredential(alternatives) && !levels.some(lifts);
}

function addLevel(levels: Level[], place: Place, markers: readonly Marker[], rank: number): void {
  if (markers.length > 0) levels.push({ place, markers, rank });
}

/** `x-anonymous` lifts the levels above it. On one tag, it says nothing about the operation's other tags. */
function isLifted(levels: readonly Level[], subject: Level): boolean {
  return levels.some(({ rank, markers, place }) => {
    const covers =
      rank > subject.rank ||
      (rank === subject.rank && (rank !== RANK.tag || (place === subject.place && !!place.parent)));
    return covers && declares(markers, 'anonymous');
  });
}

/** The names that one alternative of `security` asks for. */
export function scopesIn(requirement: object): string[] {
  return Object.values(requirement).flatMap(namesListed);
}

/** Swashbuckle writes `null` for a bare `[Authorize]`, which asks only for a sign-in. */
export function namesListed(list: unknown): string[] {
  return asList(list).flatMap((name) => (name === null ? [] : valueText(name)));
}

/** An absent or empty `security` asks for nothing, and so does one with an entry `{}`. */
export function needsCredential(alternatives: readonly Place[]): boolean {
  return (
    alternatives.length > 0 && !alternatives.some(({ value }) => isObject(value) && Object.keys(value).length === 0)
  );
}

/** The markers on some levels, but for the roles and policies that an `x-anonymous` lifts. */
export function markersInForce(levels: readonly Level[]): Marker[] {
  return levels.flatMap((level) => {
    const isOpen = !!declares(level.markers, 'anonymous') || isLifted(levels, level);
    return level.markers.filter(({ kind }) => !(isOpen && MARKERS[kind].personal));
  });
}

/** Whether a role or a policy stands in an anonymous reader's way. */
export function needsSignIn(levels: readonly Level[]): boolean {
  return markersInForce(levels).some(({ kind, sparesAnonymous }) => MARKERS[kind].personal && !sparesAnonymous);
}

/** The markers of one kind on the lowest level that has any: an operation's word beats its tag's. */
export function nearest(levels: readonly Level[], kind: Marker['kind']): Marker[] {
  const having = levels.filter(({ markers }) => markers.some((marker) => marker.kind === kind));
  const lowest = having.filter(({ rank }) => rank === having.at(-1)?.rank);
  return lowest.flatMap(({ markers }) => markers.filter((marker) => marker.kind === kind));
}
