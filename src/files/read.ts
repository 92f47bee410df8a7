import { existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import type { FilePosition } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import type { JsonObject } from '../openapi/json.js';
import { setNote } from '../openapi/notes.js';
import { fromPointer } from '../openapi/pointer.js';
import { CONVENTIONS } from '../rules/conventions.js';
import { MarkerKeys } from '../rules/marker-names.js';
import { load, pathOf } from './disk/load.js';
import { locatorOfFile, positionsOf, type Written } from './locate.js';
import type { NumberOptions } from './syntax/numbers.js';
import { located, type Parsed } from './syntax/parse.js';
import { refersToFiles } from './bundle/refers-to-files.js';
import type { Description, ParseOptions } from './text.js';

/** The options of `readDocument`. */
export interface ReadOptions extends ParseOptions {
  /** The folder that references may not leave. Default: the folder of the file. */
  root?: string | URL | undefined;
}

/** A description that has been read and bundled. */
export interface Input extends Parsed {
  readonly document: JsonObject;
  /** The real paths of all files that went into it, if there were several. */
  readonly parts: readonly string[];
  /** The file in which the part under some keys is written, and its keys there. */
  originOf(keys: readonly string[]): Written;
}

/**
 * Reads a description in JSON or YAML, and bundles the local files that it refers to. Nothing is fetched.
 *
 * @throws {@link SieveError} if a file cannot be read or parsed, lies outside the root, or is past a limit.
 * @example
 * const document = await readDocument('api/openapi.yaml', { root: '.' });
 */
export async function readDocument<T extends object = Description>(
  file: string | URL,
  options: ReadOptions = {},
): Promise<T> {
  const { markers, root } = options;
  const input = await toInput(await load(pathOf(file), { markers }), { markers }, root && pathOf(root));
  const locate = input.parts.length > 0 ? locatorOfBundle(input) : locatorOfFile(pathOf(file), input.syntax);
  return setNote(input.document, 'locate', locate) as T;
}

function locatorOfBundle({ originOf }: Input): (pointers: readonly string[]) => FilePosition[] {
  return (pointers) => positionsOf(pointers.map((pointer) => originOf(fromPointer(pointer))));
}

export function asInput(parsed: Parsed): Input {
  return { ...parsed, document: parsed.value as JsonObject, parts: [], originOf: (keys) => ({ file: parsed, keys }) };
}

export async function toInput(parsed: Parsed, numbers: NumberOptions, root: string | undefined): Promise<Input> {
  located(parsed, () => dialectOf(parsed.value));
  if (!refersToFiles(parsed.value)) return asInput(parsed);
  const [{ bundle }, { FileSet }] = await Promise.all([import('./bundle/bundle.js'), import('./bundle/file-set.js')]);
  // The name given to standard input is no file, so its references start from the working folder.
  const path = parsed.file ?? '-';
  const files = new FileSet(parsed, path, root ?? dirname(existsSync(path) ? realpathSync(path) : path), numbers);
  const { document, origins } = bundle(files, new MarkerKeys(numbers.markers, CONVENTIONS));
  const originOf = (keys: readonly string[]): Written => {
    const origin = origins.of(document, keys);
    return origin && origin.file !== files.main ? origin : { file: parsed, keys: origin?.keys ?? keys };
  };
  return { ...parsed, document, parts: [...files.files.keys()], originOf };
}
