// Which subtypes a discriminator loses although they are not hidden themselves. It loses one
//
// - that its union refers to only through members which are hidden,
// - that only hidden values of its property name, or whose own enum has only hidden values left,
// - or that descends from it only through a hidden schema, unless the mapping or the union names it.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember, valueText } from '../../openapi/json.js';
import { basesOf, unionsOf } from '../../openapi/json-schema/applicators.js';
import type { Place } from '../../openapi/place.js';
import { closure, listedBy, ownerOf } from '../../openapi/schemas.js';
import { because, type Reason } from '../../rules/judge.js';
import type { HiddenEnumValues, Verdicts } from './verdicts.js';

interface Family {
  readonly barred: ReadonlyMap<Place, Reason>;
  /** The subtypes that the mapping or a union refers to. */
  readonly named: ReadonlySet<Place | undefined>;
  /** The verdicts on the others, as far as they have been asked for. */
  readonly unnamed: Map<Place, Reason | undefined>;
}

/** What has been found out, by the schema with the discriminator. */
export interface SubtypeTables {
  readonly families: Map<Place, Family>;
  readonly tags: Map<Place, HiddenEnumValues>;
}

/** In each method, `parent` is a schema with a discriminator. */
export class Subtypes {
  constructor(
    private readonly index: DocumentIndex,
    private readonly verdicts: Verdicts,
    private readonly tables: SubtypeTables,
  ) {}

  verdictOn(parent: Place, subtype: Place): Reason | undefined {
    const { barred, named, unnamed } = remember(this.tables.families, parent, this.familyOf);
    const reason = barred.get(subtype);
    if (reason || named.has(subtype)) return reason;
    return remember(unnamed, subtype, () => this.byHiddenBase(parent, subtype));
  }

  /** The hidden values of the discriminator's property: in the parent's enum, or in that of the subtype they name. */
  hiddenTags(parent: Place): HiddenEnumValues {
    return remember(this.tables.tags, parent, () => {
      const { index, verdicts } = this;
      const tags = new Map<string, Reason>();
      for (const listing of index.inheritance.enumsOf(parent)) {
        for (const [text, reason] of verdicts.hiddenValues(listing) ?? []) tags.set(text, because(reason, listing));
      }
      for (const { subtype, listing } of index.inheritance.narrowingsOf(parent)) {
        for (const [text, reason] of verdicts.hiddenValues(listing) ?? []) {
          const isItsOwn = index.inheritance.select(parent, text) === subtype;
          if (isItsOwn && !tags.has(text)) tags.set(text, because(reason, listing));
        }
      }
      return tags;
    });
  }

  private readonly familyOf = (parent: Place): Family => ({
    // A later entry replaces an earlier one.
    barred: new Map([...this.byEmptiedEnum(parent), ...this.byHiddenTag(parent), ...this.byHiddenMember(parent)]),
    named: this.index.inheritance.namedBy(parent),
    unnamed: new Map(),
  });

  private byHiddenMember(parent: Place): Map<Place, Reason> {
    const { index, verdicts } = this;
    const members = unionsOf(parent).flat();
    const barred = new Map<Place, Reason>();
    for (const member of members) {
      const reason = verdicts.hidden(member);
      if (reason) barred.set(index.source.target(member) ?? member, reason);
    }
    for (const member of members) if (!verdicts.hidden(member)) barred.delete(index.source.target(member) ?? member);
    return barred;
  }

  private byHiddenTag(parent: Place): Map<Place, Reason> {
    const { inheritance } = this.index;
    const tags = this.hiddenTags(parent);
    const barred = new Map<Place, Reason>();
    if (tags.size === 0) return barred;
    const stillMapped = inheritance.mapped(parent).filter(({ entry }) => !tags.has(String(entry.key)));
    const named = new Set(stillMapped.map(({ target }) => target));
    for (const [text, reason] of tags) {
      const subtype = inheritance.select(parent, text);
      if (subtype && !named.has(subtype) && !barred.has(subtype)) barred.set(subtype, reason);
    }
    return barred;
  }

  private byEmptiedEnum(parent: Place): Map<Place, Reason> {
    const barred = new Map<Place, Reason>();
    for (const { subtype, listing } of this.index.inheritance.narrowingsOf(parent)) {
      const hidden = this.verdicts.hiddenValues(listing);
      const reasons = hidden && listedBy(listing.fields)?.map((value) => hidden.get(valueText(value)));
      if (reasons?.[0] && reasons.every(Boolean)) barred.set(subtype, because(reasons[0], listing));
    }
    return barred;
  }

  private byHiddenBase(parent: Place, subtype: Place): Reason | undefined {
    const { index, verdicts } = this;
    const hiddenBases: Place[] = [];
    const shown = closure([subtype], (schema) => {
      const bases = basesOf(index.source, schema);
      hiddenBases.push(...bases.filter((base) => verdicts.hidden(base)));
      return bases.filter((base) => !verdicts.hidden(base));
    });
    const [cause] = hiddenBases;
    const descends = [...shown].some((schema) => (schema.original ?? schema) === ownerOf(parent));
    return cause && !descends ? verdicts.asCause(cause) : undefined;
  }
}
