import { build } from '../../project/build.js';
import { makeSplit } from '../../project/documents.js';
import { shown } from '../../project/file-labels.js';
import { planSplit, writeOutputs, type BuiltDocument } from '../../project/outputs.js';
import type { TextOptions } from '../../project/text.js';
import type { SplitOptions } from '../../rules/types.js';
import { count } from '../../wording.js';
import { setUp, type SetupFlags } from '../input/setup.js';
import { say } from '../report/terminal.js';

export async function runBuild(flags: SetupFlags & TextOptions & { check?: boolean }): Promise<void> {
  const built = await build(await setUp(undefined, flags), flags);
  if (flags.quiet) return;
  if (flags.check) say(`Up to date: ${count(built.length, 'document')}`);
  else built.forEach(print);
}

export async function runSplit(
  input: string,
  flags: SetupFlags & TextOptions & SplitOptions & { outDir: string },
): Promise<void> {
  const setup = await setUp(input, flags);
  const outputs = planSplit(makeSplit(setup.shared, flags, true), flags.outDir, flags);
  await writeOutputs(outputs, setup);
  if (!flags.quiet) for (const output of outputs) print(output.built());
}

function print({ name, summary, file }: BuiltDocument): void {
  say(`${name}: ${summary} -> ${shown(file)}`);
}
