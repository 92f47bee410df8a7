import type { Warning } from '../errors.js';
import { isObject, valueText, type JsonObject } from '../openapi/json.js';
import type { Operation } from '../openapi/operations.js';
import { eachPlace } from '../openapi/place.js';
import { Source } from '../openapi/source.js';
import { nearest, type Level } from '../rules/access.js';
import { parseGroups, type Group } from '../rules/groups.js';
import { MarkerKeys } from '../rules/marker-names.js';
import { parseVersions, VERSION_KINDS, type Marker } from '../rules/markers.js';
import { markersOfMarks } from '../rules/marks.js';
import { namesIn, parseRequirement } from '../rules/requirements.js';
import { RULES_SCHEMA, SPLIT_SCHEMA } from '../rules/schema.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import { compareVersions } from '../rules/versions.js';
import { byPosition, withInfo } from './documents.js';
import { listOperations } from './filter.js';
import type { PassOptions } from './pass.js';
import { failOnWarnings, sieve, type SieveOptions } from './sieve.js';

/** One of the documents that {@link split} makes. */
export interface SplitDocument<T> {
  name: string;
  title: string;
  document: T;
}

/** A document to make: its operations are those that `pick` takes, under these rules. */
interface Share extends Group {
  readonly rules: Rules;
  readonly pick: PassOptions['pick'];
}

interface SplitRun extends Omit<SieveOptions, 'pick'> {
  /** Make just the document of this name. */
  readonly only?: string | undefined;
  readonly onDocument?: (name: string, index: number, total: number) => void;
}

const DEFAULT = 'default';

/**
 * One document for each group, version, tag or audience, each swept by itself. One that would have no operation for
 * this reader is left out.
 *
 * @example
 * for (const { name, document } of split(input, { by: 'version' })) await writeDocument(`${name}.json`, document);
 */
export function split<T extends object>(document: T, options: SplitOptions, rules: Rules = {}): SplitDocument<T>[] {
  const { documents } = splitAndWarn(document, options, rules, { report: false });
  return documents.map(({ name, title, document: part }) => ({ name, title, document: part as T }));
}

/** {@link split}, with each document's position and, if asked for, the warnings of all. */
export function splitAndWarn(
  input: object,
  options: SplitOptions,
  rules: Rules,
  { report, keepSchemes, only, onDocument }: SplitRun,
): { documents: (SplitDocument<JsonObject> & Group)[]; warnings: Warning[] } {
  validate(options, SPLIT_SCHEMA, 'options');
  validate(rules, RULES_SCHEMA, 'rules');
  const warnings = new Map<string, Warning>();
  const documents = sharesOf(input, options, rules).flatMap(({ rules: own, pick, ...group }, index, all) => {
    if (only !== undefined && only !== group.name) return [];
    onDocument?.(group.name, index, all.length);
    const result = sieve(
      input,
      { ...own, strict: false },
      { report: report || rules.strict === true, pick, keepSchemes },
    );
    for (const warning of result.report.warnings())
      if (warning.code !== 'no-operations') warnings.set(JSON.stringify(warning), warning);
    if (listOperations(result.document).length === 0) return [];
    const described = options.by === 'tag' ? { ...group, ...tagInfo(result.document, group.name) } : group;
    return [{ ...described, title: described.title ?? group.name, document: withInfo(result.document, described) }];
  });
  if (documents.length === 0)
    warnings.set('', { code: 'no-operations', pointer: '', message: 'No document has an operation.' });
  if (rules.strict) failOnWarnings([...warnings.values()]);
  return { documents: documents.sort(byPosition), warnings: [...warnings.values()] };
}

function sharesOf(
  input: object,
  { by, ungrouped = by === 'version' ? 'all' : DEFAULT }: SplitOptions,
  rules: Rules,
): Share[] {
  const plan = by === 'group' || by === 'tag' ? planByName(input, by, rules) : planByReader(input, by, rules);
  const shares = plan.groups.map((group): Share => {
    const takesRest = ungrouped === 'all' || (ungrouped === DEFAULT && group.name === DEFAULT);
    return {
      ...group,
      rules: plan.rulesFor(group.name),
      pick: (operation, levels) =>
        plan.isGrouped(operation, levels) ? plan.belongs(group.name, operation, levels) : takesRest,
    };
  });
  const needsDefault = ungrouped === DEFAULT || (ungrouped === 'all' && shares.length === 0);
  if (needsDefault && !shares.some(({ name }) => name === DEFAULT)) {
    shares.push({ name: DEFAULT, rules, pick: (operation, levels) => !plan.isGrouped(operation, levels) });
  }
  return shares;
}

interface Plan {
  readonly groups: readonly Group[];
  rulesFor(name: string): Rules;
  isGrouped(operation: Operation, levels: readonly Level[]): boolean;
  belongs(name: string, operation: Operation, levels: readonly Level[]): boolean;
}

/** Groups and tags are named by the operations. Only visible ones are asked: a hidden one must not lend its title. */
function planByName(input: object, by: 'group' | 'tag', rules: Rules): Plan {
  const groupsOf = ({ tags }: Operation, levels: readonly Level[]): Group[] =>
    by === 'tag'
      ? tags.map((name) => ({ name }))
      : nearest(levels, 'group').flatMap(({ value }) => parseGroups(value) ?? []);
  const groups = new Map<string, Group>();
  const collect = (operation: Operation, levels: readonly Level[]): boolean => {
    for (const group of groupsOf(operation, levels)) {
      const said = Object.entries(groups.get(group.name) ?? {}).filter(([, value]) => value !== undefined);
      groups.set(group.name, { ...group, ...Object.fromEntries(said) });
    }
    return false;
  };
  sieve(input, { ...rules, strict: false, sweep: 'unreachable' }, { report: false, pick: collect });
  return {
    groups: [...groups.values()],
    rulesFor: () => rules,
    isGrouped: (operation, levels) => groupsOf(operation, levels).length > 0,
    belongs: (name, operation, levels) => groupsOf(operation, levels).some((group) => group.name === name),
  };
}

/** A version or an audience is a reader: its document is what the markers show that reader. */
function planByReader(input: object, by: 'version' | 'audience', rules: Rules): Plan {
  const relevant = ({ kind }: Marker): boolean =>
    by === 'version' ? VERSION_KINDS.includes(kind) : kind === 'audience';
  const same = (a: string, b: string): boolean =>
    by === 'version' ? compareVersions(a, b) === 0 : a.toLowerCase() === b.toLowerCase();
  const written = markersIn(input, rules)
    .filter(relevant)
    .flatMap(({ value }) =>
      by === 'version' ? (parseVersions(value) ?? []) : namesIn(parseRequirement(value, 'any')),
    );
  // A version or audiences that the rules fix are a restriction: splitting must not get around it.
  const allowed =
    by === 'version' ? (rules.version === undefined ? undefined : [valueText(rules.version)]) : rules.audiences;
  const names = [...new Set(allowed ?? written)].filter(
    (name, i, all) => all.findIndex((other) => same(name, other)) === i,
  );
  return {
    groups: names.map((name) => (by === 'version' ? { name, version: name } : { name })),
    rulesFor: (name) => (by === 'version' ? { ...rules, version: name } : { ...rules, audiences: [name] }),
    isGrouped: (_, levels) => levels.some(({ markers }) => markers.some(relevant)),
    belongs: () => true,
  };
}

function markersIn(input: object, rules: Rules): Marker[] {
  const keys = new MarkerKeys(rules.markers);
  const markers = markersOfMarks(rules).flatMap(([, set]) => set);
  eachPlace(new Source(input).root, ({ type, fields, parent }) => {
    if (!type.markable && parent) return;
    for (const marker of keys.read(fields)) {
      const entries = marker.kind === 'enumVisibility' && isObject(marker.value) ? Object.values(marker.value) : [];
      markers.push(marker, ...entries.filter(isObject).flatMap((entry) => keys.read(entry)));
    }
  });
  return markers;
}

/** Read from the filtered document, where a restricted tag has nothing left but its name. */
function tagInfo(document: JsonObject, name: string): Partial<Group> {
  const tags: unknown[] = Array.isArray(document.tags) ? document.tags : [];
  const tag = tags.filter(isObject).find((one) => one.name === name) ?? {};
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return { title: text(tag['x-displayName']) ?? text(tag.summary), description: text(tag.description) };
}
