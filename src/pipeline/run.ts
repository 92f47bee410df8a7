// The pipeline. Each stage is a function of what came before it. None writes to the input; they only fill caches.
import type { Warning } from '../errors.js';
import type { JsonObject } from '../openapi/json.js';
import type { FieldSite } from '../openapi/outline.js';
import type { Place } from '../openapi/place.js';
import type { Reason } from '../rules/judge.js';
import { build } from './build/build.js';
import { check } from './check/check.js';
import { leftoversToRemove } from './check/leftover-warnings.js';
import { isOfInput, removals, type Removal } from './check/removals.js';
import { shownTest } from './check/shown.js';
import { finish } from './finish/finish.js';
import type { Leftover } from './finish/leftovers.js';
import type { OverridesFor } from './finish/overrides.js';
import { hideAndReach } from './hide-and-reach.js';
import type { Loss } from './loss.js';
import { mend } from './mend/mend.js';
import { select, type Share } from './select/select.js';
import { runToEnd, type Steps } from './steps.js';
import type { Subject } from './subject.js';

/** One reader's document. The account of it costs time, so it is made when it is asked for. */
export interface View {
  readonly document: JsonObject;
  /** What it was made from. */
  readonly subject: Subject;
  /** Whether its paths or webhooks have an operation. */
  readonly hasOperations: boolean;
  losses(): Loss[];
  /** Why any part of the input is hidden, if it is. */
  reasonFor(place: Place): Reason | undefined;
  /** Whether a part of the input is in the document. */
  shows(part: Place): boolean;
  /** The extensions in the units that it has reached. */
  extensions(): FieldSite[];
  removed(): Removal[];
  /** @param again Another view by the same rulebook has been asked, so what holds for all of them can be skipped. */
  warnings(again?: boolean): Warning[];
  warningsInSteps(): Steps<Warning[]>;
}

/** What sets one of several documents apart, beyond its rules. */
export interface RunOptions {
  readonly share?: Share | undefined;
  readonly overrides?: OverridesFor | undefined;
}

export function run(subject: Subject, { share, overrides }: RunOptions = {}): View {
  const selection = select(subject, share);
  const outcome = hideAndReach(subject, selection);
  const plan = mend(outcome);
  const leftoversIn = (document: JsonObject): Leftover[] => leftoversToRemove(outcome, plan, document);
  const finished = finish(outcome.subject, plan, build(subject.index.source.root, plan), { overrides, leftoversIn });
  const losses = (): Loss[] => [...plan.allLosses().filter(isOfInput), ...finished.losses];
  let shows: View['shows'] | undefined;
  return {
    document: finished.document,
    subject,
    hasOperations: outcome.visibility.routes.shown.some(({ shown }) => shown.length > 0),
    losses,
    reasonFor: (place) => outcome.verdicts.hidden(place),
    shows: (part) => (shows ??= shownTest(outcome, plan, finished.losses))(part),
    extensions: () => outcome.reached.outlines.flatMap(({ extensions }) => extensions),
    removed: () => removals(outcome, losses()),
    warnings: (again = false) => runToEnd(check(outcome, plan, finished, again)),
    warningsInSteps: () => check(outcome, plan, finished, false),
  };
}
