import { append, asList, isObject, valueText } from '../openapi/json.js';
import { Operation, operationName, type Route } from '../openapi/operations.js';
import { isLiteral, MaskList } from './masks.js';
import type { Masks, Selector, SelectorObject } from './types.js';
import { valueMatcher } from './values.js';

const UNTAGGED = [''];

/** A list of selectors. Those with a literal field are indexed by it, so a long `allow` list costs little. */
export class SelectorList {
  private readonly all: Compiled[] = [];
  private readonly byName = new Map<string, Compiled[]>();
  private readonly byPath = new Map<string, Compiled[]>();
  private readonly byTag = new Map<string, Compiled[]>();
  private readonly unindexed: Compiled[] = [];

  /**
   * @param isTag Tells whether the document has a tag of this name, which is in lower case.
   * @param hides What the list picks is hidden. Then a path also matches without its trailing slash.
   */
  constructor(
    selectors: readonly Selector[],
    isTag: (name: string) => boolean,
    private readonly hides = false,
  ) {
    for (const selector of selectors) {
      const fields = typeof selector === 'string' ? parse(selector, isTag) : selector;
      const compiled = new Compiled(selector, fields, hides);
      this.all.push(compiled);
      const indexed =
        index(this.byName, fields.operationId, compiled) ||
        index(this.byPath, fields.path, compiled) ||
        index(this.byTag, fields.tag, compiled);
      if (!indexed) this.unindexed.push(compiled);
    }
  }

  /** @param operation An operation, or a route that has none. */
  matches(operation: Operation | Route): boolean {
    if (!(operation instanceof Operation)) return this.matchesEmpty(operation);
    let found = tryAll(this.unindexed, operation, false);
    if (this.byName.size) found = tryAll(this.byName.get(operationName(operation).toLowerCase()), operation, found);
    for (const path of this.byPath.size ? pathsOf(operation.route, this.hides) : [])
      found = tryAll(this.byPath.get(path.toLowerCase()), operation, found);
    if (this.byTag.size)
      for (const tag of operation.tags) found = tryAll(this.byTag.get(tag.toLowerCase()), operation, found);
    return found;
  }

  /** Whether a selector names a tag as a whole, as `Admin` and `Admin.*` do. */
  matchesTag(name: string): boolean {
    const hits = this.all.filter((one) => one.testTag(name));
    for (const hit of hits) hit.matched = true;
    return hits.length > 0;
  }

  private matchesEmpty(route: Route): boolean {
    const hits = this.all.filter((one) => one.testEmpty(route));
    for (const hit of hits) hit.matched = true;
    return hits.length > 0;
  }

  /** If only operations with certain tags can match, those tags, in lower case. */
  get tags(): string[] | undefined {
    return this.byName.size + this.byPath.size + this.unindexed.length === 0 ? [...this.byTag.keys()] : undefined;
  }

  /** The selectors that match nothing in these routes, which are all that the document has, and the masks that do not. */
  unmatched(routes: readonly Route[]): Unmatched[] {
    const entries = routes.flatMap((route): readonly (Operation | Route)[] =>
      route.operations.length > 0 ? route.operations : [route],
    );
    if (this.all.some(({ matched }) => !matched)) for (const entry of entries) this.matches(entry);
    return this.all.flatMap(({ selector, matched }): Unmatched[] => {
      if (!matched) return [{ text: JSON.stringify(selector), name: valueText(selector) }];
      const alone = alternativesOf(selector);
      const idle = new SelectorList(
        alone.map(({ single }) => single),
        () => false,
        this.hides,
      );
      for (const entry of alone.length > 0 ? entries : []) idle.matches(entry);
      return alone
        .filter((_, index) => !idle.all[index]?.matched)
        .map(({ field, mask }) => ({ text: `${field} ${JSON.stringify(mask)}`, name: mask }));
    });
  }
}

/** A selector or a mask that matches nothing. */
export interface Unmatched {
  /** How a message quotes it. */
  readonly text: string;
  /** The name of its warning: the mask, or an object as JSON. */
  readonly name: string;
}

const HTTP_METHOD = /^(get|put|post|delete|options|head|patch|trace|query|connect)$/i;

/** Each mask of a field that has several, as a selector of its own. That an API has no TRACE is no sign of a typo. */
function alternativesOf(selector: Selector): { field: string; mask: string; single: SelectorObject }[] {
  if (typeof selector === 'string') return [];
  const { extension = {}, ...fields } = selector;
  const masksIn = (value: unknown): string[] => (Array.isArray(value) && value.length > 1 ? value.map(valueText) : []);
  const ofFields = Object.entries(fields).flatMap(([field, value]) =>
    masksIn(value).map((mask) => ({ field, mask, single: { [field]: mask } })),
  );
  const ofExtensions = Object.entries(extension).flatMap(([field, value]) =>
    masksIn(value).map((mask) => ({ field, mask, single: { extension: { [field]: mask } } })),
  );
  return [...ofFields.filter(({ field, mask }) => field !== 'method' || !HTTP_METHOD.test(mask)), ...ofExtensions];
}

/** A key of `x-ms-paths` ends in a query, and answers to its path too. Django ends every path in a slash. */
function pathsOf({ path, kind }: Route, withoutSlash: boolean): string[] {
  const end = kind === 'path' ? path.search(/[?#]/) : -1;
  const paths = end < 0 ? [path] : [path, path.slice(0, end)];
  const last = paths.at(-1) ?? path;
  return withoutSlash && last.length > 1 && last.endsWith('/') ? [...paths, last.slice(0, -1)] : paths;
}

function tryAll(candidates: readonly Compiled[] | undefined, operation: Operation, found: boolean): boolean {
  if (!candidates) return found;
  for (const candidate of candidates) {
    if (!(found && candidate.matched) && candidate.test(operation)) found = candidate.matched = true;
  }
  return found;
}

function index(map: Map<string, Compiled[]>, masks: Masks | undefined, compiled: Compiled): boolean {
  if (masks === undefined || !asList(masks).every(isLiteral)) return false;
  for (const mask of asList(masks)) append(map, mask.toLowerCase(), compiled);
  return true;
}

function parse(mask: string, isTag: (name: string) => boolean): SelectorObject {
  if (mask.startsWith('/')) return { path: mask };
  const route = /^([a-z*?-]+)\s+(\/.*)$/is.exec(mask);
  const dot = mask.indexOf('.');
  if ((!route && dot < 0) || isTag(mask.toLowerCase())) return { tag: mask };
  return route ? { method: route[1], path: route[2] } : { tag: mask.slice(0, dot), operationId: mask.slice(dot + 1) };
}

/** One selector, ready to test. */
class Compiled {
  matched = false;
  private readonly method: MaskList | undefined;
  private readonly tag: MaskList | undefined;
  private readonly name: MaskList | undefined;
  private readonly path: MaskList | undefined;
  private readonly security: MaskList | undefined;
  private readonly extensions: [name: string, matches: (value: unknown) => boolean][];

  constructor(
    readonly selector: Selector,
    private readonly fields: SelectorObject,
    private readonly hides: boolean,
  ) {
    const list = (masks: Masks | undefined, kind?: 'path'): MaskList | undefined =>
      masks === undefined ? undefined : new MaskList(asList(masks), kind);
    this.method = list(fields.method);
    this.tag = list(fields.tag);
    this.name = list(fields.operationId);
    this.path = list(fields.path, 'path');
    this.security = list(fields.security);
    this.extensions = Object.entries(fields.extension ?? {}).map(([name, wanted]) => [name, valueMatcher(wanted)]);
  }

  test(operation: Operation): boolean {
    const { method, tag, name, path, security, fields, extensions } = this;
    return (
      (!method || method.matches(operation.method)) &&
      (!path || path.matchesAny(pathsOf(operation.route, this.hides))) &&
      (!name || name.matches(operationName(operation))) &&
      (!tag || tag.matchesAny(operation.tags.length > 0 ? operation.tags : UNTAGGED)) &&
      (!security || security.matchesAny(schemesOf(operation))) &&
      (fields.deprecated === undefined ||
        (valueText(operation.place.fields.deprecated) === 'true') === fields.deprecated) &&
      (extensions.length === 0 || extensions.every(([key, matches]) => matches(extensionOf(operation, key))))
    );
  }

  testTag(name: string): boolean {
    const { operationId = '*', ...others } = this.fields;
    const given = Object.values(others).filter((field) => field !== undefined);
    return operationId === '*' && given.length === 1 && (this.tag?.matches(name) ?? false);
  }

  /** A path item that has no operation is picked by `*`, and by a selector that says nothing but a path. */
  testEmpty(route: Route): boolean {
    const given = Object.values(this.fields).filter((field) => field !== undefined);
    return (
      given.length === 1 && (this.fields.tag === '*' || (this.path?.matchesAny(pathsOf(route, this.hides)) ?? false))
    );
  }
}

function extensionOf({ place, route }: Operation, name: string): unknown {
  const holder = [place, ...route.layers].find(({ fields }) => Object.hasOwn(fields, name));
  return holder?.fields[name];
}

/** The schemes that an operation's `security` names, or else the document's. */
function schemesOf({ place }: Operation): string[] {
  const security = place.fields.security ?? place.closest(({ parent }) => !parent)?.fields.security;
  return asList(security).filter(isObject).flatMap(Object.keys);
}
