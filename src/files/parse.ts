import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { fromPointer } from '../openapi/pointer.js';
import { decode } from './decode.js';
import { tooLarge } from './faults.js';
import { locateInJson, parseJson } from './json.js';
import { settleNumbers, type NumberOptions } from './numbers.js';
import { positionAt } from './position.js';
import { locateInYaml } from './yaml-locate.js';
import { parseYaml } from './yaml.js';

export type Format = 'json' | 'yaml';

/** A file's value, with what is needed to point back into its text. */
export interface Parsed {
  readonly value: unknown;
  readonly format: Format;
  readonly text: string;
  readonly file: string | undefined;
}

/** JSON starts with a comment or a bracket. `{ openapi: …`, with a bare or single-quoted key, is YAML's flow style. */
const JSON_START = /^\s*(?:\/[/*]|\[|\{(?!\s*[\w'#$]))/;

export function parse(input: string | Uint8Array, file: string | undefined, options: NumberOptions = {}): Parsed {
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
  const format = JSON_START.test(text) ? 'json' : 'yaml';
  const value = format === 'json' ? parseJson(text, file) : parseYaml(text, file);
  if (value === undefined) throw new SieveError('syntax-error', 'The file is empty.', { file });
  settleNumbers(value, options);
  return { value, format, text, file };
}

/** Runs a check on a file's value, and gives its error the file, line and column that its pointer leads to. */
export function located<T>({ text, format, file }: Parsed, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof SieveError) || error.file !== undefined || error.line !== undefined) throw error;
    const { code, message, pointer, warnings } = error;
    const offset = (format === 'json' ? locateInJson : locateInYaml)(text, fromPointer(pointer));
    throw new SieveError(code, message, { file, pointer, warnings, ...positionAt(text, offset) });
  }
}
