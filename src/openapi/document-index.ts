import { ExampleUsers } from './example-users.js';
import { Inheritance } from './inheritance.js';
import { remember } from './json.js';
import { Resolver } from './json-schema/resolver.js';
import type { Omits } from './json-schema/schema-group.js';
import type { SchemaSet } from './json-schema/schema-set.js';
import { Shape } from './json-schema/shape.js';
import { KeyTables } from './key-table.js';
import { OperationIndex } from './operation-index.js';
import { OutlineDraft, type Outline } from './outline.js';
import { readersFor, readOrigin } from './part-readers.js';
import { eachPlace, type Place } from './place.js';
import { Samples } from './samples.js';
import { Source } from './source.js';
import { SUPPORTED, supportsOf, type Supports } from './supports.js';
import { TagIndex } from './tag-index.js';

/**
 * All that is true of a description whoever reads it. It knows nothing of rules, so any number of views can share it,
 * and it fills on demand, so one small view costs little.
 */
export class DocumentIndex {
  readonly source: Source;
  readonly operations: OperationIndex;
  readonly tags: TagIndex;
  readonly inheritance: Inheritance;
  readonly exampleUsers: ExampleUsers;
  /** It leaves nothing out. */
  readonly resolver: Resolver;
  readonly samples: Samples;
  /** The index without copies: this one, or the one that it varies. */
  readonly original: DocumentIndex;
  /** The units that the description uses before any filtering. The first view that needs them walks it, and sets this. */
  usedUnits: Pick<ReadonlySet<Place>, 'has'> | undefined = undefined;
  private readonly keyTables = new KeyTables(readersFor);
  /** Copies change where references lead, so an index with copies has outlines of its own. */
  private readonly outlines: Map<Place, Outline> | undefined;
  private readonly loneSets = new Map<Place, SchemaSet>();
  private readonly shapes = new Map<Place, Shape>();
  private readonly parts = new Map<Place, Place[]>();
  private readonly supports = new Map<Place, Supports | undefined>();

  /** @param base With `copies`, the index of the same document that this one varies. */
  constructor(document: unknown, base?: DocumentIndex, copies?: ReadonlyMap<Place, Place>) {
    this.source = base && copies ? base.source.withCopies(copies) : new Source(document);
    this.outlines = base && new Map();
    this.operations = base?.operations ?? new OperationIndex(this.source);
    this.tags = base?.tags ?? new TagIndex(this.source.root, this.operations);
    this.exampleUsers =
      base?.exampleUsers ?? new ExampleUsers(this.source, this.operations, (unit) => this.outline(unit));
    this.resolver = this.newResolver();
    this.inheritance = new Inheritance(this.source, this.resolver);
    this.samples = new Samples(this.source);
    this.original = base?.original ?? this;
  }

  /** A resolver for one view. */
  newResolver(omits?: Omits): Resolver {
    return new Resolver(this.source, this.loneSets, omits);
  }

  /** An index in which some references lead to copies of their targets. */
  withCopies(copies: ReadonlyMap<Place, Place>): DocumentIndex {
    return new DocumentIndex(this.source.root.value, this, copies);
  }

  outline(unit: Place): Outline {
    const known = this.outlines ? this.outlines.get(unit) : unit.outline;
    if (known) return known;
    const outline = new OutlineDraft();
    readOrigin({ source: this.source, draft: outline, origin: unit }, this.keyTables.of(unit.type));
    if (this.outlines) this.outlines.set(unit, outline);
    else unit.outline = outline;
    const isWhole = !unit.type.opaque && !outline.holdsUnits && (unit.isComponent || unit.type.name === 'operation');
    if (isWhole) this.source.followed.add(unit.value);
    return outline;
  }

  supportsOf(part: Place): Supports | undefined {
    if (part.type.name === 'schema' && !part.has(SUPPORTED)) return undefined;
    return remember(this.supports, part, () => supportsOf(this.source, part));
  }

  shapeOf(schema: Place): Shape {
    return remember(this.shapes, schema, () => new Shape(this.source, schema));
  }

  /** Every part of a unit that has a type, for rules that can name any of them. */
  partsOf(unit: Place): readonly Place[] {
    return remember(this.parts, unit, () => {
      const parts: Place[] = [];
      const isList = unit.type.swept || unit.type.name === 'tags';
      const enters = ({ type }: Place): boolean => !isList && !type.startsUnit;
      eachPlace(unit, (part) => parts.push(part), enters);
      return parts;
    });
  }
}
