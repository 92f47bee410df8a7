// Values in the files of a description, and where the references among them lead.
import { SieveError } from '../../errors.js';
import { isObject } from '../../openapi/json.js';
import { toPointer } from '../../openapi/pointer.js';
import { isExternal, Source } from '../../openapi/source.js';
import { DATA, type NodeType } from '../../openapi/types.js';
import { valueAt, type FileSet, type Spot } from './file-set.js';
import { withPosition } from '../parse.js';

export class Spots {
  /** The main file as a document. */
  readonly source: Source;
  readonly root: Spot;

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
      return files.follow(reference, spot.file, type.opaque);
    } catch (error) {
      if (!(error instanceof SieveError) || error.file !== undefined) throw error;
      // Authors of split descriptions often write `#/components/…` in any file and mean the main one.
      if (!isExternal(reference) && source.resolve(reference, source.root)) return undefined;
      // In an example or an extension, `$ref` may be mere data.
      if (type === DATA || (type.opaque && error.code === 'unresolved-file')) return undefined;
      return failAt(childOf(spot, key), error);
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
