import { ExampleUsers } from './example-users.js';
import { Inheritance } from './inheritance.js';
import { remember } from './json.js';
import { OperationIndex } from './operation-index.js';
import { outlineOf, startsUnit, type Outline } from './outline.js';
import { eachPlace, type Place } from './place.js';
import { Source } from './source.js';
import { supportsOf, type Supports } from './supports.js';
import { TagIndex } from './tag-index.js';
import { BASES, BRANCHES, ITEMS, REFERENCE, REST } from './traits.js';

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
  private readonly outlines = new Map<Place, Outline>();
  private readonly parts = new Map<Place, Place[]>();
  private readonly supports = new Map<Place, Supports | undefined>();

  /** @param base With `copies`, the index of the same document that this one varies. */
  constructor(document: unknown, base?: DocumentIndex, copies?: ReadonlyMap<Place, Place>) {
    this.source = base && copies ? base.source.withCopies(copies) : new Source(document);
    this.operations = base?.operations ?? new OperationIndex(this.source);
    this.tags = base?.tags ?? new TagIndex(this.source.root, this.operations);
    this.inheritance = new Inheritance(this.source);
    this.exampleUsers = base?.exampleUsers ?? new ExampleUsers(this.source, this.operations.routes);
  }

  /** An index in which some references lead to copies of their targets. */
  withCopies(copies: ReadonlyMap<Place, Place>): DocumentIndex {
    return new DocumentIndex(this.source.root.value, this, copies);
  }

  outline(unit: Place): Outline {
    let outline = this.outlines.get(unit);
    if (!outline) this.outlines.set(unit, (outline = outlineOf(this.source, unit)));
    return outline;
  }

  supportsOf(part: Place): Supports | undefined {
    if (part.type.name === 'schema' && !part.has(REFERENCE | ITEMS | BASES | BRANCHES | REST)) return undefined;
    return remember(this.supports, part, () => supportsOf(this.source, part));
  }

  /** Every part of a unit that has a type, for rules that can name any of them. */
  partsOf(unit: Place): readonly Place[] {
    return remember(this.parts, unit, () => {
      const parts: Place[] = [];
      const isList = unit.type.swept || unit.type.name === 'tags';
      const enters = ({ type }: Place): boolean => !isList && !startsUnit(type);
      eachPlace(unit, (part) => parts.push(part), enters);
      return parts;
    });
  }
}
