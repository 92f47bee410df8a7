// JSON Pointers: https://www.rfc-editor.org/rfc/rfc6901

export type Key = string | number;

export function toPointer(keys: readonly Key[]): string {
  let pointer = '';
  for (const key of keys) pointer += '/' + String(key).replaceAll('~', '~0').replaceAll('/', '~1');
  return pointer;
}

export function fromPointer(pointer: string): string[] {
  const keys = pointer.split('/').slice(1);
  return pointer.includes('~') ? keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')) : keys;
}

/** A pointer as the fragment of a URI, `#` included. */
export function toFragment(keys: readonly Key[]): string {
  return '#' + toPointer(keys).replace(/[^\w\-.~!$&'()*+,;=:@/\u0080-\uffff]/g, encodeURIComponent);
}

/** Percent-decodes; text with a stray `%` is taken as written. */
export function percentDecode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** Splits a reference at its `#`. */
export function splitReference(reference: string): { address: string; fragment: string } {
  const hash = reference.indexOf('#');
  if (hash < 0) return { address: reference, fragment: '' };
  return { address: reference.slice(0, hash), fragment: reference.slice(hash + 1) };
}
