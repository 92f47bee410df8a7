// Discriminators, and the subtypes that they name.
import { LIMITS } from '../limits.js';
import { append, asList, isObject, remember } from './json.js';
import { basesOf, branchesOf, listingsOf, withBases } from './json-schema/applicators.js';
import { keywordIn } from './json-schema/keywords.js';
import type { Resolver } from './json-schema/resolver.js';
import type { Place } from './place.js';
import { closure, discriminatorName, ownerOf, propertyOf } from './schemas.js';
import type { Source } from './source.js';
import { BASES, DISCRIMINATOR, REFERENCE, VALUES } from './traits.js';

/** An entry of `mapping`, or `defaultMapping`. */
export interface Mapped {
  readonly entry: Place;
  /** The mapping, or the discriminator. */
  readonly holder: Place;
  readonly target: Place | undefined;
}

/** A subtype, and one of the schemas that list the values of the discriminator's property in it. */
interface Narrowing {
  readonly subtype: Place;
  readonly listing: Place;
}

/** In each method, `parent` is a schema with a discriminator. */
export class Inheritance {
  private readonly mappings = new Map<Place, Mapped[]>();
  private readonly subtypes = new Map<Place, Place[]>();
  private readonly named = new Map<Place, Set<Place | undefined>>();
  private readonly values = new Map<Place, Map<unknown, Place | undefined>>();
  private readonly enums = new Map<Place, Place[]>();
  private readonly narrowings = new Map<Place, Narrowing[]>();
  private readonly parents = new Map<Place, Place | undefined>();
  private childIndex: Map<Place, Place[]> | undefined = undefined;

  constructor(
    private readonly source: Source,
    private readonly resolver: Resolver,
  ) {}

  mapped(parent: Place): readonly Mapped[] {
    return remember(this.mappings, parent, () => {
      const discriminator = parent.child('discriminator');
      // Where the union has a copy of its own, the mapping means that.
      const copies = new Map(this.membersOf(parent).map((member) => [member.original, member]));
      const resolve = (entry: Place): Place | undefined => {
        const target = this.source.resolveName(String(entry.value), 'schema', entry);
        return target && (copies.get(target) ?? target);
      };
      return [...(discriminator?.entries('mapping') ?? []), discriminator?.child('defaultMapping')].flatMap((entry) =>
        typeof entry?.value === 'string' && entry.parent ? { entry, holder: entry.parent, target: resolve(entry) } : [],
      );
    });
  }

  /** The mapped schemas, and the components that descend from the parent through `allOf`. */
  subtypesOf(parent: Place): readonly Place[] {
    return remember(this.subtypes, parent, () => {
      const children = (place: Place): readonly Place[] => this.childrenOf(place);
      const descendants = [...closure(children(ownerOf(parent)), children)].filter((one) => one.has(BASES));
      const copied = new Set(this.membersOf(parent).map(({ original }) => original));
      return [
        ...this.mapped(parent).flatMap(({ target }) => target ?? []),
        ...descendants.filter((one) => !copied.has(one)),
      ];
    });
  }

  /** The schemas that the mapping or a union of the parent refers to. */
  namedBy(parent: Place): ReadonlySet<Place | undefined> {
    const find = (): Set<Place | undefined> =>
      new Set([...this.mapped(parent).map(({ target }) => target), ...this.membersOf(parent)]);
    return remember(this.named, parent, find);
  }

  /** The subtype that a value of the discriminator's property names. */
  select(parent: Place, value: string): Place | undefined {
    const byValue = remember(this.values, parent, () => {
      const members = this.membersOf(parent);
      // Of several with one name, the later entry wins.
      const implicit = [...members, ...this.subtypesOf(parent)]
        .reverse()
        .map((one) => [implicitName(one), one] as const);
      const explicit = this.mapped(parent).filter(({ entry }) => entry.parent?.key === 'mapping');
      return new Map([...implicit, ...explicit.map(({ entry, target }) => [entry.key, target] as const)]);
    });
    return byValue.get(value);
  }

  /** The schemas that list the values of the discriminator's property: the parent's own, and its members'. */
  enumsOf(parent: Place): readonly Place[] {
    return remember(this.enums, parent, () => {
      const parts = withBases(this.source, [ownerOf(parent), ...branchesOf(parent)]);
      return listingsOf(this.source, parts, discriminatorName(parent) ?? '');
    });
  }

  /** The enums that the subtypes have for the discriminator's property, beyond the parent's own. */
  narrowingsOf(parent: Place): readonly Narrowing[] {
    return remember(this.narrowings, parent, () => {
      const name = discriminatorName(parent) ?? '';
      const declarationsOf = (schema: Place): Place[] => this.resolver.always.ofOne(schema).declarations(name);
      const ofParent = new Set(declarationsOf(ownerOf(parent)));
      const subtypes = new Set(this.subtypesOf(parent));
      const mayNarrow = (schema: Place): boolean =>
        asList(propertyOf(schema, name)).some((one) => one.has(VALUES | REFERENCE | BASES) && !ofParent.has(one));
      // One look at each schema of the family is enough to tell that most families have none.
      if (!withBases(this.source, subtypes).some(mayNarrow)) return [];
      return [...subtypes].flatMap((subtype) => {
        const own = declarationsOf(subtype).filter((declaration) => !ofParent.has(declaration));
        return listingsOf(this.source, own, undefined).map((listing) => ({ subtype, listing }));
      });
    });
  }

  /** The schemas that the members of the parent's unions refer to. */
  membersOf(parent: Place): Place[] {
    return branchesOf(parent).flatMap((member) => this.source.target(member) ?? []);
  }

  /** The schema with a discriminator that this one is built on, if there is one. */
  parentOf(schema: Place): Place | undefined {
    if (this.parents.has(schema)) return this.parents.get(schema);
    let found: Place | undefined;
    const bases = closure([schema], (part) => {
      found ??= part.has(DISCRIMINATOR) ? part : this.parents.get(part);
      return found || this.parents.has(part) ? [] : basesOf(this.source, part);
    });
    for (const part of found ? [schema] : bases) this.parents.set(part, found);
    return found;
  }

  /** The components that are built on a schema. The first call costs a look at every one. */
  childrenOf(base: Place): readonly Place[] {
    if (!this.childIndex) {
      const { source } = this;
      this.childIndex = new Map();
      const schemas = source.root.child('components')?.entries('schemas') ?? [];
      for (const child of [...schemas, ...source.root.entries('definitions')]) {
        for (const reference of baseReferences(child.fields, child.depth)) {
          const target = source.resolve(reference, child);
          if (target) append(this.childIndex, target, child);
        }
      }
    }
    return this.childIndex.get(base) ?? [];
  }
}

function baseReferences(schema: unknown, depth: number, found: string[] = []): string[] {
  if (!isObject(schema) || depth >= LIMITS.depth) return found;
  const reference = keywordIn(schema, '$ref');
  if (typeof reference === 'string') found.push(reference);
  for (const member of asList(keywordIn(schema, 'allOf'))) baseReferences(member, depth + 2, found);
  return found;
}

/** The value that names a subtype where no mapping does. */
export function implicitName({ fields, key }: Place): unknown {
  return fields['x-discriminator-value'] ?? fields['x-ms-discriminator-value'] ?? key;
}
