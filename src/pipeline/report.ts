import type { Warning, WarningCode } from '../errors.js';
import type { Place } from '../openapi/place.js';
import { isProperty } from '../openapi/schemas.js';
import type { Reason } from '../rules/judge.js';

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

export interface Loss {
  readonly place: Place;
  readonly reason: Reason;
  readonly kind: string;
}

/** Collects what `explain` returns. For a plain `filter` it is switched off, and costs nothing. */
export class Report {
  readonly losses: Loss[] = [];
  private readonly found = new Map<string, Warning>();

  constructor(readonly enabled: boolean) {}

  lost(place: Place, reason: Reason, kind?: string): void {
    if (this.enabled)
      this.losses.push({ place, reason, kind: kind ?? (isProperty(place) ? 'property' : place.type.name) });
  }

  readonly warn = (code: WarningCode, place: Place | undefined, message: string): void => {
    if (!this.enabled) return;
    const pointer = place?.pointer ?? '';
    this.found.set(`${code} ${pointer} ${message}`, { code, pointer, message });
  };

  warnings(): Warning[] {
    return [...this.found.values()];
  }

  removals(): Removal[] {
    return this.losses.map(({ place, kind, reason: { rule, cause } }) => ({
      pointer: place.pointer,
      kind,
      reason: rule,
      ...(cause && { cause: cause.pointer }),
    }));
  }
}
