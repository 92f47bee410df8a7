import { replaceFiles } from '../files/replace-files.js';
import type { WriteFlags } from './filter.js';
import { prepare } from './job.js';
import { checkOutputs, planSplit, printOutputs, type SplitPlan } from './outputs.js';
import type { RuleFlags } from './rule-flags.js';
import { endProgress } from './terminal.js';

export async function runSplit(file: string, flags: RuleFlags & WriteFlags & SplitPlan): Promise<void> {
  const job = await prepare(file, flags);
  const outputs = await planSplit(job, flags);
  checkOutputs(outputs, [file, ...job.input.parts, ...(flags.rules ?? [])]);
  await replaceFiles(outputs);
  endProgress();
  if (!flags.quiet) printOutputs(outputs);
}
