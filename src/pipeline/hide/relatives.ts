// Schemas that describe the same value are a family. A property that one of them hides must leave all of them.
import { append, isObject, remember } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { closure, discriminatorName, isProperty, propertyOf } from '../../openapi/schemas.js';
import { BRANCHES, DISCRIMINATOR, ENUM, ITEMS, PROPERTIES, SAMPLE } from '../../openapi/traits.js';
import { because } from '../../rules/judge.js';
import type { Loss, Subject } from '../terms.js';
import { lostConditions } from './conditions.js';
import { Families, type Gone } from './family.js';
import { Stricter, type Verdicts } from './verdicts.js';

/** A part with examples, and the schemas that describe them if those are not its own. */
export interface Sample {
  readonly holder: Place;
  readonly schemas?: readonly Place[];
}

export interface Relatives {
  /** What is hidden because of a relative: its redefinitions, and the keywords that name it. */
  readonly implied: ReadonlyMap<Place, Loss>;
  /** Each schema, with the properties that one of its families has lost. */
  readonly gone: readonly (readonly [schema: Place, gone: Gone])[];
  /** Parts whose examples a relative describes too. */
  readonly samples: readonly Sample[];
}

/**
 * @param schemas The reached schemas that have relatives or a hidden property, and the media types with an `encoding`.
 * @param hidden The reached parts that are hidden.
 */
export function hideInRelatives(
  subject: Subject,
  verdicts: Verdicts,
  schemas: readonly Place[],
  hidden: Iterable<Place>,
): Relatives {
  const search = new Search(subject, verdicts, hidden);
  // A base that loses a property to one child has lost it for its other children too.
  while (search.round(schemas));
  const { implied, gone, samples } = search;
  return { implied, gone, samples };
}

class Search {
  readonly implied = new Map<Place, Loss>();
  readonly gone: [Place, Gone][] = [];
  readonly samples: Sample[] = [];
  private readonly verdicts: Verdicts;
  private readonly hiddenIn = new Map<Place, Place[]>();
  private readonly families: Families;
  private readonly ids = new Map<Place, number>();
  /** A property has left a schema that other families may share. */
  private spread = false;

  constructor(
    private readonly subject: Subject,
    verdicts: Verdicts,
    hidden: Iterable<Place>,
  ) {
    this.verdicts = new Stricter(verdicts, this.implied);
    this.families = new Families(subject.index.source, this.verdicts, this.hiddenIn);
    for (const place of hidden) if (isProperty(place)) append(this.hiddenIn, place.parent!.parent!, place);
  }

  /** True when another round is needed. */
  round(schemas: readonly Place[]): boolean {
    const { visibleBases } = this.families;
    this.spread = false;
    // A base is dealt with along with its child. Starting from those that are nobody's base keeps long chains linear.
    const bases = closure(schemas.flatMap(visibleBases), visibleBases);
    const done = new Set<Place>();
    const twins = new Map<string, Place[]>();
    for (const schema of [...schemas.filter((one) => !bases.has(one)), ...schemas.filter((one) => bases.has(one))]) {
      if (schema.type.name === 'mediaType') this.inEncoding(schema);
      else if (!done.has(schema) || schema.has(BRANCHES))
        for (const part of this.inFamily([schema], twins)) done.add(part);
    }
    for (const group of twins.values()) this.inFamily(group, twins);
    return this.spread;
  }

  /** Returns the parts that hold for every value of the family. */
  private inFamily(roots: readonly Place[], twins: Map<string, Place[]>): ReadonlySet<Place> {
    if (this.subject.rulebook.judge.marks.has('properties')) this.markInherited(roots);
    const { core, whole, certain, gone, anywhere } = this.families.of(roots);
    for (const part of whole) {
      for (const place of whole.size > 1 && certain.size > 0 ? part.entries('properties') : []) {
        const lost = certain.get(String(place.key));
        if (!lost || !this.imply({ place, reason: because(lost.reason, lost.property) })) continue;
        this.spread ||= roots.length > 1 || !part.closest((above) => above === roots[0]);
      }
      for (const loss of lostConditions(this.subject.index.source, this.verdicts, part, gone)) this.imply(loss);
      if (gone.size > 0) this.gone.push([part, gone]);
      const lost = part.has(DISCRIMINATOR) && (core.has(part) ? anywhere : gone).get(discriminatorName(part) ?? '');
      if (lost && part.fields.discriminator)
        this.imply({ place: part.child('discriminator')!, reason: because(lost.reason, lost.property) });
      if ((roots.length > 1 || part !== roots[0]) && part.has(SAMPLE | ENUM))
        this.samples.push({ holder: part, schemas: core.has(part) ? roots : [part, ...roots] });
    }
    if (core.size > 1) this.findTwins(core, twins);
    return core;
  }

  /** False when it is hidden already. */
  private imply(loss: Loss): boolean {
    const { place } = loss;
    if (this.verdicts.hidden(place)) return false;
    this.implied.set(place, loss);
    if (isProperty(place)) append(this.hiddenIn, place.parent!.parent!, place);
    return true;
  }

  /** `mark` may name a property by a schema that inherits it. */
  private markInherited(roots: readonly Place[]): void {
    const { judge } = this.subject.rulebook;
    const { visibleBases } = this.families;
    const heirs = new Map<Place, Place[]>();
    const parts = closure(roots, visibleBases);
    for (const part of parts) for (const base of visibleBases(part)) append(heirs, base, part);
    const heirsOf = (base: Place): Place[] => heirs.get(base) ?? [];
    for (const base of heirs.keys()) {
      for (const place of base.entries('properties')) {
        const name = String(place.key);
        if (!judge.marks.mayName(name) || this.verdicts.hidden(place)) continue;
        const owners = [...closure(heirsOf(base), heirsOf)].filter(({ isComponent }) => isComponent);
        const reason = owners.map((owner) => judge.check(judge.marks.forInherited(owner, name), place)).find(Boolean);
        if (reason && this.imply({ place, reason })) this.spread = true;
      }
    }
  }

  /** Two definitions of one property, or of `items`, describe the same inner value: they are a family of their own. */
  private findTwins(core: ReadonlySet<Place>, twins: Map<string, Place[]>): void {
    const parts = [...core].filter((part) => part.has(PROPERTIES | ITEMS));
    if (parts.length < 2) return;
    const byName = new Map<string | undefined, Place[]>();
    for (const part of parts) {
      if (part.has(ITEMS)) append(byName, undefined, part);
      if (isObject(part.fields.properties)) for (const name in part.fields.properties) append(byName, name, part);
    }
    for (const [name, owners] of byName) {
      if (owners.length < 2) continue;
      const group = owners
        .flatMap((owner) => (name === undefined ? owner.child('items') : propertyOf(owner, name)) ?? [])
        .filter((one) => !this.verdicts.hidden(one));
      const ids = group.map((one) => remember(this.ids, one, () => this.ids.size));
      if (group.length > 1) twins.set(ids.sort().join(), group);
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
