import { SieveError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { orderedKeys, type JsonObject } from '../../openapi/json.js';
import { toPointer, type Key } from '../../openapi/pointer.js';

/** `JSON.stringify`, but exact numbers keep their digits and keys their order. */
export function stringifyJson(root: unknown, indent: number): string {
  const step = ' '.repeat(indent);
  const colon = indent > 0 ? ': ' : ':';
  const path: Key[] = [];
  const fail = (problem: string): never => {
    const pointer = toPointer(path.slice(0, 12));
    throw new SieveError('invalid-document', `The value at ${pointer} ${problem}`, { pointer });
  };
  const write = (input: unknown, margin: string): string | undefined => {
    if (typeof input === 'bigint' || input instanceof Number) return input.toString();
    if (typeof input === 'number' && !Number.isFinite(input))
      fail(`is ${input}, which JSON cannot hold. Write YAML, or change it.`);
    if (typeof input !== 'object' || input === null || typeof (input as JsonObject).toJSON === 'function')
      return JSON.stringify(input);
    if (path.length >= LIMITS.depth) fail(`contains itself, or nests deeper than ${LIMITS.depth} levels.`);
    const list = Array.isArray(input);
    const inner = margin + step;
    const parts: string[] = [];
    for (const key of list ? input.keys() : orderedKeys(input as JsonObject)) {
      path.push(key);
      const text = write((input as JsonObject)[key], inner);
      path.pop();
      if (list) parts.push(text ?? 'null');
      else if (text !== undefined) parts.push(JSON.stringify(key) + colon + text);
    }
    const body = parts.length > 0 ? inner + parts.join(`,${inner}`) + margin : '';
    return list ? `[${body}]` : `{${body}}`;
  };
  return write(root, indent > 0 ? '\n' : '') ?? 'null';
}
