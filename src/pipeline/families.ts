// Schemas that describe the same value are a family. A property that one of them hides must leave all of them.
import { append, isObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { closure, discriminatorName, propertyOf } from '../openapi/schemas.js';
import {
  BASES,
  BRANCHES,
  CONDITION,
  DISCRIMINATOR,
  ENUM,
  ITEMS,
  PROPERTIES,
  REFERENCE,
  SAMPLE,
} from '../openapi/traits.js';
import { because } from '../rules/judge.js';
import { familyOf, isUntouched, visibleBases } from './family.js';
import { removeMentions } from './mentions.js';
import type { Pass } from './pass.js';

/** Whether a schema can name a property that another schema defines. */
export function hasRelatives(schema: Place): boolean {
  return schema.has(BASES | BRANCHES | CONDITION) || (schema.has(REFERENCE) && Object.keys(schema.fields).length > 1);
}

export class Families {
  private readonly known = new Set<Place>();
  /** A property has left a schema that other families may share. */
  private spread = false;

  constructor(private readonly pass: Pass) {}

  /** Mends the families that the walker has found since the last call. True when that hid more. */
  mend(): boolean {
    const { pass } = this;
    if (!pass.schemasChanged && !pass.judge.marks.has('properties')) return false;
    const atFirst = pass.forced.size;
    const batch = new Set(pass.families.splice(0));
    for (const schema of batch) this.known.add(schema);
    this.mendAll([...batch]);
    // A base that loses a property to one child has lost it for its other children too.
    while (this.spread) {
      this.spread = false;
      this.mendAll([...this.known]);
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
  private mendFamily(roots: readonly Place[], twins: Map<string, Place[]>): ReadonlySet<Place> {
    const { pass } = this;
    if (pass.judge.marks.has('properties'))
      for (const part of closure(roots, this.visibleBases)) this.markInherited(part);
    const { core, whole, certain, gone, anywhere } = familyOf(pass, roots);
    for (const part of whole) {
      for (const [name, { reason, property }] of whole.size > 1 ? certain : []) {
        const redefinition = propertyOf(part, name);
        if (!redefinition || pass.edits.isRemoved(redefinition)) continue;
        pass.force(redefinition, because(reason, property));
        this.spread ||= roots.length > 1 || !part.closest((above) => above === roots[0]);
      }
      removeMentions(pass, part, gone);
      const lost = part.has(DISCRIMINATOR) && (core.has(part) ? anywhere : gone).get(discriminatorName(part) ?? '');
      if (lost && part.fields.discriminator)
        pass.force(part.child('discriminator')!, because(lost.reason, lost.property), 'discriminator');
      if ((roots.length > 1 || part !== roots[0]) && part.has(SAMPLE | ENUM)) {
        pass.samples.push({ holder: part, schemas: core.has(part) ? roots : [part, ...roots] });
      }
    }
    if (core.size > 1) this.findTwins(core, twins);
    return core;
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
        this.spread = this.pass.schemasChanged = true;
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
      if (owners.length < 2 || (name !== undefined && owners.every((owner) => isUntouched(this.pass, owner, name))))
        continue;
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
    const gone = schema && familyOf(this.pass, [schema]).gone;
    for (const encoding of mediaType.entries('encoding')) {
      const lost = gone?.get(String(encoding.key));
      if (lost) this.pass.force(encoding, because(lost.reason, lost.property));
    }
  }

  private readonly visibleBases = (schema: Place): readonly Place[] => visibleBases(this.pass, schema);
}
