import type { PartKind } from '../kinds.js';
import type { JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Reason } from '../rules/judge.js';

/** A part of the input that is not in the output. */
export interface Loss {
  readonly place: Place;
  readonly reason: Reason;
  /** What `explain` calls it, where its type does not say. */
  readonly kind?: PartKind | undefined;
  /** It is an entry of a list or map of data, which goes too if that was its last. */
  readonly collapses?: boolean;
  /** What stands in its place, where something must. */
  readonly filler?: false | JsonObject;
}
