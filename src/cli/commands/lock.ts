import { SieveError } from '../../errors.js';
import { readLock, stringifyLock, type Lock } from '../../files/lock.js';
import { replaceFiles } from '../../files/disk/replace-files.js';
import { readConfig } from '../../files/settings/read.js';
import { linesOf } from '../../views/surface.js';
import { ADVICE, drift, lockBeside, surfacesOf } from '../drift/drift.js';
import { splitJob } from '../input/job.js';
import { shown } from '../output/outputs.js';
import { findConfig, makeDocuments, openProject, type ProjectFlags } from '../input/project.js';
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

  const project = await openProject(config, flags);
  // The search for leftovers is most of a run, and has no bearing on the surface. Only `strict` makes it part of the check.
  const warn = !flags.check;
  const split = config.split ? splitJob(project.shared, config.split, { warn }) : [];
  const surfaces = surfacesOf(makeDocuments(project, { warn }), split);
  const report = lock ? drift(surfaces, lock, { withGone: true }) : [];
  endProgress();
  if (report.length > 0 && (flags.check || !flags.quiet)) process.stdout.write(`${printable(report.join('\n'))}\n`);
  if (flags.check && report.length > 0) {
    printError(`The documents differ from ${shown(file)}.\n${ADVICE}`);
    return 1;
  }
  if (!flags.check) {
    const fresh = new Map([...surfaces].map(([heading, sections]) => [heading, linesOf(sections)]));
    await replaceFiles([{ file, text: () => stringifyLock(fresh) }]);
  }
  const documents = count(surfaces.size, 'document');
  if (!flags.quiet) say(flags.check ? `As locked: ${documents}` : `Locked ${documents} -> ${shown(file)}`);
  return 0;
}

/** Writing it anew is how a damaged lock is mended. One of a later format is not ours to replace. */
function readToReplace(file: string): Lock | undefined {
  try {
    return readLock(file);
  } catch (error) {
    if (!(error instanceof SieveError) || !['invalid-lock', 'unsupported-encoding'].includes(error.code)) throw error;
    printHints([`${shown(file)} was damaged or had conflict marks. It is written anew: review the difference.`]);
    return undefined;
  }
}
