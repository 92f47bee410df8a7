// From a command's flags to an input and its rules.
import { SieveError, type Warning } from '../../errors.js';
import { tooLarge } from '../../files/faults.js';
import { isUrl, load, pathOf } from '../../files/disk/load.js';
import { located, parse, withPosition } from '../../files/syntax/parse.js';
import { asInput, toInput, type Input } from '../../files/read.js';
import { readRules } from '../../files/settings/read.js';
import type { Format } from '../../files/syntax/format.js';
import { render } from '../../files/write.js';
import { LIMITS } from '../../limits.js';
import { DocumentIndex } from '../../openapi/document-index.js';
import { isObject, type JsonObject } from '../../openapi/json.js';
import { failOnWarnings } from '../../pipeline/check/strict.js';
import type { View } from '../../pipeline/run.js';
import { unaccepted } from '../../rules/accept.js';
import { allMarkerNames } from '../../rules/marker-names.js';
import { RULES_SCHEMA } from '../../rules/schema.js';
import type { Rules, SplitOptions } from '../../rules/types.js';
import { validate } from '../../rules/validate.js';
import { listOperations } from '../../views/filter.js';
import { splitIndex, type SplitDocument } from '../../views/split.js';
import { viewOf } from '../../views/view.js';
import { hintsFor } from '../report/hints.js';
import { layRules, rulesOfFlags, type RuleFlags } from './rule-flags.js';
import { count, grouped, printHints, printWarnings, progress } from '../report/terminal.js';

export interface IndexedInput extends Input {
  readonly index: DocumentIndex;
}

export interface Job {
  readonly input: IndexedInput;
  readonly rules: Rules;
  /** From reading the rules and applying the overlays. */
  readonly warnings: readonly Warning[];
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
  const job = { input: await readInput(file, flags, [rules, ...others]), rules, warnings: unaccepted(warnings, rules) };
  return withOverlays(job, flags.overlay);
}

export async function withOverlays(job: Job, files: readonly string[] = []): Promise<Job> {
  if (files.length === 0) return job;
  const { index, warnings } = await (await import('./overlays.js')).overlaid(job.input, files);
  const input = { ...job.input, document: index.source.root.fields, index };
  return { ...job, input, warnings: [...job.warnings, ...unaccepted(warnings, job.rules)] };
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

/** Runs the filter on a job, so that a fault of the document gets its file and line. */
function onInput<T>({ input, rules, warnings }: Job, work: () => T): T {
  if (rules.strict) failOnWarnings([...warnings]);
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SieveError) || error.code === 'invalid-rules' || !error.pointer) throw error;
    throw withPosition(input, error);
  }
}

/** The job's view and its warnings, on which a strict job fails. */
export function viewOfJob(job: Job, warn = true): { view: View; warnings: Warning[] } {
  return onInput(job, () => {
    const view = viewOf(job.input.index, job.rules);
    const warnings = warn || job.rules.strict ? view.warnings() : [];
    if (job.rules.strict) failOnWarnings(warnings);
    return { view, warnings: [...job.warnings, ...warnings] };
  });
}

/** The documents of a split. With `warn`, their warnings and hints are printed. */
export function splitJob(
  job: Job,
  { by, ungrouped }: SplitOptions,
  { warn, onView }: { warn: boolean; onView?: (name: string, view: View) => void },
): SplitDocument<JsonObject>[] {
  const { input, rules } = job;
  const onDocument = (name: string, index: number, total: number): void =>
    progress(`[${index + 1}/${total}] Filtering ${name}`);
  const { documents, warnings } = onInput(job, () => {
    const result = splitIndex(input.index, { by, ungrouped }, rules, {
      warn: warn || !!rules.strict,
      onDocument,
      onView,
    });
    if (rules.strict) failOnWarnings(result.warnings);
    return result;
  });
  if (!warn) return documents;
  printWarnings([...job.warnings, ...warnings]);
  printHints(
    hintsFor(
      job,
      warnings,
      documents.map(({ document }) => document),
    ),
  );
  return documents;
}

/** The output as text, in the input's layout if that is asked for. */
export function textOf(input: Input, document: object, format: Format, keepComments = false): Promise<string> {
  return render(document, format, keepComments ? input : undefined, ({ message }) => printHints([message]));
}

/** Words what an output kept of its input: `12 of 40 operations, 8 of 31 schemas`. */
export function summary({ index, document }: IndexedInput, output: JsonObject): string {
  const total = index.operations.routes.reduce((sum, { operations }) => sum + operations.length, 0);
  const operations = `${grouped(listOperations(output).length)} of ${count(total, 'operation')}`;
  return `${operations}, ${grouped(schemaCount(output))} of ${count(schemaCount(document), 'schema')}`;
}

function schemaCount({ components, definitions }: JsonObject): number {
  const section = isObject(components) ? components.schemas : definitions;
  return isObject(section) ? Object.keys(section).length : 0;
}
