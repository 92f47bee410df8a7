// A config file with its input: what `build`, `lock`, `matrix` and `serve` start from.
import { existsSync } from 'node:fs';
import { SieveError } from '../../errors.js';
import type { Config } from '../../files/settings/read.js';
import { unaccepted } from '../../rules/accept.js';
import type { DocumentOptions } from '../../rules/types.js';
import { allRulesOf, mergeRules } from '../../views/documents.js';
import { readJob, withOverlays, type Job } from './job.js';
import type { RuleFlags } from './rule-flags.js';

export type ProjectFlags = RuleFlags & { config?: string; quiet?: boolean };

export interface Project {
  /** With the shared rules and overlays. */
  readonly shared: Job;
  readonly documents: readonly { readonly name: string; readonly options: DocumentOptions; readonly job: Job }[];
  readonly split: Config['split'];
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
  const entries = [...overlays, ...Object.values(documents).flatMap((document) => document.overlays ?? [])];
  return entries.map((entry) => (typeof entry === 'string' ? entry : entry.file));
}

/** Flags are laid over the shared rules. A document's own rules win over them, but for `--strict`. */
export async function openProject(
  config: Partial<Config>,
  configFile: string | undefined,
  flags: ProjectFlags,
  file = config.input!,
): Promise<Project> {
  const { root = config.root, overlay = [], strict } = flags;
  const job = await readJob(file, { ...flags, root, overlay: [] }, config.rules, allRulesOf(config));
  const read = { ...job, settings: configFile ? [...job.settings, configFile] : job.settings };
  const overlays = (own: NonNullable<Config['overlays']>): Config['overlays'] => [
    ...(config.overlays ?? []),
    ...own,
    ...overlay,
  ];
  const shared = await withOverlays(read, overlays([]), flags);
  const documents = [];
  for (const [name, { overlays: own, ...options }] of Object.entries(config.documents ?? {})) {
    const rules = mergeRules(mergeRules(read.rules, options.rules), { strict });
    const job = own
      ? await withOverlays({ ...read, rules }, overlays(own), flags)
      : { ...shared, rules, warnings: unaccepted(shared.warnings, rules) };
    documents.push({ name, options, job });
  }
  return { shared, documents, split: config.split };
}
