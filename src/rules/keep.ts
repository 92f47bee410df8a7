import { namesOf } from '../openapi/notes.js';
import type { Place } from '../openapi/place.js';
import { homeOf } from '../openapi/types.js';
import { MaskList } from './masks.js';
import type { Unmatched } from './selectors.js';
import type { Rules } from './types.js';
import { Condition } from './when.js';

export interface KeepOptions {
  /** With `sweep: 'orphaned'`, whether the input reaches a component before any filtering. */
  readonly wasReached?: ((component: Place) => boolean) | undefined;
}

/** What stays although nothing reaches it, by the `sweep` and `keep` rules. */
export class Keep {
  private readonly masks: { mask: string; list: MaskList; matched: boolean }[];
  private readonly conditions: Condition[];
  private readonly all: boolean;
  /** Whether a reader who has not signed in yet must be able to. */
  readonly signIn: boolean;

  constructor(
    rules: Rules,
    private readonly options: KeepOptions,
  ) {
    this.signIn = rules.keepSecuritySchemes === true;
    this.all = rules.sweep === 'none';
    this.conditions = keepConditionsOf(rules);
    this.masks = (rules.keep ?? [])
      .filter((entry) => typeof entry === 'string')
      .map((mask) => {
        const path = mask.replace(/^#?\/?components\/|^#\//, '');
        return { mask, list: new MaskList([path.includes('/') ? path : `*/${path}`]), matched: false };
      });
  }

  /** False when no tag can be kept, so that none needs to be asked. */
  get anyTag(): boolean {
    return this.all || this.masks.length > 0;
  }

  /** False when no component of a section can be kept. */
  anyIn({ type }: Place): boolean {
    return (
      this.anyTag ||
      this.conditions.length > 0 ||
      this.options.wasReached !== undefined ||
      (this.signIn && type.entries?.name === 'securityScheme')
    );
  }

  component(component: Place): boolean {
    const { wasReached } = this.options;
    return (
      this.whole(component) ||
      wasReached?.(component) === false ||
      (this.signIn && component.type.name === 'securityScheme')
    );
  }

  /** Whether the rules ask for a component as it is, with what only hidden parts used. */
  whole(component: Place): boolean {
    const { parent, type } = component;
    // A Swagger 2.0 section answers to its OpenAPI 3 name too, so that one set of rules serves both.
    const named =
      this.masks.length > 0 &&
      namesOf(component).some((name) => this.names([parent?.key, homeOf(type, '3.2')?.[1]], name));
    const picked = this.conditions.filter((when) => when.holds(component.fields));
    return named || picked.length > 0 || this.all;
  }

  tag(name: string): boolean {
    return this.names(['tags'], name) || this.all;
  }

  /** The masks that have matched nothing so far. */
  unmatched(): Unmatched[] {
    return [
      ...this.masks.filter(({ matched }) => !matched).map(({ mask }) => ({ text: JSON.stringify(mask), name: mask })),
      ...this.conditions.filter(({ isUnmatched }) => isUnmatched),
    ];
  }

  private names(sections: readonly unknown[], name: unknown): boolean {
    const paths = sections.map((section) => `${String(section)}/${String(name)}`);
    const hits = this.masks.filter(({ list }) => list.matchesAny(paths));
    for (const hit of hits) hit.matched = true;
    return hits.length > 0;
  }
}

export function keepConditionsOf({ keep = [] }: Rules, rulesPointer = ''): Condition[] {
  return keep.flatMap((entry, index) =>
    typeof entry === 'string' ? [] : new Condition(entry.when, `${rulesPointer}/keep/${index}/when`),
  );
}
