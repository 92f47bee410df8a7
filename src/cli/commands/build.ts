import { existsSync, readFileSync, statSync } from 'node:fs';
import { SieveError } from '../../errors.js';
import { load } from '../../files/disk/load.js';
import { readLock } from '../../files/lock.js';
import { withPosition } from '../../files/syntax/parse.js';
import { replaceFiles } from '../../files/disk/replace-files.js';
import { isModule } from '../../files/settings/module.js';
import { readConfig, type Config } from '../../files/settings/read.js';
import { formatOfName } from '../../files/syntax/format.js';
import { toPointer } from '../../openapi/pointer.js';
import { ADVICE, drift, lockBeside, surfacesOf } from '../drift/drift.js';
import { splitJob, summary, textOf } from '../input/job.js';
import { checkOutputs, planSplit, printOutputs, shown, type Planned } from '../output/outputs.js';
import { findConfig, makeDocuments, openProject, overlaysOf, type ProjectFlags } from '../input/project.js';
import { count, endProgress, printError, say } from '../report/terminal.js';

export async function runBuild(flags: ProjectFlags & { check?: boolean; keepComments?: boolean }): Promise<number> {
  const file = findConfig(flags.config);
  const config = await readConfig(file);
  const fault = missingOutput(config);
  if (fault) throw isModule(file) ? fault : withPosition(await load(file), fault);
  const keepComments = flags.keepComments ?? config.keepComments;
  const lockFile = lockBeside(file);
  const lock = readLock(lockFile);
  const project = await openProject(config, flags);
  const { shared } = project;
  const made = makeDocuments(project, { warn: true });
  const split = config.split ? splitJob(shared, config.split, { warn: true }) : [];
  const report = lock ? drift(surfacesOf(made, split), lock, { withGone: false }) : [];
  if (report.length > 0) {
    printError([`Nothing is written: this is not in ${shown(lockFile)}.`, ...report, ADVICE].join('\n'));
    return 1;
  }

  const outputs = made.map(({ name, job: { input }, document }): Planned => {
    const output = config.documents![name]!.output!;
    const text = (): Promise<string> =>
      textOf(input, document, formatOfName(output) ?? input.syntax.format, keepComments);
    return { name, file: output, text, summary: summary(input, document), named: true };
  });
  if (config.split?.outDir)
    outputs.push(...planSplit(shared, split, { ...config.split, outDir: config.split.outDir, keepComments }));
  checkOutputs(outputs, [config.input, ...shared.input.parts], [file, lockFile, ...overlaysOf(config)]);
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
