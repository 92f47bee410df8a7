// From rules to a view of an indexed description.
import type { DocumentIndex } from '../openapi/document-index.js';
import { remember } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { hideAndReach } from '../pipeline/hide-and-reach.js';
import { run, type View } from '../pipeline/run.js';
import { select } from '../pipeline/select/select.js';
import type { Subject } from '../pipeline/terms.js';
import { compileRules } from '../rules/rulebook.js';
import type { Rules } from '../rules/types.js';

export interface ViewOptions {
  /** Keep the visible security schemes even if no operation uses them: a reader needs them to sign in. */
  readonly keepSchemes?: boolean | undefined;
}

/** @param rules They have been validated. `strict` is left to the caller. */
export function viewOf(index: DocumentIndex, rules: Rules, options: ViewOptions = {}): View {
  return run(subjectOf(index, rules, options));
}

export function subjectOf(index: DocumentIndex, rules: Rules, { keepSchemes }: ViewOptions = {}): Subject {
  const wasReached = (component: Place): boolean => remember(reachedUnfiltered, index, reachAll).has(component);
  const rulebook = compileRules(index, rules, {
    keepSchemes,
    wasReached: rules.sweep === 'orphaned' ? wasReached : undefined,
  });
  return { index, rulebook, wasReached };
}

const reachedUnfiltered = new WeakMap<DocumentIndex, ReadonlySet<Place>>();

function reachAll(index: DocumentIndex): ReadonlySet<Place> {
  const subject = { index, rulebook: compileRules(index, { markers: false }), wasReached: () => true };
  return hideAndReach(subject, select(subject)).reached.units;
}
