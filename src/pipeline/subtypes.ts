// Discriminators: which subtypes they keep in the document, and trimming their mappings to match.
import { LIMITS } from '../limits.js';
import { append, asList, isObject, valueText } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { basesOf, branchesOf, closure, discriminatorName, isFiller, propertyOf } from '../openapi/schemas.js';
import { because, type Reason } from '../rules/judge.js';
import { removeEnumValue } from './enums.js';
import type { Pass } from './pass.js';
import { reach, warnOfDeadEnd } from './reach.js';

/** An entry of `mapping`, or `defaultMapping`. */
interface Mapped {
  readonly entry: Place;
  readonly target: Place | undefined;
}

export class Subtypes {
  /** Schemas that something uses for themselves, rather than as the base of a child. */
  private readonly used = new Set<Place>();
  private readonly parents: Place[] = [];
  /** The schemas with a discriminator, by the schema whose use makes it count. */
  private readonly waiting = new Map<Place, Place[]>();
  private readonly due: Place[] = [];
  private readonly mappings = new Map<Place, Mapped[]>();
  private readonly byParent = new Map<Place, Place[]>();
  private childIndex: Map<Place, Place[]> | undefined = undefined;

  constructor(private readonly pass: Pass) {}

  /** The walker met a schema with a discriminator. */
  found(schema: Place): void {
    const discriminator = schema.child('discriminator');
    if (!discriminator || this.pass.visibility.hidden(discriminator)) return;
    this.parents.push(schema);
    const owner = ownerOf(schema);
    if (!owner.isComponent || this.used.has(owner)) this.due.push(schema);
    else append(this.waiting, owner, schema);
  }

  /** Whether a subtype has not been walked. An example of its parent may hold its hidden keys all the same. */
  anyUnseen(): boolean {
    const { visited } = this.pass;
    return this.parents.some((parent) => this.subtypesOf(parent).some((subtype) => !visited.get(subtype)));
  }

  /** The walker met a `$ref` to a schema. */
  referenced(holder: Place, target: Place): void {
    // A component that is only an alias is used as its own users use it.
    if (holder.isComponent && holder.type.name === 'schema') return;
    if (holder.parent?.key === 'allOf' && holder.parent.type.name === 'members') {
      const owner = ownerOf(holder);
      if (owner.isComponent || owner.fields.properties) return;
      if (owner.entries('allOf').some((other) => other !== holder && !isFiller(other))) return;
    }
    this.use(target);
  }

  use(schema: Place): void {
    for (let next: Place | undefined = schema; next && !this.used.has(next); next = this.pass.source.target(next)) {
      this.used.add(next);
      for (const parent of this.waiting.get(next) ?? []) this.due.push(parent);
    }
  }

  /** Reaches the subtypes of each parent that is used for itself. */
  reachDue(): void {
    const { pass } = this;
    for (let parent; (parent = this.due.pop());) {
      if (pass.rules.subtypes === 'none') continue;
      const memberVerdict = this.memberVerdicts(parent);
      for (const subtype of this.subtypesOf(parent)) {
        if (pass.visibility.verdictOnTarget(subtype) ?? memberVerdict.get(subtype)) continue;
        reach(pass, subtype);
        this.use(subtype);
      }
    }
  }

  /** The mapped schemas of a parent, and the components that descend from it through `allOf`. */
  subtypesOf(parent: Place): Place[] {
    let subtypes = this.byParent.get(parent);
    if (!subtypes) this.byParent.set(parent, (subtypes = this.findSubtypes(parent)));
    return subtypes;
  }

  private findSubtypes(parent: Place): Place[] {
    const children = (place: Place): Place[] => this.children().get(place) ?? [];
    const descendants = [...closure(children(ownerOf(parent)), children)].filter(({ fields }) => fields.allOf);
    return [
      ...this.mapped(parent)
        .map(({ target }) => target)
        .filter((target) => target !== undefined),
      ...descendants,
    ];
  }

  /** The subtype that a value of the discriminator's property names. */
  select(parent: Place, value: string): Place | undefined {
    const mapped = this.mapped(parent).find(({ entry }) => entry.key === value && entry.parent?.key === 'mapping');
    if (mapped) return mapped.target;
    const members = branchesOf(parent)
      .flat()
      .flatMap((member) => this.pass.source.target(member) ?? []);
    return (
      members.find((one) => implicitName(one) === value) ??
      this.subtypesOf(parent).find((one) => implicitName(one) === value)
    );
  }

  /** Removes the mapping entries whose subtype is not in the output, and the enum values that name a hidden one. */
  trim(): void {
    const { pass } = this;
    for (const parent of this.parents) {
      if (pass.edits.isRemoved(parent.child('discriminator')!)) continue;
      const enums = this.enumsOf(parent);
      const memberVerdict = this.memberVerdicts(parent);
      for (const { entry, target } of this.mapped(parent)) {
        const holder = entry.parent!;
        const byValue = enums.map((one) => pass.visibility.hiddenValues(one)?.get(String(entry.key))).find(Boolean);
        const hidden = byValue ?? (target && (pass.visibility.verdictOnTarget(target) ?? memberVerdict.get(target)));
        const reason = hidden ?? (target && !pass.visited.get(target) ? { rule: 'unreachable' } : undefined);
        if (reason) pass.removeEntry(entry, target ? because(reason, target) : reason, 'mapping');
        else if (target) pass.references.push({ holder, key: String(entry.key), target });
        else warnOfDeadEnd(pass, holder, String(entry.key));
      }
      for (const holder of enums) {
        for (const entry of holder.entries('enum')) {
          const subtype = this.select(parent, valueText(entry.value));
          const reason = subtype && (pass.visibility.verdictOnTarget(subtype) ?? memberVerdict.get(subtype));
          if (reason) removeEnumValue(pass, holder, entry, because(reason, subtype));
        }
      }
    }
  }

  /** The subtypes that are hidden in this parent alone, by a marker beside their `$ref` in its union. */
  memberVerdicts(parent: Place): Map<Place, Reason> {
    const { source, visibility } = this.pass;
    const members = branchesOf(parent).flat();
    const verdicts = new Map<Place, Reason>();
    for (const member of members) {
      const reason = visibility.hidden(member);
      if (reason) verdicts.set(source.target(member) ?? member, reason);
    }
    for (const member of members) if (!visibility.hidden(member)) verdicts.delete(source.target(member) ?? member);
    return verdicts;
  }

  private mapped(parent: Place): Mapped[] {
    let mapped = this.mappings.get(parent);
    if (mapped) return mapped;
    this.mappings.set(parent, (mapped = []));
    const discriminator = parent.child('discriminator');
    for (const entry of [...(discriminator?.entries('mapping') ?? []), discriminator?.child('defaultMapping')]) {
      if (typeof entry?.value === 'string')
        mapped.push({ entry, target: this.pass.source.resolveName(entry.value, 'schema', entry) });
    }
    return mapped;
  }

  /** The schemas that list the values of a parent's discriminator property. */
  private enumsOf(parent: Place): Place[] {
    const bases = (place: Place): readonly Place[] => basesOf(this.pass.source, place);
    const name = discriminatorName(parent) ?? '';
    const properties = [...closure([ownerOf(parent)], bases)].flatMap((part) => propertyOf(part, name) ?? []);
    return [...closure(properties, bases)].filter(({ fields }) => Array.isArray(fields.enum));
  }

  /** Costs a look at every schema component, so it is built only when a discriminator asks. */
  private children(): Map<Place, Place[]> {
    if (this.childIndex) return this.childIndex;
    const { source } = this.pass;
    const index = new Map<Place, Place[]>();
    for (const child of [
      ...(source.root.child('components')?.entries('schemas') ?? []),
      ...source.root.entries('definitions'),
    ]) {
      for (const reference of baseReferences(child.fields, child.depth)) {
        const base = source.resolve(reference, child);
        if (base) append(index, base, child);
      }
    }
    return (this.childIndex = index);
  }
}

/** The schema that an inline member of `allOf` is a piece of. */
function ownerOf(schema: Place): Place {
  const list = schema.parent;
  return list?.key === 'allOf' && list.type.name === 'members' && list.parent ? ownerOf(list.parent) : schema;
}

function baseReferences(schema: unknown, depth: number, found: string[] = []): string[] {
  if (!isObject(schema) || depth >= LIMITS.depth) return found;
  if (typeof schema.$ref === 'string') found.push(schema.$ref);
  for (const member of asList(schema.allOf)) baseReferences(member, depth + 2, found);
  return found;
}

function implicitName({ fields, key }: Place): unknown {
  return fields['x-discriminator-value'] ?? fields['x-ms-discriminator-value'] ?? key;
}
