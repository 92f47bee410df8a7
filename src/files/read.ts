import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { OpenAPI } from 'openapi-types';
import { SieveError } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import type { JsonObject } from '../openapi/json.js';
import type { Rules } from '../rules/types.js';
import { bundle } from './bundle.js';
import { FileSet } from './file-set.js';
import { load, pathOf } from './load.js';
import type { NumberOptions } from './numbers.js';
import { located, parse, type Parsed } from './parse.js';
import { refersToFiles } from './spots.js';

export interface ParseOptions {
  /** The `markers` rule, if it renames a version marker: an unquoted `1.10` under that name is then a version too. */
  markers?: Rules['markers'];
}

export interface ReadOptions extends ParseOptions {
  /** The folder that references may not leave. Default: the folder of the file. */
  root?: string | URL | undefined;
}

/** A description that has been read and bundled. */
export interface Input extends Parsed {
  readonly document: JsonObject;
  /** The real paths of all files that went into it, if there were several. */
  readonly parts: readonly string[];
}

/**
 * Parses JSON or YAML, whichever the content is. It reads no file, so references to other files stay as they are.
 *
 * @example
 * const document = parseDocument('openapi: 3.1.0\ninfo: { title: Shop, version: 1.10 }\npaths: {}');
 */
export function parseDocument<T extends object = OpenAPI.Document>(
  content: string | Uint8Array,
  options: ParseOptions = {},
): T {
  if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
    throw new SieveError('invalid-document', 'parseDocument takes text or bytes. An object needs no parsing.');
  }
  const parsed = parse(content, undefined, { markers: options.markers });
  located(parsed, () => dialectOf(parsed.value));
  return parsed.value as T;
}

/**
 * Reads a description in JSON or YAML, and bundles the local files that it refers to. Nothing is fetched.
 *
 * @example
 * const document = await readDocument('api/openapi.yaml', { root: '.' });
 */
export async function readDocument<T extends object = OpenAPI.Document>(
  file: string | URL,
  options: ReadOptions = {},
): Promise<T> {
  const { markers, root } = options;
  return toInput(load(pathOf(file), { markers }), { markers }, root && pathOf(root)).document as T;
}

/** @param path Where the main file is; one from a pipe is taken to be in the working folder. */
export function toInput(
  parsed: Parsed,
  numbers: NumberOptions,
  root: string | undefined,
  path = parsed.file ?? join('.', '-'),
): Input {
  located(parsed, () => dialectOf(parsed.value));
  if (!refersToFiles(parsed.value)) return { ...parsed, document: parsed.value as JsonObject, parts: [] };
  const files = new FileSet(parsed, path, root ?? dirname(existsSync(path) ? realpathSync(path) : path), numbers);
  return { ...parsed, document: bundle(files), parts: [...files.files.keys()] };
}
