// An example or a default that filtering would turn invalid goes whole.
//
//     required: [pay]      example: { pay: <a value of a hidden member> }
//
// Cleaning cuts `pay` out, which leaves `{}`, and the schema refuses that. So each sample that has lost something, or
// that stands under a union which has, is checked against the edited schemas. It goes if it has a fault that it did not
// have as it was written.
import type { Instance } from '../../openapi/json-schema/instances.js';
import { isCollection } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { UNION } from '../../openapi/traits.js';
import { because, type Reason } from '../../rules/judge.js';
import type { SampleUse } from '../hide/examples/holders.js';
import type { Outcome } from '../reach/outcome.js';
import { isReached } from '../reach/reached.js';
import type { Loss } from '../terms.js';
import type { Edits } from './edits.js';
import { Validator, type Fault } from './validator.js';

/**
 * Gives the samples that it has removed.
 *
 * @param loosened The schemas whose `oneOf` stays although a member of it may accept more.
 */
export function dropInvalidSamples(outcome: Outcome, loosened: ReadonlySet<Place>, edits: Edits): Loss[] {
  const { index, shortcuts } = outcome.subject;
  const [before, after] = [new Validator(index.source), new Validator(index.source, edits)];
  const isLoosened = ({ slot: { schemas } }: Instance): boolean =>
    (schemas.traits & UNION) !== 0 && schemas.constraining.some((schema) => loosened.has(schema));
  // What lies in an opaque value is not known, and may stand under such a union too.
  const mayMatchSeveral = (instance: Instance): boolean =>
    isLoosened(instance) || (instance.isOpaque && isCollection(instance.value)) || instance.inner.some(mayMatchSeveral);
  /** The outermost values that have to be checked although they have no edit. */
  const wholeValuesIn = (data: Place, instance: Instance): Place[] => {
    if (!mayMatchSeveral(instance)) return [];
    if (isLoosened(instance) || instance.isOpaque) return [data];
    return instance.inner.flatMap((inner) => wholeValuesIn(data.enter(inner.key, inner.value), inner));
  };

  const newFault = (data: Place, { schema, isDoubtful }: SampleUse): Fault | undefined => {
    let whole: Place[] = [];
    if (!shortcuts || isDoubtful) whole = [data];
    else if (loosened.size > 0) whole = wholeValuesIn(data, index.instances.of(data, index.instances.slotOf([schema])));
    const faults = whole.length > 0 || edits.at(data) ? after.faultsOf(data, schema, whole) : [];
    const known = faults.length > 0 ? before.faultsOf(data, schema) : [];
    return faults.find((fault) => !known.some((other) => isSame(fault, other)));
  };

  const dropped: Loss[] = [];
  for (const use of [...outcome.values.uses, ...otherUses(outcome, edits)]) {
    const { place, kind, entry, values } = use.sample;
    const fault = edits.isRemoved(place) ? undefined : values.map((data) => newFault(data, use)).find(Boolean);
    const reason = fault && reasonFor(fault, edits);
    if (!reason) continue;
    const loss = { place, reason, kind, collapses: place === entry };
    edits.remove(loss);
    dropped.push(loss);
  }
  return dropped;
}

/** A shared example that one schema has cut must stay valid for its other users too, though they lead to no marker. */
function otherUses({ subject: { index }, reached, values }: Outcome, edits: Edits): SampleUse[] {
  const section = index.source.root.at(['components', 'examples']);
  const edited = section && reached.sections.get(section)?.filter((example) => edits.at(example));
  const uses: SampleUse[] = [];
  for (const example of edited ?? []) {
    for (const unit of index.exampleUsers.unitsUsing(example).filter((one) => reached.units.has(one))) {
      const entries = index.outline(unit).edges.filter(({ target }) => target === example);
      for (const holder of entries.map(({ site }) => site.place.parent?.parent)) {
        const schema = holder && !values.holders.has(holder) && isReached(reached, holder) && holder.child('schema');
        if (!schema) continue;
        const samples = index.samples.in(holder).samples.filter(({ place }) => place === example);
        uses.push(...samples.map((sample) => ({ sample, schema, isDoubtful: false })));
      }
    }
  }
  return uses;
}

function isSame(fault: Fault, other: Fault): boolean {
  return fault.data === other.data && fault.schema === other.schema && fault.keyword === other.keyword;
}

/** The loss that is nearest to a fault: in the value, in the schema, or else any that has changed a schema. */
function reasonFor({ data, schema }: Fault, edits: Edits): Reason | undefined {
  const loss =
    edits.firstLossIn(data) ??
    edits.firstLossIn(schema) ??
    edits.losses.find(({ kind }) => kind === 'required') ??
    edits.losses[0];
  return loss && because(loss.reason, loss.place);
}
