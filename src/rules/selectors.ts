import { append, asList, valueText } from '../openapi/json.js';
import { Operation, operationName, type Route } from '../openapi/operations.js';
import { anyOf, isLiteral, pathMatcher } from './masks.js';
import type { Masks, Selector, SelectorObject } from './types.js';

interface Compiled {
  readonly selector: Selector;
  readonly test: (operation: Operation) => boolean;
  /** For selectors that say nothing but a path: they also pick a path item that has no operation. */
  readonly testPath: ((path: string) => boolean) | undefined;
  matched: boolean;
}

const UNTAGGED = [''];

/** A list of selectors. Those with a literal field are indexed by it, so a long `allow` list costs little. */
export class SelectorList {
  private readonly all: Compiled[] = [];
  private readonly byName = new Map<string, Compiled[]>();
  private readonly byPath = new Map<string, Compiled[]>();
  private readonly byTag = new Map<string, Compiled[]>();
  private readonly unindexed: Compiled[] = [];
  private last: { tag: string | undefined; candidates: Compiled[] | undefined } = {
    tag: undefined,
    candidates: undefined,
  };

  /** @param isTag Tells whether the document has a tag of this name, which is in lower case. */
  constructor(selectors: readonly Selector[], isTag: (name: string) => boolean) {
    for (const selector of selectors) {
      const fields = typeof selector === 'string' ? parse(selector, isTag) : selector;
      const compiled = compile(selector, fields);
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
    if (this.byPath.size) found = tryAll(this.byPath.get(operation.route.path.toLowerCase()), operation, found);
    if (this.byTag.size) for (const tag of operation.tags) found = tryAll(this.forTag(tag), operation, found);
    return found;
  }

  /** Neighbouring operations mostly have the same tag. */
  private forTag(tag: string): readonly Compiled[] | undefined {
    if (tag !== this.last.tag) this.last = { tag, candidates: this.byTag.get(tag.toLowerCase()) };
    return this.last.candidates;
  }

  private matchesEmpty(route: Route): boolean {
    const hits = this.all.filter(({ testPath }) => testPath?.(route.path.toLowerCase()));
    for (const hit of hits) hit.matched = true;
    return hits.length > 0;
  }

  /** The selectors that have matched nothing so far. */
  unmatched(): Selector[] {
    return this.all.filter(({ matched }) => !matched).map(({ selector }) => selector);
  }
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

function compile(selector: Selector, fields: SelectorObject): Compiled {
  const { tag, operationId, path, method, deprecated, extension } = fields;
  const tests: ((operation: Operation) => boolean)[] = [];
  const pathMatches = path === undefined ? undefined : anyOf(asList(path), pathMatcher);
  if (method !== undefined) {
    const matches = anyOf(asList(method));
    tests.push((operation) => matches(operation.method));
  }
  if (tag !== undefined) {
    const matches = anyOf(asList(tag));
    tests.push(({ tags }) => (tags.length ? tags : UNTAGGED).some((name) => matches(name.toLowerCase())));
  }
  if (operationId !== undefined) {
    const matches = anyOf(asList(operationId));
    tests.push((operation) => matches(operationName(operation).toLowerCase()));
  }
  if (pathMatches) tests.push(({ route }) => pathMatches(route.path.toLowerCase()));
  if (deprecated !== undefined)
    tests.push(({ place }) => (valueText(place.fields.deprecated) === 'true') === deprecated);
  for (const [name, wanted] of Object.entries(extension ?? {})) tests.push(extensionTest(name, wanted));
  return {
    selector,
    test: (operation) => tests.every((test) => test(operation)),
    testPath: tag === '*' && tests.length === 1 ? () => true : tests.length === 1 ? pathMatches : undefined,
    matched: false,
  };
}

function extensionTest(name: string, wanted: unknown): (operation: Operation) => boolean {
  const matches = anyOf(asList(wanted).map(valueText));
  return ({ place, route }) => {
    const holder = [place, ...route.layers].find(({ fields }) => Object.hasOwn(fields, name));
    return asList(holder?.fields[name]).some((value) => matches(valueText(value).toLowerCase()));
  };
}
