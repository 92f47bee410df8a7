// The last stage: all that the author should be told of this view.
import type { Warning } from '../../errors.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../terms.js';
import { lostInputs } from './inputs.js';
import { markerMistakes } from './markers.js';
import { misspelledNames } from './misspelled-names.js';
import { proseMentions } from './prose.js';
import { deadEnds } from './references.js';
import { unmatchedMasks } from './unmatched.js';

/** @param again Another view by these rules has been checked, and with it the parts that neither reaches. */
export function check(subject: Subject, outcome: Outcome, plan: Plan, again: boolean): Warning[] {
  const losses = again ? plan.losses : plan.allLosses();
  const found = [
    ...outcome.visibility.routes.warnings,
    ...markerMistakes(subject, outcome),
    ...deadEnds(subject, outcome, plan),
    ...outcome.values.warnings,
    ...unmatchedMasks(subject, outcome, again),
    ...misspelledNames(subject, losses),
    ...lostInputs(subject, outcome, plan),
    ...proseMentions(subject, outcome, plan),
  ];
  return distinct([...subject.rulebook.judge.warnings, ...found]);
}

export function distinct(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((one) => [`${one.code} ${one.pointer} ${one.message}`, one])).values()];
}
