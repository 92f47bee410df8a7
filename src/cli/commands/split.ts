import { replaceFiles } from '../../files/disk/replace-files.js';
import type { WriteFlags } from './filter.js';
import { readJob } from '../input/job.js';
import { makeSplit, report } from '../output/views.js';
import { checkOutputs, planSplit, printOutputs, type SplitPlan } from '../output/outputs.js';
import { settingsOf, type RuleFlags } from '../input/rule-flags.js';
import { endProgress } from '../report/terminal.js';

export async function runSplit(file: string, flags: RuleFlags & WriteFlags & SplitPlan): Promise<void> {
  const job = await readJob(file, flags);
  const split = makeSplit(job, flags, true);
  await report([], split);
  const outputs = planSplit(split, flags);
  checkOutputs(outputs, [file, ...job.input.parts], settingsOf(flags));
  await replaceFiles(outputs);
  endProgress();
  if (!flags.quiet) printOutputs(outputs);
}
