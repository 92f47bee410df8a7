// Reads JSON, with comments and trailing commas. `JSON.parse` does the work; jsonc-parser finds what is wrong, and where.
import * as jsonc from 'jsonc-parser';
import { SieveError } from '../../errors.js';
import { setKeyOrder, setOwn, type JsonObject } from '../../openapi/json.js';
import { toPointer, type Key } from '../../openapi/pointer.js';
import { duplicateKey, tooDeep } from '../faults.js';
import { scanJson } from './scan.js';
import { positionAt } from '../syntax/position.js';

export function parseJson(text: string, file: string | undefined): unknown {
  const scan = scanJson(text);
  if (scan.tooDeepAt !== undefined) throw tooDeep({ file, ...positionAt(text, scan.tooDeepAt) });
  let value: unknown;
  try {
    value = JSON.parse(without(text, scan.extras));
  } catch (error) {
    throw (
      findFault(text, file) ??
      new SieveError('syntax-error', `This is not valid JSON: ${(error as Error).message}`, { file })
    );
  }
  const duplicate = countKeys(value) === scan.keyCount ? undefined : findFault(text, file);
  if (duplicate) throw duplicate;
  const at = (path: readonly Key[]): JsonObject =>
    path.reduce((inner, key) => inner[key] as JsonObject, value as JsonObject);
  for (const { path, keys } of scan.orders) setKeyOrder(at(path), keys);
  for (const { path, number } of scan.numbers)
    if (path.length > 0) setOwn(at(path.slice(0, -1)), String(path.at(-1)), number);
  return value;
}

function without(text: string, ranges: [number, number][]): string {
  if (ranges.length === 0) return text;
  const pieces: string[] = [];
  let from = 0;
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    pieces.push(text.slice(from, start));
    from = end;
  }
  return [...pieces, text.slice(from)].join(' ');
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countKeys(item);
  else for (const key in value) count += 1 + countKeys((value as JsonObject)[key]);
  return count;
}

const PROBLEMS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; JSON has no NaN or Infinity, and takes plain spaces and straight double quotes',
  UnexpectedEndOfString: 'a string is not closed',
  UnexpectedEndOfComment: 'a comment is not closed',
  InvalidCharacter: 'a string holds a raw tab or control character',
  EndOfFileExpected: 'there is more text after the end of the document',
};

/** The first syntax error or duplicate key. */
function findFault(text: string, file: string | undefined): SieveError | undefined {
  const keys: Set<string>[] = [];
  const visitor: jsonc.JSONVisitor = {
    onObjectBegin: () => void keys.push(new Set()),
    onObjectEnd: () => void keys.pop(),
    onObjectProperty: (key, offset, _length, _line, _column, path) => {
      if (keys.at(-1)?.has(key))
        throw duplicateKey(key, { file, ...positionAt(text, offset), pointer: toPointer([...path(), key]) });
      keys.at(-1)?.add(key);
    },
    onError: (code, offset) => {
      const name = jsonc.printParseErrorCode(code);
      const problem = PROBLEMS[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
      const ending = offset >= text.trimEnd().length ? ' The file seems to be cut short.' : '';
      throw new SieveError('syntax-error', `This is not valid JSON: ${problem}.${ending}`, {
        file,
        ...positionAt(text, offset),
      });
    },
  };
  try {
    jsonc.visit(text, visitor, { allowTrailingComma: true });
  } catch (error) {
    if (error instanceof SieveError) return error;
    throw error;
  }
  return undefined;
}
