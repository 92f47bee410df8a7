// The last stage: all that the author should be told of this view.
import type { Warning } from '../../errors.js';
import { unaccepted } from '../../rules/accept.js';
import type { Finished } from '../finish/step.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import type { Steps } from '../steps.js';
import { parkedAnchors } from './anchors.js';
import { lostInputs } from './inputs.js';
import { leftoverWarnings } from './leftover-warnings.js';
import { markerMistakes } from './markers.js';
import { markersLeft } from './markers-left.js';
import { changedMeanings } from './meanings.js';
import { misspelledNames } from './misspelled-names.js';
import { deadEnds } from './references.js';
import { scopesOfHiddenFlows } from './scopes.js';
import { uncheckedSecurity } from './security-names.js';
import { lostServers } from './servers.js';
import { unmatchedMasks } from './unmatched.js';

/** @param again Another view by these rules has been checked, and with it the parts that neither reaches. */
export function* check(outcome: Outcome, plan: Plan, finished: Required<Finished>, again: boolean): Steps<Warning[]> {
  const { subject } = outcome;
  const { document } = finished;
  const losses = again ? plan.losses : plan.allLosses();
  const found = [
    ...(subject.warnings ?? []),
    ...outcome.visibility.routes.warnings,
    ...markerMistakes(subject, outcome),
    ...deadEnds(subject, outcome, plan),
    ...outcome.values.warnings,
    ...unmatchedMasks(subject, outcome, again),
    ...misspelledNames(subject, losses),
    ...uncheckedSecurity(outcome),
    ...lostInputs(subject, outcome, plan),
    ...lostServers(outcome, document),
    ...changedMeanings(outcome, plan),
    ...scopesOfHiddenFlows(outcome),
    ...plan.warnings,
    ...finished.warnings,
    ...parkedAnchors(subject, plan),
  ];
  yield;
  found.push(...markersLeft(subject, plan, document));
  yield;
  const left = yield* leftoverWarnings(outcome, plan, document);
  return unaccepted(distinct([...subject.rulebook.judge.warnings, ...found, ...left]), subject.rulebook.rules);
}

export function distinct(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((one) => [`${one.code} ${one.pointer} ${one.message}`, one])).values()];
}
