// From rules to a view of an indexed description.
import type { DocumentIndex } from '../openapi/document-index.js';
import type { Place } from '../openapi/place.js';
import { hideAndReach } from '../pipeline/hide-and-reach.js';
import { run, type RunOptions, type View } from '../pipeline/run.js';
import { select } from '../pipeline/select/select.js';
import type { MarkerCaches, Subject } from '../pipeline/subject.js';
import { applyWithin } from '../pipeline/within/within.js';
import { compileRules, type RulebookOptions } from '../rules/rulebook.js';
import type { Rules } from '../rules/types.js';

export type ViewOptions = Omit<RulebookOptions, 'wasReached'> & Partial<Pick<Subject, 'shortcuts'>> & RunOptions;

/** @param rules They have been validated. `strict` is left to the caller. */
export function viewOf(index: DocumentIndex, rules: Rules, options: ViewOptions = {}): View {
  return run(subjectOf(index, rules, options), options);
}

export function subjectOf(input: DocumentIndex, rules: Rules, options: ViewOptions = {}): Subject {
  const { index, warnings } = applyWithin(input, rules);
  const wasReached = (component: Place): boolean => (index.usedUnits ??= reachAll(index)).has(component);
  const rulebook = compileRules(index, rules, {
    wasReached: rules.sweep === 'orphaned' ? wasReached : undefined,
    ...options,
  });
  const { shortcuts = true } = options;
  // What `mark` names holds only for these rules.
  const markerCaches = shortcuts && !rulebook.judge.marks.any ? markerCachesOf(index, rules) : {};
  return { index, rulebook, warnings, shortcuts, caches: {}, markerCaches, wasReached };
}

/** For each index, the caches of its latest view. The next takes them over if its rules name the markers alike. */
const LATEST = new WeakMap<DocumentIndex, { names: string; caches: MarkerCaches }>();

function markerCachesOf(index: DocumentIndex, { markers, conventions, strip }: Rules): MarkerCaches {
  const names = JSON.stringify([markers, conventions, strip]);
  const latest = LATEST.get(index);
  const caches = latest?.names === names ? latest.caches : {};
  LATEST.set(index, { names, caches });
  return caches;
}

function reachAll(index: DocumentIndex): Pick<ReadonlySet<Place>, 'has'> {
  const subject: Subject = {
    index,
    rulebook: compileRules(index, { markers: false }, { unfiltered: true }),
    shortcuts: true,
    caches: {},
    markerCaches: {},
    wasReached: () => true,
  };
  return hideAndReach(subject, select(subject)).reached.units;
}
