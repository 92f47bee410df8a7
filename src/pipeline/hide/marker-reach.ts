// Work starts at the markers: a unit from which no marker can be reached has nothing to follow up.
//
// 1. Go forward from the unit along references and to subtypes, as far as units that are settled or hold a marker.
// 2. Go back from those that hold or lead to a marker. All that this meets leads to one, and the rest does not.
//
// Each unit is looked at once, however many questions pass through it.
import { append } from '../../openapi/json.js';
import type { Edge, Outline, Span } from '../../openapi/outline.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import type { Subject } from '../terms.js';
import { holdsMarker, holdsValueMarker } from './units.js';

export class MarkerReach {
  constructor(
    private readonly subject: Subject,
    private readonly isMarked: (unit: Place, outline: Outline) => boolean,
    private readonly answers = new Map<Place, boolean>(),
  ) {}

  /** @param start A unit, or any other part. */
  from(start: Place): boolean {
    if (!this.subject.shortcuts) return true;
    const known = this.answers.get(start);
    if (known !== undefined) return known;
    this.goBack(this.goForward(start));
    return this.answers.get(start) === true;
  }

  /** Those of a unit's spans that may lead to a marker. In a unit without one, only a reference can. */
  among(unit: Place, outline: Outline, spans: readonly Span[]): readonly Span[] {
    const { edges, discriminators, dynamic } = outline;
    if (!this.subject.shortcuts || this.isMarked(unit, outline)) return spans;
    if (discriminators ?? dynamic) return this.from(unit) ? spans : [];
    return spans.filter(({ firstEdge, endEdge }) => edges.slice(firstEdge, endEdge).some(this.leadsToMarker));
  }

  /** The same as {@link from}, but it may leave the unit only by some of its edges. */
  through(unit: Place, isTaken: (edge: Edge) => boolean): boolean {
    const outline = this.subject.index.outline(unit);
    const { edges, discriminators, dynamic } = outline;
    if (!this.subject.shortcuts || this.isMarked(unit, outline) || (discriminators ?? dynamic)) return this.from(unit);
    return edges.some((edge) => isTaken(edge) && this.leadsToMarker(edge));
  }

  private readonly leadsToMarker = ({ target }: Edge): boolean =>
    target !== undefined && target.type.name !== 'example' && this.from(target);

  /** Step 1. Gives the units that it has met, each with those that lead to it. */
  private goForward(start: Place): Map<Place, Place[]> {
    const referrers = new Map<Place, Place[]>([[start, []]]);
    for (const unit of referrers.keys()) {
      if (this.answers.has(unit)) continue;
      const outline = this.subject.index.outline(unit);
      const isMarked = this.isMarked(unit, outline);
      this.answers.set(unit, isMarked);
      if (!isMarked) for (const next of this.nextUnits(outline)) append(referrers, next, unit);
    }
    return referrers;
  }

  /** Step 2. */
  private goBack(referrers: ReadonlyMap<Place, readonly Place[]>): void {
    const leading = [...referrers.keys()].filter((unit) => this.answers.get(unit));
    for (const unit of leading) {
      for (const referrer of referrers.get(unit) ?? []) {
        if (this.answers.get(referrer)) continue;
        this.answers.set(referrer, true);
        leading.push(referrer);
      }
    }
  }

  private nextUnits({ edges, discriminators = [], dynamic = [] }: Outline): Place[] {
    const { source, inheritance } = this.subject.index;
    const next: Place[] = [];
    for (const { target } of edges) if (target && target.type.name !== 'example') next.push(target);
    for (const { place } of discriminators) for (const subtype of inheritance.subtypesOf(place)) next.push(subtype);
    for (const { place } of dynamic) for (const target of source.dynamicTargets(place)) next.push(target);
    return next;
  }
}

interface Answers {
  readonly toMarkers: Map<Place, boolean>;
  readonly toValueMarkers: Map<Place, boolean>;
}

const newAnswers = (): Answers => ({ toMarkers: new Map(), toValueMarkers: new Map() });
const newShelf = (): { markerKeys?: string; answers?: Answers } => ({});

/** Where the markers stand is the same for every reader. The index keeps that for the latest rules that name them. */
function answersFor({ index, rulebook: { rules, judge } }: Subject): Answers {
  if (judge.marks.any) return newAnswers();
  const shelf = index.once(newShelf);
  const markerKeys = JSON.stringify([rules.markers, rules.conventions, rules.strip]);
  if (!shelf.answers || shelf.markerKeys !== markerKeys) shelf.answers = newAnswers();
  shelf.markerKeys = markerKeys;
  return shelf.answers;
}

/** Whether a part can lead to a marker on single values of an enum. */
export function reachOfValueMarkers(subject: Subject): MarkerReach {
  const isMarked = (unit: Place, outline: Outline): boolean => holdsValueMarker(subject, unit, outline);
  return new MarkerReach(subject, isMarked, answersFor(subject).toValueMarkers);
}

/** Whether a part can lead to any marker, or to one of some further parts. */
export function reachOfMarkers(subject: Subject, alsoMarked?: ReadonlySet<Place>): MarkerReach {
  const isMarked = (unit: Place, outline: Outline): boolean =>
    holdsMarker(subject, unit, outline) || !!alsoMarked?.has(unit) || liesInMarkedPart(subject, unit);
  return new MarkerReach(subject, isMarked, alsoMarked ? undefined : answersFor(subject).toMarkers);
}

/** Whether a part holds one of some parts, or can lead to one. */
export function reachOfParts(subject: Subject, parts: Iterable<Place>): MarkerReach {
  const holding = withAncestors(parts);
  return new MarkerReach(subject, (unit) => holding.has(unit));
}

/** A pointer into a marked part leads to that one. */
function liesInMarkedPart({ rulebook: { judge } }: Subject, unit: Place): boolean {
  if (unit.isTopLevel || unit.type.startsUnit) return false;
  return unit.parent?.closest((above) => above.type.markable && judge.markersAt(above).length > 0) !== undefined;
}
