export type JsonObject = Record<string, unknown>;

const { getPrototypeOf, prototype: OBJECT_PROTOTYPE } = Object;

/** True for what JSON calls an object. Dates and boxed numbers, which parsers hand us, are scalars. */
export function isObject(value: unknown): value is JsonObject {
  if (typeof value !== 'object' || value === null) return false;
  return (
    getPrototypeOf(value) === OBJECT_PROTOTYPE ||
    !(Array.isArray(value) || value instanceof Number || value instanceof Date)
  );
}

export function isCollection(value: unknown): value is JsonObject | unknown[] {
  return typeof value === 'object' && (isObject(value) || Array.isArray(value));
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

/** True for a number, also one that a reader has boxed to keep its digits. */
export function isNumber(value: unknown): boolean {
  return typeof value === 'number' || value instanceof Number;
}

/** The value under some own keys, if there is one. */
export function valueAt(value: unknown, keys: readonly (string | number)[]): unknown {
  return keys.reduce(
    (inner, key) => (isCollection(inner) && Object.hasOwn(inner, key) ? (inner as JsonObject)[key] : undefined),
    value,
  );
}

/** Assigns a key, also when it is called `__proto__`. */
export function setOwn(object: JsonObject, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** True for `x-…` and `X-…`. */
export function isExtensionKey(key: string): boolean {
  return key[1] === '-' && (key[0] === 'x' || key[0] === 'X');
}

export function asList<T>(value: T | readonly T[] | undefined | null): readonly T[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value as T];
}

/** The text by which a value is compared with an enum entry, a mask or a map key. */
export function valueText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Number) return Number.isSafeInteger(+value) ? String(+value) : value.toString();
  if (value instanceof Date) return (value.toJSON() ?? '').replace('T00:00:00.000Z', '');
  if (!isCollection(value)) return String(value);
  try {
    return JSON.stringify(value);
  } catch {
    return '(an object that is not JSON)';
  }
}

/**
 * JavaScript sorts keys such as "404" and "200". Where that differs from a file's order, the reader notes the file's
 * order under this non-enumerable symbol, copies carry it along, and the writers follow it.
 */
const KEY_ORDER = Symbol.for('openapi-sieve.keyOrder');

export function keyOrder(object: object): readonly string[] | undefined {
  return (object as { [KEY_ORDER]?: string[] })[KEY_ORDER];
}

export function setKeyOrder(object: object, order: readonly string[] | undefined): void {
  if (order) Object.defineProperty(object, KEY_ORDER, { value: order, configurable: true });
}

export function orderedKeys(object: JsonObject): string[] {
  const keys = Object.keys(object);
  const order = keyOrder(object);
  return order ? [...new Set([...order.filter((key) => Object.hasOwn(object, key)), ...keys])] : keys;
}

/** The value under a key, which is made if it is not there yet. */
export function remember<K, V>(
  map: { get(key: K): V | undefined; has(key: K): boolean; set(key: K, value: V): unknown },
  key: K,
  make: (key: K) => V,
): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = make(key)));
  return value as V;
}

/** Adds to the list under a key. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}
