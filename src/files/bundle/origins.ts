// Which file each part of a bundle has come from, so that a warning can name the file that one must edit.
import { append, isCollection, valueAt } from '../../openapi/json.js';
import type { Spot } from './file-set.js';

export type Origin = Pick<Spot, 'file' | 'keys'>;

export class Origins {
  /** An object has a second spot where keys stood beside the `$ref` that it replaces. */
  private readonly spots = new Map<unknown, Spot[]>();
  /** By the `$ref` that it replaces, a text from another file. */
  private readonly texts = new Map<unknown, Spot>();

  note<T extends object>(copy: T, spot: Spot): T {
    append(this.spots, copy, spot);
    return copy;
  }

  noteText(reference: Spot, text: Spot): void {
    this.texts.set(reference.value, text);
  }

  /** Where the part under some keys of the bundle is written. */
  of(bundle: unknown, keys: readonly string[]): Origin | undefined {
    for (let depth = keys.length; depth >= 0; depth--) {
      const part = valueAt(bundle, keys.slice(0, depth));
      const rest = keys.slice(depth);
      const spots = (isCollection(part) && this.spots.get(part)) || [];
      const spot = spots.find(({ value }) => valueAt(value, rest.slice(0, 1)) !== undefined) ?? spots[0];
      if (spot) return this.texts.get(valueAt(spot.value, rest)) ?? { file: spot.file, keys: [...spot.keys, ...rest] };
    }
    return undefined;
  }
}
