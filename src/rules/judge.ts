import type { Warning, WarningCode } from '../errors.js';
import { isObject, valueText } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { EXTENSION } from '../openapi/traits.js';
import { MarkerKeys, NO_MARKERS } from './marker-names.js';
import { declares, MARKERS, type Marker } from './markers.js';
import { Marks } from './marks.js';
import { readerOf, type Reader } from './reader.js';
import type { Rules } from './types.js';

/** Why a part is hidden: the rule or marker behind it, and for a knock-on loss the part that took it along. */
export interface Reason {
  readonly rule: string;
  readonly cause?: Place | undefined;
}

export const UNREACHABLE: Reason = { rule: 'unreachable' };

export function because(reason: Reason, cause: Place): Reason {
  return { rule: reason.rule, cause };
}

/** Reads the markers of a part and judges them for one reader. It decides; it never edits. */
export class Judge {
  readonly reader: Reader;
  readonly keys: MarkerKeys;
  readonly marks: Marks;
  private readonly faults = new Map<string, Warning>();

  constructor(rules: Rules, isTag: (name: string) => boolean) {
    this.reader = readerOf(rules);
    this.keys = new MarkerKeys(rules.markers);
    this.marks = new Marks(rules, isTag);
  }

  /** What is wrong with the markers that have been judged. */
  get warnings(): Warning[] {
    return [...this.faults.values()];
  }

  markersAt(place: Place): readonly Marker[] {
    const written = place.type.extensible && place.has(EXTENSION) ? this.keys.read(place.fields) : NO_MARKERS;
    const marked = this.marks.forPlace(place);
    return marked.length === 0 ? written : [...written, ...marked];
  }

  /** Judges a part by its own markers alone. */
  own(place: Place): Reason | undefined {
    if (place.type.extensible && !place.type.markable) return undefined;
    return this.check(this.markersAt(place), place);
  }

  /** The inside of a marked part is hidden with it. That of an operation is not: it gets a new home. */
  enclosing(target: Place): Reason | undefined {
    if (target.isTopLevel) return undefined;
    for (let above = target.parent; above?.parent; above = above.parent) {
      if (above.type.name === 'operation' || above.type.name === 'pathItem') break;
      const reason = above.type.markable ? this.own(above) : undefined;
      if (reason) return because(reason, above);
    }
    return undefined;
  }

  /** @param lifted An `x-anonymous` further down has lifted the personal markers. */
  check(markers: readonly Marker[], place: Place, lifted = false): Reason | undefined {
    if (markers.length === 0) return undefined;
    const open = lifted || declares(markers, 'anonymous');
    let reason: Reason | undefined;
    for (const marker of markers) {
      const definition = MARKERS[marker.kind];
      const orphaned = marker.kind === 'enumVisibility' && !Array.isArray(place.fields.enum);
      const outcome = orphaned ? 'malformed' : definition.shows(marker.value, this.reader);
      if (outcome === true || (outcome === false && open && definition.personal)) continue;
      reason ??= { rule: marker.reason };
      const at = place.child(marker.reason) ?? place;
      if (outcome === 'malformed') {
        this.warn('invalid-marker', at, `${marker.reason} takes ${definition.takes}. The part that has it is hidden.`);
      } else if (outcome === 'incomparable') {
        const versions = `"${valueText(marker.value)}" and "${this.reader.version}"`;
        this.warn('incomparable-version', at, `The versions ${versions} have no order. The part is hidden.`);
      }
    }
    return reason;
  }

  /** The hidden values of a place's `enum`, by their text. */
  hiddenEnumValues(holder: Place): Map<string, Reason> | undefined {
    const values = holder.fields.enum;
    if (!Array.isArray(values)) return undefined;
    if (!holder.has(EXTENSION) && !this.marks.any) return undefined;
    const tables = this.markersAt(holder).filter(({ kind, value }) => kind === 'enumVisibility' && isObject(value));
    if (tables.length === 0 && !this.marks.has('enumValues')) return undefined;
    const hidden = new Map<string, Reason>();
    for (const value of values) {
      const reason = this.check(this.marks.forEnumValue(holder, value), holder);
      if (reason) hidden.set(valueText(value), reason);
    }
    const texts = new Map(
      values.flatMap(
        (value) =>
          [
            [String(value), value],
            [valueText(value), value],
          ] as const,
      ),
    );
    for (const table of tables) {
      for (const [name, entry] of Object.entries(table.value as object)) {
        const at = holder.at([table.reason, name]) ?? holder;
        if (!texts.has(name))
          this.warn('invalid-marker', at, `${table.reason} names "${name}", which is not in the enum.`);
        const reason = this.checkEnumEntry(entry, at, table.reason);
        if (reason) hidden.set(texts.has(name) ? valueText(texts.get(name)) : name, reason);
      }
    }
    return hidden.size > 0 ? hidden : undefined;
  }

  private warn(code: WarningCode, { pointer }: Place, message: string): void {
    this.faults.set(`${pointer} ${message}`, { code, pointer, message });
  }

  private checkEnumEntry(entry: unknown, at: Place, key: string): Reason | undefined {
    const markers = isObject(entry) ? this.keys.read(entry) : NO_MARKERS;
    if (isObject(entry) && markers.length === Object.keys(entry).length) return this.check(markers, at);
    this.warn(
      'invalid-marker',
      at,
      `An entry of ${key} takes markers, such as { x-internal: true }. The value is hidden.`,
    );
    return { rule: key };
  }
}
