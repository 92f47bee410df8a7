// The names of all that a view does not have.
import { enumNamesIn } from '../../openapi/enum-names.js';
import { append, isNumber, remember, valueText } from '../../openapi/json.js';
import { keywordOf } from '../../openapi/json-schema/keywords.js';
import { eachPlace, type Place } from '../../openapi/place.js';
import { isProperty, listedBy, schemaOf } from '../../openapi/schemas.js';
import { Judge, type Reason } from '../../rules/judge.js';
import { holdsMarker } from '../hide/units.js';
import type { Loss } from '../loss.js';
import type { Plan } from '../mend/edits.js';
import { NameFinder, type Occurrence } from '../name-finder.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import { wordsOf } from './spelling.js';

export type NameKind =
  'operationId' | 'schema' | 'property' | 'parameter' | 'header' | 'enum value' | 'tag' | 'scope' | 'server';

export interface HiddenName {
  readonly kind: NameKind;
  readonly place: Place;
  /** It was hidden for itself, and not just as a part of something, or because a slice left it out. */
  readonly deliberate: boolean;
}

/** The rules that pick what is wanted, and do not call the rest secret. */
const PICKING = new Set(['include', 'allow', 'split', 'unreachable', 'strip']);

export const isDeliberate = (reason: Reason | undefined): boolean => !!reason && !PICKING.has(reason.rule);

class Dictionary {
  readonly names = new Map<string, HiddenName[]>();
  readonly byWords = new Map<string, [string, HiddenName]>();
  /** The same, for properties alone. */
  readonly properties = new Map<string, [string, HiddenName]>();
  private readonly enumNames = new Map<Place, Map<string, string[]>>();

  add(text: unknown, kind: NameKind, place: Place, deliberate: boolean): void {
    if (typeof text !== 'string' || text.length < 3 || !/[^\d\s.,:+-]/.test(text)) return;
    append(this.names, text, { kind, place, deliberate });
    const key = deliberate ? wordsOf(text).join(' ') : '';
    if (key && kind === 'property' && !this.properties.has(key))
      this.properties.set(key, [text, { kind, place, deliberate }]);
    if (key && !this.byWords.has(key)) this.byWords.set(key, [text, { kind, place, deliberate }]);
  }

  addPart(part: Place, deliberate: boolean): void {
    const { type, key, fields } = part;
    if (isProperty(part)) this.add(key, 'property', part, deliberate);
    else if (type.name === 'parameter' && fields.in === 'header')
      this.addHeader(fields.name, 'parameter', part, deliberate);
    else if (type.name === 'parameter') this.add(fields.name, 'parameter', part, deliberate);
    else if (type.name === 'header' && !part.isComponent) this.addHeader(key, 'header', part, deliberate);
    else if (type.name === 'server')
      this.add(valueText(fields.url).replace(/^\w+:\/\/|\/$/g, ''), 'server', part, deliberate);
    else if (type.name === 'schema' && part.isComponent && !part.isTopLevel) this.add(key, 'schema', part, deliberate);
    // A hidden member of a union of `const`s is a hidden value.
    for (const value of listedBy(fields) ?? [])
      this.add(value, 'enum value', part, deliberate && part.parent?.type.name === 'members');
  }

  /** A header's name ignores case, and samples often write it in lower case. */
  private addHeader(name: unknown, kind: NameKind, part: Place, deliberate: boolean): void {
    if (typeof name !== 'string') return;
    for (const spelling of new Set([name, name.toLowerCase()])) this.add(spelling, kind, part, deliberate);
  }

  addLoss({ index: { source } }: Subject, { place, kind, reason }: Loss): void {
    if (kind === 'scope') return this.add(place.key, 'scope', place, isDeliberate(reason));
    if (kind === 'enumValue' && keywordOf(place.parent?.key) === 'enum') return this.addValue(place);
    if (place.type.opaque || place.type.name === 'pathItem' || !isDeliberate(reason)) return;
    const named = place.type.name === 'parameter' ? source.deref(place) : place;
    // What lies in an excluded operation is not secret for that. What lies in a marked part is.
    if (reason.rule === 'exclude' || reason.rule === 'optIn' || reason.rule === 'where' || reason.rule === 'security')
      return;
    eachPlace(named, (part) => this.addPart(part, part === named));
  }

  /** A number tells nothing, but the name that a generator gives it does. */
  private addValue(entry: Place): void {
    this.add(entry.value, 'enum value', entry, true);
    if (!isNumber(entry.value)) return;
    const names = remember(this.enumNames, schemaOf(entry), ({ fields }) => enumNamesIn(fields));
    for (const name of names.get(valueText(entry.value)) ?? []) this.add(name, 'enum value', entry, true);
  }

  addMarked(subject: Subject, judge: Judge, unit: Place): void {
    const { index } = subject;
    if (unit.type.opaque || !holdsMarker(subject, unit, index.outline(unit))) return;
    for (const part of index.partsOf(unit)) {
      if (judge.own(part)) this.addPart(part, true);
      for (const value of judge.hiddenEnumValues(part)?.keys() ?? []) this.add(value, 'enum value', part, true);
    }
  }
}

/** What all views by one rulebook lack, or may lack. */
export interface CommonNames {
  readonly dictionary: Dictionary;
  /** From the second view on. Texts recur in the views, so what each holds is kept. */
  findIn?: (text: string) => Occurrence[];
}

export class HiddenNames {
  private readonly own = new Dictionary();
  private readonly common: Dictionary;
  private readonly finder = new NameFinder();
  private readonly findCommon: CommonNames['findIn'];

  constructor(
    private readonly outcome: Outcome,
    plan: Plan,
  ) {
    const { subject, reached } = outcome;
    for (const loss of plan.losses) this.own.addLoss(subject, loss);
    for (const name of this.own.names.keys()) this.finder.add(name);
    const shared = subject.caches.commonNames;
    if (shared) {
      this.common = shared.dictionary;
      this.findCommon = shared.findIn ??= searchFor(this.common.names.keys());
      return;
    }
    this.common = commonNames(subject, plan);
    subject.caches.commonNames = { dictionary: this.common };
    // Most often there is only this view, so the search leaves out the operations and schemas that it shows.
    const isShown = ({ kind, place }: HiddenName): boolean =>
      (kind === 'operationId' || kind === 'schema') && reached.units.has(place);
    for (const [name, uses] of this.common.names) if (!uses.some(isShown)) this.finder.add(name);
  }

  /** Where names stand that may be hidden. {@link lookUp} has the last word. */
  findIn(text: string): readonly Occurrence[] {
    const found = this.finder.findIn(text);
    return this.findCommon ? this.findCommon(text).concat(found) : found;
  }

  /** The name that was hidden for itself, and has these words. */
  withWords(words: readonly string[]): [string, HiddenName] | undefined {
    const key = words.join(' ');
    return this.own.byWords.get(key) ?? this.common.byWords.get(key);
  }

  /** The same for a property. */
  propertyWith(words: readonly string[]): [string, HiddenName] | undefined {
    const key = words.join(' ');
    return this.own.properties.get(key) ?? this.common.properties.get(key);
  }

  /** The parts of this name that were hidden for themselves, whether or not a visible part has the name too. */
  named(text: string): HiddenName[] {
    return [...(this.own.names.get(text) ?? []), ...(this.common.names.get(text) ?? [])].filter(
      (one) => one.deliberate,
    );
  }

  get anyDeliberate(): boolean {
    return this.own.byWords.size + this.common.byWords.size > 0;
  }

  /** @param text Nothing in the view has this name. */
  lookUp(text: string, counts: (name: HiddenName) => boolean): HiddenName | undefined {
    const { subject, visibility } = this.outcome;
    // A schema that nothing in the input used was swept, but hidden by nobody. Finding that out reads all the input.
    const isHidden = ({ kind, place }: HiddenName): boolean =>
      kind !== 'schema' || !place.isTopLevel || !!visibility.hidden(place) || subject.wasReached(place);
    const all = [...(this.own.names.get(text) ?? []), ...(this.common.names.get(text) ?? [])];
    return all.sort((a, b) => Number(b.deliberate) - Number(a.deliberate)).find((one) => counts(one) && isHidden(one));
  }
}

function searchFor(names: Iterable<string>): (text: string) => Occurrence[] {
  const finder = new NameFinder();
  for (const name of names) finder.add(name);
  const found = new Map<string, Occurrence[]>();
  return (text) => remember(found, text, () => finder.findIn(text));
}

function commonNames(subject: Subject, plan: Plan): Dictionary {
  const { source, operations, tags } = subject.index;
  const dictionary = new Dictionary();
  // A judge of its own, since mistakes in parts that no reader gets are not to be warned of.
  const judge = new Judge(subject.rulebook.rules, subject.index);
  const losses = plan.allLosses().slice(plan.losses.length);
  const deliberate = new Set(
    [...plan.losses, ...losses].flatMap(({ place, reason }) => (isDeliberate(reason) ? place : [])),
  );
  for (const loss of losses) dictionary.addLoss(subject, loss);
  // A part that went unread may have markers of its own. Where nothing at all was hidden, that long look is spared.
  if (deliberate.size > 0) for (const { place } of losses) dictionary.addMarked(subject, judge, place);
  for (const { operationId, place } of operations.all)
    dictionary.add(operationId, 'operationId', place, deliberate.has(place));
  for (const schema of [
    ...(source.root.child('components')?.entries('schemas') ?? []),
    ...source.root.entries('definitions'),
  ])
    dictionary.add(schema.key, 'schema', schema, deliberate.has(schema));
  for (const name of tags.names) {
    const users = tags.operationsWith(name.toLowerCase());
    const isSecret =
      !!subject.rulebook.restrictionOnTag(name) ||
      (users.length > 0 && users.every(({ place }) => deliberate.has(place)));
    if (isSecret) dictionary.add(name, 'tag', tags.declared.get(name)?.[0] ?? source.root, true);
  }
  return dictionary;
}
