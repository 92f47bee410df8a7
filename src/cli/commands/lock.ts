import { SieveError } from '../../errors.js';
import { replaceFiles } from '../../files/disk/replace-files.js';
import { LOCK_FORMAT, readLock, salvageLock, stringifyLock, type Lock } from '../../files/lock.js';
import { readConfig } from '../../files/settings/read.js';
import { ADVICE, drift, lockBeside, surfacesOf, UPGRADE_HINT } from '../drift/drift.js';
import { findConfig, openProject, type ProjectFlags } from '../input/project.js';
import { makeDocuments, makeSplit, report } from '../output/views.js';
import { shown } from '../report/file-labels.js';
import { count, endProgress, printable, printError, printHints, say } from '../report/terminal.js';

export async function runLock(flags: ProjectFlags & { check?: boolean }): Promise<number> {
  const configFile = findConfig(flags.config);
  const config = await readConfig(configFile);
  if (!config.documents && !config.split)
    throw new SieveError('invalid-config', 'There is nothing to lock. Add "documents" or "split".', {
      file: configFile,
    });
  const file = lockBeside(configFile);
  const lock = flags.check ? readLock(file) : readToReplace(file);
  if (flags.check && !lock)
    throw new SieveError('invalid-lock', 'There is no lock yet. Run "openapi-sieve lock" and commit it.', { file });

  const project = await openProject(config, configFile, flags);
  // The search for leftovers is most of a run, and has no bearing on the surface. Only `strict` makes it part of the check.
  const warn = !flags.check;
  const [made, split] = [makeDocuments(project, warn), makeSplit(project.shared, config.split, warn)];
  if (warn) await report(made, split);
  // A lock is compared by the lines of its own format, so that an upgrade changes nothing.
  const format = lock?.format ?? LOCK_FORMAT;
  const surfaces = surfacesOf(made, split.documents, format);
  const changes = lock ? drift(surfaces, lock, { withGone: true }) : [];
  endProgress();
  if (changes.length > 0 && (flags.check || !flags.quiet))
    process.stdout.write(`${changes.map(printable).join('\n')}\n`);
  const documents = count(surfaces.size, 'document');
  if (!flags.check) {
    const fresh = format === LOCK_FORMAT ? surfaces : surfacesOf(made, split.documents, LOCK_FORMAT);
    await replaceFiles([{ file, text: () => stringifyLock(fresh) }]);
    const upgrade = format === LOCK_FORMAT ? '' : `, now in format ${LOCK_FORMAT}`;
    if (!flags.quiet) say(`Locked ${documents} -> ${shown(file)}${upgrade}`);
    return 0;
  }
  if (format < LOCK_FORMAT) printHints([UPGRADE_HINT]);
  if (changes.length > 0) printError(`The documents differ from ${shown(file)}.`, ADVICE);
  else if (!flags.quiet) say(`As locked: ${documents}`);
  return changes.length > 0 ? 1 : 0;
}

/** Writing it anew is how a damaged lock is mended. One of a later format is not ours to replace. */
function readToReplace(file: string): Lock | undefined {
  try {
    return readLock(file);
  } catch (error) {
    if (!(error instanceof SieveError) || !['invalid-lock', 'unsupported-encoding'].includes(error.code)) throw error;
    const lock =
      error.code === 'invalid-lock' ? salvageLock(file) : ({ format: LOCK_FORMAT, lines: new Map() } as const);
    printHints([
      `${shown(file)} was damaged or had conflict marks. It has been written again. Review the lines that were added.`,
    ]);
    return lock;
  }
}
