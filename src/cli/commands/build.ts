import { existsSync, readFileSync, statSync } from 'node:fs';
import { SieveError } from '../../errors.js';
import { load } from '../../files/disk/load.js';
import { LOCK_FORMAT, readLock } from '../../files/lock.js';
import { withPosition } from '../../files/syntax/parse.js';
import { replaceFiles } from '../../files/disk/replace-files.js';
import { isModule } from '../../files/settings/module.js';
import { readConfig, type Config } from '../../files/settings/read.js';
import { formatOfName } from '../../files/syntax/format.js';
import { toPointer } from '../../openapi/pointer.js';
import { ADVICE, drift, lockBeside, surfacesOf, UPGRADE_HINT } from '../drift/drift.js';
import { makeDocuments, makeSplit, report, summary, textOf } from '../output/views.js';
import { shown } from '../report/file-labels.js';
import { checkOutputs, planSplit, printOutputs, type Planned } from '../output/outputs.js';
import { findConfig, openProject, overlaysOf, type ProjectFlags } from '../input/project.js';
import { count, endProgress, printError, printHints, say } from '../report/terminal.js';

export async function runBuild(flags: ProjectFlags & { check?: boolean; keepComments?: boolean }): Promise<number> {
  const file = findConfig(flags.config);
  const config = await readConfig(file);
  const fault = missingOutput(config);
  if (fault) throw isModule(file) ? fault : withPosition(await load(file), fault);
  const keepComments = flags.keepComments ?? config.keepComments;
  const lockFile = lockBeside(file);
  const lock = readLock(lockFile);
  const project = await openProject(config, file, flags);
  const { shared } = project;
  const [made, split] = [makeDocuments(project, true), makeSplit(shared, config.split, true)];
  await report(made, split);
  if (lock && lock.format < LOCK_FORMAT) printHints([UPGRADE_HINT]);
  const changes = lock ? drift(surfacesOf(made, split.documents, lock.format), lock, { withGone: false }) : [];
  if (changes.length > 0) {
    printError(`Build stopped: the documents have changes that ${shown(lockFile)} does not list.`, [
      ...changes,
      ...ADVICE,
    ]);
    return 1;
  }

  const outputs = made.map(({ name, job, document }): Planned => {
    const output = config.documents?.[name]?.output ?? '';
    const text = (): Promise<string> =>
      textOf(job, document, formatOfName(output) ?? job.input.syntax.format, keepComments);
    return { name, file: output, text, summary: summary(job.input, document), named: true };
  });
  if (config.split?.outDir)
    outputs.push(...planSplit(split, { ...config.split, outDir: config.split.outDir, keepComments }));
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
