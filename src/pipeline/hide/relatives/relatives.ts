// Schemas that describe the same value are a family. A property that one of them hides must leave all of them.
import { append, isObject, remember } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { closure, discriminatorName, isProperty, ownerOf, propertyOf } from '../../../openapi/schemas.js';
import { BRANCHES, CONDITION, DISCRIMINATOR, ENUM, ITEMS, PROPERTIES, SAMPLE } from '../../../openapi/traits.js';
import { because } from '../../../rules/judge.js';
import type { Loss, Subject } from '../../terms.js';
import { Stricter, type Verdicts } from '../verdicts.js';
import { Branches } from './branches.js';
import { lostConditions } from './conditions.js';
import { Families, type Family, type Gone, type Lost } from './family.js';
import { copyFor, namesMentioned, waysFrom, type Ways } from './sharing.js';

/** A part with examples, and the schemas that describe them if those are not its own. */
export interface Sample {
  readonly holder: Place;
  readonly schemas?: readonly Place[];
}

export interface Implied extends Loss {
  /** For a property: a marker stands behind it. */
  readonly marked?: boolean;
}

export interface Relatives {
  /** What is hidden because of a relative: its redefinitions, and the keywords and branches that name it. */
  readonly implied: ReadonlyMap<Place, Implied>;
  /** Each schema, with the properties that one of its families has lost. */
  readonly gone: readonly (readonly [schema: Place, gone: Gone])[];
  /** Parts whose examples a relative describes too. */
  readonly samples: readonly Sample[];
  readonly narrowed: readonly Loss[];
  /** With `inherited: 'own'`, the references that need a copy of their target before anything else counts. */
  readonly copies: ReadonlyMap<Place, Place>;
}

/**
 * @param schemas The reached schemas that have relatives or a hidden property, and the media types with an `encoding`.
 * @param hidden The reached parts that are hidden.
 * @param earlier What earlier rounds found.
 */
export function hideInRelatives(
  subject: Subject,
  verdicts: Verdicts,
  schemas: readonly Place[],
  hidden: Iterable<Place>,
  earlier: ReadonlyMap<Place, Implied>,
): Relatives {
  const search = new Search(subject, verdicts, hidden, earlier);
  // A base that loses a property to one child has lost it for its other children too.
  while (search.round(schemas));
  const { implied, gone, samples, narrowed, toCopy } = search;
  const copies = new Map([...toCopy].map((holder) => [holder, copyFor(subject.index.source, holder)]));
  return { implied, gone, samples, narrowed, copies };
}

class Search {
  readonly implied = new Map<Place, Implied>();
  readonly gone: [Place, Gone][] = [];
  readonly samples: Sample[] = [];
  readonly narrowed: Loss[] = [];
  readonly toCopy = new Set<Place>();
  private readonly own: boolean;
  private readonly verdicts: Verdicts;
  private readonly hiddenIn = new Map<Place, Place[]>();
  private readonly families: Families;
  private readonly ids = new Map<Place | undefined, number>();
  /** Two definitions of one property, or of `items`, describe the same inner value: they are a family of their own. */
  private readonly twins = new Map<string, Ways>();
  /** A property has left a schema that other families may share. */
  private spread = false;

  constructor(
    private readonly subject: Subject,
    verdicts: Verdicts,
    hidden: Iterable<Place>,
    private readonly earlier: ReadonlyMap<Place, Implied>,
  ) {
    this.own = subject.rulebook.rules.inherited === 'own';
    this.verdicts = new Stricter(verdicts, this.implied);
    this.families = new Families(subject.index.source, this.verdicts, (schema) => this.lostIn(schema), this.own);
    for (const place of hidden) if (isProperty(place)) append(this.hiddenIn, place.parent!.parent!, place);
  }

  /** True when another round is needed. */
  round(schemas: readonly Place[]): boolean {
    const { visibleBases } = this.families;
    this.spread = false;
    this.toCopy.clear();
    this.twins.clear();
    // A base is dealt with along with its child. Starting from those that are nobody's base keeps long chains linear.
    const bases = closure(schemas.flatMap(visibleBases), visibleBases);
    const done = new Set<Place>();
    for (const schema of [...schemas.filter((one) => !bases.has(one)), ...schemas.filter((one) => bases.has(one))]) {
      if (schema.type.name === 'mediaType') this.inEncoding(schema);
      else if (!done.has(schema) || schema.has(BRANCHES))
        for (const part of this.inFamily(new Map([[schema, undefined]]))) done.add(part);
    }
    for (const group of this.twins.values()) this.inFamily(group);
    return this.spread;
  }

  private lostIn(schema: Place): Lost[] {
    // The walk has not been in hidden members, so where those count, each property is asked.
    const properties = this.own ? schema.entries('properties') : (this.hiddenIn.get(schema) ?? []);
    return properties.flatMap((property) => {
      const reason = this.verdicts.hidden(property);
      const marked = (this.implied.get(property) ?? this.earlier.get(property))?.marked;
      return reason ? { reason, property, marked: marked || !!this.subject.rulebook.judge.own(property) } : [];
    });
  }

  /** Returns the parts that need no turn of their own. */
  private inFamily(start: Ways): Iterable<Place> {
    const { source } = this.subject.index;
    const roots = [...start.keys()];
    const byMarks = this.subject.rulebook.judge.marks.has('properties') && this.markInherited(roots);
    const family = this.families.of(roots);
    const { core, whole } = family;
    const ways = whole.size + core.size > 2 ? waysFrom(source, start, new Set([...core, ...whole])) : start;
    const spared = this.sparedIn(family, ways);
    const forShared = spared.size > 0 ? without(family, spared) : family;
    let branches: Branches | undefined;
    for (const part of whole) {
      const way = ways.get(part);
      if (way && this.own && this.changes(forShared, part)) this.toCopy.add(way);
      if (way && this.toCopy.has(way)) continue;
      this.inPart(part, way ? forShared : family, roots);
      if (part.has(BRANCHES | CONDITION) && core.has(part) && !(way && this.own)) {
        branches ??= new Branches(source, this.verdicts, family);
        for (const loss of branches.lostIn(part)) this.imply(loss);
      }
      if ((roots.length > 1 || part !== roots[0]) && part.has(SAMPLE | ENUM) && !(way && spared.size > 0)) {
        const shown = this.own ? roots.filter((root) => !this.verdicts.hidden(root)) : roots;
        this.samples.push({ holder: part, schemas: core.has(part) ? shown : [part, ...shown] });
      }
    }
    this.narrowed.push(...(branches?.narrowed ?? []));
    if (core.size > 1) this.findTwins(core, ways);
    const needsTurn = spared.size > 0 || (this.own && (byMarks || family.anywhere.size > 0 || this.twins.size > 0));
    return needsTurn ? [] : core;
  }

  private inPart(part: Place, { core, whole, certain, gone, anywhere }: Family, roots: readonly Place[]): void {
    for (const place of whole.size + core.size > 2 && certain.size > 0 ? part.entries('properties') : []) {
      const lost = certain.get(String(place.key));
      if (!lost || !this.imply({ place, reason: because(lost.reason, lost.property), marked: lost.marked })) continue;
      this.spread ||= this.own || roots.length > 1 || !part.closest((above) => above === roots[0]);
    }
    for (const loss of lostConditions(this.subject.index.source, this.verdicts, part, gone)) this.imply(loss);
    if (gone.size > 0) this.gone.push([part, gone]);
    const lost = part.has(DISCRIMINATOR) && (core.has(part) ? anywhere : gone).get(discriminatorName(part) ?? '');
    // A member that goes with its tag leaves the others to be told apart as before.
    if (lost && part.fields.discriminator && (lost.marked || gone.has(String(lost.property.key))))
      this.imply({ place: part.child('discriminator')!, reason: because(lost.reason, lost.property) });
  }

  /** A loss that nobody marked stays where it arose: a shared schema that shows the property keeps it. */
  private sparedIn(family: Family, ways: Ways): Set<string> {
    const { whole } = family;
    const certain = this.own ? family.anywhere : family.certain;
    const isUnmarked = (place: Place): boolean =>
      certain.get(String(place.key))?.marked === false && !this.verdicts.hidden(place);
    const shared = [...certain.values()].some(({ marked }) => !marked)
      ? [...whole].filter((part) => ways.get(part))
      : [];
    return new Set(
      shared.flatMap((part) => part.entries('properties').filter(isUnmarked)).map(({ key }) => String(key)),
    );
  }

  /** Whether a family would take something from a shared part that the part does not lose anyway. */
  private changes({ gone }: Family, part: Place): boolean {
    if (gone.size === 0) return false;
    const shown = part.entries('properties').flatMap((one) => (this.verdicts.hidden(one) ? [] : one.key));
    const names = [...shown, ...namesMentioned(part)].filter((name) => gone.has(name as string)) as string[];
    const owner = names.length > 0 ? this.families.of([ownerOf(part)]).gone : undefined;
    return names.some((name) => !owner?.has(name));
  }

  /** False when it is hidden already. */
  private imply(loss: Implied): boolean {
    const { place } = loss;
    if (this.verdicts.hidden(place)) return false;
    this.implied.set(place, loss);
    if (isProperty(place)) append(this.hiddenIn, place.parent!.parent!, place);
    return true;
  }

  /** `mark` may name a property by a schema that inherits it. True when it could. */
  private markInherited(roots: readonly Place[]): boolean {
    const { index, rulebook } = this.subject;
    const { judge } = rulebook;
    const { visibleBases } = this.families;
    const heirs = new Map<Place, Place[]>();
    const parts = closure(roots, visibleBases);
    for (const part of parts) for (const base of visibleBases(part)) append(heirs, base, part);
    const heirsOf = (base: Place): Place[] => heirs.get(base) ?? [];
    const named = [...heirs.keys()].flatMap((base) =>
      base.entries('properties').filter(({ key }) => judge.marks.mayName(String(key))),
    );
    for (const place of named.filter((one) => !this.verdicts.hidden(one))) {
      const base = place.parent!.parent!;
      for (const owner of [...closure(heirsOf(base), heirsOf)].filter(({ isComponent }) => isComponent)) {
        const reason = judge.check(judge.marks.forInherited(owner, place), place);
        const way = reason && this.own && waysFrom(index.source, new Map([[owner, undefined]]), parts).get(base);
        if (way) this.toCopy.add(way);
        else if (reason && this.imply({ place, reason, marked: true })) this.spread = true;
      }
    }
    return named.length > 0;
  }

  private findTwins(core: ReadonlySet<Place>, ways: Ways): void {
    const parts = [...core].filter((part) => part.has(PROPERTIES | ITEMS));
    if (parts.length < 2) return;
    const byName = new Map<string | undefined, Place[]>();
    for (const part of parts) {
      if (part.has(ITEMS)) append(byName, undefined, part);
      if (isObject(part.fields.properties)) for (const name in part.fields.properties) append(byName, name, part);
    }
    for (const [name, owners] of byName) {
      const group = new Map<Place, Place | undefined>();
      for (const owner of owners.length > 1 ? owners : []) {
        const inner = name === undefined ? owner.child('items') : propertyOf(owner, name);
        if (inner && (this.own || !this.verdicts.hidden(inner))) group.set(inner, ways.get(owner));
      }
      const idOf = (place: Place | undefined): number => remember(this.ids, place, () => this.ids.size);
      const key = [...group].map(([inner, way]) => `${idOf(inner)} ${idOf(way)}`);
      if (group.size > 1) this.twins.set(key.sort().join(), group);
    }
  }

  private inEncoding(mediaType: Place): void {
    const schema = this.subject.index.source
      .chain(mediaType)
      .map((link) => link.child('schema'))
      .find(Boolean);
    const gone = schema && this.families.of([schema]).gone;
    for (const place of mediaType.entries('encoding')) {
      const lost = gone?.get(String(place.key));
      if (lost) this.imply({ place, reason: because(lost.reason, lost.property) });
    }
  }
}

function without(family: Family, names: ReadonlySet<string>): Family {
  const rest = (gone: Gone): Gone => new Map([...gone].filter(([name]) => !names.has(name)));
  return { ...family, certain: rest(family.certain), gone: rest(family.gone), anywhere: rest(family.anywhere) };
}
