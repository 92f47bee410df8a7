import { existsSync, readFileSync, statSync } from 'node:fs';
import { SieveError } from '../errors.js';
import { load } from '../files/load.js';
import { withPosition } from '../files/parse.js';
import { replaceFiles } from '../files/replace-files.js';
import { readConfig, type Config } from '../files/settings/read.js';
import { formatOfName } from '../files/format.js';
import { toPointer } from '../openapi/pointer.js';
import { allRulesOf, mergeRules, withInfo } from '../views/documents.js';
import type { Rules } from '../rules/types.js';
import { hintsFor } from './hints.js';
import { readInput, summary, textOf, viewOfJob } from './job.js';
import { checkOutputs, planSplit, printOutputs, shown, type Planned } from './outputs.js';
import { count, endProgress, printError, printHints, printWarnings, progress, say } from './terminal.js';

interface BuildFlags {
  config?: string;
  check?: boolean;
  strict?: boolean;
  keepComments?: boolean;
  root?: string;
  header?: Record<string, string>;
  quiet?: boolean;
}

export function findConfig(given: string | undefined): string {
  const file = given ?? ['yaml', 'yml', 'json'].map((ending) => `openapi-sieve.config.${ending}`).find(existsSync);
  if (file) return file;
  throw new SieveError(
    'invalid-config',
    'There is no openapi-sieve.config.yaml, .yml or .json here. Write one, or name it with --config.',
  );
}

export async function runBuild(flags: BuildFlags): Promise<number> {
  const file = findConfig(flags.config);
  const config = await readConfig(file);
  const fault = missingOutput(config);
  if (fault) throw withPosition(await load(file), fault);
  const input = await readInput(
    config.input,
    { root: flags.root ?? config.root, header: flags.header },
    allRulesOf(config),
  );
  const keepComments = flags.keepComments ?? config.keepComments;
  const rulesOf = (own?: Rules): Rules => mergeRules(mergeRules(config.rules, own), { strict: flags.strict });

  const outputs: Planned[] = [];
  const documents = Object.entries(config.documents ?? {});
  for (const [index, [name, { title, description, output = '', rules: own }]] of documents.entries()) {
    progress(`[${index + 1}/${documents.length}] Filtering ${name}`);
    const job = { input, rules: rulesOf(own), warnings: [] };
    const { view, warnings } = inDocument(name, () => viewOfJob(job));
    printWarnings(warnings, name);
    printHints(hintsFor(job, warnings), name);
    const document = withInfo(view.document, { title, description });
    const text = (): Promise<string> =>
      textOf(input, document, formatOfName(output) ?? input.syntax.format, keepComments);
    outputs.push({ name, file: output, text, summary: summary(input, document), named: true });
  }
  if (config.split?.outDir) {
    const plan = { ...config.split, outDir: config.split.outDir, keepComments };
    outputs.push(...planSplit({ input, rules: rulesOf(), warnings: [] }, plan));
  }
  checkOutputs(outputs, [config.input, ...input.parts], [file]);
  if (flags.check) return check(outputs, flags.quiet);
  await replaceFiles(outputs);
  endProgress();
  if (!flags.quiet) printOutputs(outputs);
  return 0;
}

async function check(outputs: readonly Planned[], quiet = false): Promise<number> {
  const onDisk = (file: string): string | undefined =>
    // Git may have checked the file out with CRLF.
    statSync(file, { throwIfNoEntry: false })?.isFile()
      ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n')
      : undefined;
  const stale: Planned[] = [];
  for (const output of outputs)
    if (onDisk(output.file) !== (await output.text()).replaceAll('\r\n', '\n')) stale.push(output);
  endProgress();
  for (const { file } of stale)
    printError(`${shown(file)} is ${existsSync(file) ? 'stale' : 'missing'}. Run: openapi-sieve build`);
  if (stale.length === 0 && !quiet) say(`Up to date: ${count(outputs.length, 'document')}`);
  return stale.length === 0 ? 0 : 1;
}

/** `serve` needs no outputs, so the schema cannot ask for them. */
function missingOutput({ documents, split }: Config): SieveError | undefined {
  const fault = (keys: string[], problem: string): SieveError =>
    new SieveError('invalid-config', problem, { pointer: toPointer(keys) });
  for (const [name, { output }] of Object.entries(documents ?? {})) {
    if (!output) return fault(['documents', name], `The document "${name}" has no "output".`);
  }
  if (split && !split.outDir) return fault(['split'], '"split" has no "outDir".');
  if (!documents && !split) return fault([], 'There is nothing to build. Add "documents" or "split".');
  return undefined;
}

function inDocument<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SieveError) error.message = `In the document "${name}": ${error.message}`;
    throw error;
  }
}
