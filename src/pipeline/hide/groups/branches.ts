// Branches and conditions that exist only for what is hidden.
//
//     properties: { kind: { enum: [card, wire] } }        `wire` is hidden
//     oneOf: [{ properties: { kind: { const: card } } }, { properties: { kind: { const: wire } } }]
//
// The second branch restricts `kind` to hidden values, so no value that this reader knows of belongs to it, and it
// goes. So does a branch that asks only for hidden properties: left empty, it would match every value.
import { remember, valueText } from '../../../openapi/json.js';
import { basesOf, listingsOf } from '../../../openapi/json-schema/applicators.js';
import { keywordOf } from '../../../openapi/json-schema/keywords.js';
import type { SchemaGroup } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import {
  closure,
  discriminatorName,
  listedBy,
  propertyOf,
  requiredBy,
  subschemasOf,
} from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import { isEmptyMember } from '../../../openapi/supports.js';
import { BASES, DISCRIMINATOR, NAMES, REFERENCE, UNION } from '../../../openapi/traits.js';
import { because, type Judge, type Reason } from '../../../rules/judge.js';
import type { Loss } from '../../loss.js';
import type { HiddenEnumValues, Verdicts } from '../verdicts.js';
import { consequencesOf } from './conditions.js';
import { becauseOf, type PropertyLosses } from './lost-properties.js';

/** The schemas that list the values which a branch allows: for a property, or without a name for the value itself. */
interface Restriction {
  readonly name: string | undefined;
  readonly listings: readonly Place[];
}

export interface BranchContext {
  readonly source: Source;
  readonly judge: Judge;
  readonly verdicts: Verdicts;
  readonly group: SchemaGroup;
  readonly missing: PropertyLosses;
  /** False when no marker on an enum's values can be reached from the group. */
  readonly mayHideValues: boolean;
}

/** Judges the branches of the members of one group. */
export class Branches {
  /** Values that have to leave the enums of conditions that stay. */
  readonly enumValues: Loss[] = [];
  private hiddenByName: Map<string | undefined, HiddenEnumValues> | undefined = undefined;
  private required: Set<string> | undefined = undefined;

  constructor(private readonly context: BranchContext) {}

  lostIn(schema: Place): Loss[] {
    const losses = this.context.group.openUnionsOf(schema).flatMap((members) => this.inUnion(schema, members));
    if (!this.context.mayHideValues) return losses;
    const conditions = subschemasOf(schema, 'condition').filter((one) => !this.context.verdicts.hidden(one));
    return losses.concat(conditions.flatMap((condition) => this.inCondition(condition)));
  }

  private inUnion(schema: Place, all: readonly Place[]): Loss[] {
    const { source, verdicts, mayHideValues } = this.context;
    const members = all.filter((member) => !verdicts.hidden(member) && !isEmptyMember(source, member));
    const forValues = mayHideValues ? this.forHiddenValues(members, all, discriminatorName(schema)) : undefined;
    const byValue = members.map((member) => this.barredSubtype(schema, member) ?? forValues?.get(member));
    const byProperty = members.map((member, i) => byValue[i] ?? this.forHiddenProperties(member));
    // If no member would be left, the union says nothing more, and the schema around it still may.
    const reasons = byProperty.every(Boolean) ? byValue : byProperty;
    return members.flatMap((place, i) => {
      const reason = reasons[i];
      return reason ? { place, reason } : [];
    });
  }

  private barredSubtype(schema: Place, member: Place): Reason | undefined {
    if (!schema.has(DISCRIMINATOR) || discriminatorName(schema) === undefined) return undefined;
    const target = this.context.source.target(member);
    return target && this.context.verdicts.verdictOnSubtype(schema, target);
  }

  /** The members that restrict the value, or a property that tells the members apart, to hidden values. */
  private forHiddenValues(members: readonly Place[], all: readonly Place[], tag?: string): Map<Place, Reason> {
    const restrictions = new Map(members.map((member) => [member, this.restrictionsOf(this.schemasOf(member))]));
    const restricting = countOf([...restrictions.values()].flat().map(({ name }) => name));
    const declaring = countOf(all.flatMap((member) => [...namesDeclaredBy(this.schemasOf(member))]));
    const tellsApart = (name: string | undefined, member: Place): boolean => {
      if (name === undefined || name === tag) return true;
      const isCommon = (declaring.get(name) ?? 0) > 1 || this.isDeclaredAround(name);
      if (isCommon && this.isRequired(name, member)) return true;
      // An optional property does so only where several named members restrict it, and nothing else.
      return (restricting.get(name) ?? 0) > 1 && restrictions.get(member)?.length === 1 && member.has(REFERENCE);
    };
    const lost = new Map<Place, Reason>();
    for (const [member, own] of restrictions) {
      for (const restriction of own) {
        const reason = this.allowsOnlyHidden(restriction);
        if (reason && !lost.has(member) && tellsApart(restriction.name, member)) lost.set(member, reason);
      }
    }
    return lost;
  }

  /** Set for a member that requires hidden properties only, and shows no other. */
  private forHiddenProperties(member: Place): Reason | undefined {
    const { source, verdicts, group, missing } = this.context;
    // One that has a name, or choices of its own, still says something.
    const saysMore = (schema: Place): boolean => schema.isComponent || schema.has(UNION);
    if (!member.has(NAMES | BASES | REFERENCE)) return undefined;
    const target = source.target(member);
    if (target && !group.always.has(target) && saysMore(target)) return undefined;
    const schemas = this.schemasOf(member);
    const required = schemas.flatMap(requiredBy);
    if (required.length === 0 || schemas.some(saysMore)) return undefined;
    const declarations = schemas.flatMap((schema) => schema.keywordEntries('properties'));
    if (declarations.some((declaration) => !verdicts.hidden(declaration))) return undefined;
    const reasons = required.map((name) => {
      const own = declarations.find(({ key }) => key === name);
      const loss = missing.get(name);
      return own ? verdicts.asCause(own) : loss && becauseOf(loss);
    });
    return reasons.every(Boolean) ? reasons[0] : undefined;
  }

  /** A `not` or an `if` that only hidden values meet goes. One that others meet too loses the hidden ones. */
  private inCondition(condition: Place): Loss[] {
    const losses: Loss[] = [];
    for (const restriction of this.restrictionsOf(this.schemasOf(condition))) {
      const reason = this.allowsOnlyHidden(restriction);
      if (reason) losses.push(...this.neverMet(condition, restriction.name, reason));
      else this.narrow(condition, restriction);
    }
    return losses;
  }

  /** No value that is shown meets the condition. So its `else` always holds, unless the property may be left out. */
  private neverMet(condition: Place, name: string | undefined, reason: Reason): Loss[] {
    const consequences = consequencesOf(condition);
    const isPresent = name === undefined || this.isRequired(name, condition);
    if (!isPresent || !consequences.some(({ key }) => keywordOf(key) === 'else'))
      return [condition, ...consequences].map((place) => ({ place, reason }));
    const others = consequences.filter(({ key }) => keywordOf(key) !== 'else').map((place) => ({ place, reason }));
    return [{ place: condition, reason, filler: false }, ...others];
  }

  private narrow(condition: Place, { name, listings }: Restriction): void {
    const inline = listings.filter((listing) => listing.isWithin(condition));
    for (const place of inline.flatMap((listing) => listing.keywordEntries('enum'))) {
      const reason = this.hiddenAround(name).get(valueText(place.value));
      if (reason) this.enumValues.push({ place, reason });
    }
  }

  /** Set when every value that one of the listings allows is hidden: by it, by another of them, or by the group. */
  private allowsOnlyHidden({ name, listings }: Restriction): Reason | undefined {
    const [around, own] = [this.hiddenAround(name), this.hiddenIn(listings)];
    if (around.size + own.size === 0) return undefined;
    for (const { fields } of listings) {
      const texts = (listedBy(fields) ?? []).filter((value) => value !== null).map(valueText);
      const reasons = texts.map((text) => around.get(text) ?? own.get(text));
      if (reasons.length > 0 && reasons.every(Boolean)) return reasons[0];
    }
    return undefined;
  }

  /** The values that the members which always apply hide. */
  private hiddenAround(name: string | undefined): HiddenEnumValues {
    const find = (): HiddenEnumValues => this.hiddenIn(this.listingsFor([...this.context.group.always], name));
    return remember((this.hiddenByName ??= new Map()), name, find);
  }

  private hiddenIn(listings: readonly Place[]): HiddenEnumValues {
    const hidden = new Map<string, Reason>();
    for (const listing of listings) {
      for (const [text, reason] of this.context.verdicts.hiddenValues(listing) ?? [])
        hidden.set(text, because(reason, listing));
    }
    return hidden;
  }

  private isRequired(name: string, branch: Place): boolean {
    this.required ??= new Set([...this.context.group.always].flatMap(requiredBy));
    return this.required.has(name) || this.schemasOf(branch).some((schema) => requiredBy(schema).includes(name));
  }

  private isDeclaredAround(name: string): boolean {
    return [...this.context.group.always].some((schema) => propertyOf(schema, name));
  }

  /** What a branch is made of, apart from what holds for all branches. */
  private schemasOf(branch: Place): Place[] {
    const { source, group } = this.context;
    return [...closure([branch], (schema) => basesOf(source, schema).filter((base) => !group.always.has(base)))];
  }

  private restrictionsOf(schemas: readonly Place[]): Restriction[] {
    const all = [undefined, ...namesDeclaredBy(schemas)].map((name) => ({
      name,
      listings: this.listingsFor(schemas, name),
    }));
    return all.filter(({ listings }) => listings.length > 0);
  }

  /** What a marked property holds has no bearing on anything else. */
  private listingsFor(schemas: readonly Place[], name: string | undefined): Place[] {
    const { source, judge } = this.context;
    const isMarked = (schema: Place): boolean => {
      const declaration = name === undefined ? undefined : propertyOf(schema, name);
      return declaration !== undefined && judge.own(declaration) !== undefined;
    };
    return listingsOf(
      source,
      schemas.filter((schema) => !isMarked(schema)),
      name,
    );
  }
}

function namesDeclaredBy(schemas: readonly Place[]): Set<string> {
  return new Set(schemas.flatMap((schema) => schema.keywordEntries('properties')).map(({ key }) => String(key)));
}

function countOf<T>(items: readonly T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}
