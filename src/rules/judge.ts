import type { Warning, WarningCode } from '../errors.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { isObject, remember, valueText } from '../openapi/json.js';
import { valuesOf } from '../openapi/json-schema/applicators.js';
import { keywordIn } from '../openapi/json-schema/keywords.js';
import type { Place } from '../openapi/place.js';
import { isAnnotation, listsValues, subschemasOf } from '../openapi/schemas.js';
import type { Source } from '../openapi/source.js';
import { BASES, EXTENSION } from '../openapi/traits.js';
import { unlistedName } from './known-names.js';
import { MarkerKeys, NO_MARKERS } from './marker-names.js';
import { declares, MARKERS, VERSION_KINDS, type Marker, type MarkerVerdict } from './markers.js';
import { Marks } from './marks.js';
import { readerOf, type Reader } from './reader.js';
import type { KnownNames, MarkerKind, Rules } from './types.js';

/** Why a part is hidden: the rule or marker behind it, and for a knock-on loss the part that took it along. */
export interface Reason {
  readonly rule: string;
  readonly entry?: string | undefined;
  readonly cause?: Place | undefined;
  /** The API does not have the part in this version, or with these flags. It is not just kept from this reader. */
  readonly absent?: boolean | undefined;
}

export const UNREACHABLE: Reason = { rule: 'unreachable' };

/** An overlay removes one declaration, and says nothing of the others. A marker speaks for all. */
export function isByOverlay(reason: Reason | undefined): boolean {
  return reason?.rule === 'overlay';
}

export function because(reason: Reason, cause: Place): Reason {
  return { rule: reason.rule, entry: reason.entry, cause, absent: reason.absent };
}

const newVerdictTable = (): Map<unknown, MarkerVerdict> => new Map();

/** Reads the markers of a part and judges them for one reader. It decides; it never edits. */
export class Judge {
  readonly reader: Reader;
  readonly keys: MarkerKeys;
  readonly marks: Marks;
  private readonly source: Source;
  private readonly verdicts = new Map<MarkerKind, Map<unknown, MarkerVerdict>>();
  private readonly names: KnownNames | undefined;
  private readonly revealed: readonly string[];
  private readonly faults = new Map<string, Warning>();

  constructor(rules: Rules, index: DocumentIndex, unfiltered = false) {
    this.source = index.source;
    this.reader = readerOf(rules);
    this.names = rules.names;
    this.revealed = rules.reveal ?? [];
    this.keys = new MarkerKeys(rules.markers, rules.conventions);
    this.marks = new Marks(rules, index, unfiltered);
  }

  /** What is wrong with the markers that have been judged. */
  get warnings(): Warning[] {
    return [...this.faults.values()];
  }

  markersAt(place: Place): readonly Marker[] {
    const written = place.type.extensible && place.has(EXTENSION) ? this.keys.read(place.fields) : NO_MARKERS;
    const marked = this.marks.forPlace(place);
    let markers = marked.length > 0 ? written.concat(marked) : written;
    if (place.type.name !== 'schema' || !place.has(BASES)) return markers;
    // A `$ref` takes no keys beside it in 3.0, so generators put them into a further member of an `allOf`.
    for (const member of subschemasOf(place, 'base'))
      if (this.isMarkedNote(member)) markers = markers.concat(this.markersAt(member));
    return markers;
  }

  private readonly isMarkedNote = (member: Place): boolean =>
    (this.marks.any || member.has(EXTENSION)) && isAnnotation(member);

  /** Judges a part by its own markers alone. */
  own(place: Place): Reason | undefined {
    if ((place.type.extensible && !place.type.markable) || this.isMarkedNote(place)) return undefined;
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
      const unlisted = this.names && unlistedName(marker, this.names);
      if (unlisted) {
        this.warn('invalid-marker', place.child(marker.reason) ?? place, unlisted.message, unlisted.name);
        reason ??= { rule: marker.reason, entry: marker.entry };
        continue;
      }
      if (marker.sparesAnonymous && !this.reader.authenticated) continue;
      const definition = MARKERS[marker.kind];
      const orphaned = marker.kind === 'enumVisibility' && !this.hasEnum(place);
      const outcome = orphaned ? 'malformed' : this.verdictOn(marker);
      if (outcome === true || (outcome === false && open && definition.personal)) continue;
      if (outcome !== 'malformed' && this.revealed.includes(marker.kind) && marker.reason !== 'overlay') continue;
      const absent =
        reason?.absent ||
        (outcome === false && (marker.kind === 'featureFlags' || VERSION_KINDS.includes(marker.kind)));
      reason = { rule: reason?.rule ?? marker.reason, entry: (reason ?? marker).entry, absent };
      if (outcome === false) continue;
      const at = place.child(marker.reason) ?? place;
      if (outcome === 'malformed') {
        this.warn(
          'invalid-marker',
          at,
          `${marker.reason} takes ${marker.takes ?? definition.takes}. The part that has it is hidden.`,
          marker.reason,
        );
      } else if (outcome === 'incomparable') {
        const versions = `"${valueText(marker.value)}" and "${this.reader.version}"`;
        this.warn(
          'incomparable-version',
          at,
          `The versions ${versions} have no order, so the part is hidden. List both in the rule versionOrder.`,
          valueText(marker.value),
        );
      }
    }
    return reason;
  }

  /** Many parts carry the same marker. */
  private verdictOn({ kind, value }: Marker): MarkerVerdict {
    const byValue = remember(this.verdicts, kind, newVerdictTable);
    return remember(byValue, value, () => MARKERS[kind].shows(value, this.reader));
  }

  /** Whether a part has an `enum`, or refers to one. */
  private hasEnum(place: Place): boolean {
    return (
      Array.isArray(keywordIn(place.fields, 'enum')) ||
      (!listsValues(place) && valuesOf(this.source, place) !== undefined)
    );
  }

  /** The hidden values of a place's `enum` or `const`, or of the one that it refers to, by their text. */
  hiddenEnumValues(holder: Place): Map<string, Reason> | undefined {
    if (!holder.has(EXTENSION | BASES) && !this.marks.any) return undefined;
    const tables = this.markersAt(holder).filter(({ kind, value }) => kind === 'enumVisibility' && isObject(value));
    const values = tables.length > 0 ? valuesOf(this.source, holder) : this.marks.valuesToAskOf(holder);
    if (!values) return undefined;
    const hidden = new Map<string, Reason>();
    for (const [index, value] of values.entries()) {
      const reason = this.check(this.marks.forEnumValue(holder, value, index), holder);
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
      for (const [key, entry] of Object.entries(table.value as object)) {
        const at = holder.at([table.reason, key]) ?? holder;
        // A key keeps a spelling such as `007`, while the value in the enum is a number.
        const name = !texts.has(key) && /\d/.test(key) && texts.has(String(Number(key))) ? String(Number(key)) : key;
        if (!texts.has(name))
          this.warn('invalid-marker', at, `${table.reason} names "${name}", which is not in the enum.`);
        const reason = this.checkEnumEntry(entry, at, table.reason);
        if (reason)
          hidden.set(
            texts.has(name) ? valueText(texts.get(name)) : name,
            table.entry ? { ...reason, rule: table.reason, entry: table.entry } : reason,
          );
      }
    }
    return hidden.size > 0 ? hidden : undefined;
  }

  private warn(code: WarningCode, { pointer }: Place, message: string, name?: string): void {
    this.faults.set(`${pointer} ${message}`, { code, pointer, message, ...(name !== undefined && { name }) });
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
