import { SieveError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { fromPointer } from '../../openapi/pointer.js';
import { decode } from './decode.js';
import { tooLarge } from '../faults.js';
import { settleNumbers, type NumberOptions } from './numbers.js';
import { positionAt } from './position.js';
import { formatOfText, type Syntax } from './format.js';
import { loadSyntax } from './load-format.js';

/** A file's value, with what is needed to point back into its text. */
export interface Parsed {
  readonly value: unknown;
  readonly syntax: Syntax;
  readonly text: string;
  readonly file: string | undefined;
  readonly numbers: NumberOptions;
}

export async function parse(
  input: string | Uint8Array,
  file: string | undefined,
  options: NumberOptions = {},
): Promise<Parsed> {
  const text = toText(input, file);
  return parseText(text, file, await loadSyntax(formatOfText(text)), options);
}

/** Decodes, and refuses what is plainly neither JSON nor YAML. */
export function toText(input: string | Uint8Array, file: string | undefined): string {
  if (input.length > LIMITS.fileBytes) throw tooLarge(file);
  const text = decode(input, file).replace(/^\ufeff+/, '');
  if (/^\s*<[!?a-z]/i.test(text)) {
    throw new SieveError('syntax-error', 'This is HTML or XML, not JSON or YAML. Was an error page saved instead?', {
      file,
      line: 1,
      column: 1,
    });
  }
  if (/^\s*```/.test(text)) {
    const message = 'The file starts with a Markdown code fence. Remove the lines with ``` at both ends.';
    throw new SieveError('syntax-error', message, { file, ...positionAt(text, text.indexOf('`')) });
  }
  return text;
}

export function parseText(text: string, file: string | undefined, syntax: Syntax, options: NumberOptions): Parsed {
  const value = syntax.parse(text, file);
  if (value === undefined) throw new SieveError('syntax-error', 'The file is empty.', { file });
  settleNumbers(value, options);
  return { value, syntax, text, file, numbers: options };
}

/** Gives an error about a file's value the file, line and column that its pointer leads to, unless it has them. */
export function withPosition({ text, syntax, file }: Parsed, error: SieveError): SieveError {
  if (error.file !== undefined || error.line !== undefined) return error;
  const { code, message, pointer, warnings } = error;
  const [offset = 0] = syntax.locate(text, [fromPointer(pointer)]);
  return new SieveError(code, message, { file, pointer, warnings, ...positionAt(text, offset) });
}

/** Runs a check on a file's value, so that its error gets a position. */
export function located<T>(parsed: Parsed, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof SieveError ? withPosition(parsed, error) : error;
  }
}
