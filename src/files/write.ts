import { SieveError, type Warning } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import { emitWarning } from './faults.js';
import { load, pathOf } from './disk/load.js';
import { parseText, type Parsed } from './syntax/parse.js';
import { replaceFiles } from './disk/replace-files.js';
import { checkedFormat, formatOfName, type Format } from './syntax/format.js';
import { loadSyntax } from './syntax/load-format.js';

export interface WriteOptions {
  /** Default: YAML for a file that ends in `.yaml` or `.yml`, else JSON. */
  format?: Format | undefined;
  /** The YAML file that the document was read from. The parts that stay keep their layout and comments. */
  commentsFrom?: string | URL | undefined;
  /** Told when that was not possible. Default: `process.emitWarning`. */
  onWarning?: ((warning: Warning) => void) | undefined;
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
  const [{ inLayout }, { isSame }] = await Promise.all([import('./yaml/layout.js'), import('./yaml/pairing.js')]);
  try {
    const text = inLayout(source.text, source.value, document);
    if (text !== undefined && isSame(parseText(text, undefined, syntax, source.numbers).value, document)) return text;
  } catch (error) {
    if (!(error instanceof SieveError)) throw error;
  }
  const message = "The source's layout could not be kept, so the document is written the plain way, without comments.";
  onWarning({ code: 'layout-lost', pointer: '', message });
  return syntax.stringify(document);
}
