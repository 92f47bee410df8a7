// The entries of the `mark` rule, checked. A bad one is an error: it would restrict nothing.
import type { PartKind } from '../kinds.js';
import { asList, isObject, valueText, type JsonObject } from '../openapi/json.js';
import { noteOn } from '../openapi/notes.js';
import type { Place } from '../openapi/place.js';
import { toPointer } from '../openapi/pointer.js';
import { kindAt } from '../openapi/schemas.js';
import { MarkerKeys, NO_MARKERS } from './marker-names.js';
import { MARKERS, type Marker } from './markers.js';
import { readerOf } from './reader.js';
import { suggest } from './suggest.js';
import type { Mark, MarkerKind, MarkFunction, Rules } from './types.js';
import { Condition } from './when.js';
import { invalid } from './validate.js';

export const TARGETS = [
  'tags',
  'schemas',
  'properties',
  'parameters',
  'responses',
  'mediaTypes',
  'enumValues',
  'securitySchemes',
] as const;
export type Target = (typeof TARGETS)[number];

export interface MarkEntry {
  /** Nothing when it is for any part. */
  readonly targets?: Mark | undefined;
  readonly when?: Condition | undefined;
  /** What it sets, unless it is a function. */
  readonly markers: readonly Marker[];
  /** It has `within`. The step that makes its copies tells which of its masks match nothing. */
  readonly isScoped?: boolean;
  readonly ask?: (part: Place) => readonly Marker[];
}

type Fail = (keys: readonly string[], problem: string, cause?: unknown) => never;

export function markEntriesOf(rules: Rules, rulesPointer = ''): MarkEntry[] {
  if (!rules.mark?.length) return [];
  const kinds = new Map([...new MarkerKeys().kinds, ...new MarkerKeys(rules.markers).kinds]);
  return rules.mark.map((mark, index): MarkEntry => {
    const at = rulesPointer + toPointer(['mark', index]);
    const fail: Fail = (keys, problem, cause) => {
      throw invalid('rules', at + toPointer(keys), problem, cause);
    };
    if (typeof mark === 'function')
      return { markers: NO_MARKERS, ask: asker(mark, kinds, `mark[${index}] ${mark.name || 'function'}`, fail) };
    const hasTarget = mark.operations !== undefined || TARGETS.some((target) => mark[target] !== undefined);
    if (!hasTarget && !mark.when) fail([], `it names no target. Add one of: when, operations, ${TARGETS.join(', ')}.`);
    checkNarrowing(mark, hasTarget, fail);
    const when = mark.when && new Condition(mark.when, `${at}/when`);
    const markers = toMarkers(mark.set ?? { [MARKERS.internal.name]: true }, kinds, (key, problem) =>
      fail(['set', key], problem),
    );
    const narrowing = [
      when?.text,
      ...(['within', 'except'] as const).map((key) => mark[key] && `${key} ${JSON.stringify(mark[key])}`),
    ];
    const entry = narrowing.some(Boolean) ? `mark[${index}] ${narrowing.filter(Boolean).join(' ')}` : undefined;
    return { targets: hasTarget ? mark : undefined, when, markers: markers.map((marker) => ({ ...marker, entry })) };
  });
}

function checkNarrowing(mark: Mark, hasTarget: boolean, fail: Fail): void {
  const { within, suffix, except, operations } = mark;
  const whole = (['operations', 'tags', 'securitySchemes'] as const).find((target) => mark[target] !== undefined);
  if (within !== undefined && whole)
    fail(
      ['within'],
      `it cannot narrow ${whole}. It goes with schemas, properties, parameters, responses, mediaTypes, enumValues and when.`,
    );
  if (within !== undefined && asList(within).length === 0)
    fail(['within'], 'it must not be empty. List the operations.');
  if (suffix !== undefined && within === undefined)
    fail(['suffix'], 'it names the copies that within makes. Add within.');
  if (except !== undefined && !hasTarget)
    fail(['except'], `it needs a target. Add one of: operations, ${TARGETS.join(', ')}.`);
  if (operations === undefined && asList(except).some(isObject))
    fail(['except'], 'it takes masks. A selector object goes only with operations.');
}

/** The markers that some entries set on a part with these fields. */
export function setBy(entries: readonly MarkEntry[], fields: JsonObject): readonly Marker[] {
  const markersOf = ({ when, markers }: MarkEntry): readonly Marker[] =>
    !when || when.holds(fields) ? markers : NO_MARKERS;
  const [first] = entries;
  if (!first) return NO_MARKERS;
  return entries.length === 1 ? markersOf(first) : entries.flatMap(markersOf);
}

export function hasMarkFunction({ mark = [] }: Rules): boolean {
  return mark.some((entry) => typeof entry === 'function');
}

const ANYONE = readerOf({});

function toMarkers(
  set: JsonObject,
  kinds: ReadonlyMap<string, MarkerKind>,
  fail: (key: string, problem: string) => never,
): Marker[] {
  return Object.entries(set).map(([key, value]) => {
    const kind = kinds.get(key) ?? fail(key, `"${key}" is no marker. ${suggest(key, [...kinds.keys()])}`);
    if (MARKERS[kind].shows(value, ANYONE) === 'malformed') fail(key, `${key} takes ${MARKERS[kind].takes}.`);
    return { kind, value, reason: 'mark' };
  });
}

function asker(
  mark: MarkFunction,
  kinds: ReadonlyMap<string, MarkerKind>,
  entry: string,
  fail: Fail,
): (part: Place) => readonly Marker[] {
  return (part) => {
    const parent = part.parent?.closest(({ type }) => type.shape === 'object' || type.shape === 'unknown');
    if (!parent) return NO_MARKERS;
    const { pointer, fields } = part;
    let result: unknown;
    try {
      result = mark(fields, { kind: kindAt(part), name: nameOf(part), pointer, parent: parent.fields });
    } catch (error) {
      fail(
        [],
        `for ${pointer}, the function threw: ${error instanceof Error ? error.message : valueText(error)}`,
        error,
      );
    }
    if (result === undefined || result === null || result === false) return NO_MARKERS;
    if (!isObject(result) || Object.prototype.toString.call(result) !== '[object Object]') {
      const got = result instanceof Promise ? 'a promise' : valueText(result);
      return fail(
        [],
        `for ${pointer}, the function gave ${got}. Give markers, such as { 'x-internal': true }, or nothing.`,
      );
    }
    const given = Object.fromEntries(Object.entries(result).filter(([, value]) => value !== undefined));
    const markers = toMarkers(given, kinds, (_, problem) => fail([], `in what it gave for ${pointer}, ${problem}`));
    return markers.map((marker) => ({ ...marker, entry }));
  };
}

const NAMING_FIELDS: Partial<Record<PartKind, string>> = {
  operation: 'operationId',
  parameter: 'name',
  tag: 'name',
  server: 'url',
};

function nameOf({ type, fields, key, value, parent }: Place): string {
  const original = noteOn(fields, 'copyOf')?.names[0];
  const field = NAMING_FIELDS[type.name];
  const own = field && fields[field];
  return valueText(own ?? original ?? (Array.isArray(parent?.value) && typeof value === 'string' ? value : key));
}
