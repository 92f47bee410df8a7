// Cleans the samples and the enum of one part.
import { remember, valueText } from '../../../openapi/json.js';
import { restOfItems } from '../../../openapi/json-schema/applicators.js';
import { keywordIn } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import type { Sample } from '../../../openapi/samples.js';
import { ITEMS, SAMPLE } from '../../../openapi/traits.js';
import { isByOverlay } from '../../../rules/judge.js';
import type { Loss } from '../../loss.js';
import type { Subject } from '../../subject.js';
import { valueLoss } from '../implied-values.js';
import type { Verdicts } from '../verdicts.js';
import { noRisks, type Cleaner, type Risks } from './cleaner.js';

/** A sample, and a schema that it has to stay valid for. */
export interface SampleUse {
  readonly sample: Sample;
  readonly schema: Place;
  readonly risks: Risks;
}

export class Holders {
  readonly uses: SampleUse[] = [];
  /** Values of an `enum` or a `const` that another schema hides. */
  readonly enumValues: Loss[] = [];
  /** For each shared example, the schemas that it has been cleaned beside: `Pet`, or `Pet[]` for a list of them. */
  private readonly cleanedBeside = new Map<Place, Set<string>>();

  constructor(
    private readonly subject: Subject,
    private readonly verdicts: Verdicts,
    private readonly cleaner: Cleaner,
  ) {}

  /**
   * Cleans a part beside each of its own schemas.
   *
   * @param isShown False for a part that only shares an example with the output.
   */
  clean(holder: Place, isShown: boolean): void {
    const { samples, schemas, borrowed, hasDescribedEnum } = this.subject.index.samples.in(holder);
    const all = borrowed.length > 0 ? schemas.concat(borrowed.filter((one) => !this.verdicts.hidden(one))) : schemas;
    for (const schema of all) {
      // An `itemSchema` describes each item of a stream, and a borrowed schema another media type.
      const validFor = isShown && borrowed.length === 0 && schema.key !== 'itemSchema' ? schema : undefined;
      for (const sample of samples) if (this.isFirstUse(sample, schema)) this.cleanSample(sample, [schema], validFor);
      if (hasDescribedEnum) this.cleanEnum(holder, [schema]);
    }
  }

  /** Many operations share an example together with its schema. Only the first of them has to clean it. */
  private isFirstUse({ place, entry }: Sample, schema: Place): boolean {
    const { subject, verdicts } = this;
    if (!subject.shortcuts || !place.isComponent) return true;
    if (verdicts.hidden(schema) || (entry && verdicts.hidden(entry))) return true;
    const items = schema.has(~(ITEMS | SAMPLE)) ? undefined : restOfItems(schema);
    const component = subject.index.source.aliased(items ?? schema);
    if (!component) return true;
    const name = `${component.key}${items ? '[]' : ''}`;
    const done = remember(this.cleanedBeside, place, () => new Set<string>());
    const isFirst = !done.has(name);
    done.add(name);
    return isFirst;
  }

  /** Cleans a member of a schema group beside the schemas that describe the same value. */
  cleanBeside(holder: Place, roots: readonly Place[]): void {
    // A redeclared property may have gone since its group handed this member on.
    const schemas = roots.filter((root) => !this.verdicts.hidden(root));
    if (schemas.length === 0) return;
    for (const sample of this.subject.index.samples.in(holder).samples) this.cleanSample(sample, schemas, holder);
    if (Array.isArray(keywordIn(holder.fields, 'enum'))) this.cleanEnum(holder, schemas);
  }

  /** A schema's own markers deal with its enum. What is left is what other schemas hide. */
  private cleanEnum(holder: Place, schemas: readonly Place[]): void {
    const own = this.verdicts.hiddenValues(holder);
    for (const place of holder.keywordEntries('enum')) {
      const reason = own?.has(valueText(place.value)) ? undefined : this.cleaner.clean(place, schemas);
      if (reason && !isByOverlay(reason)) this.enumValues.push(valueLoss(place, reason));
    }
  }

  private cleanSample(sample: Sample, schemas: readonly Place[], validFor: Place | undefined): void {
    const { place, kind, entry, values, text } = sample;
    const { cleaner } = this;
    if (entry && this.verdicts.hidden(entry)) return;
    const risks = noRisks();
    let reason;
    for (const data of values) {
      const own = cleaner.clean(data, schemas, risks);
      reason ??= own;
    }
    const textReason = text && cleaner.clean(text, schemas, risks);
    if (values.length === 0) reason = textReason;
    else if (textReason) cleaner.discarded.push({ place: text, reason: textReason, kind });
    // A cut is known to be harmless only to the one value and the one schema that it was made for.
    if (values.length > 1 || text || schemas.length > 1 || schemas[0] !== validFor) risks.harmlessCuts = 0;
    if (validFor && kind !== 'const') this.uses.push({ sample, schema: validFor, risks });
    if (!reason) return;
    // Without its `const`, a schema would allow anything. It has to go like one whose enum is emptied.
    if (kind === 'const') this.enumValues.push(valueLoss(place, reason));
    cleaner.discarded.push({ place, reason, kind, collapses: place === entry });
  }
}
