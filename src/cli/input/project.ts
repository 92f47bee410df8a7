// A config file with its input: what `build`, `lock`, `matrix` and `serve` start from.
import { existsSync } from 'node:fs';
import { SieveError } from '../../errors.js';
import type { Config } from '../../files/settings/read.js';
import type { JsonObject } from '../../openapi/json.js';
import type { View } from '../../pipeline/run.js';
import { unaccepted } from '../../rules/accept.js';
import type { DocumentOptions } from '../../rules/types.js';
import { allRulesOf, mergeRules, withInfo } from '../../views/documents.js';
import { hintsFor } from '../report/hints.js';
import { readJob, viewOfJob, withOverlays, type Job } from './job.js';
import type { RuleFlags } from './rule-flags.js';
import { printHints, printWarnings, progress } from '../report/terminal.js';

export type ProjectFlags = RuleFlags & { config?: string; quiet?: boolean };

export interface Project {
  /** With the shared rules and overlays. */
  readonly shared: Job;
  readonly documents: readonly { readonly name: string; readonly options: DocumentOptions; readonly job: Job }[];
  readonly split: Config['split'];
}

/** One of the config's `documents`, filtered. */
export interface Made {
  readonly name: string;
  readonly job: Job;
  readonly view: View;
  readonly document: JsonObject;
}

export function findConfig(given: string | undefined): string {
  const file = given ?? ['yaml', 'yml', 'json'].map((ending) => `openapi-sieve.config.${ending}`).find(existsSync);
  if (file) return file;
  throw new SieveError(
    'invalid-config',
    'There is no openapi-sieve.config.yaml, .yml or .json here. Write one, or name it with --config.',
  );
}

export function overlaysOf({ overlays = [], documents = {} }: Partial<Config>): string[] {
  return [...overlays, ...Object.values(documents).flatMap((document) => document.overlays ?? [])];
}

/** Flags are laid over the shared rules. A document's own rules win over them, but for `--strict`. */
export async function openProject(
  config: Partial<Config>,
  flags: ProjectFlags,
  file = config.input!,
): Promise<Project> {
  const { root = config.root, overlay = [], strict } = flags;
  const read = await readJob(file, { ...flags, root, overlay: [] }, config.rules, allRulesOf(config));
  const overlays = (own: readonly string[]): string[] => [...(config.overlays ?? []), ...own, ...overlay];
  const shared = await withOverlays(read, overlays([]));
  const documents = [];
  for (const [name, { overlays: own, ...options }] of Object.entries(config.documents ?? {})) {
    const rules = mergeRules(mergeRules(read.rules, options.rules), { strict });
    const job = own
      ? await withOverlays({ ...read, rules }, overlays(own))
      : { ...shared, rules, warnings: unaccepted(shared.warnings, rules) };
    documents.push({ name, options, job });
  }
  return { shared, documents, split: config.split };
}

/** @param warn Print each document's warnings and hints. */
export function makeDocuments({ documents }: Project, { warn }: { warn: boolean }): Made[] {
  return documents.map(({ name, options: { title, description }, job }, index) => {
    progress(`[${index + 1}/${documents.length}] Filtering ${name}`);
    const { view, warnings } = inDocument(name, () => viewOfJob(job, warn));
    if (warn) printWarnings(warnings, name);
    if (warn) printHints(hintsFor(job, warnings, [view.document]), name);
    return { name, job, view, document: withInfo(view.document, { title, description }) };
  });
}

function inDocument<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SieveError) error.message = `In the document "${name}": ${error.message}`;
    throw error;
  }
}
