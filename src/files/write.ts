import { dialectOf } from '../openapi/dialect.js';
import { load, pathOf } from './load.js';
import type { Parsed } from './parse.js';
import { replaceFiles } from './replace-files.js';
import { checkedFormat, formatOfName, type Format } from './format.js';
import { loadSyntax } from './load-format.js';

export interface WriteOptions {
  /** Default: YAML for a file that ends in `.yaml` or `.yml`, else JSON. */
  format?: Format | undefined;
  /** The YAML file that the document was read from. Its comments on the parts that stay are written too. */
  commentsFrom?: string | URL | undefined;
}

/**
 * Writes a document, making its folder if need be. The file is replaced atomically: it is never seen half written.
 *
 * @example
 * await writeDocument('dist/public.yaml', filter(document));
 */
export async function writeDocument(file: string | URL, document: object, options: WriteOptions = {}): Promise<void> {
  const path = pathOf(file);
  dialectOf(document);
  const source = options.commentsFrom === undefined ? undefined : await load(pathOf(options.commentsFrom));
  const text = await render(document, checkedFormat(options.format ?? formatOfName(path) ?? 'json'), source);
  await replaceFiles([{ file: path, text: () => text }]);
}

/** @param commented The source whose comments are to be kept. */
export async function render(document: object, format: Format, commented: Parsed | undefined): Promise<string> {
  const text = (await loadSyntax(format)).stringify(document);
  if (format !== 'yaml' || commented?.syntax.format !== 'yaml') return text;
  return (await import('./yaml/comments.js')).withComments(text, commented.text);
}
