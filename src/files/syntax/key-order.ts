/** The integer that JavaScript takes a key for, and sorts it by; -1 for other keys. */
export function indexOfKey(key: string): number {
  const first = key.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(0|[1-9]\d{0,9})$/.test(key) ? Number(key) : -1;
}

/** Whether an object would hand these keys back in another order. */
export function isReordered(keys: readonly string[]): boolean {
  let last = -1;
  for (const key of keys) {
    const index = indexOfKey(key);
    if (index >= 0 && index < last) return true;
    last = index < 0 ? Infinity : index;
  }
  return false;
}
