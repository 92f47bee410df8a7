// The files of one description, and the fence around them.
import { existsSync, realpathSync } from 'node:fs';
import { extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SieveError } from '../../errors.js';
import { isCollection, type JsonObject } from '../../openapi/json.js';
import { fromPointer, percentDecode, splitReference } from '../../openapi/pointer.js';
import { decode } from '../decode.js';
import { fileFault } from '../faults.js';
import { readContent } from '../load.js';
import type { NumberOptions } from '../numbers.js';
import { parseText, toText, type Parsed } from '../parse.js';
import { formatOfText } from '../format.js';
import { SYNTAXES } from '../both-formats.js';

export interface File extends Parsed {
  /** The real, absolute path. */
  readonly path: string;
}

/** A value in one of the files. */
export interface Spot {
  readonly file: File;
  readonly keys: readonly string[];
  readonly value: unknown;
}

export class FileSet {
  readonly main: File;
  readonly files = new Map<string, File>();
  private readonly root: string;

  /** @param path Where the main file is, or is taken to be if it came from a pipe. */
  constructor(
    main: Parsed,
    path: string,
    root: string,
    private readonly options: NumberOptions,
  ) {
    try {
      this.root = realpathSync(root);
    } catch (error) {
      throw fileFault('read', root, error);
    }
    this.main = { ...main, path: existsSync(path) ? realpathSync(path) : resolve(path) };
    this.files.set(this.main.path, this.main);
  }

  /**
   * Where a reference leads; nothing if it is remote. A missing or forbidden target is an error, to which the caller
   * adds the position.
   *
   * @param prose A file that is neither JSON nor YAML is wanted as text: a description, a code sample.
   */
  follow(reference: string, from: File, prose: boolean): Spot | undefined {
    const { address, fragment } = splitReference(reference);
    const base = pathToFileURL(from.path).href;
    const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
    if (url?.protocol !== 'file:' || url.host) return undefined;
    const file = address === '' ? from : this.open(toPath(url, reference), reference, prose);
    const decoded = percentDecode(fragment);
    const keys = decoded === '' || decoded.startsWith('/') ? fromPointer(decoded) : findAnchor(file.value, decoded);
    const value = keys && valueAt(file.value, keys);
    if (keys && value !== undefined) return { file, keys, value };
    throw new SieveError('unresolved-file', `"${reference}" leads nowhere: that file has nothing at #${fragment}.`);
  }

  private open(written: string, reference: string, prose: boolean): File {
    const exists = existsSync(written);
    const path = exists ? realpathSync(written) : written;
    const known = this.files.get(path);
    if (known) return known;
    const way = relative(this.root, path);
    if (way === '..' || way.startsWith(`..${sep}`) || isAbsolute(way)) {
      const advice = 'To allow it, name a wider root: --root, or the option "root".';
      throw new SieveError('outside-root', `"${reference}" leads out of the root folder ${this.root}. ${advice}`);
    }
    if (!exists) throw new SieveError('unresolved-file', `"${reference}" leads nowhere: there is no file ${path}.`);
    const asText = prose && !/^\.(json[c5]?|ya?ml)$/i.test(extname(path));
    const text = (asText ? decode : toText)(readContent(path), path);
    const parsed = asText
      ? { value: text, text, syntax: SYNTAXES.json, file: path }
      : parseText(text, path, SYNTAXES[formatOfText(text)], this.options);
    const file: File = { ...parsed, path };
    this.files.set(path, file);
    return file;
  }
}

function toPath(url: URL, reference: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    throw new SieveError('unresolved-file', `"${reference}" is not a valid file path.`);
  }
}

export function valueAt(value: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (inner, key) => (isCollection(inner) && Object.hasOwn(inner, key) ? (inner as JsonObject)[key] : undefined),
    value,
  );
}

function findAnchor(value: unknown, anchor: string): string[] | undefined {
  if (!isCollection(value)) return undefined;
  const object = value as JsonObject;
  if (object.$anchor === anchor || object.$dynamicAnchor === anchor) return [];
  for (const key in object) {
    const keys = findAnchor(object[key], anchor);
    if (keys) return [key, ...keys];
  }
  return undefined;
}
