// Which part of a source a part of the output has come from.
import { append, isCollection, isNumber, isObject, valueText, type JsonObject } from '../../openapi/json.js';

export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isNumber(a) && isNumber(b)) return typeof a === typeof b ? String(a) === String(b) : Number(a) === Number(b);
  if (!isCollection(a) || !isCollection(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isSame((a as JsonObject)[key], (b as JsonObject)[key]))
  );
}

/**
 * For each item of the output, the index of the only item that it can have come from. Comments hold internal notes, so
 * an item that may be either of two is taken for a new one.
 */
export function lineUp(source: readonly unknown[], output: readonly unknown[]): (number | undefined)[] {
  const removed = Math.max(0, source.length - output.length);
  const byName = new Map<string, number[]>();
  source.forEach((item, index) => append(byName, nameOf(item), index));
  let last = -1;
  return output.map((item, index) => {
    const near = removed === 0 ? [index].filter((i) => i < source.length) : (byName.get(nameOf(item)) ?? []);
    const possible = near.filter((i) => i > last && i >= index && i <= index + removed && couldBecome(source[i], item));
    const same = possible.filter((i) => source[i] === item || isSame(source[i], item));
    const [only, ...others] = same.length > 0 ? same : possible;
    return only === undefined || others.length > 0 ? undefined : (last = only);
  });
}

function nameOf(item: unknown): string {
  if (!isCollection(item)) return isNumber(item) ? String(Number(item)) : valueText(item);
  return isObject(item) ? valueText(item.name ?? item.$ref ?? item.url ?? item.title ?? '') : '';
}

function couldBecome(from: unknown, to: unknown): boolean {
  if (Array.isArray(from) && Array.isArray(to))
    return (
      to.length <= from.length && (from === to || lineUp(from, to).some((i) => i !== undefined) || to.length === 0)
    );
  if (!isObject(from) || !isObject(to)) return isSame(from, to);
  // A text may have lost a passage.
  const isCut = (key: string): boolean =>
    (key === 'description' || key === 'summary') && isSubsequence(String(to[key]), String(from[key]));
  const follows = (key: string): boolean => Object.hasOwn(from, key) && (couldBecome(from[key], to[key]) || isCut(key));
  return from === to || Object.keys(to).every(follows);
}

function isSubsequence(part: string, whole: string): boolean {
  let found = 0;
  for (let i = 0; i < whole.length && found < part.length; i++) if (whole[i] === part[found]) found++;
  return found === part.length;
}
