import { replaceFiles } from '../../files/disk/replace-files.js';
import { formatOfName, type Format } from '../../files/syntax/format.js';
import { readJob } from '../input/job.js';
import { makeDocument, report, summary, textOf } from '../output/views.js';
import { isAmong, refuseToReplace } from '../output/outputs.js';
import { settingsOf, type RuleFlags } from '../input/rule-flags.js';
import { count, endProgress, say } from '../report/terminal.js';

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
  const made = makeDocument(job, true);
  const { document, warnings } = made;
  const format = flags.format ?? formatOfName(output ?? '') ?? input.syntax.format;
  const text = await textOf(job, document, format, flags.keepComments);
  endProgress();
  if (output === undefined) process.stdout.write(text);
  else await replaceFiles([{ file: output, text: () => text }]);
  await report([made]);
  if (output !== undefined && isAmong(output, [file, ...input.parts]))
    say(`Replaced the input ${output} with the filtered document.`);
  const ending = `${warnings.length > 0 ? `, ${count(warnings.length, 'warning')}` : ''}${output ? ` -> ${output}` : ''}`;
  if (!flags.quiet) say(`Kept ${summary(input, document)}${ending}`);
}
