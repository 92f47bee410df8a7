// Hiding and reaching feed each other. What is hidden decides what is reached. And a schema that is reached can hide a
// property in the other members of its group, or a value in an example, through which something else had been reached.
// So the two stages take rounds:
//
// 1. Judge the markers, and walk from the shown operations.
// 2. Follow the hidden properties through the schema groups, and then through the examples.
// 3. If that has hidden a value of an enum, or a part through which the walk had gone on, start again, with that
//    hidden from the outset.
//
// One round is the rule. Each further one hides more or shares less, so they come to an end.
import type { Place } from '../openapi/place.js';
import { isProperty, listsValues, schemaOf } from '../openapi/schemas.js';
import type { Implied } from './hide/groups/findings.js';
import { followUpInGroups } from './hide/groups/follow-up.js';
import { isValueLoss, namingLostSubtypes } from './hide/implied-values.js';
import { reachOfMarkers } from './hide/marker-reach.js';
import { hideInValues } from './hide/values.js';
import { Stricter } from './hide/verdicts.js';
import { Visibility } from './hide/visibility.js';
import type { Loss } from './loss.js';
import { absentUsers, illustratedOperations, linkingOperations } from './reach/data-holders.js';
import type { Outcome } from './reach/outcome.js';
import { reach, walkRoutes } from './reach/reach.js';
import { isReached, nearMarkers, type Reached } from './reach/reached.js';
import { unusedInExtensions } from './reach/vendor-sections.js';
import type { Walk } from './reach/walk.js';
import type { Selection } from './select/select.js';
import type { Subject } from './subject.js';

/** What a round starts from. */
interface Round {
  readonly subject: Subject;
  readonly implied: ReadonlyMap<Place, Implied>;
  readonly discarded: ReadonlyMap<Place, Loss>;
  /** The verdicts and the walk over the operations of the round before, where they still hold. */
  readonly kept?: { readonly visibility: Visibility; readonly routes: Walk } | undefined;
}

type RoundResult = { readonly done: true; readonly outcome: Outcome } | { readonly done: false; readonly next: Round };

export function hideAndReach(subject: Subject, selection: Selection): Outcome {
  let result = takeRound(firstRound(subject), selection);
  while (!result.done) result = takeRound(result.next, selection);
  return result.outcome;
}

function firstRound(subject: Subject): Round {
  return { subject, implied: new Map(), discarded: new Map() };
}

function takeRound(round: Round, selection: Selection): RoundResult {
  const { subject, implied, discarded, kept } = round;
  const visibility = kept?.visibility ?? new Visibility(subject, selection, implied);
  const verdicts = kept ? new Stricter(visibility, implied) : visibility;
  const course = { subject, verdicts, routes: visibility.routes, implied, discarded };
  const routes = kept?.routes ?? walkRoutes(course);
  const reached = reach(course, routes);

  const starts = { roots: groupRoots(round, reached), hidden: reached.hidden, earlier: implied };
  const groups = followUpInGroups(subject, verdicts, starts);
  if (groups.copies.size > 0) return { done: false, next: firstRound(withCopies(subject, groups.copies)) };
  const again = (fresh: readonly Implied[]): RoundResult => {
    const kept = leavesOperationsAlone(subject, reached, fresh) ? { visibility, routes } : undefined;
    return { done: false, next: { subject, implied: byPlace(implied.values(), fresh), discarded, kept } };
  };
  const fresh = [...groups.implied.values()];
  const isInOutput = (part: Place): boolean => isReached(reached, part);
  const tags = [...reached.parents].flatMap((parent) => namingLostSubtypes(subject, verdicts, parent, isInOutput));
  const unused = unusedInExtensions(subject, reached).filter(({ place }) => !verdicts.hidden(place));
  if (tags.length + unused.length > 0 || ledOn(subject, reached, fresh)) return again([...fresh, ...tags, ...unused]);

  const allImplied = byPlace(implied.values(), fresh);
  const allVerdicts = fresh.length > 0 ? new Stricter(visibility, allImplied) : verdicts;
  const markers = reachOfMarkers(subject, allImplied);
  const absent = absentUsers(subject, allVerdicts, reached, markers);
  const values = hideInValues(subject, allVerdicts, visibility.links, {
    holders: new Set([...nearMarkers(reached, 'samples', markers), ...reached.enums]),
    absent,
    markers,
    implied: allImplied,
    members: [...groups.described].filter(([, unit]) => markers.from(unit)).map(([member]) => member),
    linking: linkingOperations(reached),
    illustrated: illustratedOperations(subject, reached, markers),
  });
  const further = [...values.callbacks, ...values.enumValues].filter(({ place }) => !implied.has(place));
  if (further.length > 0) return again([...fresh, ...further]);
  const inValues = byPlace(values.discarded);
  const followed = followedValues(reached, inValues);
  if (followed.length > 0)
    return { done: false, next: { subject, implied: allImplied, discarded: byPlace(discarded.values(), followed) } };
  const outcome = {
    subject,
    visibility,
    verdicts: allVerdicts,
    reached,
    groups,
    values,
    absent,
    markers,
    implied: allImplied,
    discarded: discarded.size > 0 ? byPlace(discarded.values(), inValues.values()) : inValues,
  };
  return { done: true, outcome };
}

/** The first loss of each part gives the reason. */
function byPlace<T extends Loss>(...lists: Iterable<T>[]): Map<Place, T> {
  const losses = new Map<Place, T>();
  for (const list of lists) for (const loss of list) if (!losses.has(loss.place)) losses.set(loss.place, loss);
  return losses;
}

/** Copies change what references lead to, so nothing that has been found still holds. */
function withCopies(subject: Subject, more: ReadonlyMap<Place, Place>): Subject {
  const index = subject.index.withCopies(new Map([...subject.index.source.copies, ...more]));
  return { ...subject, index, caches: {}, markerCaches: {} };
}

/** The reached schemas that combine others or have a hidden property, each with its unit. */
function groupRoots({ subject, implied }: Round, reached: Reached): Map<Place, Place> {
  const roots = new Map<Place, Place>();
  if (subject.shortcuts && implied.size === 0 && !mayHideInSchemas(subject, reached)) return roots;
  reached.visits.forEach(({ unit, outline, opened }) => {
    for (const { site, firstEdge, endEdge } of outline.combined) {
      // In a unit that has lost nothing, only a reference can lead to a member that has.
      const mayLose = opened ? opened.stays(site.place) : endEdge > firstEdge || !subject.shortcuts;
      if (mayLose) roots.set(site.place, unit);
    }
    if (opened) for (const property of opened.hiddenProperties) roots.set(schemaOf(property), unit);
  });
  // A schema that hides a value of an enum which it only refers to.
  for (const schema of reached.enums) if (!listsValues(schema) && !roots.has(schema)) roots.set(schema, schema);
  for (const place of implied.keys()) {
    const owner = isProperty(place) ? schemaOf(place) : undefined;
    if (owner && !roots.has(owner) && isReached(reached, owner)) roots.set(owner, owner);
  }
  return roots;
}

/** False when no group can have a hidden member. */
function mayHideInSchemas({ index, rulebook }: Subject, { hidden, enums }: Reached): boolean {
  if (enums.size > 0 || index.source.copies.size > 0 || rulebook.judge.marks.has('properties')) return true;
  for (const place of hidden.keys()) if (place.type.name === 'schema' || isProperty(place)) return true;
  return false;
}

/** Whether anything points at a part that is no component. Then an implied part can take others along. */
function pointsInside({ index }: Subject, { edges, parents }: Reached): boolean {
  const isInside = ({ target }: { target: Place | undefined }): boolean => !!target && !target.isTopLevel;
  return edges.some(isInside) || [...parents].some((parent) => index.inheritance.mapped(parent).some(isInside));
}

/** Whether another part stands on this one. */
function isSupport({ type, parent }: Place): boolean {
  return parent?.type.name === 'members' || type.name === 'pathItem';
}

/** Whether the walk may have gone on through one of these parts, or something may go along with one. */
function ledOn(subject: Subject, reached: Reached, losses: readonly Loss[]): boolean {
  if (losses.length === 0) return false;
  const leadsOn = (place: Place): boolean => {
    const { edges, discriminators } = subject.index.outline(place);
    return (
      discriminators.length > 0 ||
      edges.some(({ kind, site }) => (kind !== 'inner' && kind !== 'data') || leadsOn(site.place))
    );
  };
  if (!subject.shortcuts || losses.some(isValueLoss) || pointsInside(subject, reached)) return true;
  return losses.some(({ place }) => isSupport(place) || place.key === 'discriminator' || leadsOn(place));
}

/** True when these parts lie in components and take nothing along. Then only the walk over the components changes. */
function leavesOperationsAlone(subject: Subject, reached: Reached, losses: readonly Loss[]): boolean {
  const isInComponent = (place: Place): boolean => place.closest((above) => above.isTopLevel)?.type.name === 'schema';
  const isLocal = (loss: Loss): boolean => !isValueLoss(loss) && !isSupport(loss.place) && isInComponent(loss.place);
  return subject.shortcuts && losses.every(isLocal) && !pointsInside(subject, reached);
}

/** The discarded values in which the walk has followed something. */
function followedValues({ visits }: Reached, discarded: ReadonlyMap<Place, Loss>): Loss[] {
  if (discarded.size === 0) return [];
  const inData = visits.filter(({ unit }) => unit.type.opaque);
  return inData.flatMap(({ unit }) => {
    const value = unit.closest((place) => discarded.has(place));
    return (value && discarded.get(value)) ?? [];
  });
}
