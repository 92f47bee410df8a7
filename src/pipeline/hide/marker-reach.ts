// Work starts at the markers: a unit from which no marker can be reached has nothing to follow up.
//
// 1. Go forward from the unit along references and to subtypes, as far as units that are settled or hold a marker.
// 2. Go back from those that hold or lead to a marker. All that this meets leads to one, and the rest does not.
//
// Each unit is looked at once, however many questions pass through it.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { append, remember } from '../../openapi/json.js';
import type { Edge, Outline, Span } from '../../openapi/outline.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import { markerCachesFor, type Subject } from '../subject.js';
import { holdsMarker, holdsValueMarker } from './units.js';

export class MarkerReach {
  private readonly answers = new Map<Place, boolean>();

  constructor(
    private readonly index: DocumentIndex,
    private readonly isMarked: (unit: Place, outline: Outline) => boolean,
  ) {}

  /** @param start A unit, or any other part. */
  from(start: Place): boolean {
    return remember(this.answers, start, this.search);
  }

  private readonly search = (start: Place): boolean => {
    this.goBack(this.goForward(start));
    return this.answers.get(start) === true;
  };

  /** Those of a unit's spans that may lead to a marker. */
  among(unit: Place, outline: Outline, spans: readonly Span[]): readonly Span[] {
    if (!this.dependsOnEdges(unit, outline)) return this.from(unit) ? spans : [];
    return spans.filter(({ firstEdge, endEdge }) => outline.edges.slice(firstEdge, endEdge).some(this.leadsToMarker));
  }

  /** The same as {@link from}, but it may leave the unit only by some of its edges. */
  through(unit: Place, isTaken: (edge: Edge) => boolean): boolean {
    const outline = this.index.outline(unit);
    if (!this.dependsOnEdges(unit, outline)) return this.from(unit);
    return outline.edges.some((edge) => isTaken(edge) && this.leadsToMarker(edge));
  }

  /** True for a unit that has no marker itself, and leads nowhere but along its edges. */
  private dependsOnEdges(unit: Place, outline: Outline): boolean {
    return outline.discriminators.length + outline.dynamic.length === 0 && !this.isMarked(unit, outline);
  }

  readonly leadsToMarker = ({ target }: Edge): boolean =>
    target !== undefined && target.type.name !== 'example' && this.from(target);

  /** Step 1. Gives the units that it has met, each with those that lead to it. */
  private goForward(start: Place): Map<Place, Place[]> {
    const referrers = new Map<Place, Place[]>([[start, []]]);
    for (const unit of referrers.keys()) {
      if (this.answers.has(unit)) continue;
      const outline = this.index.outline(unit);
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

  private nextUnits({ edges, discriminators, dynamic }: Outline): Place[] {
    const { source, inheritance } = this.index;
    const next: Place[] = [];
    for (const { target } of edges) if (target && target.type.name !== 'example') next.push(target);
    for (const { place } of discriminators) for (const subtype of inheritance.subtypesOf(place)) next.push(subtype);
    for (const { place } of dynamic) for (const target of source.dynamicTargets(place)) next.push(target);
    return next;
  }
}

/** Whether a part can lead to a marker on single values of an enum. */
export function reachOfValueMarkers(subject: Subject): MarkerReach {
  const isMarked = (unit: Place, outline: Outline): boolean =>
    !subject.shortcuts || holdsValueMarker(subject, unit, outline);
  return (subject.markerCaches.valueReach ??= new MarkerReach(subject.index, isMarked));
}

/** Whether a part can lead to a marker, or to an implied part. */
export function reachOfMarkers(subject: Subject, implied: ReadonlyMap<Place, unknown>): MarkerReach {
  const holding = withAncestors(implied.keys());
  const isMarked = (unit: Place, outline: Outline): boolean =>
    !subject.shortcuts || holdsMarker(subject, unit, outline) || holding.has(unit) || liesInMarkedPart(subject, unit);
  return (markerCachesFor(subject, implied).reach ??= new MarkerReach(subject.index, isMarked));
}

/** Whether a part holds one of some parts, or can lead to one. */
export function reachOfParts(index: DocumentIndex, parts: Iterable<Place>): MarkerReach {
  const holding = withAncestors(parts);
  return new MarkerReach(index, (unit) => holding.has(unit));
}

/** A pointer into a marked part leads to that one. */
function liesInMarkedPart({ rulebook: { judge } }: Subject, unit: Place): boolean {
  if (unit.isTopLevel || unit.type.startsUnit) return false;
  return unit.parent?.closest((above) => above.type.markable && judge.markersAt(above).length > 0) !== undefined;
}
