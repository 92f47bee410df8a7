// A config with its inputs, overlays and rules, all read. A plain run on one file is a setup with an empty config.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SieveError } from '../errors.js';
import { isUrl } from '../files/disk/load.js';
import { loadRules, type Config, type SettingsFile } from '../files/settings/read.js';
import { RULES_SCHEMA } from '../rules/schema.js';
import type { DocumentOptions, Rules } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import { allRulesOf, layRules, mergeRules } from '../views/documents.js';
import { readInput, withOverlays, type Job, type ReadingOptions } from './job.js';

/** What a command lays over a config. */
export interface SetupOptions extends ReadingOptions {
  /** In place of the config's. */
  readonly input?: string | undefined;
  readonly rulesFiles?: readonly string[] | undefined;
  readonly rules?: Rules | undefined;
  readonly overlays?: readonly string[] | undefined;
}

/** A config, with its file if it has one. */
export interface GivenConfig extends Partial<SettingsFile> {
  readonly config: Partial<Config>;
}

export interface Setup extends GivenConfig {
  /** With the shared rules and overlays. */
  readonly shared: Job;
  readonly documents: readonly { readonly name: string; readonly options: DocumentOptions; readonly job: Job }[];
  /** The rules that a command has laid over the config's. */
  readonly laid: Rules;
  /** The absolute paths of the descriptions' files. */
  readonly inputFiles: readonly string[];
  /** Those of the config, the rules and the overlays. */
  readonly settingsFiles: readonly string[];
}

export function findConfig(): string {
  const file = ['yaml', 'yml', 'json'].map((ending) => `openapi-sieve.config.${ending}`).find(existsSync);
  if (file) return file;
  // Loading a module runs it, so none is picked up unasked.
  const module = ['ts', 'mts', 'mjs', 'js'].map((ending) => `openapi-sieve.config.${ending}`).find(existsSync);
  const advice = module
    ? `A JavaScript or TypeScript file is run only if you name it: --config ${module}`
    : 'Write one, or name it with --config.';
  throw new SieveError('invalid-config', `There is no openapi-sieve.config.yaml, .yml or .json here. ${advice}`);
}

export async function readSetup(given: GivenConfig, options: SetupOptions = {}): Promise<Setup> {
  const { config, file, parsed } = given;
  const { rules: fromFiles, warnings, hints, settings } = await loadRules(options.rulesFiles ?? []);
  const laid = layRules(fromFiles, options.rules ?? {});
  const rules = layRules(config.rules ?? {}, laid);
  validate(rules, RULES_SCHEMA, 'rules');
  if (file) settings.push({ file, parsed });

  const reading = { ...options, root: options.root ?? config.root };
  const overlaid = (job: Job, own: Config['overlays'] = []): Promise<Job> =>
    withOverlays(job, [...(config.overlays ?? []), ...own, ...(options.overlays ?? [])], reading);
  const inputs = new Map<string, { plain: Job; shared: Job }>();
  const jobsOf = async (path: string): Promise<{ plain: Job; shared: Job }> => {
    const known = inputs.get(path);
    if (known) return known;
    const input = await readInput(path, reading, [rules, ...allRulesOf(config)]);
    const plain = { input, rules, warnings, hints, settings, listener: options.listener };
    const jobs = { plain, shared: await overlaid(plain) };
    inputs.set(path, jobs);
    return jobs;
  };

  const main = options.input ?? config.input ?? '-';
  const { shared } = await jobsOf(main);
  const documents = [];
  for (const [name, { input = main, overlays, ...own }] of Object.entries(config.documents ?? {})) {
    const jobs = await jobsOf(input);
    const merged = rulesOfDocument(rules, own.rules, laid);
    const job = overlays
      ? await overlaid({ ...jobs.plain, rules: merged }, overlays)
      : { ...jobs.shared, rules: merged };
    documents.push({ name, options: own, job });
  }
  const absolute = (paths: string[]): string[] => [
    ...new Set(paths.filter((one) => one !== '-' && !isUrl(one)).map((one) => resolve(one))),
  ];
  const allSettings = [shared, ...documents.map(({ job }) => job)].flatMap((job) => job.settings);
  return {
    ...given,
    shared,
    documents,
    laid,
    inputFiles: absolute([...inputs].flatMap(([path, { plain }]) => [path, ...plain.input.parts])),
    settingsFiles: absolute(allSettings.map((one) => one.file)),
  };
}

/**
 * A document's own rules win over the shared ones.
 *
 * @param laid What the command has laid over those. Its `strict` holds for all, and so does a flag that the document
 * does not name.
 */
export function rulesOfDocument(shared: Rules, own: Rules = {}, laid: Rules): Rules {
  const features = own.features && layRules({ features: laid.features }, own).features;
  return mergeRules(mergeRules(shared, own), { features, strict: laid.strict || undefined });
}
