// An example or a default that filtering would turn invalid goes whole.
//
//     required: [pay]      example: { pay: <a value of a hidden member> }
//
// Cleaning cuts `pay` out, which leaves `{}`, and the schema refuses that. So each sample that has lost something, or
// that stands under a union which has, is checked against the edited schemas. It goes if it has a fault that it did not
// have as it was written.
import { userOf } from '../../openapi/example-users.js';
import type { Place } from '../../openapi/place.js';
import { because, type Reason } from '../../rules/judge.js';
import { noRisks } from '../hide/examples/cleaner.js';
import type { SampleUse } from '../hide/examples/holders.js';
import type { Loss } from '../loss.js';
import type { Outcome } from '../reach/outcome.js';
import { EditedParts } from './edited-parts.js';
import type { Edits } from './edits.js';
import { Validator, type Fault } from './validator.js';
import { ValuesToValidate } from './values-to-validate.js';

/**
 * Gives the samples that it has removed.
 *
 * @param loosened The schemas whose `oneOf` stays although a member of it may accept more.
 */
export function dropInvalidSamples(
  outcome: Outcome,
  edited: EditedParts,
  loosened: ReadonlySet<Place>,
  edits: Edits,
): Loss[] {
  const { index, shortcuts } = outcome.subject;
  const before = new Validator(new EditedParts(index));
  const after = new Validator(edited);
  const toValidate = new ValuesToValidate(index.source, edited, edits, loosened);

  const newFault = (data: Place, use: SampleUse): Fault | undefined => {
    const faults: Fault[] = [];
    const toCheck = shortcuts ? toValidate.in(data, use.schema, use.risks) : [{ data, schemas: [use.schema] }];
    for (const value of toCheck) for (const schema of value.schemas) faults.push(...after.faultsOf(value.data, schema));
    if (faults.length === 0) return undefined;
    const known = before.faultsOf(data, use.schema);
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
  const uses: SampleUse[] = [];
  for (const { site, target } of reached.edges) {
    const example = target?.type.name === 'example' ? index.source.deref(target) : undefined;
    const holder = example && edits.at(example) ? userOf(site.place) : undefined;
    const schema = holder && !values.holders.has(holder) ? holder.child('schema') : undefined;
    if (!holder || !schema) continue;
    const samples = index.samples.in(holder).samples.filter(({ place }) => place === example);
    uses.push(...samples.map((sample) => ({ sample, schema, risks: noRisks() })));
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
