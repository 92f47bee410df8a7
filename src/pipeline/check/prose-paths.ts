// Finds hidden paths in text, as written (`/users/{id}`) or filled in (`https://example.com/v1/users/42`).
import { remember, valueText } from '../../openapi/json.js';
import type { Plan } from '../mend/edits.js';
import type { Subject } from '../terms.js';

const PATHS = /(?:\bhttps?:\/\/[^\s/]+|(?<=^|[\s`"'([=}]))((?:\/[\w{}$.:~%@-]+)+)/g;

interface Template {
  readonly path: string;
  readonly segments: readonly string[];
  readonly hidden: boolean;
  readonly position: number;
}

interface Branch {
  readonly next: Map<string, Branch>;
  readonly templates: Template[];
}

export class PathMentions {
  readonly isEmpty: boolean;
  private readonly tree: Branch = { next: new Map(), templates: [] };
  private readonly prefixes: string[];

  constructor({ index: { source, operations } }: Subject, edits: Plan) {
    const templates = operations.routes
      .filter(({ kind }) => kind === 'path')
      .map(({ path, layers }, position) => ({
        path,
        position,
        segments: segmentsOf(path),
        hidden: edits.isRemoved(layers[0]),
      }));
    this.isEmpty = !templates.some(({ hidden }) => hidden);
    for (const template of templates) {
      const grow = ({ next }: Branch, segment: string): Branch =>
        remember(next, segment, () => ({ next: new Map(), templates: [] }));
      template.segments.reduce(grow, this.tree).templates.push(template);
    }
    const bases = [
      source.root.fields.basePath ?? '',
      ...source.root.entries('servers').map(({ fields }) => fields.url),
    ];
    this.prefixes = [...new Set(['', ...bases.map((url) => valueText(url).replace(/^\w+:\/\/[^/]*|\/$/g, ''))])];
  }

  findIn(text: string): string[] {
    if (this.isEmpty || !text.includes('/')) return [];
    return [...text.matchAll(PATHS)].flatMap(([, written = '']) => {
      const paths = this.prefixes
        .filter((prefix) => written.startsWith(`${prefix}/`))
        .map((prefix) => written.slice(prefix.length));
      const best = paths.map((path) => this.bestMatch(segmentsOf(path.replace(/[.:]+$/, '')))).find(Boolean);
      return best?.hidden ? [best.path] : [];
    });
  }

  /** The template with the most literal segments in common; of equals, a visible one. */
  private bestMatch(segments: readonly string[]): Template | undefined {
    let best: Template | undefined;
    let bestScore = 0;
    let branches = [this.tree];
    for (const segment of segments)
      branches = branches.flatMap(({ next }) =>
        [...new Set([next.get(segment), next.get('{}')])].flatMap((one) => one ?? []),
      );
    for (const template of branches.flatMap(({ templates }) => templates).sort((a, b) => a.position - b.position)) {
      const score = template.segments.filter((segment) => segment !== '{}').length;
      if (score > bestScore || (best && score === bestScore && !template.hidden)) [best, bestScore] = [template, score];
    }
    return best;
  }
}

function segmentsOf(path: string): string[] {
  return path
    .split('/')
    .filter(Boolean)
    .map((segment) => (/^(\{[^{}]*\}|:\w+)$/.test(segment) ? '{}' : segment));
}
