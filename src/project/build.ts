// Writes the documents that a config names.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { SieveError } from '../errors.js';
import { formatOfName } from '../files/syntax/format.js';
import { withPosition } from '../files/syntax/parse.js';
import { toPointer } from '../openapi/pointer.js';
import { makeAll } from './documents.js';
import { shown } from './file-labels.js';
import { holdToLock } from './lock.js';
import { checkOutputs, plan, planSplit, writeOutputs, type BuiltDocument, type Planned } from './outputs.js';
import type { Setup } from './setup.js';
import type { TextOptions } from './text.js';

/** @param options They win over the config's. With `check`, nothing is written. */
export async function build(
  setup: Setup,
  options: TextOptions & { check?: boolean | undefined },
): Promise<BuiltDocument[]> {
  const { documents, split, keepComments, minify } = setup.config;
  refuseMissingOutput(setup);
  const made = makeAll(setup, true);
  holdToLock(setup, made);
  const style = { keepComments: options.keepComments ?? keepComments, minify: options.minify ?? minify };
  const outputs = made.named.map((one) => {
    const file = documents?.[one.name]?.output ?? '';
    return plan(one, file, { ...style, format: formatOfName(file) }, true);
  });
  if (split?.outDir) outputs.push(...planSplit(made.split, split.outDir, { ...style, format: split.format }));
  await (options.check ? refuseStale : writeOutputs)(outputs, setup);
  return outputs.map((output) => output.built());
}

async function refuseStale(outputs: readonly Planned[], setup: Setup): Promise<void> {
  checkOutputs(outputs, setup);
  // Git may have checked the file out with CRLF.
  const lines = (text: string): string => text.replaceAll('\r\n', '\n');
  const problems: string[] = [];
  for (const output of outputs) {
    const { file } = output;
    const text = lines(await output.text());
    if (statSync(file, { throwIfNoEntry: false })?.isFile() && lines(readFileSync(file, 'utf8')) === text) continue;
    problems.push(`${shown(file)} is ${existsSync(file) ? 'stale' : 'missing'}. Run: openapi-sieve build`);
  }
  if (problems.length > 0) throw new SieveError('stale-output', problems.join('\n'));
}

/** The preview needs no outputs, so the schema cannot ask for them. */
function refuseMissingOutput({ config: { documents, split }, file, parsed }: Setup): void {
  const refuse = (keys: string[], problem: string): never => {
    const fault = new SieveError('invalid-config', problem, {
      pointer: toPointer(keys),
      file: parsed ? undefined : file,
    });
    throw parsed ? withPosition(parsed, fault) : fault;
  };
  for (const [name, { output }] of Object.entries(documents ?? {}))
    if (!output) refuse(['documents', name], `The document "${name}" has no "output".`);
  if (split && !split.outDir) refuse(['split'], '"split" has no "outDir".');
  if (!documents && !split) refuse([], 'There is nothing to build. Add "documents" or "split".');
}
