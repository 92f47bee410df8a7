// From who is asking, and the options, to the rules of one document.
import { MARKERS } from '../../rules/markers.js';
import { flagsOn, readerOf, type Reader } from '../../rules/reader.js';
import type { DocumentOptions, Rules, Viewer } from '../../rules/types.js';
import { mergeRules } from '../../views/documents.js';
import type { ViewOptions } from '../../views/view.js';
import type { DocsOptions, ReaderRules } from '../options.js';

export interface Asker {
  /** Without `authenticate`, the viewer is left to the rules. */
  readonly viewer: Viewer | undefined;
  readonly flags: ReadonlySet<string>;
  /** What `rulesFor` gave. */
  readonly own: ReaderRules | undefined;
}

export interface Asked {
  readonly rules: Rules;
  readonly options: ViewOptions;
}

/** @param named The rules of a named document. */
export function rulesOf(options: DocsOptions, { viewer, flags, own }: Asker, named: Rules = {}): Asked {
  const rules = mergeRules(mergeRules({ ...options.rules, features: [...flags] }, own), named);
  // A document may keep more flags off, but must not show what the guard refuses.
  if (named.features && options.features !== undefined)
    rules.features = [...flagsOn(named.features)].filter((flag) => flags.has(flag));
  const limits = [options.rules?.viewer?.allow, named.viewer?.allow].filter((list) => list !== undefined);
  return {
    rules: { ...rules, viewer: viewer ?? { ...rules.viewer, allow: undefined }, keepSecuritySchemes: true },
    options: { limits },
  };
}

/** The reader by the shared rules. Every request needs it, so it does not merge the rules that have no bearing on it. */
export function readerFor({ rules = {} }: DocsOptions, { viewer, flags, own = {} }: Asker): Reader {
  const facts: Rules = {
    internal: own.internal ?? rules.internal,
    version: own.version ?? rules.version,
    versionOrder: rules.versionOrder,
    audiences: own.audiences ?? rules.audiences,
    viewer: viewer ?? rules.viewer,
  };
  return readerOf(facts, flags);
}

/** A copy that shares no list with the host's own objects. */
export function copyOf({ viewer, flags, own }: Asker): Asker {
  return { flags, ...(JSON.parse(JSON.stringify({ viewer, own })) as Omit<Asker, 'flags'>) };
}

/** A document's own `viewer` says what it shows, never who may have it. */
export function mayHave(options: DocsOptions, asker: Asker, { requireRoles }: DocumentOptions): boolean {
  return requireRoles === undefined || MARKERS.roles.shows(requireRoles, readerFor(options, asker)) === true;
}
