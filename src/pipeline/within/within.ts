// The step before the stages, for marks with `within`. It gives the operations that such a mark picks their own copy of
// each shared component on the way to a target, and notes in which operations and components the mark counts.
//
//     GET /bikes → Bike      mark: { properties: Bike.price,       GET /bikes → Bike
//     PUT /bikes → Bike              within: PUT /bikes,           PUT /bikes → BikeUpdate, where the mark counts
//                                    suffix: Update }
//
// The copies do not depend on the reader. To the stages they are components like any other.
import type { Warning } from '../../errors.js';
import { DocumentIndex } from '../../openapi/document-index.js';
import { FreeNames } from '../../openapi/free-names.js';
import { implicitName } from '../../openapi/inheritance.js';
import { append, asList, isObject, remember, type JsonObject } from '../../openapi/json.js';
import { namesOf, setNote } from '../../openapi/notes.js';
import { eachPlace, type Place } from '../../openapi/place.js';
import { toFragment, type Key } from '../../openapi/pointer.js';
import { checkEntries } from '../../rules/rulebook.js';
import { hasWithin } from '../../rules/scopes.js';
import type { Rules } from '../../rules/types.js';
import { Rewrite } from '../rewrite.js';
import { componentOf } from '../uses.js';
import { Units } from './units.js';
import { Variants, type Variant } from './variants.js';
import { waysOf } from './ways.js';

export interface Scoped {
  readonly index: DocumentIndex;
  readonly warnings: readonly Warning[];
}

/** For each index, the results for its latest few sets of marks. A server asks for the same ones again and again. */
const LATEST = new WeakMap<DocumentIndex, Map<string, Scoped>>();
const MOST_KEPT = 8;

export function applyWithin(index: DocumentIndex, rules: Rules): Scoped {
  if (!rules.mark?.some(hasWithin)) return { index, warnings: [] };
  const latest = remember(LATEST, index, () => new Map<string, Scoped>());
  const key = JSON.stringify([rules.mark.map((mark) => hasWithin(mark) && mark), rules.markers, rules.inherited]);
  const scoped = remember(latest, key, () => makeCopies(index, rules));
  for (const oldest of latest.keys()) if (latest.size > MOST_KEPT) latest.delete(oldest);
  return scoped;
}

function makeCopies(index: DocumentIndex, rules: Rules): Scoped {
  checkEntries(rules);
  const units = new Units(index);
  const marks = asList(rules.mark).flatMap((mark, position) =>
    hasWithin(mark) ? waysOf(index, units, rules, mark, position) : [],
  );
  const variants = new Variants(index, units, marks);
  const document = new Copier(index, units, variants).document();
  return {
    index: new DocumentIndex(document),
    warnings: [...marks.flatMap(({ warnings }) => warnings), ...variants.warnings.values()],
  };
}

class Copier {
  private readonly freeNames = new Map<Place | undefined, FreeNames>();
  private readonly homes = new Map<Variant, Key[]>();

  constructor(
    private readonly index: DocumentIndex,
    private readonly units: Units,
    private readonly variants: Variants,
  ) {}

  document(): JsonObject {
    const { variants } = this;
    const rewrite = new Rewrite();
    const scopes = new Map<number, Key[][]>();
    const settle = (variant: Variant, keys: Key[]): void => {
      for (const { position } of variant.marks) append(scopes, position, keys);
      if (variants.isCopy(variant)) rewrite.set(keys, this.copyOf(variant));
      else this.redirect(variant, rewrite.at(keys));
    };
    for (const variant of variants.all) {
      const isOfPath = !variant.unit.isTopLevel && variants.isCopy(variant);
      if (variant.marks.length > 0 && !isOfPath) settle(variant, this.homeOf(variant));
    }
    // An operation gets its own variant of a path's parameter as one that overrides that.
    for (const [operation, parameters] of variants.pathParameters) {
      const own = operation.entries('parameters').map(({ value }) => value);
      const copies = parameters.filter((variant) => variants.isCopy(variant));
      if (copies.length > 0) rewrite.set([...operation.keys, 'parameters'], own);
      copies.forEach((variant, i) => settle(variant, [...operation.keys, 'parameters', own.length + i]));
    }
    return setNote(rewrite.applyTo(this.index.source.root.value) as JsonObject, 'scopes', scopes);
  }

  private homeOf(variant: Variant): Key[] {
    const { unit } = variant;
    if (!this.variants.isCopy(variant)) return unit.keys;
    return remember(this.homes, variant, () => {
      const names = remember(
        this.freeNames,
        unit.parent,
        (section) => new FreeNames(Object.keys(section?.fields ?? {})),
      );
      return [...unit.keys.slice(0, -1), names.take(nameFor(variant))];
    });
  }

  private copyOf(variant: Variant): unknown {
    const { unit } = variant;
    const { source, inheritance } = this.index;
    const changes = new Rewrite();
    this.redirect(variant, changes);
    // An address or an anchor may stand only once.
    eachPlace(unit, (part) => {
      if (part.type.name !== 'schema') return;
      for (const key of ['$id', '$anchor'])
        if (key in part.fields) changes.remove([...part.keys.slice(unit.depth), key]);
    });
    // Swagger 2.0 has no mapping, so there a subtype says itself which value names it.
    if (source.dialect === '2.0' && unit.type.name === 'schema' && inheritance.parentOf(unit))
      changes.set(['x-discriminator-value'], implicitName(unit));
    const copy = isObject(unit.value) ? (changes.applyTo(unit.value) as JsonObject) : {};
    // A copy that had to be numbered gets its plain name where no other has that.
    if (unit.isTopLevel) setNote(copy, 'name', nameFor(variant));
    return setNote(copy, 'copyOf', { pointer: unit.pointer, names: namesOf(unit) });
  }

  /** Leads the references and the mappings of a variant to the variants that it uses. */
  private redirect(variant: Variant, changes: Rewrite): void {
    const { unit, marks } = variant;
    const { source, inheritance } = this.index;
    const within = (part: Place): Key[] => part.keys.slice(unit.depth);
    const referenceTo = (target: Place): string => {
      const holder = componentOf(target);
      return toFragment([...this.homeOf(this.variants.usedWith(holder, marks)), ...target.keys.slice(holder.depth)]);
    };
    const hasMoved = (target: Place): boolean =>
      this.variants.isCopy(this.variants.usedWith(componentOf(target), marks));
    for (const { via, key, target, isSubtype } of this.units.usesOf(unit)) {
      const losesItsBase = this.variants.isCopy(variant) && source.resourceOf(via) !== source.root;
      if (!isSubtype && (hasMoved(target) || losesItsBase))
        changes.set([...within(via), ...asList(key)], referenceTo(target));
    }
    for (const { place: parent } of this.index.outline(unit).discriminators) {
      const mapped = inheritance.mapped(parent);
      for (const { entry, target } of mapped)
        if (target && hasMoved(target)) changes.set(within(entry), referenceTo(target));
      // Without an entry, a subtype goes by its name, which its copy does not have.
      const named = new Set(mapped.map(({ target }) => target));
      const subtypes = isObject(parent.fields.discriminator)
        ? [...inheritance.membersOf(parent), ...inheritance.subtypesOf(parent)]
        : [];
      for (const subtype of subtypes.filter((one) => one.isTopLevel && !named.has(one) && hasMoved(one)))
        changes.set(
          [...within(parent), 'discriminator', 'mapping', String(implicitName(subtype))],
          referenceTo(subtype),
        );
    }
  }
}

function nameFor({ unit, marks }: Variant): string {
  return String(namesOf(unit).at(-1)) + [...new Set(marks.map(({ suffix }) => suffix))].join('');
}
