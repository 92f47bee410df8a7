// What a file's reader knows and JSON cannot say. Notes are kept under symbols that do not enumerate, so they are in no
// output; our own copies carry them along, and `JSON.stringify` and `structuredClone` lose them.
import type { FilePosition } from '../errors.js';

/** A YAML anchor in an extension, and the parts that take its value. */
export interface ParkedAnchor {
  readonly name: string;
  readonly keys: readonly string[];
  readonly uses: readonly (readonly string[])[];
}

/** A part that an overlay has removed. It is still in the document, so that the filter can follow it up. */
export interface Removed {
  readonly keys: readonly (string | number)[];
  readonly entry: string;
}

interface Notes {
  /** On a component that had to give way to another of this name. */
  name: string;
  /** On a copy that `within` has made. It answers to the names of its original, and has that one's pointer. */
  copyOf: { readonly pointer: string; readonly names: readonly string[] };
  /** On the root. By the index of a mark with `within`, the keys of the parts in which it counts. */
  scopes: ReadonlyMap<number, readonly (readonly (string | number)[])[]>;
  /** On a `$ref` in an extension, whose file is not there. */
  missing: true;
  /** On the long form of a CloudFormation function that was written with this tag. */
  tag: string;
  /** On the root. */
  anchors: readonly ParkedAnchor[];
  /** On the root. */
  removed: readonly Removed[];
  /** On the root. It tells where some parts are written. */
  locate: (pointers: readonly string[]) => FilePosition[];
}

const KINDS = ['name', 'copyOf', 'scopes', 'missing', 'tag', 'anchors', 'removed', 'locate'] as const;
const KEYS = Object.fromEntries(KINDS.map((kind) => [kind, Symbol.for(`openapi-sieve.${kind}`)])) as Record<
  keyof Notes,
  symbol
>;

export function noteOn<Kind extends keyof Notes>(value: object, kind: Kind): Notes[Kind] | undefined {
  return (value as Record<symbol, Notes[Kind]>)[KEYS[kind]];
}

export function setNote<T extends object, Kind extends keyof Notes>(value: T, kind: Kind, note: Notes[Kind]): T {
  return Object.defineProperty(value, KEYS[kind], { value: note, configurable: true });
}

export function copyNotes<T extends object>(from: object, to: T): T {
  for (const kind of KINDS) {
    const note = noteOn(from, kind);
    if (note) setNote(to, kind, note);
  }
  return to;
}

/** A component's key, and the other names that it answers to. */
export function namesOf({ key, fields }: { key: string | number; fields: object }): string[] {
  const others = noteOn(fields, 'copyOf')?.names ?? noteOn(fields, 'name');
  return others === undefined ? [String(key)] : [String(key)].concat(others);
}
