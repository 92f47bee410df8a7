import { isCollection, valueText } from '../openapi/json.js';

const NUMBERED = /^v?\d+(\.\d+)*$/i;
const DATED = /^v?(\d{4}-\d{2}(?:-\d{2})?)$/i;

/** A version as text, or nothing when the value cannot be one. */
export function versionText(value: unknown): string | undefined {
  if (value === null || value === undefined || typeof value === 'boolean' || isCollection(value)) return undefined;
  return (value instanceof Number ? value.toString() : valueText(value)).trim() || undefined;
}

/** Where a version stands in the rule `versionOrder`, or -1. */
export function positionIn(order: readonly string[], version: string): number {
  return order.findIndex((listed) => compareVersions(listed, version) === 0);
}

/** Two versions that an order lists compare by it, and others by {@link compareVersions}. */
export function compareByOrder(order: readonly string[], a: string, b: string): number | undefined {
  const [left, right] = [positionIn(order, a), positionIn(order, b)];
  return left >= 0 && right >= 0 ? left - right : compareVersions(a, b);
}

/** Negative, zero or positive, as for sorting; nothing when the two have no order (`beta` and `v2`). */
export function compareVersions(a: string, b: string): number | undefined {
  if (a.toLowerCase() === b.toLowerCase()) return 0;
  const parts = (version: string): number[] => version.replace(/^v/i, '').split(/[.-]/).map(Number);
  if (!(NUMBERED.test(a) && NUMBERED.test(b)) && !(DATED.test(a) && DATED.test(b))) return undefined;
  const [left, right] = [parts(a), parts(b)];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const difference = (left[i] ?? 0) - (right[i] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
