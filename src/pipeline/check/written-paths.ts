// Finds hidden paths in text, as written (`/users/{id}`) or filled in (`https://example.com/v1/users/42`).
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember, valueText } from '../../openapi/json.js';
import type { Route } from '../../openapi/operations.js';

const PATHS = /(?:\bhttps?:\/\/[^\s/]+|(?<=^|[\s`"'([=}]))((?:\/[\w{}$.:~%@-]+)+)/g;

interface Branch {
  readonly next: Map<string, Branch>;
  readonly routes: Route[];
  /** How many of the segments on the way here are literal. */
  readonly score: number;
}

class PathTree {
  private readonly root: Branch = { next: new Map(), routes: [], score: 0 };
  private readonly prefixes: string[];
  private readonly found = new Map<string, Route[][]>();

  constructor({ source, operations }: DocumentIndex) {
    const grow = ({ next, score }: Branch, segment: string): Branch =>
      remember(next, segment, () => ({ next: new Map(), routes: [], score: score + Number(segment !== '{}') }));
    for (const route of operations.routes)
      if (route.kind === 'path')
        segmentsOf(route.path.replace(/[?#].*/, ''))
          .reduce(grow, this.root)
          .routes.push(route);
    const bases = [
      source.root.fields.basePath ?? '',
      ...source.root.entries('servers').map(({ fields }) => fields.url),
    ];
    this.prefixes = [...new Set(['', ...bases.map((url) => valueText(url).replace(/^\w+:\/\/[^/]*|\/$/g, ''))])];
  }

  /** For each path in a text, the routes that it means. */
  findIn(text: string): Route[][] {
    return remember(this.found, text, () =>
      [...text.matchAll(PATHS)].flatMap(([, written = '']) => {
        const paths = this.prefixes
          .filter((prefix) => written.startsWith(`${prefix}/`))
          .map((prefix) => written.slice(prefix.length));
        return paths
          .map((path) => this.bestMatches(segmentsOf(path.replace(/[.:]+$/, ''))))
          .filter(({ length }) => length > 0)
          .slice(0, 1);
      }),
    );
  }

  /** The routes with the most literal segments in common. */
  private bestMatches(segments: readonly string[]): Route[] {
    let branches = [this.root];
    for (const segment of segments)
      branches = branches.flatMap(({ next }) =>
        [...new Set([next.get(segment), next.get('{}')])].flatMap((one) => one ?? []),
      );
    const best = Math.max(1, ...branches.map(({ routes, score }) => (routes.length > 0 ? score : 0)));
    return branches.flatMap(({ routes, score }) => (score === best ? routes : []));
  }
}

const newPathTree = (index: DocumentIndex): PathTree => new PathTree(index);

/** @param shown The paths of the view. A text that one of them matches as well as any is about that one. */
export function writtenPaths(index: DocumentIndex, shown: ReadonlySet<string>): (text: string) => Route[] {
  return (text) => {
    if (!text.includes('/')) return [];
    const matches = index.original.once(newPathTree).findIn(text);
    return matches.flatMap((routes) => (routes.some(({ path }) => shown.has(path)) ? [] : routes[0]!));
  };
}

function segmentsOf(path: string): string[] {
  return path
    .split('/')
    .filter(Boolean)
    .map((segment) => (/^(\{[^{}]*\}|:\w+)$/.test(segment) ? '{}' : segment));
}
