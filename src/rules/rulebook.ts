import type { DocumentIndex } from '../openapi/document-index.js';
import { isExtensionKey, remember } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { Access } from './access.js';
import { Judge, type Reason } from './judge.js';
import { Keep, keepConditionsOf, type KeepOptions } from './keep.js';
import { markEntriesOf } from './mark-entries.js';
import { MaskList } from './masks.js';
import { SelectorList } from './selectors.js';
import { suggest } from './suggest.js';
import type { Rules, Selector } from './types.js';
import { invalid } from './validate.js';

/** One reader's rules, made ready for one description. */
export interface Rulebook {
  readonly rules: Rules;
  readonly judge: Judge;
  readonly access: Access;
  readonly keep: Keep;
  readonly lists: Readonly<Record<'include' | 'exclude' | 'allow', SelectorList | undefined>>;
  /** More lists that an operation must match, whoever the viewer is. */
  readonly limits: readonly SelectorList[];
  /** The scheme that `addSecurity` names. */
  readonly addedScheme: Place | undefined;
  /** Why this reader may not see a tag: for its markers, or because it has no operation and `exclude` names it. */
  restrictionOnTag(name: string): Reason | undefined;
  /** Whether `stripTags` removes a tag. */
  stripsTag(name: string): boolean;
  /** Whether `strip` removes an extension. */
  strips(key: string): boolean;
  /** Whether an extension is a marker, or is stripped. Nothing in its value is followed. */
  consumes(key: string): boolean;
  /** Whether it is that, has a marker in it, or is nearly one. */
  heeds(key: string): boolean;
}

export interface RulebookOptions extends KeepOptions {
  /** Take what an overlay removed as still there. */
  readonly unfiltered?: boolean;
  readonly limits?: readonly (readonly Selector[])[] | undefined;
}

/** @param rules They have been validated. */
export function compileRules(index: DocumentIndex, rules: Rules, options: RulebookOptions = {}): Rulebook {
  const { source, tags } = index;
  const judge = new Judge(rules, index, options.unfiltered);
  const list = (selectors: readonly Selector[] | undefined, hides = false): SelectorList | undefined =>
    selectors && new SelectorList(selectors, tags.has, hides);
  const stripped = new MaskList(rules.strip ?? []);
  const strippedTags = new MaskList(rules.stripTags ?? []);
  const strips = (key: string): boolean => isExtensionKey(key) && stripped.matches(key);
  const consumes = (key: string): boolean => isExtensionKey(key) && (judge.keys.kinds.has(key) || strips(key));
  const isHeeded = (key: string): boolean =>
    consumes(key) || judge.keys.nested.has(key) || judge.keys.nearMiss(key) !== undefined;
  const heeded = new Map<string, boolean>();
  const access = new Access(source.root, tags, judge);
  const exclude = list(rules.exclude, true);
  const isExcludedPage = (name: string): boolean => !!exclude && !tags.isUsed(name) && exclude.matchesTag(name);
  return {
    rules,
    judge,
    access,
    keep: new Keep(rules, options),
    lists: { include: list(rules.include), exclude, allow: list(rules.viewer?.allow) },
    limits: options.limits?.map((selectors) => new SelectorList(selectors, tags.has)) ?? [],
    addedScheme: rules.addSecurity === undefined ? undefined : findScheme(source.root, rules.addSecurity),
    restrictionOnTag: (name) =>
      access.restrictionOn(name) ?? (tags.lineage(name).some(isExcludedPage) ? { rule: 'exclude' } : undefined),
    stripsTag: (name) => strippedTags.matches(name),
    strips,
    consumes,
    heeds: (key) => remember(heeded, key, isHeeded),
  };
}

function findScheme(root: Place, name: string): Place {
  const schemes = [
    ...(root.child('components')?.entries('securitySchemes') ?? []),
    ...root.entries('securityDefinitions'),
  ];
  const scheme = schemes.find(({ key }) => key === name);
  if (scheme) return scheme;
  const names = schemes.map(({ key }) => String(key));
  const advice = names.length > 0 ? suggest(name, names) : 'Declare it in the document first.';
  throw invalid('rules', '/addSecurity', `the document has no security scheme "${name}". ${advice}`);
}

/** Finds the faults in validated rules that a schema cannot, before there is a document. */
export function checkEntries(rules: Rules, rulesPointer = ''): void {
  markEntriesOf(rules, rulesPointer);
  keepConditionsOf(rules, rulesPointer);
}
