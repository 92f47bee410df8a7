// Values in the files of a description, and where the references among them lead.
import { SieveError } from '../../errors.js';
import { isObject, valueAt } from '../../openapi/json.js';
import { toPointer } from '../../openapi/pointer.js';
import { isExternal, Source } from '../../openapi/source.js';
import { DATA, type NodeType } from '../../openapi/types.js';
import type { FileSet, Spot } from './file-set.js';
import { withPosition } from '../syntax/parse.js';

export class Spots {
  /** The main file as a document. */
  readonly source: Source;
  readonly root: Spot;
  /** The objects in extensions whose `$ref` leads nowhere. */
  readonly missing = new Set<unknown>();

  constructor(readonly files: FileSet) {
    this.source = new Source(files.main.value);
    this.root = { file: files.main, keys: [], value: files.main.value };
  }

  /** Where `spot[key]` leads, if it is a reference that bundling must deal with. */
  targetOf(spot: Spot, key: string, type: NodeType): Spot | undefined {
    const reference = isObject(spot.value) ? spot.value[key] : undefined;
    if (typeof reference !== 'string') return undefined;
    const { source, files } = this;
    if (spot.file === files.main && (!isExternal(reference) || source.resolve(reference, source.root.at(spot.keys)!)))
      return undefined;
    try {
      return files.follow(reference, spot, type.opaque);
    } catch (error) {
      if (!(error instanceof SieveError) || error.file !== undefined) throw error;
      // Authors of split descriptions often write `#/components/…` in any file and mean the main one.
      if (!isExternal(reference) && this.tryFollow(reference, this.root)) return undefined;
      // In an example or an extension, `$ref` may be mere data.
      if (type !== DATA && type.opaque && error.code === 'unresolved-file') this.missing.add(spot.value);
      if (type === DATA || this.missing.has(spot.value)) return undefined;
      return failAt(childOf(spot, key), error);
    }
  }

  /** Where a `$ref` leads among the files that have been read. */
  knownTarget(spot: Spot): Spot | undefined {
    const reference = valueAt(spot.value, ['$ref']);
    if (typeof reference !== 'string' || !this.files.has(reference, spot.file)) return undefined;
    return (
      this.tryFollow(reference, spot) ?? (isExternal(reference) ? undefined : this.tryFollow(reference, this.root))
    );
  }

  private tryFollow(reference: string, from: Spot): Spot | undefined {
    try {
      return this.files.follow(reference, from, false);
    } catch (error) {
      if (error instanceof SieveError && error.code === 'unresolved-file') return undefined;
      throw error;
    }
  }
}

export function failAt({ file, keys }: Spot, { code, message }: SieveError): never {
  throw withPosition(file, new SieveError(code, message, { pointer: toPointer(keys) }));
}

export function idOf({ file, keys }: Omit<Spot, 'value'>): string {
  return `${file.path}#${toPointer(keys)}`;
}

export function childOf({ file, keys, value }: Spot, key: string): Spot {
  return { file, keys: [...keys, key], value: valueAt(value, [key]) };
}
