// Finds hidden paths in text, as written (`/users/{id}`) or filled in (`https://example.com/v1/users/42`).
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember, valueText } from '../../openapi/json.js';
import type { Route } from '../../openapi/operations.js';
import type { Outcome } from '../reach/outcome.js';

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
  private readonly found = new Map<string, Route[]>();

  constructor({ source, operations }: DocumentIndex) {
    const grow = ({ next, score }: Branch, segment: string): Branch =>
      remember(next, segment, () => ({ next: new Map(), routes: [], score: score + Number(segment !== '{}') }));
    for (const route of operations.routes)
      if (route.kind === 'path') segmentsOfRoute(route).reduce(grow, this.root).routes.push(route);
    const bases = [
      source.root.fields.basePath ?? '',
      ...source.root.entries('servers').map(({ fields }) => fields.url),
    ];
    this.prefixes = [...new Set(['', ...bases.map((url) => valueText(url).replace(/^\w+:\/\/[^/]*|\/$/g, ''))])];
  }

  /** For each path in a text, the routes that it means. */
  findIn(text: string): Route[][] {
    const found: Route[][] = [];
    PATHS.lastIndex = 0;
    for (let match = PATHS.exec(text); match; match = PATHS.exec(text)) {
      const routes = remember(this.found, match[1] ?? '', this.routesFor);
      if (routes.length > 0) found.push(routes);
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

const newPathTree = (index: DocumentIndex): PathTree => new PathTree(index);

/** For each path that is written in a text, the routes that it matches best. */
export function writtenPaths(index: DocumentIndex, text: string): Route[][] {
  return text.includes('/') ? index.original.once(newPathTree).findIn(text) : [];
}

/** With more hidden paths than this, nearly every text would pass the test. */
const FEW_PATHS = 64;

/** False for a text that cannot name a hidden path, since it lacks the last literal segment of each. */
export function hiddenPathTest({ subject, visibility }: Outcome): (text: string) => boolean {
  const { routes } = subject.index.operations;
  const { shown } = visibility.routes;
  if (!subject.shortcuts || routes.length - shown.length > FEW_PATHS) return () => true;
  const shownRoutes = new Set(shown.map(({ route }) => route));
  const hidden = routes.filter((route) => !shownRoutes.has(route));
  const endings = hidden.flatMap((route) => segmentsOfRoute(route).findLast((segment) => segment !== '{}') ?? []);
  const slashed = [...new Set(endings)].map((segment) => `/${segment}`);
  return (text) => text.includes('/') && slashed.some((ending) => text.includes(ending));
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
