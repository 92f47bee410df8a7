import { SieveError } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import { load, pathOf } from './load.js';
import type { Format, Parsed } from './parse.js';
import { replaceFiles } from './replace-files.js';
import { stringifyJson } from './stringify-json.js';
import { stringifyYaml } from './stringify-yaml.js';

export interface StringifyOptions {
  /** Default: `'json'`. */
  format?: Format | undefined;
}

export interface WriteOptions {
  /** Default: YAML for a file that ends in `.yaml` or `.yml`, else JSON. */
  format?: Format | undefined;
  /** The YAML file that the document was read from. Its comments on the parts that stay are written too. */
  commentsFrom?: string | URL | undefined;
}

/**
 * A document as text. Numbers keep their digits, and YAML is written so that a 1.1 reader sees the same values.
 *
 * @example
 * const yaml = stringifyDocument(document, { format: 'yaml' });
 */
export function stringifyDocument(document: object, options: Format | StringifyOptions = {}): string {
  const format = (typeof options === 'string' ? options : options.format) ?? 'json';
  dialectOf(document);
  if (format === 'json') return `${stringifyJson(document, 2)}\n`;
  if (format === 'yaml') return stringifyYaml(document);
  throw new SieveError('invalid-options', `The format must be "json" or "yaml", not "${String(format)}".`);
}

/**
 * Writes a document, making its folder if need be. The file is replaced atomically: it is never seen half written.
 *
 * @example
 * await writeDocument('dist/public.yaml', filter(document));
 */
export async function writeDocument(file: string | URL, document: object, options: WriteOptions = {}): Promise<void> {
  const path = pathOf(file);
  const source = options.commentsFrom === undefined ? undefined : load(pathOf(options.commentsFrom));
  await replaceFiles([
    { file: path, text: await render(document, options.format ?? formatOf(path) ?? 'json', source) },
  ]);
}

/** @param commented The source whose comments are to be kept. */
export async function render(document: object, format: Format, commented: Parsed | undefined): Promise<string> {
  const text = stringifyDocument(document, format);
  if (format !== 'yaml' || commented?.format !== 'yaml') return text;
  return (await import('./comments.js')).withComments(text, commented.text);
}

export function formatOf(file: string): Format | undefined {
  return /\.ya?ml$/i.test(file) ? 'yaml' : /\.json$/i.test(file) ? 'json' : undefined;
}
