import type { Place } from '../../openapi/place.js';
import { because, type Reason } from '../../rules/judge.js';

/** Says of any part of the input why this reader does not get it, or nothing if they do. */
export abstract class Verdicts {
  abstract hidden(place: Place): Reason | undefined;

  /** The hidden values of a place's `enum`, by their text. */
  abstract hiddenValues(place: Place): ReadonlyMap<string, Reason> | undefined;

  /** Whether a part is hidden from what points at it. */
  abstract verdictOnTarget(target: Place): Reason | undefined;

  /** The verdict on a discriminator's subtype, which a marker beside its `$ref` in the parent's union hides too. */
  abstract verdictOnSubtype(parent: Place, subtype: Place): Reason | undefined;

  /** If a part is hidden, the reason for whatever goes along with it. */
  asCause(place: Place): Reason | undefined {
    const reason = this.hidden(place);
    return reason && because(reason, place);
  }
}

/** Verdicts, with some more parts hidden. Those take nothing else along. */
export class Stricter extends Verdicts {
  constructor(
    private readonly base: Verdicts,
    private readonly more: ReadonlyMap<Place, { readonly reason: Reason }>,
  ) {
    super();
  }

  hidden(place: Place): Reason | undefined {
    return this.more.get(place)?.reason ?? this.base.hidden(place);
  }

  hiddenValues(place: Place): ReadonlyMap<string, Reason> | undefined {
    return this.base.hiddenValues(place);
  }

  verdictOnTarget(target: Place): Reason | undefined {
    return this.more.get(target)?.reason ?? this.base.verdictOnTarget(target);
  }

  verdictOnSubtype(parent: Place, subtype: Place): Reason | undefined {
    return this.base.verdictOnSubtype(parent, subtype);
  }
}
