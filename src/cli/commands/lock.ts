import { LOCK_FORMAT } from '../../files/lock.js';
import { shown } from '../../project/file-labels.js';
import { checkLock, lockFileOf, writeLock } from '../../project/lock.js';
import { ADVICE, toLockCheck, toMarkdown, toText, type Drift } from '../../project/lock-report.js';
import { count } from '../../wording.js';
import { setUp, type SetupFlags } from '../input/setup.js';
import { jsonLines, printError, printLines, say } from '../report/terminal.js';

const REPORTS = { text: toText, markdown: toMarkdown, json: (drift: Drift[]) => jsonLines(toLockCheck(drift)) };

export async function runLock(
  flags: SetupFlags & { check?: boolean; json?: boolean; format: keyof typeof REPORTS },
): Promise<number> {
  const setup = await setUp(undefined, flags);
  const file = shown(lockFileOf(setup));
  const format = flags.json ? 'json' : flags.format;
  const { drift, documents, isUpgraded } = flags.check
    ? { ...checkLock(setup), isUpgraded: false }
    : await writeLock(setup);
  if (flags.check || !flags.quiet || format !== 'text') printLines(REPORTS[format](drift));
  if (flags.check && drift.length > 0) {
    printError(`The documents differ from ${file}.`, ADVICE);
    return 1;
  }
  const all = count(documents, 'document');
  const upgrade = isUpgraded ? `, now in format ${LOCK_FORMAT}` : '';
  if (!flags.quiet) say(flags.check ? `As locked: ${all}` : `Locked ${all} -> ${file}${upgrade}`);
  return 0;
}
