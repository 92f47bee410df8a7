// The files of one description, and the fence around them.
import { existsSync, realpathSync } from 'node:fs';
import { extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SieveError } from '../../errors.js';
import { isCollection, remember, valueAt, type JsonObject } from '../../openapi/json.js';
import { fromPointer, percentDecode, splitReference } from '../../openapi/pointer.js';
import { decode } from '../syntax/decode.js';
import { fileFault } from '../faults.js';
import { readContent } from '../disk/load.js';
import type { NumberOptions } from '../syntax/numbers.js';
import { parseText, toText, type Parsed } from '../syntax/parse.js';
import { formatOfText } from '../syntax/format.js';
import { SYNTAXES } from '../syntax/both-formats.js';
import { identitiesIn, type Identities } from './identities.js';

/** Ends a circle of sections that refer to each other. */
const MAX_HOPS = 64;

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
  private readonly paths = new Map<string, string | undefined>();
  private readonly identities = new Map<File, Identities | undefined>();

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
  follow(reference: string, from: Pick<Spot, 'file' | 'keys'>, prose: boolean, hops = 0): Spot | undefined {
    const { address, fragment } = splitReference(reference);
    const byId = this.byIdentity(address, from);
    const inResource = byId && this.locate(byId, fragment, hops);
    if (inResource) return inResource;
    const path = address === '' ? from.file.path : this.pathOf(address, from.file, reference);
    if (path === undefined) return undefined;
    const file = this.files.get(path) ?? this.open(path, reference, prose);
    const spot = this.locate({ file, keys: [], value: file.value }, fragment, hops);
    // What the main file's sections and paths refer to is put in their place, so a pointer through them holds as it is.
    if (spot && file === this.main && spot.file !== file && hops === 0)
      return { file, keys: fromPointer(percentDecode(fragment)), value: spot.value };
    if (spot) return spot;
    throw new SieveError('unresolved-file', `"${reference}" leads nowhere: that file has nothing at #${fragment}.`);
  }

  /** Whether following a reference would read no further file. */
  has(reference: string, from: File): boolean {
    const { address } = splitReference(reference);
    return address === '' || this.files.has(this.pathOf(address, from, reference) ?? '');
  }

  /** The real path that an address names, if it names a local file. The same ones are asked for again and again. */
  private pathOf(address: string, from: File, reference: string): string | undefined {
    return remember(this.paths, `${from.path}\n${address}`, () => {
      const base = pathToFileURL(from.path).href;
      const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
      const written = url?.protocol === 'file:' && !url.host ? toPath(url, reference) : undefined;
      return written && existsSync(written) ? realpathSync(written) : written;
    });
  }

  /** The schema in the same file that has an address as its `$id`. An empty one means the schema that `from` is in. */
  private byIdentity(address: string, { file, keys }: Pick<Spot, 'file' | 'keys'>): Spot | undefined {
    const identities = remember(this.identities, file, () =>
      file.text.includes('$id') ? identitiesIn(file.value, file.path) : undefined,
    );
    const base = identities?.baseAt(keys);
    const found =
      base && URL.canParse(address || base, base) && identities!.byAddress.get(new URL(address || base, base).href);
    return found ? { file, keys: found, value: valueAt(file.value, found) } : undefined;
  }

  /** A pointer may lead through a section that is itself a `$ref`. */
  private locate(start: Spot, fragment: string, hops: number): Spot | undefined {
    const decoded = percentDecode(fragment);
    const keys = decoded === '' || decoded.startsWith('/') ? fromPointer(decoded) : findAnchor(start.value, decoded);
    let spot: Spot | undefined = keys && start;
    for (const key of keys ?? []) {
      while (spot && valueAt(spot.value, [key]) === undefined) {
        const reference = valueAt(spot.value, ['$ref']);
        spot =
          typeof reference === 'string' && hops++ < MAX_HOPS
            ? this.follow(reference, spot, false, hops * 2)
            : undefined;
      }
      spot &&= { file: spot.file, keys: [...spot.keys, key], value: valueAt(spot.value, [key]) };
    }
    return spot;
  }

  private open(path: string, reference: string, prose: boolean): File {
    const way = relative(this.root, path);
    if (way === '..' || way.startsWith(`..${sep}`) || isAbsolute(way)) {
      const advice = 'To allow it, name a wider root: --root, or the option "root".';
      throw new SieveError('outside-root', `"${reference}" leads out of the root folder ${this.root}. ${advice}`);
    }
    if (!existsSync(path))
      throw new SieveError('unresolved-file', `"${reference}" leads nowhere: there is no file ${path}.`);
    const asText = prose && !/^\.(json[c5]?|ya?ml)$/i.test(extname(path));
    const text = (asText ? decode : toText)(readContent(path), path);
    const parsed = asText
      ? { value: text, text, syntax: SYNTAXES.json, file: path, numbers: this.options }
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
