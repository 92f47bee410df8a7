// The sweep: components that nothing reached go, unless the rules name them as roots.
import type { Place } from '../openapi/place.js';
import { homeOf } from '../openapi/types.js';
import type { Reason } from '../rules/judge.js';
import { MaskList } from '../rules/masks.js';
import type { Rules } from '../rules/types.js';
import type { Pass } from './pass.js';

export const UNREACHABLE: Reason = { rule: 'unreachable' };

/** What stays although nothing reaches it, by the `sweep` and `keep` rules. */
export class Roots {
  private readonly masks: { mask: string; list: MaskList; matched: boolean }[];

  /** @param reachedInInput With `sweep: 'orphaned'`, the pointers of the components that the input reaches. */
  constructor(
    private readonly rules: Rules,
    private readonly reachedInInput: ReadonlySet<string> | undefined,
  ) {
    this.masks = (rules.keep ?? []).map((mask) => {
      const path = mask.replace(/^#?\/?components\/|^#\//, '');
      return { mask, list: new MaskList([path.includes('/') ? path : `*/${path}`]), matched: false };
    });
  }

  readonly hasComponent = (component: Place): boolean => {
    const { parent, type, key } = component;
    // A Swagger 2.0 section answers to its OpenAPI 3 name too, so that one set of rules serves both.
    const named = this.masks.length > 0 && this.keeps([parent?.key, homeOf(type, '3.2')?.[1]], key);
    return named || this.rules.sweep === 'none' || this.reachedInInput?.has(component.pointer) === false;
  };

  readonly hasTag = (name: string): boolean => this.keeps(['tags'], name) || this.rules.sweep === 'none';

  unmatched(): string[] {
    return this.masks.filter(({ matched }) => !matched).map(({ mask }) => mask);
  }

  private keeps(sections: readonly unknown[], name: unknown): boolean {
    if (this.masks.length === 0) return false;
    const paths = sections.map((section) => `${String(section)}/${String(name)}`);
    const hits = this.masks.filter(({ list }) => list.matchesAny(paths));
    for (const hit of hits) hit.matched = true;
    return hits.length > 0;
  }
}

export function sweep(pass: Pass): void {
  for (const section of pass.sections) {
    for (const component of section.children()) {
      if (pass.visited.get(component)) continue;
      // Only the report needs to know whether it would have been hidden anyway.
      const reason = pass.report.enabled ? pass.visibility.hidden(component) : undefined;
      pass.remove(component, reason ?? UNREACHABLE);
    }
  }
}
