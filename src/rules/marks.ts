// The markers that come from outside a part: from the `mark` rule, and from an overlay that removed it.
import type { DocumentIndex } from '../openapi/document-index.js';
import { enumNamesIn } from '../openapi/enum-names.js';
import { append, asList, isNumber, isString, remember, valueText, type JsonObject } from '../openapi/json.js';
import { listingsOf, valuesOf } from '../openapi/json-schema/applicators.js';
import { keywordOf } from '../openapi/json-schema/keywords.js';
import { namesOf, noteOn } from '../openapi/notes.js';
import type { Operation, Route } from '../openapi/operations.js';
import type { Outline } from '../openapi/outline.js';
import { eachPlace, type Place } from '../openapi/place.js';
import { toPointer } from '../openapi/pointer.js';
import { closure, isProperty, listedBy, listsValues } from '../openapi/schemas.js';
import type { Source } from '../openapi/source.js';
import { hasMarkFunction, markEntriesOf, setBy, TARGETS, type MarkEntry, type Target } from './mark-entries.js';
import { NO_MARKERS } from './marker-names.js';
import { HIDING_NOTHING, type Marker } from './markers.js';
import { NameMarks, type NameTest } from './name-marks.js';
import { ownersOf } from './owners.js';
import { PropertyMarks } from './property-marks.js';
import { inScope, withScopes } from './scopes.js';
import { SelectorList, type Unmatched } from './selectors.js';
import type { Rules } from './types.js';

const NO_PARTS: readonly Place[] = [];
const NO_OWNERS = (): string[] => [];
/** An empty list hides the part from everyone. */
const NOBODY = { kind: 'audience', value: { any: [] }, reason: 'overlay' } as const;

export class Marks {
  private readonly index: DocumentIndex;
  private readonly source: Source;
  private readonly entries: readonly MarkEntry[];
  private readonly byTarget: Partial<Record<Target, NameMarks>> = {};
  private readonly touched = new Map<Place, readonly Place[]>();
  private readonly onOperations: { selectors: SelectorList; spared: SelectorList; entry: MarkEntry }[] = [];
  private readonly onAnyPart: readonly MarkEntry[];
  private readonly properties: PropertyMarks | undefined;
  private readonly answers = new Map<Place, readonly Marker[]>();
  /** By pointer, since a schema that is copied for one user has other places. */
  private readonly removed = new Map<string, Marker[]>();
  private readonly removedKeys = new Set<string>();
  private readonly enumNames = new Map<Place, ReadonlyMap<string, string[]>>();
  private readonly enumOwners = new Map<Place, string[]>();
  /** Whether any mark names a part other than an operation. */
  readonly any: boolean;
  /** Whether they name nothing but operations, tags, schema components and properties. */
  private readonly areAllByName: boolean;
  /** Whether any mark is for single values of an enum. */
  readonly onValues: boolean;
  /** Whether `Schema.property.value` is for that use of a shared enum alone. */
  private readonly isPerUse: boolean;

  /** @param unfiltered Take what an overlay removed as still there. */
  constructor(rules: Rules, index: DocumentIndex, unfiltered = false) {
    const { source, tags } = index;
    this.index = index;
    this.source = source;
    this.entries = withScopes(markEntriesOf(rules), rules, source.root);
    this.onAnyPart = this.entries.filter(({ targets }) => !targets);
    for (const entry of this.entries) this.file(entry, tags.has);
    for (const { keys, entry } of (!unfiltered && noteOn(source.root.fields, 'removed')) || []) {
      append(this.removed, toPointer(keys), { ...NOBODY, entry });
      for (const key of keys.slice(-2)) this.removedKeys.add(keywordOf(key) ?? String(key));
    }
    this.properties = this.byTarget.properties && new PropertyMarks(this.byTarget.properties);
    this.any = Object.keys(this.byTarget).length + this.onAnyPart.length + this.removed.size > 0;
    const isByName = (target: string): boolean => target === 'properties' || target === 'schemas' || target === 'tags';
    this.areAllByName = this.onAnyPart.length + this.removed.size === 0 && Object.keys(this.byTarget).every(isByName);
    this.onValues = this.has('enumValues') || this.removedKeys.has('enum');
    this.isPerUse = rules.inherited === 'own' && this.has('enumValues');
  }

  private file(entry: MarkEntry, isTag: (name: string) => boolean): void {
    const { targets = {} } = entry;
    const except = asList(targets.except);
    if (targets.operations) {
      const hides = entry.markers.every(({ kind }) => !HIDING_NOTHING.includes(kind));
      const selectors = new SelectorList(asList(targets.operations), isTag, hides);
      this.onOperations.push({ selectors, spared: new SelectorList(except, isTag, !hides), entry });
    }
    for (const target of TARGETS.filter((one) => asList(targets[one]).length > 0)) {
      const marks = (this.byTarget[target] ??= new NameMarks(target === 'properties' || target === 'enumValues'));
      for (const mask of asList(targets[target])) marks.add(mask, entry);
      for (const mask of except.filter(isString)) marks.spare(mask, entry);
    }
  }

  has(target: Target): boolean {
    return this.byTarget[target] !== undefined;
  }

  forOperation(operation: Operation): readonly Marker[] {
    if (this.onOperations.length === 0) return NO_MARKERS;
    const matching = this.onOperations.filter(
      ({ selectors, spared }) => selectors.matches(operation) && !spared.matches(operation),
    );
    const entries = matching.map(({ entry }) => entry);
    return setBy(entries, operation.place.fields);
  }

  /** @param declaration Its entry in `tags`, if it has one. */
  forTag(name: string, declaration: Place | undefined): readonly Marker[] {
    return this.find('tags', name, declaration?.fields ?? { name });
  }

  /** The marks on a property that a schema has from its bases. */
  forInherited(schema: Place, { key, fields }: Place): readonly Marker[] {
    return inScope(
      this.find('properties', String(key), fields, () => ownersOf(schema)),
      schema,
    );
  }

  forEnumValue(holder: Place, value: unknown, index: number): readonly Marker[] {
    const owners = (): string[] => remember(this.enumOwners, holder, this.namesOfEnum);
    // A number tells nothing, so it also answers to the name that a generator gives it.
    const aliases =
      isNumber(value) && this.has('enumValues') ? this.enumNamesOf(holder).get(valueText(value)) : undefined;
    const labels = [valueText(value), ...(aliases ?? [])];
    const named = inScope(this.find('enumValues', labels, holder.fields, owners), holder);
    const entry = this.removedKeys.has('enum') ? holder.keyword('enum')?.child(index) : undefined;
    return entry ? named.concat(this.ifRemoved(entry)) : named;
  }

  private enumNamesOf(holder: Place): ReadonlyMap<string, string[]> {
    return remember(this.enumNames, holder, () => {
      const [listing = holder] = listsValues(holder) ? [holder] : listingsOf(this.source, [holder], undefined);
      return enumNamesIn(listing.fields);
    });
  }

  /** The values of a part that a mark could be for. */
  valuesToAskOf(part: Place): readonly unknown[] | undefined {
    if (!this.onValues) return undefined;
    return this.isPerUse && part.closest(isProperty) ? valuesOf(this.source, part) : listedBy(part.fields);
  }

  /** An enum goes by its own name, and by that of each property, parameter or alias that refers to it. */
  private readonly namesOfEnum = (holder: Place): string[] => {
    if (!listsValues(holder)) return ownersOf(holder);
    const referrersOf = (user: Place): readonly Place[] => {
      const namer = user.closest((above) => above.isComponent || isProperty(above));
      return namer?.isComponent ? this.source.referrersOf(namer) : [];
    };
    const names = [...closure([holder], referrersOf)].flatMap((user) => {
      const property = user.closest(isProperty);
      if (!property) return ownersOf(user);
      return this.isPerUse && user !== holder ? [String(property.key)] : [...ownersOf(user), String(property.key)];
    });
    return [...new Set(names)];
  };

  forPlace(place: Place): readonly Marker[] {
    return this.any ? inScope(this.setOn(place), place) : NO_MARKERS;
  }

  private setOn(place: Place): readonly Marker[] {
    const flattened = this.asFlattened(place);
    const named = flattened.length > 0 ? flattened.concat(this.byName(place)) : this.byName(place);
    const { type, parent } = place;
    if (this.onAnyPart.length + this.removed.size === 0 || type.opaque || (!type.markable && parent)) return named;
    const asked = remember(this.answers, place, () => [
      ...this.onAnyPart.flatMap((entry) => entry.ask?.(place) ?? setBy([entry], place.fields)),
      ...this.ifRemoved(place),
    ]);
    return named.length === 0 ? asked : named.concat(asked);
  }

  private ifRemoved(place: Place): readonly Marker[] {
    const mayBe = this.removedKeys.has(keywordOf(place.key) ?? String(place.key)) || noteOn(place.fields, 'copyOf');
    return (mayBe && this.removed.get(place.pointer)) || NO_MARKERS;
  }

  /** A mask of `properties` also names the form field or the parameter that is called just so: `Rider.PinHash`. */
  private asFlattened(place: Place): readonly Marker[] {
    const name = isProperty(place) ? place.key : place.type.name === 'parameter' ? place.fields.name : undefined;
    if (typeof name !== 'string' || !name.includes('.')) return NO_MARKERS;
    return setBy(this.byTarget.properties?.findWhole(name) ?? [], place.fields);
  }

  private byName(place: Place): readonly Marker[] {
    const { parent, type, key, fields } = place;
    if (!parent) return NO_MARKERS;
    if (isProperty(place)) return this.properties?.on(parent, String(key)) ?? NO_MARKERS;
    if (parent.type.name === 'content')
      return this.find('mediaTypes', typeof key === 'string' ? key : place.value, fields);
    if (type.name === 'schema') return place.isComponent ? this.byOwnNames('schemas', place) : NO_MARKERS;
    if (type.name === 'parameter') return this.find('parameters', fields.name, fields);
    if (type.name === 'securityScheme') return this.byOwnNames('securitySchemes', place);
    return type.name === 'response' ? this.byOwnNames('responses', place) : NO_MARKERS;
  }

  private byOwnNames(target: Target, place: Place): readonly Marker[] {
    return this.has(target) ? this.find(target, namesOf(place), place.fields) : NO_MARKERS;
  }

  /** Whether a mark names this part, or one of its enum values. */
  touch(place: Place): boolean {
    // Each mask notes that it has matched, so all values are asked for.
    const marked = this.valuesToAskOf(place)?.filter(
      (value, index) => this.forEnumValue(place, value, index).length > 0,
    );
    return this.forPlace(place).length + (marked?.length ?? 0) > 0;
  }

  /** The parts of a unit that {@link touch} holds for. */
  partsIn(unit: Place, { propertyMaps, flattened }: Outline): readonly Place[] {
    if (!this.any || (propertyMaps.length + flattened.length === 0 && !this.mayTouch(unit))) return NO_PARTS;
    return remember(this.touched, unit, this.findParts);
  }

  /** Most marks name properties or schemas, and those can be found without a look at every part. */
  private readonly findParts = (unit: Place): readonly Place[] => {
    if (!this.areAllByName) return this.index.partsOf(unit).filter((part) => this.touch(part));
    const parts = this.mayTouch(unit) && this.touch(unit) ? [unit] : [];
    if (!this.properties) return parts;
    const { propertyMaps, flattened } = this.index.outline(unit);
    const fields = flattened.map(({ place }) => place).filter((field) => this.asFlattened(field).length > 0);
    return parts.concat(this.properties.in(unit, propertyMaps), fields);
  };

  /** Whether a mark is for some values of a part's enum. */
  mayHideValuesOf(part: Place): boolean {
    const isTable = ({ kind }: Marker): boolean => kind === 'enumVisibility';
    return this.valuesToAskOf(part) !== undefined || this.forPlace(part).some(isTable);
  }

  /** False when no mark can be for this part, whatever it holds. */
  mayTouch(part: Place): boolean {
    if (!this.any) return false;
    if (!this.areAllByName) return true;
    if (part.isComponent) return this.has('schemas');
    return isProperty(part) && this.byName(part).length + this.asFlattened(part).length > 0;
  }

  /** Whether a mark could name a property that is called so, under some owner. */
  mayName(property: string): boolean {
    return this.byTarget.properties?.mayName(property) ?? false;
  }

  /** The same under the names of some schemas. Nothing when no mark is for a property of theirs. */
  namesUnder(schemas: readonly Place[]): NameTest | undefined {
    return this.byTarget.properties?.under(schemas.flatMap((schema) => ownersOf(schema)));
  }

  /** Each mask and each `when` that has matched nothing so far. */
  unmatched(routes: readonly Route[]): Unmatched[] {
    const names = TARGETS.flatMap((target) =>
      (this.byTarget[target]?.unmatched() ?? []).map((mask) => ({ text: `${target} "${mask}"`, name: mask })),
    );
    const withOperations = routes.filter(({ operations }) => operations.length > 0);
    const selectors = this.onOperations.flatMap((mark) => mark.selectors.unmatched(withOperations));
    const conditions = this.entries.flatMap(({ when, isScoped }) => (when?.isUnmatched && !isScoped ? when : []));
    return [
      ...selectors.map(({ text, name }) => ({ text: `operations ${text}`, name })),
      ...names,
      ...conditions,
      ...this.idleExceptions(withOperations),
    ];
  }

  /** It is enough that a mask of `except` fits one of its entry's targets. */
  private idleExceptions(routes: readonly Route[]): Unmatched[] {
    return this.entries.flatMap((entry) => {
      const { targets = {}, isScoped } = entry;
      if (targets.except === undefined || isScoped) return [];
      const ofNames = TARGETS.flatMap((target) => (targets[target] && this.byTarget[target]?.exceptions) || []);
      const ofOperations = this.onOperations.find((one) => one.entry === entry)?.spared.unmatched(routes);
      const idle =
        ofOperations ?? asList(targets.except).map((mask) => ({ text: JSON.stringify(mask), name: valueText(mask) }));
      return idle
        .filter(({ name }) =>
          ofNames.every((masks) => !asList(targets.except).includes(name) || masks.unmatched().includes(name)),
        )
        .map(({ text, name }) => ({ text: `except ${text}`, name }));
    });
  }

  private find(
    target: Target,
    name: unknown,
    fields: JsonObject,
    owners: () => readonly string[] = NO_OWNERS,
  ): readonly Marker[] {
    const marks = this.byTarget[target];
    return marks ? setBy(marks.find(asList(name).filter(isString), owners), fields) : NO_MARKERS;
  }
}

/** All that `mark` can set. A function is asked about every part of the document. */
export function markersOfMarks(index: DocumentIndex, rules: Rules): Marker[] {
  const markers = markEntriesOf(rules).flatMap((entry) => entry.markers);
  if (!hasMarkFunction(rules)) return markers;
  const marks = new Marks(rules, index, true);
  eachPlace(index.source.root, (place) => markers.push(...marks.forPlace(place)));
  return markers;
}
