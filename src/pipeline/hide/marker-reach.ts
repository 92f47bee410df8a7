// Work starts at the markers: a unit from which no marker can be reached has nothing to follow up.
//
// 1. Go forward from the unit along references and to subtypes, as far as units that are settled or hold a marker.
// 2. Go back from those that hold or lead to a marker. All that this meets leads to one, and the rest does not.
//
// Each unit is looked at once, however many questions pass through it.
import { append } from '../../openapi/json.js';
import type { Outline } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import type { Subject } from '../terms.js';
import { holdsMarker, holdsValueMarker } from './units.js';

export class MarkerReach {
  private readonly answers = new Map<Place, boolean>();

  constructor(
    private readonly subject: Subject,
    private readonly isMarked: (unit: Place, outline: Outline) => boolean,
  ) {}

  /** @param start A unit, or any other part. */
  from(start: Place): boolean {
    if (!this.subject.shortcuts) return true;
    const known = this.answers.get(start);
    if (known !== undefined) return known;
    // Most questions are about operations, which lead to components that an earlier question has settled.
    for (const { target } of this.subject.index.outline(start).edges)
      if (target && this.answers.get(target)) return true;
    this.goBack(this.goForward(start));
    return this.answers.get(start) === true;
  }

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

/** Whether a part can lead to a marker on single values of an enum. */
export function reachOfValueMarkers(subject: Subject): MarkerReach {
  return new MarkerReach(subject, (unit, outline) => holdsValueMarker(subject, unit, outline));
}

/** Whether a part can lead to any marker. A pointer into a marked part leads to that one. */
export function reachOfMarkers(subject: Subject, alsoMarked?: ReadonlySet<Place>): MarkerReach {
  const { judge } = subject.rulebook;
  const isMarked = (unit: Place, outline: Outline): boolean =>
    holdsMarker(subject, unit, outline) || !!alsoMarked?.has(unit) || !!judge.enclosing(unit);
  return new MarkerReach(subject, isMarked);
}
