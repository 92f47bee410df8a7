import { append, asList, valueText } from '../openapi/json.js';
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

  /** @param isTag Tells whether the document has a tag of this name, which is in lower case. */
  constructor(selectors: readonly Selector[], isTag: (name: string) => boolean) {
    for (const selector of selectors) {
      const fields = typeof selector === 'string' ? parse(selector, isTag) : selector;
      const compiled = new Compiled(selector, fields);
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
    for (const path of this.byPath.size ? pathsOf(operation.route) : [])
      found = tryAll(this.byPath.get(path.toLowerCase()), operation, found);
    if (this.byTag.size)
      for (const tag of operation.tags) found = tryAll(this.byTag.get(tag.toLowerCase()), operation, found);
    return found;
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

  /** The selectors that match nothing in these routes, which are all that the document has. */
  unmatched(routes: readonly Route[]): Selector[] {
    if (this.all.some(({ matched }) => !matched)) {
      for (const route of routes)
        for (const one of route.operations.length > 0 ? route.operations : [route]) this.matches(one);
    }
    return this.all.filter(({ matched }) => !matched).map(({ selector }) => selector);
  }
}

/** A key of `x-ms-paths` ends in a query, and answers to its path too. */
function pathsOf({ path, kind }: Route): string[] {
  const end = kind === 'path' ? path.search(/[?#]/) : -1;
  return end < 0 ? [path] : [path, path.slice(0, end)];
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
  private readonly extensions: [name: string, matches: (value: unknown) => boolean][];

  constructor(
    readonly selector: Selector,
    private readonly fields: SelectorObject,
  ) {
    const list = (masks: Masks | undefined, kind?: 'path'): MaskList | undefined =>
      masks === undefined ? undefined : new MaskList(asList(masks), kind);
    this.method = list(fields.method);
    this.tag = list(fields.tag);
    this.name = list(fields.operationId);
    this.path = list(fields.path, 'path');
    this.extensions = Object.entries(fields.extension ?? {}).map(([name, wanted]) => [name, valueMatcher(wanted)]);
  }

  test(operation: Operation): boolean {
    const { method, tag, name, path, fields, extensions } = this;
    return (
      (!method || method.matches(operation.method)) &&
      (!path || path.matchesAny(pathsOf(operation.route))) &&
      (!name || name.matches(operationName(operation))) &&
      (!tag || tag.matchesAny(operation.tags.length > 0 ? operation.tags : UNTAGGED)) &&
      (fields.deprecated === undefined ||
        (valueText(operation.place.fields.deprecated) === 'true') === fields.deprecated) &&
      (extensions.length === 0 || extensions.every(([key, matches]) => matches(extensionOf(operation, key))))
    );
  }

  /** A path item that has no operation is picked by `*`, and by a selector that says nothing but a path. */
  testEmpty(route: Route): boolean {
    const given = Object.values(this.fields).filter((field) => field !== undefined);
    return given.length === 1 && (this.fields.tag === '*' || (this.path?.matchesAny(pathsOf(route)) ?? false));
  }
}

function extensionOf({ place, route }: Operation, name: string): unknown {
  const holder = [place, ...route.layers].find(({ fields }) => Object.hasOwn(fields, name));
  return holder?.fields[name];
}
