// One unit, as one reader gets it. Most hold no marker and point at nothing hidden, and are not opened at all.
import { HOLDS_VALUES, type Outline, type Site } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import { isAnnotation, schemaOf } from '../../openapi/schemas.js';
import type { Reason } from '../../rules/judge.js';
import { mayHideParts } from '../hide/units.js';
import type { Verdicts } from '../hide/verdicts.js';
import type { Subject } from '../subject.js';

/** A key that starts with x, and the object that has it. */
export interface Extension {
  readonly holder: Place;
  readonly key: string;
}

/** What opening the units has found. */
export class Opened {
  readonly units: Place[] = [];
  /** The outermost hidden parts. */
  readonly hidden = new Map<Place, Reason>();
  /** On the parts that stay: the markers, the near misses, and what `strip` names. */
  readonly extensions: Extension[] = [];
  /** The parts that stay, but lose values of their `enum`. */
  readonly enums = new Set<Place>();
}

export function needsOpening(subject: Subject, verdicts: Verdicts, unit: Place, outline: Outline): boolean {
  if (mayHideParts(subject, verdicts, unit, outline)) return true;
  if (outline.holdsUnits) {
    for (const { kind, site } of outline.edges) if (kind === 'inner' && verdicts.hidden(site.place)) return true;
  }
  return outline.links.some(({ place }) => verdicts.hidden(place));
}

export interface Opening {
  readonly subject: Subject;
  readonly verdicts: Verdicts;
  /** Whether a part leaves its unit for a reason that no outline tells of. */
  leaves(place: Place): boolean;
  /** The schemas in a unit whose enum loses a value for such a reason. */
  listingsIn(unit: Place): readonly Place[];
  readonly found: Opened;
}

/**
 * Whatever is hidden has a marker at it or under it, or a reference to something hidden. So the hidden parts of a unit
 * are found on the ways down to those sites, and the rest of it needs no look.
 */
export class OpenUnit {
  /** The hidden properties among its outermost hidden parts. */
  readonly hiddenProperties: Place[] = [];
  private readonly gone = new Set<Place>();

  constructor(
    private readonly opening: Opening,
    private readonly unit: Place,
    outline: Outline,
  ) {
    const { subject, verdicts, found } = opening;
    const { rulebook } = subject;
    found.units.push(unit);
    for (const { key, site } of outline.extensions) {
      if (!rulebook.heeds(key) || !this.visitMarked(site.place)) continue;
      found.extensions.push({ holder: site.place, key });
      // Nothing in the value of a marker, or of an extension that is stripped, is followed.
      const value = rulebook.consumes(key) ? site.place.child(key) : undefined;
      if (value) this.gone.add(value);
    }
    for (const part of rulebook.judge.marks.partsIn(unit, outline)) this.visitMarked(part);
    for (const part of opening.listingsIn(unit)) this.visitMarked(part);
    for (const { kind, site, target } of outline.edges) {
      const mayBeHidden = kind === 'inner' || (target && (!subject.shortcuts || verdicts.verdictOnTarget(target)));
      if (mayBeHidden) this.judgeWayTo(site.place);
    }
    for (const { place } of outline.links) this.judgeWayTo(place);
  }

  /** @param place It lies in this unit. */
  stays(place: Place): boolean {
    for (let part = place; part !== this.unit && part.parent; part = part.parent) {
      if (this.gone.has(part) || this.opening.leaves(part)) return false;
    }
    return true;
  }

  /** A part that goes has a place, so a site without one stays with what is around it. */
  readonly keeps = ({ site }: { site: Site }): boolean => this.stays(site.nearestPlace);

  private visitMarked(part: Place): boolean {
    if (!this.judgeWayTo(part)) return false;
    // The markers of a member that only annotates belong to the schema that has the `allOf`.
    const holder = isAnnotation(part) ? schemaOf(part) : part;
    const { verdicts, found } = this.opening;
    if (HOLDS_VALUES.has(holder.type.name) && verdicts.hiddenValues(holder)) found.enums.add(holder);
    return true;
  }

  /** Judges the parts from the unit down to this one. False when one of them goes. */
  private judgeWayTo(part: Place): boolean {
    if (part === this.unit || !part.parent) return true;
    if (!this.judgeWayTo(part.parent) || this.gone.has(part)) return false;
    const reason = this.opening.verdicts.hidden(part);
    if (!reason) return !this.opening.leaves(part);
    this.gone.add(part);
    this.opening.found.hidden.set(part, reason);
    if (part.parent.type.name === 'properties') this.hiddenProperties.push(part);
    return false;
  }
}
