// One unit, as one reader gets it. Most hold no marker and point at nothing hidden, and are not opened at all.
import { HOLDS_VALUES, type Outline } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import type { Reason } from '../../rules/judge.js';
import { mayHideParts } from '../hide/units.js';
import type { Visibility } from '../hide/visibility.js';
import type { Subject } from '../terms.js';

/** A key that starts with x, and the object that has it. */
export interface Extension {
  readonly holder: Place;
  readonly key: string;
}

export function needsOpening(subject: Subject, visibility: Visibility, unit: Place, outline: Outline): boolean {
  if (mayHideParts(subject, visibility, unit, outline)) return true;
  for (const { kind, site } of outline.edges) if (kind === 'inner' && visibility.hidden(site.place)) return true;
  return outline.links?.some(({ place }) => visibility.hidden(place)) ?? false;
}

/**
 * Whatever is hidden has a marker or a reference at it or under it. So the hidden parts of a unit are found on the ways
 * down to the sites of its outline, and the rest of it needs no look.
 */
export class OpenUnit {
  /** The outermost hidden parts. */
  readonly hidden = new Map<Place, Reason>();
  /** On the parts that stay: the markers, the near misses, and what `strip` names. */
  readonly extensions: Extension[] = [];
  /** The parts that stay, but lose values of their `enum`. */
  readonly enums = new Set<Place>();
  private readonly answers = new Map<Place, boolean>();

  /** @param moved Parts that are not hidden, but leave this unit. */
  constructor(
    private readonly subject: Subject,
    private readonly visibility: Visibility,
    private readonly moved: ReadonlyMap<Place, unknown>,
    unit: Place,
    outline: Outline,
  ) {
    const { index, rulebook } = subject;
    const { marks } = rulebook.judge;
    this.answers.set(unit, true);
    const visit = (part: Place): boolean => {
      if (!this.stays(part)) return false;
      if (HOLDS_VALUES.has(part.type.name) && visibility.hiddenValues(part)) this.enums.add(part);
      return true;
    };
    for (const [key, sites] of outline.extensions ?? []) {
      if (!rulebook.heeds(key)) continue;
      for (const { place } of sites) if (visit(place)) this.extensions.push({ holder: place, key });
    }
    if (marks.any) for (const part of index.partsOf(unit)) if (marks.touch(part)) visit(part);
    for (const { site } of outline.edges) this.stays(site.place);
    for (const { place } of outline.links ?? []) this.stays(place);
  }

  /** @param place It lies in this unit. */
  stays(place: Place): boolean {
    let answer = this.answers.get(place);
    if (answer === undefined) this.answers.set(place, (answer = this.stays(place.parent!) && this.staysItself(place)));
    return answer;
  }

  private staysItself(place: Place): boolean {
    if (place.parent!.type.extensible && this.subject.rulebook.consumes(String(place.key))) return false;
    const reason = this.visibility.hidden(place);
    if (reason) this.hidden.set(place, reason);
    return !reason && !this.moved.has(place);
  }
}
