import { replaceFiles } from '../files/replace-files.js';
import { formatOfName, type Format } from '../files/format.js';
import { render } from '../files/write.js';
import { readJob, summary, viewOfJob } from './job.js';
import type { RuleFlags } from './rule-flags.js';
import { count, endProgress, printWarnings, say } from './terminal.js';

export interface WriteFlags {
  format?: Format;
  keepComments?: boolean;
  quiet?: boolean;
}

export async function runFilter(file: string, flags: RuleFlags & WriteFlags & { output?: string }): Promise<void> {
  const job = await readJob(file, flags);
  const { input } = job;
  const output = flags.output === '-' ? undefined : flags.output;
  const { view, warnings } = viewOfJob(job);
  const { document } = view;
  const format = flags.format ?? formatOfName(output ?? '') ?? input.syntax.format;
  const text = await render(document, format, flags.keepComments ? input : undefined);
  endProgress();
  if (output === undefined) process.stdout.write(text);
  else await replaceFiles([{ file: output, text: () => text }]);
  printWarnings(warnings);
  const ending = `${warnings.length > 0 ? `, ${count(warnings.length, 'warning')}` : ''}${output ? ` -> ${output}` : ''}`;
  if (!flags.quiet) say(`Kept ${summary(input, document)}${ending}`);
}
