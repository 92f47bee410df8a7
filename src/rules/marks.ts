// The markers that come from outside a part: from the `mark` rule, and from an overlay that removed it.
import { append, asList, remember, valueText, type JsonObject } from '../openapi/json.js';
import type { Operation, Route } from '../openapi/operations.js';
import { eachPlace, type Place } from '../openapi/place.js';
import { namesOf, noteOn } from '../openapi/notes.js';
import { toPointer } from '../openapi/pointer.js';
import { closure, isProperty, listedBy } from '../openapi/schemas.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import type { Source } from '../openapi/source.js';
import { hasMarkFunction, markEntriesOf, TARGETS, type MarkEntry, type Target } from './mark-entries.js';
import { NO_MARKERS } from './marker-names.js';
import type { Marker } from './markers.js';
import { Mask, MaskList } from './masks.js';
import { SelectorList } from './selectors.js';
import type { Rules } from './types.js';

interface NameMark {
  readonly mask: string;
  /** `owners` is asked only for the `Owner.name` forms, and only when the name fits. Without it, any owner does. */
  readonly matches: (name: string, owners: (() => readonly string[]) | undefined) => boolean;
  readonly entry: MarkEntry;
  matched: boolean;
}

const NO_OWNERS = (): string[] => [];
/** No reader is in any of no audiences. */
const NOBODY = { kind: 'audience', value: { any: [] }, reason: 'overlay' } as const;

export class Marks {
  private readonly source: Source;
  private readonly entries: readonly MarkEntry[];
  private readonly byTarget: Partial<Record<Target, NameMark[]>> = {};
  private readonly onOperations: { selectors: SelectorList; entry: MarkEntry }[] = [];
  private readonly onAnyPart: readonly MarkEntry[];
  private readonly answers = new Map<Place, readonly Marker[]>();
  /** By pointer, since a schema that is copied for one user has other places. */
  private readonly removed = new Map<string, Marker[]>();
  private readonly removedKeys = new Set<string>();
  private readonly enumOwners = new Map<Place, string[]>();
  /** Whether any mark names a part other than an operation. */
  readonly any: boolean;
  /** Whether any mark is for single values of an enum. */
  readonly onValues: boolean;

  /** @param unfiltered Take what an overlay removed as still there. */
  constructor(rules: Rules, { source, tags }: DocumentIndex, unfiltered = false) {
    this.source = source;
    this.entries = markEntriesOf(rules);
    this.onAnyPart = this.entries.filter(({ targets }) => !targets);
    for (const entry of this.entries) {
      const { targets = {} } = entry;
      if (targets.operations)
        this.onOperations.push({ selectors: new SelectorList(asList(targets.operations), tags.has), entry });
      for (const target of TARGETS) {
        for (const mask of asList(targets[target])) {
          const matches = target === 'properties' || target === 'enumValues' ? ownedMatcher(mask) : nameMatcher(mask);
          (this.byTarget[target] ??= []).push({ mask, matches, entry, matched: false });
        }
      }
    }
    for (const { keys, entry } of (!unfiltered && noteOn(source.root.fields, 'removed')) || []) {
      append(this.removed, toPointer(keys), { ...NOBODY, entry });
      for (const key of keys.slice(-2)) this.removedKeys.add(String(key));
    }
    this.any = Object.keys(this.byTarget).length + this.onAnyPart.length + this.removed.size > 0;
    this.onValues = this.has('enumValues') || this.removedKeys.has('enum');
  }

  has(target: Target): boolean {
    return this.byTarget[target] !== undefined;
  }

  forOperation(operation: Operation): readonly Marker[] {
    if (this.onOperations.length === 0) return NO_MARKERS;
    return this.onOperations.flatMap(({ selectors, entry }) =>
      selectors.matches(operation) ? setBy(entry, operation.place.fields) : [],
    );
  }

  /** @param declaration Its entry in `tags`, if it has one. */
  forTag(name: string, declaration: Place | undefined): readonly Marker[] {
    return this.find('tags', name, declaration?.fields ?? { name });
  }

  /** The marks on a property that a schema has from its bases. */
  forInherited(schema: Place, { key, fields }: Place): readonly Marker[] {
    return this.find('properties', String(key), fields, () => ownersOf(schema));
  }

  forEnumValue(holder: Place, value: unknown, index: number): readonly Marker[] {
    const owners = (): string[] => remember(this.enumOwners, holder, this.namesOfEnum);
    const named = this.find('enumValues', valueText(value), holder.fields, owners);
    const entry = this.removedKeys.has('enum') ? holder.at(['enum', index]) : undefined;
    return entry ? named.concat(this.ifRemoved(entry)) : named;
  }

  /** An enum goes by its own name, and by that of each property, parameter or alias that refers to it. */
  private readonly namesOfEnum = (holder: Place): string[] => {
    const namer = (place: Place): Place | undefined => place.closest((one) => one.isComponent || isProperty(one));
    const users = closure([holder], (user) => (namer(user)?.isComponent ? this.source.referrersOf(namer(user)!) : []));
    return [
      ...new Set(
        [...users].flatMap((user) => [...ownersOf(user), ...asList(user.closest(isProperty)?.key).map(String)]),
      ),
    ];
  };

  forPlace(place: Place): readonly Marker[] {
    if (!this.any) return NO_MARKERS;
    const named = this.byName(place);
    const { type, parent } = place;
    if (this.onAnyPart.length + this.removed.size === 0 || type.opaque || (!type.markable && parent)) return named;
    const asked = remember(this.answers, place, () => [
      ...this.onAnyPart.flatMap((entry) => entry.ask?.(place) ?? setBy(entry, place.fields)),
      ...this.ifRemoved(place),
    ]);
    return named.length === 0 ? asked : named.concat(asked);
  }

  private ifRemoved(place: Place): readonly Marker[] {
    return (this.removedKeys.has(String(place.key)) && this.removed.get(place.pointer)) || NO_MARKERS;
  }

  private byName(place: Place): readonly Marker[] {
    const { parent, type, key, fields } = place;
    if (!parent) return NO_MARKERS;
    if (isProperty(place)) return this.find('properties', String(key), fields, () => ownersOf(parent));
    if (parent.type.name === 'content')
      return this.find('mediaTypes', typeof key === 'string' ? key : place.value, fields);
    if (type.name === 'schema' && place.isComponent)
      return namesOf(place).flatMap((name) => this.find('schemas', name, fields));
    if (type.name === 'parameter') return this.find('parameters', fields.name, fields);
    if (type.name !== 'response') return NO_MARKERS;
    return namesOf(place).flatMap((name) => this.find('responses', name, fields));
  }

  /** Whether a mark names this part, or one of its enum values. */
  touch(place: Place): boolean {
    const values = (this.onValues && listedBy(place.fields)) || [];
    const marked = values.filter((value, index) => this.forEnumValue(place, value, index).length > 0);
    return this.forPlace(place).length + marked.length > 0;
  }

  /** Whether a mark could name a property that is called so, under some owner. */
  mayName(property: string): boolean {
    return this.byTarget.properties?.some(({ matches }) => matches(property, undefined)) ?? false;
  }

  /** Each mask that has matched nothing so far, as `target: mask`. */
  unmatched(routes: readonly Route[]): string[] {
    const names = TARGETS.flatMap((target) =>
      (this.byTarget[target] ?? []).filter(({ matched }) => !matched).map(({ mask }) => `${target} "${mask}"`),
    );
    const selectors = this.onOperations.flatMap((mark) =>
      mark.selectors.unmatched(routes.filter(({ operations }) => operations.length > 0)),
    );
    const conditions = this.entries.flatMap(({ when }) => (when?.isUnmatched ? when.text : []));
    return [...selectors.map((selector) => `operations ${JSON.stringify(selector)}`), ...names, ...conditions];
  }

  private find(
    target: Target,
    name: unknown,
    fields: JsonObject,
    owners: () => readonly string[] = NO_OWNERS,
  ): readonly Marker[] {
    const marks = this.byTarget[target];
    if (!marks || typeof name !== 'string') return NO_MARKERS;
    let found = NO_MARKERS;
    for (const mark of marks) {
      if (!mark.matches(name, owners)) continue;
      mark.matched = true;
      found = [...found, ...setBy(mark.entry, fields)];
    }
    return found;
  }
}

function setBy({ when, markers }: MarkEntry, fields: JsonObject): readonly Marker[] {
  return !when || when.holds(fields) ? markers : NO_MARKERS;
}

/** All that `mark` can set. A function is asked about every part of the document. */
export function markersOfMarks(index: DocumentIndex, rules: Rules): Marker[] {
  const markers = markEntriesOf(rules).flatMap((entry) => entry.markers);
  if (!hasMarkFunction(rules)) return markers;
  const marks = new Marks(rules, index, true);
  eachPlace(index.source.root, (place) => markers.push(...marks.forPlace(place)));
  return markers;
}

function nameMatcher(text: string): NameMark['matches'] {
  const mask = new Mask(text);
  return (name) => mask.matches(name);
}

/** Both sides of `Owner.name` may hold dots, so every dot is tried as the divider. Without one, any owner will do. */
function ownedMatcher(text: string): NameMark['matches'] {
  const splits = [...text.matchAll(/\./g)].map(({ index }) => ({
    owner: new MaskList([text.slice(0, index)]),
    name: new Mask(text.slice(index + 1)),
  }));
  if (splits.length === 0) return nameMatcher(text);
  return (name, owners) =>
    splits.some((split) => split.name.matches(name) && (!owners || split.owner.matchesAny(owners())));
}

/** `user.address` for the schema of that property: the component or parameter, then the properties on the way. */
function ownersOf(place: Place): string[] {
  const properties: string[] = [];
  for (let above: Place | undefined = place; above; above = above.parent) {
    const { name } = above.type.name === 'parameter' ? above.fields : {};
    const names =
      name !== undefined
        ? [valueText(name)]
        : above.isComponent && above.type.name !== 'parameter'
          ? namesOf(above)
          : undefined;
    if (names) return names.map((first) => [first, ...properties].join('.'));
    if (isProperty(above)) properties.unshift(String(above.key));
  }
  return [properties.join('.')];
}
