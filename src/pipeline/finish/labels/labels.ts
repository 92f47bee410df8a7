// The rule `labels`: each shown part says what its markers ask for. The filtered document has no markers any more, so
// they are read from each part's origin in the input.
import { asList, isObject, valueText, type JsonObject } from '../../../openapi/json.js';
import { valuesOf } from '../../../openapi/json-schema/applicators.js';
import { operationsOf, securityOf, type Operation } from '../../../openapi/operations.js';
import { eachPlace, type Place } from '../../../openapi/place.js';
import { isAnnotation } from '../../../openapi/schemas.js';
import { Source } from '../../../openapi/source.js';
import { tagName } from '../../../openapi/tag-index.js';
import { asksForSignIn, markersInForce } from '../../../rules/access.js';
import type { Marker } from '../../../rules/markers.js';
import { asMarkdownText } from '../../../wording.js';
import { Rewrite } from '../../rewrite.js';
import type { Subject } from '../../subject.js';
import type { Finished, Finishing } from '../step.js';
import { sentenceForSecurity, sentencesFor, type Quote } from './sentences.js';

/** The other parts that have a description. A path item's markers are told on its operations. */
const DESCRIBED = new Set([
  'parameter',
  'requestBody',
  'response',
  'header',
  'schema',
  'example',
  'link',
  'server',
  'securityScheme',
  'tag',
]);

export function withLabels({ subject, originOf }: Finishing, document: JsonObject): Finished {
  const { rules, access, judge } = subject.rulebook;
  const kinds = new Set<string>(rules.labels?.markers);
  const source = new Source(document);
  const rewrite = new Rewrite();
  const say = (markers: readonly Marker[], quote: Quote = asMarkdownText): string[] =>
    sentencesFor(
      markers.filter(({ kind }) => kinds.has(kind)),
      judge.reader.versionOrder,
      quote,
    );
  const labelOperation = (place: Place, markers: readonly Marker[], security: readonly Place[]): void => {
    const sentences = (quote: Quote): string[] => [
      ...(security.length > 0 && kinds.has('security')
        ? [sentenceForSecurity(security, rules.securityNames, quote)]
        : []),
      ...say(markers, quote),
    ];
    if (rules.labels?.as === 'badges') addBadges(place, sentences(String), rewrite);
    else addParagraph(source, place, sentences(asMarkdownText), rewrite);
  };

  const keyOf = ({ method, route }: Operation): string => `${route.kind} ${method} ${route.path}`;
  const written = new Map(
    subject.index.operations.routes.flatMap((route) => route.operations).map((one) => [keyOf(one), one]),
  );
  const ofCallbacks = new Map(subject.index.operations.all.map((one) => [one.place, one]));
  const labelled = new Set<Place>();
  for (const operation of operationsOf(source)) {
    const origin = written.get(keyOf(operation));
    const levels = origin ? access.levels(origin) : [];
    const { alternatives, inherited } = securityOf(source, operation);
    labelOperation(
      operation.place,
      markersInForce(levels),
      asksForSignIn(alternatives, inherited, levels) ? alternatives : [],
    );
    labelled.add(operation.place);
  }

  const visit = (part: Place): void => {
    const { name } = part.type;
    if (labelled.has(part) || !(DESCRIBED.has(name) || name === 'operation')) return;
    const origin = originOf(part.keys);
    // A part that a rule has added has no origin. The markers on an annotation count for the schema that has it.
    if (origin.type.name !== name || isAnnotation(origin)) return;
    const callback = ofCallbacks.get(origin);
    if (callback) return labelOperation(part, markersInForce(access.levels(callback)), []);
    const levels =
      name === 'tag'
        ? access.tagLevels(tagName(origin))
        : [{ place: origin, markers: judge.markersAt(origin), rank: 0 }];
    const ofValues = (valuesOf(source, part) ?? []).flatMap((value) =>
      say(markersOfValue(subject, origin, value)).map((sentence) => `${asMarkdownText(valueText(value))}: ${sentence}`),
    );
    addParagraph(source, part, [...say(markersInForce(levels)), ...ofValues], rewrite);
  };
  for (const start of [source.root, ...source.targetsInExtensions()]) eachPlace(start, visit);
  return { document: rewrite.applyTo(document) as JsonObject };
}

function markersOfValue({ rulebook: { judge } }: Subject, holder: Place, value: unknown): Marker[] {
  const tables = judge.markersAt(holder).filter(({ kind }) => kind === 'enumVisibility');
  const entries = tables.flatMap(({ value: table }) => (isObject(table) ? [table[valueText(value)]] : []));
  const marked = judge.marks.valuesToAskOf(holder) ? judge.marks.forEnumValue(holder, value, -1) : [];
  return [...entries.filter(isObject).flatMap((entry) => judge.keys.read(entry)), ...marked];
}

function addParagraph(source: Source, part: Place, sentences: readonly string[], rewrite: Rewrite): void {
  if (sentences.length === 0 || !isObject(part.value)) return;
  const label = sentences.map((sentence) => `${sentence}.`).join(' ');
  // A description beside a `$ref` is drawn in place of its target's.
  const own = source
    .chain(part)
    .map(({ fields }) => fields.description)
    .find((text) => typeof text === 'string');
  if (own?.endsWith(label)) return;
  const description = own?.trim() ? `${own.trimEnd()}\n\n${label}` : label;
  const { $ref, ...beside } = part.fields;
  const target = source.deref(part);
  // Before 3.1, nothing beside a `$ref` counts. A member of a union stays a bare reference for its discriminator.
  if (source.dialect >= '3.1' || target === part || part.parent?.type.name === 'members')
    rewrite.set([...part.keys, 'description'], description);
  else if (part.type.name === 'schema')
    rewrite.set(part.keys, { ...beside, allOf: [{ $ref }, ...asList(beside.allOf)], description });
  else rewrite.set(part.keys, { ...target.fields, description });
}

function addBadges({ keys, fields }: Place, names: readonly string[], rewrite: Rewrite): void {
  const own = asList(fields['x-badges']);
  const fresh = names.filter((name) => !own.some((badge) => isObject(badge) && badge.name === name));
  if (fresh.length > 0) rewrite.set([...keys, 'x-badges'], [...own, ...fresh.map((name) => ({ name }))]);
}
