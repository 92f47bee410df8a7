// Finds paths in text, as written (`/users/{id}`) or filled in (`https://example.com/v1/users/42`).
import { remember, valueText } from '../../openapi/json.js';
import type { Route } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';

const PATHS = /(?:\bhttps?:\/\/[^\s/]+|(?<=^|[\s`"'([=}]))((?:\/[\w{}$.:~%@-]+)+)/g;

interface Branch {
  readonly next: Map<string, Branch>;
  readonly routes: Route[];
  /** How many of the segments on the way here are literal. */
  readonly score: number;
}

/** A path in a text, with the routes that it means. */
export interface PathMention {
  readonly start: number;
  readonly routes: readonly Route[];
}

export class PathTree {
  private readonly root: Branch = { next: new Map(), routes: [], score: 0 };
  private readonly prefixes: string[];
  private readonly found = new Map<string, Route[]>();

  constructor(root: Place, routes: readonly Route[]) {
    const grow = ({ next, score }: Branch, segment: string): Branch =>
      remember(next, segment, () => ({ next: new Map(), routes: [], score: score + Number(segment !== '{}') }));
    for (const route of routes)
      if (route.kind === 'path') segmentsOfRoute(route).reduce(grow, this.root).routes.push(route);
    const bases = [root.fields.basePath ?? '', ...root.entries('servers').map(({ fields }) => fields.url)];
    this.prefixes = [...new Set(['', ...bases.map((url) => valueText(url).replace(/^\w+:\/\/[^/]*|\/$/g, ''))])];
  }

  findIn(text: string): PathMention[] {
    const found: PathMention[] = [];
    PATHS.lastIndex = 0;
    for (let match = PATHS.exec(text); match; match = PATHS.exec(text)) {
      const routes = remember(this.found, match[1] ?? '', this.routesFor);
      if (routes.length > 0) found.push({ start: match.index, routes });
    }
    return found;
  }

  private readonly routesFor = (written: string): Route[] => {
    for (const prefix of this.prefixes) {
      if (!written.startsWith(`${prefix}/`)) continue;
      const ends = endsOf(this.root, segmentsOf(written.slice(prefix.length).replace(/[.:]+$/, '')), 0);
      // The routes with the most literal segments in common.
      const best = Math.max(1, ...ends.map(({ score }) => score));
      const routes = ends.filter(({ score }) => score === best).flatMap((end) => end.routes);
      if (routes.length > 0) return routes;
    }
    return [];
  };
}

/** The branches with routes that the segments from an index on lead to. */
function endsOf(branch: Branch | undefined, segments: readonly string[], index: number): Branch[] {
  if (!branch) return [];
  const segment = segments[index];
  if (segment === undefined) return branch.routes.length > 0 ? [branch] : [];
  const byVariable = endsOf(branch.next.get('{}'), segments, index + 1);
  return segment === '{}' ? byVariable : endsOf(branch.next.get(segment), segments, index + 1).concat(byVariable);
}

function segmentsOfRoute({ path }: Route): string[] {
  return segmentsOf(path.replace(/[?#].*/, ''));
}

function segmentsOf(path: string): string[] {
  return path
    .split('/')
    .filter(Boolean)
    .map((segment) => (/^(\{[^{}]*\}|:\w+)$/.test(segment) ? '{}' : segment));
}
