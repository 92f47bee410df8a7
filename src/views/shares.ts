// Which documents a `split` makes, and which operations each gets.
import type { DocumentIndex } from '../openapi/document-index.js';
import { remember, valueText } from '../openapi/json.js';
import type { Route } from '../openapi/operations.js';
import { select, type Share, type ShareEntry } from '../pipeline/select/select.js';
import type { Subject } from '../pipeline/subject.js';
import { nearest, type Level } from '../rules/access.js';
import { parseGroups, type Group } from '../rules/groups.js';
import { parseVersions, VERSION_KINDS, type Marker } from '../rules/markers.js';
import { readerOf } from '../rules/reader.js';
import { namesIn, parseRequirement } from '../rules/requirements.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { compareVersions, positionIn } from '../rules/versions.js';
import { markersIn } from '../rules/vocabulary.js';
import { subjectOf, type ViewOptions } from './view.js';

/** A document to make. */
export interface Planned {
  readonly group: Group;
  readonly subject: Subject;
  readonly share: Share;
}

interface Grouping {
  readonly groups: readonly Group[];
  subjectFor(name: string | undefined): Subject;
  isGrouped(operation: ShareEntry, levels: readonly Level[]): boolean;
  belongs(name: string, operation: ShareEntry, levels: readonly Level[]): boolean;
  /** If it is known, the routes that have operations of these groups; `undefined` names the ungrouped. */
  routesOf?(names: readonly (string | undefined)[]): Route[];
}

const DEFAULT = 'default';

export function sharesOf(
  index: DocumentIndex,
  { by, ungrouped = by === 'version' ? 'all' : DEFAULT }: SplitOptions,
  rules: Rules,
  options: ViewOptions,
): Planned[] {
  const { groups, subjectFor, isGrouped, belongs, routesOf } =
    by === 'group' || by === 'tag' ? byName(subjectOf(index, rules, options), by) : byReader(index, by, rules, options);
  const planned = groups.map((group): Planned => {
    const { name } = group;
    const takesRest = ungrouped === 'all' || (ungrouped === DEFAULT && name === DEFAULT);
    const takes: Share['takes'] = (...operation) => (isGrouped(...operation) ? belongs(name, ...operation) : takesRest);
    return {
      group,
      subject: subjectFor(name),
      share: { takes, routes: routesOf?.(takesRest ? [name, undefined] : [name]) },
    };
  });
  const needsDefault = ungrouped === DEFAULT || (ungrouped === 'all' && groups.length === 0);
  if (needsDefault && !groups.some(({ name }) => name === DEFAULT)) {
    const share: Share = { takes: (...operation) => !isGrouped(...operation), routes: routesOf?.([undefined]) };
    planned.push({ group: { name: DEFAULT }, subject: subjectFor(undefined), share });
  }
  return planned;
}

/** Groups and tags are named by the operations. Only visible ones are asked: a hidden one must not lend its title. */
function byName(subject: Subject, by: 'group' | 'tag'): Grouping {
  const groupsOf = ({ tags }: ShareEntry, levels: readonly Level[]): Group[] =>
    by === 'tag'
      ? tags.filter((name) => !subject.rulebook.stripsTag(name)).map((name) => ({ name }))
      : nearest(levels, 'group').flatMap(({ value }) => parseGroups(value) ?? []);
  const groups = new Map<string, Group>();
  const routes = new Map<string | undefined, Route[]>();
  const note = (operation: ShareEntry, levels: readonly Level[]): boolean => {
    const own = groupsOf(operation, levels);
    for (const group of own) {
      const said = Object.entries(groups.get(group.name) ?? {}).filter(([, value]) => value !== undefined);
      groups.set(group.name, { ...group, ...Object.fromEntries(said) });
    }
    for (const name of own.length > 0 ? own.map((group) => group.name) : [undefined])
      remember(routes, name, (): Route[] => []).push(operation.route);
    return false;
  };
  const selection = select(subject, { takes: note });
  for (const route of subject.index.operations.routes) {
    if (route.operations.length === 0) selection.verdictOnEmpty(route);
    for (const operation of route.operations) selection.verdict(operation);
  }
  return {
    groups: [...groups.values()],
    subjectFor: () => subject,
    isGrouped: (operation, levels) => groupsOf(operation, levels).length > 0,
    belongs: (name, operation, levels) => groupsOf(operation, levels).some((group) => group.name === name),
    routesOf: (names) => [...new Set(names.flatMap((name) => routes.get(name) ?? []))],
  };
}

/** A version or an audience is a reader: its document is what the markers show that reader. */
function byReader(index: DocumentIndex, by: 'version' | 'audience', rules: Rules, options: ViewOptions): Grouping {
  const relevant = ({ kind }: Marker): boolean =>
    by === 'version' ? VERSION_KINDS.includes(kind) : kind === 'audience';
  const same = (a: string, b: string): boolean =>
    by === 'version' ? compareVersions(a, b) === 0 : a.toLowerCase() === b.toLowerCase();
  // A version or audiences that the rules fix are a restriction: splitting must not get around it.
  const allowed =
    by === 'version' ? (rules.version === undefined ? undefined : [valueText(rules.version)]) : rules.audiences;
  const written = (): string[] =>
    markersIn(index, rules)
      .filter(relevant)
      .flatMap(({ value }) =>
        by === 'version' ? (parseVersions(value) ?? []) : namesIn(parseRequirement(value, 'any')),
      );
  const names = [...new Set(allowed ?? written())].filter(
    (name, i, all) => all.findIndex((other) => same(name, other)) === i,
  );
  const { versionOrder } = readerOf(rules);
  const positionOf = (name: string): number | undefined =>
    positionIn(versionOrder, name) < 0 ? undefined : positionIn(versionOrder, name);
  const rulesFor = (name: string): Rules =>
    by === 'version' ? { ...rules, version: name } : { ...rules, audiences: [name] };
  return {
    groups: names.map((name) => (by === 'version' ? { name, version: name, position: positionOf(name) } : { name })),
    subjectFor: (name) => subjectOf(index, name === undefined ? rules : rulesFor(name), options),
    isGrouped: (_, levels) => levels.some(({ markers }) => markers.some(relevant)),
    belongs: () => true,
  };
}
