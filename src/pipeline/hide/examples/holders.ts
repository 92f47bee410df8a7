// Cleans the samples and the enum of one part.
import { remember, valueText } from '../../../openapi/json.js';
import { restOfItems } from '../../../openapi/json-schema/applicators.js';
import type { Place } from '../../../openapi/place.js';
import type { Sample } from '../../../openapi/samples.js';
import { ITEMS, REFERENCE, SAMPLE } from '../../../openapi/traits.js';
import type { Loss, Subject } from '../../terms.js';
import type { Verdicts } from '../verdicts.js';
import type { Cleaner } from './cleaner.js';

export class Holders {
  /** Values of enums that another schema hides. */
  readonly enumValues: Loss[] = [];
  /** For each shared example, the components that it has been cleaned beside: as one of them, and as a list of them. */
  private readonly cleaned = new Map<Place, { one: Set<Place>; list: Set<Place> }>();

  constructor(
    private readonly subject: Subject,
    private readonly verdicts: Verdicts,
    private readonly cleaner: Cleaner,
  ) {}

  /** Cleans a part beside each of its own schemas. */
  clean(holder: Place): void {
    const { samples, schemas, borrowed, hasDescribedEnum } = this.subject.index.samples.in(holder);
    const all = borrowed.length > 0 ? schemas.concat(borrowed.filter((one) => !this.verdicts.hidden(one))) : schemas;
    for (const schema of all) {
      for (const sample of samples) if (!this.isRepeat(sample, schema)) this.cleanSample(sample, [schema]);
      if (hasDescribedEnum) this.cleanEnum(holder, [schema]);
    }
  }

  /** Cleans a member of a schema group beside the schemas that describe the same value. */
  cleanBeside(holder: Place, schemas: readonly Place[]): void {
    for (const sample of this.subject.index.samples.in(holder).samples) this.cleanSample(sample, schemas);
    if (Array.isArray(holder.fields.enum)) this.cleanEnum(holder, schemas);
  }

  /** A schema's own markers deal with its enum. What is left is what other schemas hide. */
  private cleanEnum(holder: Place, schemas: readonly Place[]): void {
    const own = this.verdicts.hiddenValues(holder);
    for (const place of holder.entries('enum')) {
      const reason = own?.has(valueText(place.value)) ? undefined : this.cleaner.clean(place, schemas);
      if (reason) this.enumValues.push({ place, reason });
    }
  }

  private cleanSample({ place, kind, entry, values, text }: Sample, schemas: readonly Place[]): void {
    const { cleaner } = this;
    if (entry && this.verdicts.hidden(entry)) return;
    let reason;
    for (const data of values) {
      const own = cleaner.clean(data, schemas);
      reason ??= own;
    }
    const textReason = text && cleaner.clean(text, schemas);
    if (values.length === 0) reason = textReason;
    else if (textReason) cleaner.discarded.push({ place: text, reason: textReason, kind });
    if (reason) cleaner.discarded.push({ place, reason, kind, collapses: place === entry });
  }

  /** Many operations share an example and its schema, or a list of it. True for all but the first to ask. */
  private isRepeat({ place, entry }: Sample, schema: Place): boolean {
    if (!place.isComponent || !this.subject.shortcuts || (entry && this.verdicts.hidden(entry))) return false;
    const isList = (schema.traits & ~SAMPLE) === ITEMS && schema.fields.prefixItems === undefined;
    const reference = isList ? restOfItems(schema) : schema;
    const target = reference?.traits === REFERENCE ? this.subject.index.source.target(reference) : undefined;
    if (!target || this.verdicts.hidden(schema)) return false;
    const { one, list } = remember(this.cleaned, place, () => ({ one: new Set<Place>(), list: new Set<Place>() }));
    const targets = isList ? list : one;
    if (targets.has(target)) return true;
    targets.add(target);
    return false;
  }
}
