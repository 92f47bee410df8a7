// The pipeline: select operations -> prune what is kept -> mend what pointed at the hidden -> sweep -> build.
import { SieveError } from '../errors.js';
import type { JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { holdsReference } from '../openapi/plain.js';
import type { Key } from '../openapi/pointer.js';
import { Source } from '../openapi/source.js';
import type { Rules } from '../rules/types.js';
import { warnOfMisspelledNames } from './misspelled-names.js';
import { warnOfLostProperties } from './operations.js';
import { Pass, type PassOptions } from './pass.js';
import { buildDocument, dropDiscarded } from './pointers.js';
import { warnOfProse } from './prose.js';
import { Pruner } from './prune.js';
import type { Report } from './report.js';
import { keepSpecimens } from './specimens.js';
import { Roots, sweep } from './sweep.js';
import { warnOfUnmatched } from './unmatched.js';

/** A part that an earlier pass found to be hidden only after it had walked it. */
interface Fact {
  readonly keys: readonly Key[];
  readonly rule: string;
  readonly cause: readonly Key[] | undefined;
}

export interface SieveOptions extends Omit<PassOptions, 'isRoot'> {
  /** Keep the visible security schemes even if no operation uses them: a reader needs them to sign in. */
  readonly keepSchemes?: boolean | undefined;
}

/** Filters a document by rules that have been validated. */
export function sieve(input: unknown, rules: Rules, options: SieveOptions): { document: JsonObject; report: Report } {
  keepSpecimens();
  const roots = new Roots(rules, rules.sweep === 'orphaned' ? reachedIn(input) : undefined);
  const isRoot = (component: Place): boolean =>
    roots.hasComponent(component) || (options.keepSchemes === true && component.type.name === 'securityScheme');
  const passOptions = { pick: options.pick, report: options.report || rules.strict === true, isRoot };
  let pass: Pass;
  let facts: Fact[] = [];
  for (;;) {
    pass = new Pass(new Source(input), rules, passOptions);
    const known = recall(pass, facts);
    new Pruner(pass, roots).run();
    if (!isStale(pass, known)) break;
    facts = [...pass.forced].map(([place, { rule, cause }]) => ({ keys: place.keys, rule, cause: cause?.keys }));
  }

  dropDiscarded(pass);
  sweep(pass);
  pass.edits.collapse(pass.source.root);
  const document = buildDocument(pass);
  if (pass.report.enabled) {
    warnOfUnmatched(pass, roots);
    warnOfMisspelledNames(pass);
    warnOfLostProperties(pass);
    warnOfProse(pass);
  }
  if (rules.strict) failOnWarnings(pass.report.warnings());
  return { document, report: pass.report };
}

export function failOnWarnings(warnings: ReturnType<Report['warnings']>): void {
  const [first] = warnings;
  if (!first) return;
  const lines = warnings
    .slice(0, 20)
    .map(({ code, pointer, message }) => `\n  ${code}${pointer && ` at ${pointer}`}: ${message}`);
  const more = warnings.length > lines.length ? `\n  and ${warnings.length - lines.length} more` : '';
  const count = warnings.length === 1 ? 'is 1 warning' : `are ${warnings.length} warnings`;
  throw new SieveError('strict', `"strict" is set, and there ${count}:${lines.join('')}${more}`, {
    pointer: first.pointer,
    warnings,
  });
}

function recall(pass: Pass, facts: readonly Fact[]): Set<Place> {
  const { root } = pass.source;
  for (const { keys, rule, cause } of facts) pass.force(root.at(keys)!, { rule, cause: cause && root.at(cause) });
  if (facts.length > 0) pass.schemasChanged = true;
  return new Set(pass.forced.keys());
}

/**
 * A part that turned out to be hidden after it was walked may have kept other parts alive, or be pointed at. The pass
 * is then run again, knowing better. That is rare: it takes a relative in an `allOf` that hides a base's property.
 */
function isStale({ forced, references }: Pass, known: ReadonlySet<Place>): boolean {
  const fresh = [...forced.keys()].filter((place) => !known.has(place));
  if (fresh.length === 0) return false;
  if (
    fresh.some(({ key, type, value }) => key === 'discriminator' || type.name === 'pathItem' || holdsReference(value))
  )
    return true;
  return references.some(({ target }) => !target.isComponent || target.depth > 3);
}

/** The pointers of the components that a document reaches before any filtering. */
function reachedIn(input: unknown): Set<string> {
  const rules: Rules = { markers: false };
  const roots = new Roots(rules, undefined);
  const pass = new Pass(new Source(input), rules, { report: false, isRoot: roots.hasComponent });
  new Pruner(pass, roots).run();
  const components = pass.sections.flatMap((section) => section.children());
  return new Set(components.filter((component) => pass.visited.get(component)).map(({ pointer }) => pointer));
}
