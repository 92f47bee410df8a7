// A config file with its input: what `build`, `lock` and `matrix` start from.
import { existsSync } from 'node:fs';
import { SieveError } from '../errors.js';
import type { Config } from '../files/settings/read.js';
import type { JsonObject } from '../openapi/json.js';
import type { View } from '../pipeline/run.js';
import { unaccepted } from '../rules/accept.js';
import type { Rules } from '../rules/types.js';
import { allRulesOf, mergeRules, withInfo } from '../views/documents.js';
import { hintsFor } from './hints.js';
import { readInput, viewOfJob, withOverlays, type Job } from './job.js';
import type { RuleFlags } from './rule-flags.js';
import { printHints, printWarnings, progress } from './terminal.js';

export type ProjectFlags = Pick<RuleFlags, 'strict' | 'root' | 'header'> & { config?: string; quiet?: boolean };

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

/** Gives the job of the shared rules and overlays, and the named documents. Their warnings and hints are printed. */
export async function makeDocuments(config: Config, flags: ProjectFlags): Promise<{ shared: Job; made: Made[] }> {
  const { root = config.root, header, strict } = flags;
  const input = await readInput(config.input, { root, header }, allRulesOf(config));
  const rulesOf = (own?: Rules): Rules => mergeRules(mergeRules(config.rules, own), { strict });
  const shared = await withOverlays({ input, rules: rulesOf(), warnings: [] }, config.overlays);

  const made: Made[] = [];
  const documents = Object.entries(config.documents ?? {});
  for (const [index, [name, { title, description, overlays, rules: own }]] of documents.entries()) {
    progress(`[${index + 1}/${documents.length}] Filtering ${name}`);
    const rules = rulesOf(own);
    const job = overlays
      ? await withOverlays({ input, rules, warnings: [] }, [...(config.overlays ?? []), ...overlays])
      : { ...shared, rules, warnings: unaccepted(shared.warnings, rules) };
    const { view, warnings } = inDocument(name, () => viewOfJob(job));
    printWarnings(warnings, name);
    printHints(hintsFor(job, warnings, [view.document]), name);
    made.push({ name, job, view, document: withInfo(view.document, { title, description }) });
  }
  return { shared, made };
}

function inDocument<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SieveError) error.message = `In the document "${name}": ${error.message}`;
    throw error;
  }
}
