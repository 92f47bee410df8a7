// Finds hidden paths in text, as written (`/users/{id}`) or filled in (`https://example.com/v1/users/42`).
import { append, valueText } from '../openapi/json.js';
import type { Pass } from './pass.js';

const PATHS = /(?:\bhttps?:\/\/[^\s/]+|(?<=^|[\s`"'([=}]))((?:\/[\w{}$.:~%@-]+)+)/g;

interface Template {
  readonly path: string;
  readonly segments: readonly string[];
  readonly hidden: boolean;
}

export class PathMentions {
  readonly isEmpty: boolean;
  private readonly byLength = new Map<number, Template[]>();
  private readonly prefixes: string[];

  constructor({ routes, edits, source }: Pass) {
    const templates = routes
      .filter(({ kind }) => kind === 'path')
      .map(({ path, layers }) => ({ path, segments: segmentsOf(path), hidden: edits.isRemoved(layers[0]) }));
    this.isEmpty = !templates.some(({ hidden }) => hidden);
    for (const template of templates) append(this.byLength, template.segments.length, template);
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
    for (const template of this.byLength.get(segments.length) ?? []) {
      if (!template.segments.every((segment, i) => segment === '{}' || segment === segments[i])) continue;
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
