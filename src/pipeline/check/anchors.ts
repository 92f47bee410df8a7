// A YAML anchor that is parked in an extension holds a second copy of whatever uses it.
import type { Warning } from '../../errors.js';
import { noteOn } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import type { Plan } from '../mend/edits.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';

export function* parkedAnchors({ index: { source } }: Subject, plan: Plan): Generator<Warning> {
  const anchors = (noteOn(source.root.fields, 'anchors') ?? []).map((anchor) => ({
    ...anchor,
    place: source.root.at(anchor.keys),
  }));
  const stays = (place: Place | undefined): place is Place =>
    !!place && !place.closest((above) => plan.isRemoved(above));
  const stranded = new Set<Place>();
  // An alias follows its anchor, so going backwards settles the anchors that use others first.
  for (const { name, place, uses } of anchors.reverse()) {
    const isInUse = uses
      .map((keys) => source.root.at(keys))
      .some((use) => stays(use) && !use.closest((above) => stranded.has(above)));
    if (isInUse || !stays(place) || !place.type.opaque) continue;
    stranded.add(place);
    const advice = 'Strip the extension, or move this into components.';
    yield warning(
      'leftover-anchor',
      place,
      `Only hidden parts use the anchor &${name}, but it stays here. ${advice}`,
      name,
    );
  }
}
