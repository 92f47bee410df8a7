import { replaceFiles } from '../../files/disk/replace-files.js';
import { formatOfName, type Format } from '../../files/syntax/format.js';
import { hintsFor } from '../report/hints.js';
import { readJob, summary, textOf, viewOfJob } from '../input/job.js';
import { isAmong, refuseToReplace } from '../output/outputs.js';
import { settingsOf, type RuleFlags } from '../input/rule-flags.js';
import { count, endProgress, printHints, printWarnings, say } from '../report/terminal.js';

export interface WriteFlags {
  format?: Format;
  keepComments?: boolean;
  quiet?: boolean;
}

export async function runFilter(file: string, flags: RuleFlags & WriteFlags & { output?: string }): Promise<void> {
  const job = await readJob(file, flags);
  const { input } = job;
  const output = flags.output === '-' ? undefined : flags.output;
  if (output !== undefined) refuseToReplace(output, settingsOf(flags));
  const { view, warnings } = viewOfJob(job);
  const { document } = view;
  const format = flags.format ?? formatOfName(output ?? '') ?? input.syntax.format;
  const text = await textOf(input, document, format, flags.keepComments);
  endProgress();
  if (output === undefined) process.stdout.write(text);
  else await replaceFiles([{ file: output, text: () => text }]);
  printWarnings(warnings);
  printHints(hintsFor(job, warnings, [document]));
  if (output !== undefined && isAmong(output, [file, ...input.parts]))
    say(`Replaced the input ${output} with the filtered document.`);
  const ending = `${warnings.length > 0 ? `, ${count(warnings.length, 'warning')}` : ''}${output ? ` -> ${output}` : ''}`;
  if (!flags.quiet) say(`Kept ${summary(input, document)}${ending}`);
}
