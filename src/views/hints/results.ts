// Hints about what a view has kept or lost, where that is probably not what was meant.
import { append, asList, valueText } from '../../openapi/json.js';
import { withBases } from '../../openapi/json-schema/applicators.js';
import { noteOn } from '../../openapi/notes.js';
import { operationLabel, type Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { isProperty, ownerOf, propertyOf, schemaOf } from '../../openapi/schemas.js';
import { isDeliberate } from '../../pipeline/check/hidden-names.js';
import { wordsOf } from '../../pipeline/check/spelling.js';
import type { Loss } from '../../pipeline/loss.js';
import type { View } from '../../pipeline/run.js';
import { componentsOf } from '../../pipeline/uses.js';
import { Mask } from '../../rules/masks.js';
import { someOf } from '../../wording.js';
import { nameOf } from '../part-names.js';
import { hints, type Hint } from './hint.js';

export function resultHints(view: View): Hint[] {
  const losses = view.losses().filter(({ reason }) => isDeliberate(reason));
  return [
    ...hints('twin-schema', twins(view, losses)),
    ...hints('media-type-wildcard', mediaTypeWildcards(view, losses)),
    ...hints('preflight-left', preflights(view, losses)),
    ...hints('only-errors', onlyErrors(view, losses)),
    ...hints('lost-body', lostBodies(view, losses)),
  ];
}

/** What generators add to a model's name when they copy it for another use. */
const TWIN_WORDS = new Set(
  'patched patch writable bulk brief nested create update new partial request response input output in out read write dto model'.split(
    ' ',
  ),
);

function twins(view: View, losses: readonly Loss[]): string[] {
  const { index } = view.subject;
  const isOwnDecision = ({ place, reason }: Loss): boolean =>
    isProperty(place) && !reason.cause && !reason.entry?.includes(' within ');
  const hidden = losses.filter(isOwnDecision).map(({ place }) => place);
  if (hidden.length === 0) return [];
  const stemOf = ({ key }: Place): string =>
    wordsOf(String(key))
      .filter((word) => !TWIN_WORDS.has(word))
      .join(' ');
  const byStem = new Map<string, Place[]>();
  for (const component of componentsOf(index))
    if (component.type.name === 'schema' && !noteOn(component.fields, 'copyOf'))
      append(byStem, stemOf(component), component);
  return hidden.flatMap((property) => {
    const [owner, name] = [ownerOf(schemaOf(property)), String(property.key)];
    const keeps = (twin: Place): boolean =>
      view.shows(twin) &&
      withBases(index.source, [twin]).some((part) => asList(propertyOf(part, name)).some(view.shows));
    const others = ((owner.isTopLevel && stemOf(owner) && byStem.get(stemOf(owner))) || []).filter(
      (twin) => twin !== owner && keeps(twin),
    );
    if (others.length === 0) return [];
    const masks = others.map(({ key }) => `'${key}.${name}'`).join(', ');
    return `${owner.key}.${name} is hidden, but stays in ${someOf(others.map(({ key }) => String(key)))}. To hide it there too, add to mark: { properties: [${masks}] }`;
  });
}

// Swashbuckle writes `application/*+json`, and springdoc `*/*`, as the name of a media type.
function mediaTypeWildcards({ subject }: View, losses: readonly Loss[]): string[] {
  const marks = (subject.rulebook.rules.mark ?? []).filter((mark) => typeof mark === 'object');
  const masks = marks.flatMap(({ mediaTypes }) => asList(mediaTypes)).filter((mask) => /(?<!\\)\*/.test(mask));
  const lost =
    masks.length > 0
      ? losses.filter(({ place, reason }) => place.type.name === 'mediaType' && reason.rule === 'mark')
      : [];
  const names = [
    ...new Set(lost.map(({ place }) => valueText(typeof place.key === 'number' ? place.value : place.key))),
  ];
  return masks.flatMap((mask) => {
    const others = names.filter((name) => name !== mask && new Mask(mask).matches(name));
    if (others.length === 0 || !(names.includes(mask) || others.includes('application/problem+json'))) return [];
    return `The * in the media type "${mask}" also takes ${someOf(others)}. For just the one of that name, write '${mask.replaceAll('*', '\\*')}'.`;
  });
}

/** API gateways give each path an `options` for CORS, which nobody thinks of marking. */
function preflights(view: View, losses: readonly Loss[]): string[] {
  const lost = new Set(losses.map(({ place }) => place));
  const isHidden = ({ place }: Operation): boolean => lost.has(place);
  const paths = view.subject.index.operations.routes.flatMap(({ path, operations }) => {
    const [preflight, others] = [
      operations.find(({ method }) => method === 'options'),
      operations.filter(({ method }) => method !== 'options'),
    ];
    return preflight && others.length > 0 && others.every(isHidden) && view.shows(preflight.place) ? path : [];
  });
  if (paths.length === 0) return [];
  return [
    `Only OPTIONS is left of ${someOf(paths)}, and tells of a hidden route. Add to exclude: 'OPTIONS ${paths[0]}', or { method: options } for all.`,
  ];
}

function onlyErrors(view: View, losses: readonly Loss[]): string[] {
  const { source, operations } = view.subject.index;
  const isAboutResponse = ({ place, reason }: Loss): boolean =>
    !reason.entry?.startsWith('convention') && place.closest(({ type }) => type.name === 'response') !== undefined;
  if (!losses.some(isAboutResponse)) return [];
  const isLost = (response: Place): boolean => {
    const bodies = [...source.deref(response).entries('content'), ...asList(source.deref(response).child('schema'))];
    return !view.shows(response) || (bodies.length > 0 && !bodies.some(view.shows));
  };
  const emptied = operations.routes
    .flatMap((route) => route.operations)
    .filter(({ place }) => {
      const successes = view.shows(place)
        ? place.entries('responses').filter(({ key }) => /^[123]/.test(String(key)))
        : [];
      return successes.length > 0 && successes.every(isLost);
    });
  const labels = emptied.map(operationLabel);
  return labels.length === 0
    ? []
    : [
        `All that ${someOf(labels)} returns on success is hidden. To hide the operation too, add to exclude: '${labels[0]}'`,
      ];
}

/** Other tools use their markers on a schema to keep it out of a list of models, and still show it in a response. */
function lostBodies({ subject }: View, losses: readonly Loss[]): string[] {
  return losses.flatMap(({ place, reason: { rule, entry, cause } }) => {
    const response = place.type.name === 'mediaType' ? place.parent?.parent : place.parent;
    const isBody = response?.type.name === 'response' && (place.type.name === 'mediaType' || place.key === 'schema');
    if (!isBody || !cause || !entry?.startsWith('convention')) return [];
    return `${nameOf(subject.index.source, response)} has lost its body, since ${rule} hides its schema. To keep the body, take that marker off.`;
  });
}
