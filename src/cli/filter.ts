import { replaceFiles } from '../files/replace-files.js';
import { formatOfName, type Format } from '../files/syntax.js';
import { render } from '../files/write.js';
import { sieve } from '../pipeline/sieve.js';
import { onInput, prepare, summarizer } from './job.js';
import type { RuleFlags } from './rule-flags.js';
import { count, endProgress, printWarnings, say } from './terminal.js';

export interface WriteFlags {
  format?: Format;
  keepComments?: boolean;
  quiet?: boolean;
}

export async function runFilter(file: string, flags: RuleFlags & WriteFlags & { output?: string }): Promise<void> {
  const job = await prepare(file, flags);
  const { input, rules } = job;
  const output = flags.output === '-' ? undefined : flags.output;
  const { document, report } = onInput(job, () => sieve(input.document, rules, { report: true }));
  const format = flags.format ?? formatOfName(output ?? '') ?? input.syntax.format;
  const text = await render(document, format, flags.keepComments ? input : undefined);
  endProgress();
  if (output === undefined) process.stdout.write(text);
  else await replaceFiles([{ file: output, text }]);
  const warnings = [...job.warnings, ...report.warnings()];
  printWarnings(warnings);
  const ending = `${warnings.length > 0 ? `, ${count(warnings.length, 'warning')}` : ''}${output ? ` -> ${output}` : ''}`;
  if (!flags.quiet) say(`Kept ${summarizer(input.document)(document)}${ending}`);
}
