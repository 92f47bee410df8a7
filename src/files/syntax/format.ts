import { SieveError } from '../../errors.js';
import { stringifyJson } from '../../views/stringify.js';
import { locateInJson } from '../json/locate.js';
import { parseJson } from '../json/parse.js';

/** The two formats in which a document can be written. */
export type Format = 'json' | 'yaml';

/** How one format is read and written. */
export interface Syntax {
  readonly format: Format;
  parse(text: string, file: string | undefined): unknown;
  /** For each path, the offset of its key or item, or of the nearest one above it that the text has. */
  locate(text: string, paths: readonly (readonly string[])[]): number[];
  stringify(value: unknown): string;
}

export const JSON_SYNTAX: Syntax = {
  format: 'json',
  parse: parseJson,
  locate: locateInJson,
  stringify: (value) => `${stringifyJson(value, { indent: 2 })}\n`,
};

/** JSON starts with a comment or a bracket. `{ openapi: …`, with a bare or single-quoted key, is YAML's flow style. */
export function formatOfText(text: string): Format {
  return /^\s*(?:\/[/*]|\[|\{(?!\s*[\w'#$]))/.test(text) ? 'json' : 'yaml';
}

export function formatOfName(file: string): Format | undefined {
  return /\.ya?ml$/i.test(file) ? 'yaml' : /\.json$/i.test(file) ? 'json' : undefined;
}

export function checkedFormat(format: Format): Format {
  if (format === 'json' || format === 'yaml') return format;
  throw new SieveError('invalid-options', `The format must be "json" or "yaml", not "${String(format)}".`);
}
