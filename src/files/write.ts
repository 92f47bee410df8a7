import type { Warning } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import { emitWarning } from './faults.js';
import { load, pathOf } from './disk/load.js';
import type { Parsed } from './syntax/parse.js';
import { replaceFiles } from './disk/replace-files.js';
import { checkedFormat, formatOfName, type Format } from './syntax/format.js';
import { loadSyntax } from './syntax/load-format.js';

/** The options of `writeDocument`. */
export interface WriteOptions {
  /** Default: YAML for a file that ends in `.yaml` or `.yml`, else JSON. */
  format?: Format | undefined;
  /** The YAML file that the document was read from. The parts that stay keep their layout and comments. */
  commentsFrom?: string | URL | undefined;
  /** Told when that was not possible, and of each kept comment that names something hidden. Default: `process.emitWarning`. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/**
 * Writes a document, making its folder if need be. The file is replaced atomically: it is never seen half written.
 *
 * @throws {@link SieveError} `write-failed` if the file cannot be written, and what `stringifyDocument` throws.
 * @example
 * await writeDocument('dist/public.yaml', filter(document));
 */
export async function writeDocument(file: string | URL, document: object, options: WriteOptions = {}): Promise<void> {
  const path = pathOf(file);
  dialectOf(document);
  const source = options.commentsFrom === undefined ? undefined : await load(pathOf(options.commentsFrom));
  const text = await render(
    document,
    checkedFormat(options.format ?? formatOfName(path) ?? 'json'),
    source,
    options.onWarning ?? emitWarning,
  );
  await replaceFiles([{ file: path, text: () => text }]);
}

/** @param source The file whose layout and comments are to be kept. */
export async function render(
  document: object,
  format: Format,
  source: Parsed | undefined,
  onWarning: (warning: Warning) => void,
): Promise<string> {
  const syntax = await loadSyntax(format);
  if (format !== 'yaml' || source?.syntax.format !== 'yaml') return syntax.stringify(document);
  const text = (await import('./yaml/keep-layout.js')).inSourceLayout(source, document, onWarning);
  if (text !== undefined) return text;
  const message = "The source's layout could not be kept, so the document is written the plain way, without comments.";
  onWarning({ code: 'layout-lost', pointer: '', message });
  return syntax.stringify(document);
}
