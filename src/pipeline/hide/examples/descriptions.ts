// What the schema finder answers with: the schemas that are written for a location, and those that describe a value.
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import type { Place } from '../../../openapi/place.js';
import { ITEMS } from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import type { PossibleSchemas } from './possible-schemas.js';

/** The schemas at one location in an example, as they are written. With `hidden`, the value there has to go. */
export interface Location {
  /** They apply for sure. Those in one list are resolved together. */
  readonly sure: readonly (readonly Place[])[];
  readonly possible: readonly PossibleSchemas[];
  readonly hidden: Reason | undefined;
  /** That of the last value there. Without a union or a discriminator, it is the same for every value. */
  latest: Description | undefined;
}

/** All schemas that describe one value there. */
export interface Description {
  readonly sets: readonly SchemaSet[];
  /** The traits that any schema in those sets has. */
  readonly traits: number;
  readonly possible: readonly PossibleSchemas[];
  readonly hidden: Reason | undefined;
  /** How many items have schemas of their own. */
  readonly tupleLength: number;
  /** The locations under its keys and of its items, as far as they have been asked for. */
  readonly byKey: Map<string | number, Location>;
  /** Whether a key needs a look. It is set when the first object is cleaned. */
  needsLook?: (key: string) => boolean;
}

export function locationWith(sure: Location['sure'], possible: Location['possible'] = [], hidden?: Reason): Location {
  return { sure, possible, hidden, latest: undefined };
}

export const hiddenFor = (reason: Reason): Location => locationWith([], [], reason);

/** No schema that matters describes the value there. */
export const UNDESCRIBED = locationWith([]);

export function descriptionOf(
  sets: readonly SchemaSet[],
  possible: Location['possible'],
  hidden?: Reason,
): Description {
  let traits = 0;
  let tupleLength = 0;
  for (const set of sets) {
    traits |= set.traits;
    if (set.traits & ITEMS) tupleLength = Math.max(tupleLength, set.tupleLength);
  }
  return { sets, traits, possible, hidden, tupleLength, byKey: new Map() };
}

export function withPossible(location: Location, possible: Location['possible']): Location {
  return possible.length === 0 ? location : locationWith(location.sure, possible, location.hidden);
}

export function hasSameSchemas(one: Description, other: Description): boolean {
  const isSame = (ours: readonly unknown[], theirs: readonly unknown[]): boolean =>
    ours.length === theirs.length && ours.every((item, index) => item === theirs[index]);
  return one.hidden === other.hidden && isSame(one.sets, other.sets) && isSame(one.possible, other.possible);
}
