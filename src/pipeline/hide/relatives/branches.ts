// Branches and conditions that exist only for what is hidden: for a value of an enum, or for a property.
import { remember, valueText } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import {
  basesOf,
  closure,
  discriminatorName,
  isFiller,
  listedBy,
  listingsOf,
  requiredBy,
  UNIONS,
} from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import { because, type Reason } from '../../../rules/judge.js';
import type { Loss } from '../../terms.js';
import type { Verdicts } from '../verdicts.js';
import type { Family } from './family.js';

/** What a branch asks of the value (`undefined`) and of each of its properties: the schemas that list their values. */
type Pins = Map<string | undefined, Place[]>;

/** Judges the branches of the schemas of one family. */
export class Branches {
  /** Values that have to leave the enums of conditions that stay. */
  readonly narrowed: Loss[] = [];
  private readonly hiddenValues = new Map<string | undefined, Map<string, Reason>>();
  private readonly required: Set<string>;

  constructor(
    private readonly source: Source,
    private readonly verdicts: Verdicts,
    private readonly family: Family,
  ) {
    this.required = new Set([...family.core].flatMap(requiredBy));
  }

  lostIn(schema: Place): Loss[] {
    return [...UNIONS.flatMap((key) => this.inUnion(schema, schema.entries(key))), ...this.inConditions(schema)];
  }

  private inUnion(schema: Place, all: readonly Place[]): Loss[] {
    const { source, verdicts } = this;
    const members = all.filter((member) => !verdicts.hidden(member) && !isFiller(member));
    const parts = members.map((member) => this.partsOf(member));
    const pins = parts.map((one) => this.pinsOf(one));
    const pinned = new Map<string | undefined, number>();
    for (const name of pins.flatMap((one) => [...one.keys()])) pinned.set(name, (pinned.get(name) ?? 0) + 1);
    const tag = discriminatorName(schema);

    const byValue = members.map((member, i) => {
      const target = tag === undefined ? undefined : source.target(member);
      const required = parts[i]!.flatMap(requiredBy);
      // An optional property is a tag only where several named members pin it.
      const tells = (name: string | undefined): boolean =>
        name === undefined ||
        name === tag ||
        this.required.has(name) ||
        required.includes(name) ||
        (pinned.get(name)! > 1 && pins[i]!.size === 1 && !!source.target(member));
      const named = target && verdicts.verdictOnSubtype(schema, target);
      return (
        named ?? [...pins[i]!].map(([name, listings]) => tells(name) && this.verdictOnPin(name, listings)).find(Boolean)
      );
    });
    const byProperty = parts.map((one, i) => byValue[i] || this.verdictOnEmptied(one));
    // If no member would be left, the union says nothing more, and the schema around it still may.
    const reasons = byProperty.every(Boolean) ? byValue : byProperty;
    return members.flatMap((place, i) => (reasons[i] ? { place, reason: reasons[i] } : []));
  }

  /** A member that asks for a hidden property and shows no other would match any value. */
  private verdictOnEmptied(parts: readonly Place[]): Reason | undefined {
    const properties = parts.flatMap((part) => part.entries('properties'));
    if (properties.some((property) => !this.verdicts.hidden(property))) return undefined;
    const reasons = parts.flatMap(requiredBy).map((name) => {
      const own = properties.find(({ key }) => key === name);
      const lost = this.family.gone.get(name);
      return own ? this.verdicts.asCause(own) : lost && because(lost.reason, lost.property);
    });
    // One that has a name, or choices of its own, still says something.
    const saysMore = parts.some(({ fields, isComponent }) => isComponent || UNIONS.some((key) => fields[key]));
    return !saysMore && reasons.every(Boolean) ? reasons[0] : undefined;
  }

  private inConditions(schema: Place): Loss[] {
    const losses: Loss[] = [];
    for (const condition of ['not', 'if'].flatMap((key) => schema.child(key) ?? [])) {
      const parts = this.partsOf(condition);
      for (const [name, listings] of this.verdicts.hidden(condition) ? [] : this.pinsOf(parts)) {
        const reason = this.verdictOnPin(name, listings);
        if (!reason) {
          this.narrow(
            name,
            listings.filter((one) => one.closest((above) => above === condition)),
          );
          continue;
        }
        // For all values that are shown, it never holds. So `else` always does, unless the property may be left out.
        const isSure = name === undefined || this.required.has(name) || parts.flatMap(requiredBy).includes(name);
        const keepsElse = condition.key === 'if' && isSure && schema.fields.else !== undefined;
        const others = condition.key === 'if' ? (keepsElse ? ['then'] : ['then', 'else']) : [];
        losses.push({ place: condition, reason, ...(keepsElse && { filler: false }) });
        for (const place of others.flatMap((key) => schema.child(key) ?? [])) losses.push({ place, reason });
      }
    }
    return losses;
  }

  private narrow(name: string | undefined, listings: readonly Place[]): void {
    for (const place of listings.flatMap((listing) => listing.entries('enum'))) {
      const reason = this.hiddenUnder(name).get(valueText(place.value));
      if (reason) this.narrowed.push({ place, reason });
    }
  }

  /** Set when every value that one of the listings allows is hidden, by it, by another of them or by the family. */
  private verdictOnPin(name: string | undefined, listings: readonly Place[]): Reason | undefined {
    const hidden = [this.hiddenUnder(name), this.hiddenIn(listings)];
    if (hidden.every(({ size }) => size === 0)) return undefined;
    for (const { fields } of listings) {
      const texts = listedBy(fields)!.flatMap((value) => (value === null ? [] : valueText(value)));
      const reasonFor = (text: string): Reason | undefined => hidden[0]!.get(text) ?? hidden[1]!.get(text);
      if (texts.length > 0 && texts.every(reasonFor)) return reasonFor(texts[0]!);
    }
    return undefined;
  }

  private hiddenUnder(name: string | undefined): Map<string, Reason> {
    return remember(this.hiddenValues, name, () => this.hiddenIn(listingsOf(this.source, this.family.core, name)));
  }

  private hiddenIn(listings: readonly Place[]): Map<string, Reason> {
    const hidden = listings.flatMap((one) =>
      [...(this.verdicts.hiddenValues(one) ?? [])].map(([text, reason]) => [text, because(reason, one)] as const),
    );
    return new Map(hidden);
  }

  /** What a branch is made of, apart from what holds for all branches. */
  private partsOf(branch: Place): Place[] {
    return [...closure([branch], (part) => basesOf(this.source, part).filter((base) => !this.family.core.has(base)))];
  }

  private pinsOf(parts: readonly Place[]): Pins {
    const names = new Set([
      undefined,
      ...parts.flatMap((part) => part.entries('properties')).map(({ key }) => String(key)),
    ]);
    return new Map(
      [...names]
        .map((name) => [name, listingsOf(this.source, parts, name)] as const)
        .filter(([, { length }]) => length > 0),
    );
  }
}
