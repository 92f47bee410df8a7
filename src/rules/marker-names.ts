import { asList, isExtensionKey, type JsonObject } from '../openapi/json.js';
import { isRouteMap } from '../openapi/operations.js';
import type { NodeType } from '../openapi/types.js';
import { readVendorMarker, VENDOR_MARKERS, type VendorMarker } from './conventions.js';
import { MARKER_KINDS, MARKERS, type Marker } from './markers.js';
import { editDistance } from './suggest.js';
import type { MarkerKind, MarkerNames, Rules } from './types.js';

export const NO_MARKERS: readonly Marker[] = [];

/** The keys under which a document's markers are read. */
export class MarkerKeys {
  readonly kinds = new Map<string, MarkerKind>();
  /** Extensions of which some fields are a marker, with the keys that lead to each. */
  readonly nested = new Map<string, readonly (readonly string[])[]>();
  /** `(-- … --)` in a text counts as `x-internal`. */
  readonly readsProtobufComments: boolean;
  private readonly vendors = new Map<string, VendorMarker>();
  private stems: [name: string, stem: string][] | undefined = undefined;

  constructor(names: Rules['markers'] = {}, conventions: Rules['conventions'] = []) {
    this.readsProtobufComments = conventions.includes('google');
    if (names !== false) {
      for (const kind of MARKER_KINDS)
        for (const key of asList(names[kind] ?? MARKERS[kind].name)) this.kinds.set(key, kind);
    }
    for (const row of VENDOR_MARKERS) {
      if (!conventions.includes(row.convention) || this.kinds.has(row.key)) continue;
      this.vendors.set(row.key, row);
      if (row.fields) this.nested.set(row.key, row.fields);
      else this.kinds.set(row.key, row.kind);
    }
  }

  /** In Mintlify, the `x-group` of a tag is its label, and has to stay. */
  isTagLabel(holder: NodeType, key: string, value: unknown): boolean {
    return key === 'x-group' && holder.name === 'tag' && typeof value === 'string' && this.vendors.has('x-mint');
  }

  /** Mintlify's groups also work on `paths`, where no other marker does. */
  worksOnPaths(holder: NodeType, key: string): boolean {
    return isRouteMap(holder) && key === 'x-mint' && this.vendors.has(key);
  }

  /** The markers among an object's keys. */
  read(fields: JsonObject): readonly Marker[] {
    let markers: Marker[] | undefined;
    for (const key in fields) {
      const marker = isExtensionKey(key) && this.readKey(key, fields[key]);
      if (marker) (markers ??= []).push(marker);
    }
    return markers ?? NO_MARKERS;
  }

  readKey(key: string, value: unknown): Marker | undefined {
    const row = this.vendors.get(key);
    if (row) return readVendorMarker(row, value);
    const kind = this.kinds.get(key);
    return kind && value !== undefined ? { kind, value, reason: key } : undefined;
  }

  /** The marker that a key which is none was probably meant to be: `x-role`, `X-Internal`, `x_internal`, `x-internal:true`. */
  nearMiss(key: string): string | undefined {
    const written = stem(key);
    if (!written.startsWith('x')) return undefined;
    this.stems ??= [...this.kinds.keys()].map((name) => [name, stem(name)]);
    return this.stems.find(([, known]) => isNear(written, known))?.[0];
  }
}

function isNear(written: string, known: string): boolean {
  const slack = known.length > 10 ? 2 : known.length > 5 ? 1 : 0;
  if (Math.abs(written.length - known.length) > slack) return false;
  // Each letter that the other word lacks takes an edit. That settles nearly all keys.
  let strangers = 0;
  for (const letter of written) if (!known.includes(letter) && ++strangers > slack) return false;
  return editDistance(written, known) <= slack || sorted(written) === sorted(known);
}

function stem(key: string): string {
  return key
    .toLowerCase()
    .replace(/[:=].*|\s(true|false)$/s, '')
    .replace(/[^a-z\d]/g, '')
    .replace(/ies$/, 'y')
    .replace(/s$/, '');
}

function sorted(word: string): string {
  return [...word].sort().join('');
}

/** Every name that any of these rules reads a marker under. */
export function allMarkerNames(allRules: readonly Rules[]): MarkerNames {
  const names: Record<string, string[]> = {};
  for (const { markers } of allRules)
    for (const [key, kind] of new MarkerKeys(markers).kinds) (names[kind] ??= []).push(key);
  return names;
}
