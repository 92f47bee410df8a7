// What named documents have in common, whether `split` made them or a config lists them.
import { valueAt } from '../openapi/json.js';
import { toPointer } from '../openapi/pointer.js';
import type { OverridesFor } from '../pipeline/finish/overrides.js';
import type { View } from '../pipeline/run.js';
import type { Group } from '../rules/groups.js';
import { MARKERS } from '../rules/markers.js';
import { flagsOn } from '../rules/reader.js';
import { parseRequirement } from '../rules/requirements.js';
import type { DocumentOptions, Features, Rules } from '../rules/types.js';
import { invalid } from '../rules/validate.js';
import { compareVersions } from '../rules/versions.js';

const ADDING_UP = ['exclude', 'mark', 'accept', 'stripTags', 'conventions'] as const;

/** Some of a document's lists add to the shared rules; its other keys replace them. */
export function mergeRules(shared: Rules = {}, own: Rules = {}): Rules {
  const merged: Rules = { ...shared, ...defined(own) };
  for (const key of ADDING_UP)
    if (shared[key] && own[key]) Object.assign(merged, { [key]: [...shared[key], ...own[key]] });
  return merged;
}

/** The shared rules, then those that each named document ends up with. */
export function allRulesOf({
  rules = {},
  documents = {},
}: {
  rules?: Rules | undefined;
  documents?: Readonly<Record<string, DocumentOptions>> | undefined;
}): Rules[] {
  return [rules, ...Object.values(documents).map((own) => mergeRules(rules, own.rules))];
}

/** A `requireRoles` of the wrong shape would shut everyone out without a word. */
export function checkRequireRoles(
  documents: Readonly<Record<string, DocumentOptions>> = {},
  subject: 'config' | 'options',
): void {
  for (const [name, { requireRoles }] of Object.entries(documents)) {
    if (requireRoles === undefined || parseRequirement(requireRoles, 'any')) continue;
    const pointer = toPointer(['documents', name, 'requireRoles']);
    throw invalid(subject, pointer, `it takes ${MARKERS.roles.takes}.`);
  }
}

/** What a named document says of itself. */
export function overridesOf({ info = {}, title, description, servers }: DocumentOptions): OverridesFor {
  return () => ({
    info: { ...info, title: title ?? info.title, description: description ?? info.description },
    servers,
  });
}

/** The title that a document was given, as its view has it: without the passages that are not for this reader. */
export function titleIn({ document }: View, given: unknown): string | undefined {
  return given === undefined ? undefined : String(valueAt(document, ['info', 'title']));
}

/** Orders by position, title and version. Those without a position come last. */
export function byPosition(a: Group, b: Group): number {
  const byText = (left: string, right: string): number =>
    compareVersions(left, right) ?? left.localeCompare(right, 'en', { numeric: true });
  const position = a.position === b.position ? 0 : (a.position ?? Infinity) - (b.position ?? Infinity);
  return position || byText(a.title ?? a.name, b.title ?? b.name) || byText(a.version ?? '', b.version ?? '');
}

/** Lays rules over others as a config's document does, but feature flags and the viewer's fields go one by one. */
export function layRules(under: Rules, over: Rules): Rules {
  const merged = mergeRules(under, over);
  if (under.features && over.features) merged.features = { ...statesOf(under.features), ...statesOf(over.features) };
  if (under.viewer && over.viewer) merged.viewer = { ...under.viewer, ...defined(over.viewer) };
  return merged;
}

/** Whether each flag is on, by its name in lower case. */
function statesOf(features: Features): Record<string, boolean> {
  const on = flagsOn(features);
  const names: readonly string[] = Array.isArray(features) ? features : Object.keys(features);
  return Object.fromEntries(names.map((name) => [name.toLowerCase(), on.has(name.toLowerCase())]));
}

export function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
