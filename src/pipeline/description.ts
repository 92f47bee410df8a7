import type { Place } from '../openapi/place.js';
import type { Reason } from '../rules/judge.js';

/** A schema that may describe a value: a branch that does not fit it, or, with a reason, a hidden member. */
export interface Doubt {
  readonly schema: Place;
  readonly reason?: Reason | undefined;
}

/** The schemas at one position of an example. With `hidden`, the value there has to go. */
export interface Description {
  readonly schemas: readonly Place[];
  readonly doubts: readonly Doubt[];
  readonly hidden: Reason | undefined;
  /** In an expanded one, what it says of each key. */
  readonly byKey?: Map<string, Description>;
}

export const NO_DOUBTS: readonly Doubt[] = [];
export const UNDESCRIBED: Description = { schemas: [], doubts: NO_DOUBTS, hidden: undefined };

export function describedBy(schemas: readonly Place[]): Description {
  return { schemas, doubts: NO_DOUBTS, hidden: undefined };
}
