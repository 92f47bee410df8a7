// What uses what in a description, apart from any rule. The steps before and after the stages go by this, and so does
// `why`. A use of a part inside a component counts as a use of that component.
import type { DocumentIndex } from '../openapi/document-index.js';
import type { Place } from '../openapi/place.js';
import { ownerOf } from '../openapi/schemas.js';

export interface Use {
  /** The object with the reference, or else the string, the mapping entry or the discriminator that names the target. */
  readonly via: Place;
  readonly target: Place;
  /** The key of the reference in `via`, if it is one. */
  readonly key?: string | undefined;
  /** It uses a schema for itself, rather than as the base of a child. Only then do its subtypes come along. */
  readonly isForItself?: boolean;
  readonly isSubtype?: boolean;
}

/** A use, with the one that led to its holder. */
export interface Way extends Use {
  readonly from?: Way;
}

/** The component that a part lies in, or else the part itself. */
export function componentOf(part: Place): Place {
  return part.closest(({ isTopLevel }) => isTopLevel) ?? part;
}

export function componentsOf({ source: { root } }: DocumentIndex): Place[] {
  const sections = [...root.children(), ...(root.child('components')?.children() ?? [])];
  return sections.flatMap((section) => (section.type.swept ? section.children() : []));
}

/** What a document has without anything using it: its path items, its root and its tags. */
export function startsOf({ source: { root }, operations }: DocumentIndex): Place[] {
  return [...operations.routes.map(({ layers }) => layers[0]), root, ...root.entries('tags')];
}

/** Where a search starts. */
export function startAt(part: Place): Use {
  return { via: part, target: part, isForItself: true };
}

/** The uses in a part. Those of the root leave out its paths, components and tags. */
export function usesIn(index: DocumentIndex, part: Place): Use[] {
  const { edges, discriminators } = index.outline(part);
  const uses = edges.flatMap(({ kind, site: { place }, key, target, uses: isForItself }): Use | Use[] => {
    if (kind !== 'inner' && kind !== 'data')
      return target ? { via: place, target, key: kind === 'reference' ? key : undefined, isForItself } : [];
    const isDefinitions = place.type.swept && place.parent?.type.name === 'schema';
    return (isDefinitions ? place.children() : [place]).flatMap((inner) => usesIn(index, inner));
  });
  const inline = discriminators.filter(({ place }) => !ownerOf(place).isComponent);
  return uses.concat(inline.flatMap(({ place }) => namedByDiscriminator(index, place)));
}

/** What comes along when a schema is used for itself: what it is an alias of, and its subtypes. */
export function subtypesOf(index: DocumentIndex, schema: Place): Use[] {
  if (schema.type.name !== 'schema') return [];
  const { source, inheritance } = index;
  const aliased = source.target(schema);
  const parents = index.outline(schema).discriminators.filter(({ place }) => ownerOf(place) === schema);
  const heirs = parents.length === 0 && inheritance.parentOf(schema) ? inheritance.childrenOf(schema) : [];
  return [
    ...(aliased ? [{ via: schema, target: aliased, isForItself: true }] : []),
    ...parents.flatMap(({ place }) => namedByDiscriminator(index, place)),
    ...heirs.map((target) => ({ via: schema, target, isForItself: true, isSubtype: true })),
  ];
}

function namedByDiscriminator({ inheritance }: DocumentIndex, parent: Place): Use[] {
  const entries = new Map(inheritance.mapped(parent).map(({ entry, target }) => [target, entry]));
  return inheritance.subtypesOf(parent).map((target) => ({
    via: entries.get(target) ?? parent.child('discriminator') ?? parent,
    target,
    isForItself: true,
    isSubtype: true,
  }));
}

/** A search, breadth first. It can go on from further starts. */
export class Ways {
  /** A shortest way to each component, and to each start. */
  readonly found = new Map<Place, Way>();
  private readonly usedForItself = new Set<Place>();

  constructor(
    private readonly index: DocumentIndex,
    private readonly follows: (use: Use) => boolean,
  ) {}

  search(starts: readonly Way[]): this {
    const queue = [...starts];
    for (const way of queue) {
      const holder = componentOf(way.target);
      const take = (use: Use): unknown => this.follows(use) && queue.push({ ...use, from: way });
      if (!this.found.has(holder)) {
        this.found.set(holder, way);
        usesIn(this.index, holder).forEach(take);
      }
      if (way.isForItself && !this.usedForItself.has(way.target)) {
        this.usedForItself.add(way.target);
        subtypesOf(this.index, way.target).forEach(take);
      }
    }
    return this;
  }
}
