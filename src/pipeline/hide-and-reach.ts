// Hiding and reaching feed each other. What is hidden decides what is reached; and a schema that is reached can hide a
// property of its relatives, or a value in an example, through which something else had been reached.
import { isProperty } from '../openapi/schemas.js';
import type { Place } from '../openapi/place.js';
import { hideInRelatives, type Relatives } from './hide/relatives/relatives.js';
import { hideInValues, type HiddenValues } from './hide/values.js';
import { Stricter } from './hide/verdicts.js';
import { hide, type Visibility } from './hide/visibility.js';
import type { Outcome } from './reach/outcome.js';
import { reach } from './reach/reach.js';
import { isReached, sitesIn, type Reached } from './reach/reached.js';
import { absentUsers, hidesInSchemas, reachedSamples } from './reach/samples.js';
import type { Selection } from './select/select.js';
import type { Loss, Subject } from './terms.js';

const byPlace = (...lists: Iterable<Loss>[]): Map<Place, Loss> => {
  const losses = new Map<Place, Loss>();
  for (const list of lists) for (const loss of list) if (!losses.has(loss.place)) losses.set(loss.place, loss);
  return losses;
};

export function hideAndReach(given: Subject, selection: Selection): Outcome {
  let subject = given;
  let implied = byPlace();
  let discarded = byPlace();
  // One round is the rule. Each further one hides more or shares less, so they end.
  for (;;) {
    const visibility = hide(subject, selection, implied);
    const reached = reach(subject, visibility, discarded);
    const relatives = findRelatives(subject, visibility, reached);
    if (relatives.copies.size > 0) {
      const copies = new Map([...subject.index.source.copies, ...relatives.copies]);
      subject = { ...given, index: given.index.withCopies(copies) };
      [implied, discarded] = [byPlace(), byPlace()];
      continue;
    }
    const { values, absent } = findValues(subject, visibility, reached, relatives);

    const fresh = [...relatives.implied.values(), ...values.callbacks];
    const isStale = ledOn(subject, reached, fresh);
    const cut = isStale ? [] : heldReferences(reached, byPlace(values.discarded));
    implied = byPlace(implied.values(), fresh);
    discarded = byPlace(discarded.values(), isStale || cut.length > 0 ? cut : values.discarded);
    if (!isStale && cut.length === 0)
      return {
        subject,
        visibility,
        reached,
        implied,
        discarded,
        gone: relatives.gone,
        narrowed: relatives.narrowed,
        values,
        absent,
      };
  }
}

function findRelatives(subject: Subject, visibility: Visibility, reached: Reached): Relatives {
  const earlier = [...visibility.implied.keys()];
  const needed =
    earlier.length > 0 ||
    hidesInSchemas(reached) ||
    subject.rulebook.judge.marks.has('properties') ||
    subject.index.source.copies.size > 0;
  const owners = (places: Iterable<Place>): Place[] =>
    [...places].filter(isProperty).map(({ parent }) => parent!.parent!);
  const schemas = new Set([
    ...(needed ? reached.visits : []).flatMap((visit) => [
      ...sitesIn(visit, 'relatives'),
      ...owners(visit.opened?.hidden.keys() ?? []),
    ]),
    ...owners(earlier).filter((owner) => isReached(reached, owner)),
  ]);
  return hideInRelatives(
    subject,
    visibility,
    [...schemas],
    new Set([...reached.hidden.keys(), ...earlier]),
    visibility.implied,
  );
}

function findValues(
  subject: Subject,
  visibility: Visibility,
  reached: Reached,
  relatives: Relatives,
): { values: HiddenValues; absent: Place[] } {
  const anyHidden = visibility.implied.size + relatives.implied.size > 0 || hidesInSchemas(reached);
  const absent = absentUsers(subject, visibility, reached, anyHidden);
  const samples = [
    ...reachedSamples(subject, reached, anyHidden).map((holder) => ({ holder })),
    ...(anyHidden ? relatives.samples : []),
    ...absent.map((holder) => ({ holder })),
  ];
  const verdicts = new Stricter(visibility, relatives.implied);
  const hasLinks = reached.visits.some(({ outline }) => outline.links);
  const linking = reached.operations.filter(({ fields }) => hasLinks || fields.callbacks);
  const mayShow =
    (anyHidden || reached.hidden.size > 0 || reached.parents.size > 0) && !subject.rulebook.strips('x-ms-examples');
  const illustrated = mayShow ? reached.operations.filter(({ fields }) => fields['x-ms-examples']) : [];
  return { values: hideInValues(subject, verdicts, visibility.links, { samples, linking, illustrated }), absent };
}

/** Whether the walk may have gone on through one of these parts, or something may point at one. */
function ledOn({ index }: Subject, reached: Reached, losses: readonly Loss[]): boolean {
  if (losses.length === 0) return false;
  const leadsOn = (place: Place): boolean => {
    const { edges, discriminators } = index.outline(place);
    const isWay =
      place.key === 'discriminator' ||
      place.parent?.type.name === 'members' ||
      place.type.name === 'pathItem' ||
      !!discriminators;
    return isWay || edges.some(({ kind, site }) => kind !== 'inner' || leadsOn(site.place));
  };
  const pointers = [...reached.edges, ...[...reached.parents].flatMap((parent) => index.inheritance.mapped(parent))];
  return losses.some(({ place }) => leadsOn(place)) || pointers.some(({ target }) => target && !target.isTopLevel);
}

/** The discarded values in which the walk has followed something. */
function heldReferences({ visits }: Reached, discarded: ReadonlyMap<Place, Loss>): Loss[] {
  return (discarded.size > 0 ? visits : []).flatMap(({ unit }) => {
    const value = unit.type.opaque ? unit.closest((place) => discarded.has(place)) : undefined;
    return value ? discarded.get(value)! : [];
  });
}
