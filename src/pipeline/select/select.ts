// The first stage: which operations the rules, and the markers on their levels, give this reader.
import { securityOf, summarize, type Operation, type Route } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { nearest, needsCredential, needsSignIn, type Level } from '../../rules/access.js';
import { because, type Reason } from '../../rules/judge.js';
import { declares } from '../../rules/markers.js';
import type { Mode } from '../../rules/requirements.js';
import type { OperationContext } from '../../rules/types.js';
import { invalid } from '../../rules/validate.js';
import type { Subject } from '../subject.js';

/** An operation, or a path item that has none. */
export type ShareEntry = Pick<Operation, 'route' | 'tags'>;

/** The part of the operations that one document of a `split` gets. */
export interface Share {
  takes(entry: ShareEntry, levels: readonly Level[]): boolean;
  /** If it is known, the routes outside which it takes nothing. */
  readonly routes?: readonly Route[] | undefined;
}

export interface Selection {
  /** All paths and webhooks that may have something to show. The rest need no look. */
  readonly candidates: readonly Route[];
  /** Why an operation is left out. A callback's is judged by markers alone. */
  readonly verdict: (operation: Operation) => Reason | undefined;
  /** The same for a path item that the author left without operations. */
  verdictOnEmpty(route: Route): Reason | undefined;
  /** Whether some viewer who has signed in would get an operation. */
  isUnlockable(operation: Operation): boolean;
  /** Whether `addSecurity` applies. */
  secures(operation: Operation): boolean;
}

const BY = Object.fromEntries(
  ['exclude', 'include', 'allow', 'optIn', 'security', 'where', 'split', 'strip'].map((rule) => [rule, { rule }]),
);

export function select(subject: Subject, share?: Share): Selection {
  const { index, rulebook } = subject;
  const { rules, access, addedScheme } = rulebook;
  const isStripped = ({ key, parent }: Place): boolean => !!parent?.type.extensible && rulebook.strips(String(key));
  return {
    candidates: share?.routes ?? candidates(subject),
    verdict(operation) {
      const isCallback = operation.route.kind === 'callback';
      const listed = isCallback ? undefined : byLists(subject, operation);
      if (listed) return listed;
      const { place } = operation;
      if (rules.strip && place.closest(isStripped)) return BY.strip;
      const levels = access.levels(operation);
      const marked = access.check(levels, place) ?? byReference(subject, place);
      return marked ?? (isCallback ? undefined : byRules(subject, operation, levels, share));
    },
    // It stays, unless the rules pick some operations and not it.
    verdictOnEmpty(route) {
      const levels = access.routeLevels(route);
      const marked = access.check(levels, route.layers[0]);
      if (route.kind === 'callback') return marked;
      const reason = byLists(subject, route) ?? marked ?? (rules.optIn && !isPublic(levels) ? BY.optIn : undefined);
      return reason ?? (share?.takes({ route, tags: [] }, levels) === false ? BY.split : undefined);
    },
    isUnlockable(operation) {
      const { include, exclude } = rulebook.lists;
      const levels = access.levels(operation);
      if (operation.route.kind === 'callback' || exclude?.matches(operation) || include?.matches(operation) === false)
        return false;
      if (rulebook.limits.some((list) => !list.matches(operation))) return false;
      if (access.check(levels, operation.place, true) || (rules.optIn && !isPublic(levels))) return false;
      return !byShare(subject, operation, levels, share);
    },
    secures(operation) {
      if (!addedScheme || operation.route.kind !== 'path' || !needsSignIn(access.levels(operation))) return false;
      const { alternatives, inherited } = securityOf(index.source, operation);
      return inherited && !needsCredential(alternatives);
    },
  };
}

function candidates({ index, rulebook }: Subject): readonly Route[] {
  const tags = rulebook.lists.include?.tags;
  if (!tags) return index.operations.routes;
  const tagged = tags.flatMap((tag) => index.tags.operationsWith(tag)).map(({ route }) => route);
  return [...new Set(tagged.filter(({ kind }) => kind !== 'callback')), ...index.operations.emptyRoutes];
}

function byLists({ rulebook }: Subject, subject: Operation | Route): Reason | undefined {
  const { include, exclude, allow } = rulebook.lists;
  if (exclude?.matches(subject)) return BY.exclude;
  if (include && !include.matches(subject)) return BY.include;
  return allow?.matches(subject) === false || rulebook.limits.some((list) => !list.matches(subject))
    ? BY.allow
    : undefined;
}

/** An operation may not be a `$ref`, but where one is, the markers behind it count. */
function byReference({ index, rulebook }: Subject, place: Place): Reason | undefined {
  if (place.fields.$ref === undefined) return undefined;
  for (const target of index.source.chain(place).slice(1)) {
    const reason = rulebook.judge.own(target);
    if (reason) return because(reason, target);
  }
  return undefined;
}

function byRules(subject: Subject, operation: Operation, levels: readonly Level[], share?: Share): Reason | undefined {
  const { rules } = subject.rulebook;
  if (rules.optIn && !isPublic(levels)) return BY.optIn;
  const countsSecurity = rules.viewer && !rules.reveal?.includes('security');
  if (countsSecurity && !meetsSecurity(subject, operation, levels, rules.securityNames)) return BY.security;
  return byShare(subject, operation, levels, share);
}

function byShare(
  { rulebook: { rules } }: Subject,
  operation: Operation,
  levels: readonly Level[],
  share?: Share,
): Reason | undefined {
  if (share && !share.takes(operation, levels)) return BY.split;
  if (!rules.where) return undefined;
  const kept = rules.where({ ...operation.place.fields, ...summarize(operation) } as OperationContext);
  if (typeof (kept as PromiseLike<unknown> | undefined)?.then === 'function') {
    throw invalid('rules', '/where', 'it returned a promise. Look up what it needs first, and answer at once.');
  }
  return kept ? undefined : BY.where;
}

/** An alternative whose scheme is hidden from this reader is no way in. */
export function meetsSecurity(
  { index: { source }, rulebook }: Subject,
  operation: Operation,
  levels: readonly Level[],
  mode: Mode | undefined,
): boolean {
  const { judge, access } = rulebook;
  const { alternatives, inherited } = securityOf(source, operation);
  const shown = alternatives.filter((alternative) =>
    Object.keys(alternative.fields).every((name) => {
      const scheme = source.resolveName(name, 'securityScheme', alternative);
      return !scheme || !source.chain(scheme).some((link) => judge.own(link) ?? judge.enclosing(link));
    }),
  );
  return access.meetsSecurity(shown.length > 0 ? shown : alternatives, inherited, levels, mode);
}

function isPublic(levels: readonly Level[]): boolean {
  return declares(nearest(levels, 'public'), 'public') === true;
}
