// What the stages may ask about one reader's view of any part.
import type { Place } from '../../openapi/place.js';
import { because, type Reason } from '../../rules/judge.js';

/** The hidden values of an `enum` or a `const`, by their text. */
export type HiddenEnumValues = ReadonlyMap<string, Reason>;

/** Says of any part of the input why this reader does not get it, or nothing if they do. */
export abstract class Verdicts {
  abstract hidden(place: Place): Reason | undefined;

  abstract hiddenValues(place: Place): HiddenEnumValues | undefined;

  /** Whether a part is hidden from what points at it. */
  abstract verdictOnTarget(target: Place): Reason | undefined;

  /** Whether a subtype is hidden from a discriminator. It may still be shown where something else uses it. */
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

  hiddenValues(place: Place): HiddenEnumValues | undefined {
    return this.base.hiddenValues(place);
  }

  verdictOnTarget(target: Place): Reason | undefined {
    return this.base.verdictOnTarget(target);
  }

  verdictOnSubtype(parent: Place, subtype: Place): Reason | undefined {
    return this.base.verdictOnSubtype(parent, subtype);
  }
}
