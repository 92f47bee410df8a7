import { replaceFiles } from '../files/replace-files.js';
import type { WriteFlags } from './filter.js';
import { readJob, splitJob } from './job.js';
import { checkOutputs, planSplit, printOutputs, type SplitPlan } from './outputs.js';
import { settingsOf, type RuleFlags } from './rule-flags.js';
import { endProgress } from './terminal.js';

export async function runSplit(file: string, flags: RuleFlags & WriteFlags & SplitPlan): Promise<void> {
  const job = await readJob(file, flags);
  const outputs = planSplit(job, splitJob(job, flags, { warn: true }), flags);
  checkOutputs(outputs, [file, ...job.input.parts], settingsOf(flags));
  await replaceFiles(outputs);
  endProgress();
  if (!flags.quiet) printOutputs(outputs);
}
