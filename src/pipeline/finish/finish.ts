// The last steps that change a document. They work on the filtered one, so they cannot bring back anything hidden. Every
// way out takes them, and `check` then reads just what leaves.
import type { JsonObject } from '../../openapi/json.js';
import type { Plan } from '../mend/edits.js';
import type { Subject } from '../subject.js';
import { drop } from './drop.js';
import { withLabels } from './labels/labels.js';
import { withoutLeftovers, type Leftover } from './leftovers.js';
import { originFinder } from './origin.js';
import { withOverrides, type OverridesFor } from './overrides.js';
import type { Finished, Finishing } from './step.js';
import { withStubs } from './stubs/stubs.js';

export interface FinishOptions {
  readonly overrides: OverridesFor | undefined;
  /** The search of the last stage. */
  leftoversIn(document: JsonObject): Leftover[];
}

export function finish(
  subject: Subject,
  plan: Plan,
  built: JsonObject,
  { overrides, leftoversIn }: FinishOptions,
): Required<Finished> {
  const { rules } = subject.rulebook;
  let finished: Required<Finished> = { document: built, warnings: [], losses: [] };
  const take = (step: (finishing: Finishing, document: JsonObject) => Finished): void => {
    const finishing = { subject, originOf: originFinder(subject.index.source, plan) };
    const { document, warnings = [], losses = [] } = step(finishing, finished.document);
    finished = { document, warnings: finished.warnings.concat(warnings), losses: finished.losses.concat(losses) };
  };
  // Labels come after `drop`, which would take them, and before the stubs, which keep their description.
  if (rules.drop?.length) take(drop);
  if (rules.labels) take(withLabels);
  if (rules.depth !== undefined || rules.opaque?.length) take(withStubs);
  if (overrides) take((_, document) => withOverrides(subject, document, overrides(document)));
  // Whether a name is left depends on all else that the document has.
  if (rules.leftovers === 'remove')
    take((finishing, document) => withoutLeftovers(finishing, document, leftoversIn(document)));
  return finished;
}
