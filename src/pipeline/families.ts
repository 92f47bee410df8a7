// Schemas that describe the same value are a family. A property that one of them hides must leave all of them.
import { append, isObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { basesOf, branchesOf, closure, discriminatorName, propertyOf } from '../openapi/schemas.js';
import { BASES, BRANCHES, CONDITION, ENUM, ITEMS, PROPERTIES, REFERENCE, SAMPLE } from '../openapi/traits.js';
import { because, type Reason } from '../rules/judge.js';
import { removeMentions, type Gone } from './mentions.js';
import type { Pass } from './pass.js';

/** Whether a schema can name a property that another schema defines. */
export function hasRelatives(schema: Place): boolean {
  return schema.has(BASES | BRANCHES | CONDITION) || (schema.has(REFERENCE) && Object.keys(schema.fields).length > 1);
}

export class Families {
  private readonly known = new Set<Place>();

  constructor(private readonly pass: Pass) {}

  /** Mends the families that the walker has found since the last call. True when that hid more. */
  mend(): boolean {
    const { pass } = this;
    if (!pass.schemasChanged && !pass.judge.marks.has('properties')) return false;
    const atFirst = pass.forced.size;
    let batch = [...new Set(pass.families.splice(0))];
    for (const schema of batch) this.known.add(schema);
    // A base that loses a property to one child has lost it for its other children too.
    while (batch.length > 0) {
      const before = pass.forced.size;
      this.mendAll(batch);
      batch = pass.forced.size > before ? [...this.known] : [];
    }
    return pass.forced.size > atFirst;
  }

  /** A base is mended along with its child. Starting from those that are nobody's base keeps long chains linear. */
  private mendAll(schemas: readonly Place[]): void {
    const bases = closure(schemas.flatMap(this.visibleBases), this.visibleBases);
    const done = new Set<Place>();
    const twins = new Map<string, Place[]>();
    for (const schema of [...schemas.filter((one) => !bases.has(one)), ...schemas.filter((one) => bases.has(one))]) {
      if (schema.type.name === 'mediaType') this.mendEncoding(schema);
      else if (!done.has(schema) || schema.has(BRANCHES))
        for (const part of this.mendFamily([schema], twins)) done.add(part);
    }
    for (const group of twins.values()) this.mendFamily(group, twins);
  }

  /** Returns the parts that hold for every value of the family. */
  private mendFamily(roots: readonly Place[], twins: Map<string, Place[]>): Set<Place> {
    const { pass } = this;
    const { core, whole, certain, gone, anywhere } = this.survey(roots);
    for (const part of whole) {
      for (const [name, { reason, property }] of part === roots[0] && whole.size === 1 ? [] : certain) {
        const redefinition = propertyOf(part, name);
        if (redefinition) pass.force(redefinition, because(reason, property));
      }
      removeMentions(pass, part, gone);
      const lost = (core.has(part) ? anywhere : gone).get(discriminatorName(part) ?? '');
      if (lost && part.fields.discriminator)
        pass.force(part.child('discriminator')!, because(lost.reason, lost.property), 'discriminator');
      if ((roots.length > 1 || part !== roots[0]) && part.has(SAMPLE | ENUM)) {
        pass.samples.push({ holder: part, schemas: core.has(part) ? roots : [part, ...roots] });
      }
    }
    if (core.size > 1) this.findTwins(core, twins);
    return core;
  }

  private survey(roots: readonly Place[]): {
    core: Set<Place>;
    whole: Set<Place>;
    certain: Gone;
    gone: Gone;
    anywhere: Gone;
  } {
    const { source, visibility } = this.pass;
    const core = closure(roots, this.visibleBases);
    // A child that its parent's union lists has made the choice: the other members are not its relatives.
    const open = (group: readonly Place[]): boolean =>
      !group.some((member) => core.has(source.target(member) ?? member));
    const related = (part: Place): Place[] => [...basesOf(source, part), ...branchesOf(part).filter(open).flat()];
    const plain = core.size === 1 && !roots[0]!.has(BRANCHES);
    const whole = plain ? core : closure(core, (part) => related(part).filter((other) => !visibility.hidden(other)));
    if (this.pass.judge.marks.has('properties')) for (const part of core) this.markInherited(part);

    const certain: Gone = new Map();
    const anywhere: Gone = new Map();
    const note = (into: Gone, property: Place, reason: Reason): unknown =>
      into.has(String(property.key)) || into.set(String(property.key), { reason, property });
    const doubtful: Gone = new Map();
    for (const part of whole) {
      // The walker has been here, so a hidden property has its place by now.
      for (const property of part.known('properties')?.knownChildren() ?? []) {
        const reason = visibility.hidden(property);
        if (!reason) continue;
        note(core.has(part) ? certain : doubtful, property, reason);
        note(anywhere, property, reason);
      }
      for (const member of related(part)) {
        const reason = visibility.hidden(member);
        if (!reason) continue;
        for (const inner of closure([member], related))
          for (const property of inner.entries('properties')) note(doubtful, property, reason);
      }
    }
    // What only a hidden member or one branch hides is gone unless another part of the family shows it.
    const gone = new Map(certain);
    const shows = (name: string): boolean => [...whole].some((part) => this.shows(part, name));
    for (const [name, loss] of doubtful) if (!gone.has(name) && !shows(name)) gone.set(name, loss);
    for (const [name, loss] of gone) anywhere.set(name, loss);
    return { core, whole, certain, gone, anywhere };
  }

  private shows(part: Place, name: string): boolean {
    const property = propertyOf(part, name);
    return property !== undefined && !this.pass.visibility.hidden(property);
  }

  /** `mark` may name a property by the schema that inherits it. */
  private markInherited(schema: Place): void {
    const { judge, visibility } = this.pass;
    if (!schema.isComponent) return;
    for (const base of closure(this.visibleBases(schema), this.visibleBases)) {
      for (const property of base.entries('properties')) {
        const reason = judge.check(judge.marks.forInherited(schema, String(property.key)), property);
        if (!reason || visibility.hidden(property)) continue;
        this.pass.force(property, reason);
        this.pass.schemasChanged = true;
      }
    }
  }

  /** Two definitions of one property, or of `items`, describe the same inner value: they are a family of their own. */
  private findTwins(core: Set<Place>, twins: Map<string, Place[]>): void {
    const parts = [...core].filter((part) => part.has(PROPERTIES | ITEMS));
    if (parts.length < 2) return;
    const byName = new Map<string | undefined, Place[]>();
    for (const part of parts) {
      if (part.has(ITEMS)) append(byName, undefined, part);
      if (isObject(part.fields.properties)) for (const name in part.fields.properties) append(byName, name, part);
    }
    for (const [name, owners] of byName) {
      if (owners.length < 2) continue;
      const definitions = owners.flatMap(
        (owner) => (name === undefined ? owner.child('items') : propertyOf(owner, name)) ?? [],
      );
      const group = definitions.filter((one) => !this.pass.visibility.hidden(one));
      if (group.length > 1)
        twins.set(
          group
            .map(({ id }) => id)
            .sort()
            .join(),
          group,
        );
    }
  }

  private mendEncoding(mediaType: Place): void {
    const schema = this.pass.source
      .chain(mediaType)
      .map((link) => link.child('schema'))
      .find(Boolean);
    const gone = schema && this.survey([schema]).gone;
    for (const encoding of mediaType.entries('encoding')) {
      const lost = gone?.get(String(encoding.key));
      if (lost) this.pass.force(encoding, because(lost.reason, lost.property));
    }
  }

  private readonly visibleBases = (schema: Place): readonly Place[] => {
    const bases = basesOf(this.pass.source, schema);
    return bases.length > 0 ? bases.filter((base) => !this.pass.visibility.hidden(base)) : bases;
  };
}
