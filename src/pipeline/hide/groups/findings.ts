// What the follow-up in schema groups has found so far. It is also the verdicts from which that work goes on.
import { append } from '../../../openapi/json.js';
import { listingsOf } from '../../../openapi/json-schema/applicators.js';
import type { DescribedMember } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import { isProperty, schemaOf } from '../../../openapi/schemas.js';
import { KEY_NAMES } from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import type { Loss } from '../../loss.js';
import type { Subject } from '../../subject.js';
import { isValueLoss } from '../implied-values.js';
import { Stricter, type Verdicts } from '../verdicts.js';
import type { HiddenProperty } from './lost-properties.js';

/** A part that is hidden because of another member of its group. */
export interface Implied extends Loss {
  /** For a property: a marker stands behind it. */
  readonly marked?: boolean;
}

/** What the later stages need of the findings. */
export type GroupFindings = Pick<Findings, 'implied' | 'names' | 'enumValues' | 'minimums' | 'described'>;

const NONE: readonly HiddenProperty[] = [];

export class Findings {
  /** Redeclared properties, and the keywords and branches that exist only for what is hidden. */
  readonly implied = new Map<Place, Implied>();
  /** The entries of `required` and its like that name a missing property. */
  readonly names = new Map<Place, Loss>();
  /** Values that leave the enums of conditions. */
  readonly enumValues: Loss[] = [];
  /** The schemas with a `minProperties` whose values have lost a property. */
  readonly minimums = new Map<Place, Reason>();
  /** The members with samples, each with the unit that led to its group. */
  readonly described = new Map<DescribedMember, Place>();
  readonly verdicts: Verdicts;
  readonly hasImpliedValues: boolean;
  private readonly properties = new Map<Place, HiddenProperty[]>();

  /**
   * @param hidden The reached parts that are hidden.
   * @param earlier What earlier rounds have implied.
   * @param onLoss Told of each schema that loses a further property.
   */
  constructor(
    private readonly subject: Subject,
    verdicts: Verdicts,
    private readonly hidden: ReadonlyMap<Place, Reason>,
    private readonly earlier: ReadonlyMap<Place, Implied>,
    private readonly onLoss: (schema: Place) => void,
  ) {
    this.verdicts = new Stricter(verdicts, this.implied);
    this.hasImpliedValues = [...earlier.values()].some(isValueLoss);
    for (const [place, reason] of hidden) if (!earlier.has(place)) this.noteProperty(place, reason);
    for (const { place, reason } of earlier.values()) this.noteProperty(place, reason);
  }

  imply(loss: Implied): void {
    const { place, reason } = loss;
    if (this.verdicts.hidden(place)) return;
    this.implied.set(place, loss);
    this.noteProperty(place, reason);
    if (isProperty(place)) this.onLoss(schemaOf(place));
  }

  /** Whether a part is hidden that the walk has come to. That is known without judging it. */
  readonly isMetAndHidden = (part: Place): boolean =>
    this.hidden.has(part) || this.implied.has(part) || this.earlier.has(part);

  /** The hidden properties of a schema that the walk has been in. */
  readonly hiddenIn = (schema: Place): readonly HiddenProperty[] =>
    this.withHiddenKeys(schema, this.properties.get(schema) ?? NONE);

  /** The same for any schema. It has to ask for each property. */
  readonly hiddenInAny = (schema: Place): readonly HiddenProperty[] => {
    const hidden = schema.keywordEntries('properties').flatMap((declaration) => {
      const reason = this.verdicts.hidden(declaration);
      return reason ? this.describe(declaration, reason) : [];
    });
    return this.withHiddenKeys(schema, hidden);
  };

  /** Adds the keys that the enum of `propertyNames` hides. */
  private withHiddenKeys(schema: Place, declared: readonly HiddenProperty[]): readonly HiddenProperty[] {
    const keyNames = schema.has(KEY_NAMES) ? schema.keyword('propertyNames') : undefined;
    if (!keyNames) return declared;
    const all = [...declared];
    for (const declaration of listingsOf(this.subject.index.source, [keyNames], undefined)) {
      for (const [name, reason] of this.verdicts.hiddenValues(declaration) ?? [])
        all.push({ name, reason, declaration, marked: true });
    }
    return all;
  }

  private noteProperty(place: Place, reason: Reason): void {
    if (isProperty(place)) append(this.properties, schemaOf(place), this.describe(place, reason));
  }

  private describe(declaration: Place, reason: Reason): HiddenProperty {
    const implied = this.implied.get(declaration) ?? this.earlier.get(declaration);
    // Whatever goes along with another part has that as its cause.
    const marked = implied ? implied.marked === true : reason.cause === undefined;
    return { name: String(declaration.key), reason, declaration, marked };
  }
}
