import { isProperty } from '../../openapi/schemas.js';
import type { Loss } from '../terms.js';

/** One part of the input that is not in the output. */
export interface Removal {
  /** A JSON Pointer into the input. */
  pointer: string;
  /** What it was: `operation`, `property`, `schema`, `enumValue`, … */
  kind: string;
  /** The rule or marker behind it: `exclude`, `x-internal`, `mark`, `unreachable`, … */
  reason: string;
  /** For a knock-on loss, the pointer of the part that took it along. */
  cause?: string;
}

export function kindOf({ place, kind }: Loss): string {
  return kind ?? (isProperty(place) ? 'property' : place.type.name);
}

export function toRemoval(loss: Loss): Removal {
  const { rule, cause } = loss.reason;
  return { pointer: loss.place.pointer, kind: kindOf(loss), reason: rule, ...(cause && { cause: cause.pointer }) };
}
