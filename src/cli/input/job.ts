// From a command's flags to an input and its rules.
import type { Warning } from '../../errors.js';
import { isUrl, load, pathOf } from '../../files/disk/load.js';
import { tooLarge } from '../../files/faults.js';
import { asInput, toInput, type Input } from '../../files/read.js';
import { readRules, type Config } from '../../files/settings/read.js';
import { located, parse } from '../../files/syntax/parse.js';
import { LIMITS } from '../../limits.js';
import { DocumentIndex } from '../../openapi/document-index.js';
import { unaccepted } from '../../rules/accept.js';
import { allMarkerNames } from '../../rules/marker-names.js';
import { RULES_SCHEMA } from '../../rules/schema.js';
import type { Rules } from '../../rules/types.js';
import { validate } from '../../rules/validate.js';
import { progress } from '../report/terminal.js';
import { layRules, rulesOfFlags, type RuleFlags } from './rule-flags.js';

export interface IndexedInput extends Input {
  readonly index: DocumentIndex;
}

export interface Job {
  readonly input: IndexedInput;
  readonly rules: Rules;
  /** From reading the rules and applying the overlays. */
  readonly warnings: readonly Warning[];
  /** The rules, config and overlay files, in which a warning about one of their entries is looked up. */
  readonly settings: readonly string[];
}

/** @param others More rules that the input will be filtered by. */
export async function readJob(
  file: string,
  flags: RuleFlags,
  shared: Rules = {},
  others: readonly Rules[] = [],
): Promise<Job> {
  const warnings: Warning[] = [];
  let rules = shared;
  for (const rulesFile of flags.rules ?? []) {
    rules = layRules(rules, await readRules(rulesFile, { onWarning: (warning) => warnings.push(warning) }));
  }
  rules = layRules(rules, rulesOfFlags(flags));
  validate(rules, RULES_SCHEMA, 'rules');
  const input = await readInput(file, flags, [rules, ...others]);
  const job = { input, rules, warnings: unaccepted(warnings, rules), settings: flags.rules ?? [] };
  return withOverlays(job, flags.overlay, flags);
}

export async function withOverlays(
  job: Job,
  entries: Config['overlays'] = [],
  flags: Pick<RuleFlags, 'mend'>,
): Promise<Job> {
  if (entries.length === 0) return job;
  const overlays = entries.map((entry) => ({
    ...(typeof entry === 'string' ? { file: entry } : entry),
    ...(flags.mend === false && { mend: false }),
  }));
  const { input, warnings } = await (await import('./overlays.js')).overlaid(job.input, overlays, job.rules);
  return {
    ...job,
    input: { ...input, index: new DocumentIndex(input.document) },
    warnings: [...job.warnings, ...unaccepted(warnings, job.rules)],
    settings: [...job.settings, ...overlays.map(({ file }) => file)],
  };
}

async function readInput(
  file: string,
  { root, header }: Pick<RuleFlags, 'root' | 'header'>,
  allRules: readonly Rules[],
): Promise<IndexedInput> {
  const numbers = { verbatim: true, markers: allMarkerNames(allRules) };
  let input: Input;
  if (isUrl(file)) {
    const { fetchBytes, parseFetched, toAddress } = await import('../../files/fetch.js');
    const url = toAddress(file);
    progress(`Fetching from ${url.host}`);
    // What comes from the network must not get to name local files, so it is not bundled.
    input = asInput(await parseFetched(url, await fetchBytes(url, { headers: header }), numbers));
  } else {
    if (file !== '-') progress(`Reading ${file}`);
    const parsed = await (file === '-'
      ? parse(await readStandardInput(), '<stdin>', numbers)
      : load(pathOf(file), numbers));
    input = await toInput(parsed, numbers, root);
  }
  return { ...input, index: located(input, () => new DocumentIndex(input.document)) };
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge('<stdin>');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
