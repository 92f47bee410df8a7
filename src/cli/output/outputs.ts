// The files that `split` and `build` make, and the checks before any is written.
import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { SieveError } from '../../errors.js';
import type { Format } from '../../files/syntax/format.js';
import type { Output } from '../../files/disk/replace-files.js';
import type { SplitOptions } from '../../rules/types.js';
import { fileNames } from './file-names.js';
import { shown } from '../report/file-labels.js';
import { summary, textOf, type Split } from './views.js';
import { progress, say } from '../report/terminal.js';

export interface Planned extends Output {
  readonly name: string;
  readonly summary: string;
  /** The user gave this very path, so it may be the input. */
  readonly named: boolean;
}

export interface SplitPlan extends SplitOptions {
  readonly outDir: string;
  readonly format?: Format | undefined;
  readonly keepComments?: boolean | undefined;
}

export function planSplit(
  { job, documents }: Split,
  { outDir, format = job.input.syntax.format, keepComments }: SplitPlan,
): Planned[] {
  const stems = fileNames(documents.map(({ name }) => name));
  return documents.map(({ name, document }, index) => ({
    name,
    file: join(outDir, `${stems[index]}.${format}`),
    text: () => {
      progress(`[${index + 1}/${documents.length}] Writing ${name}`);
      return textOf(job, document, format, keepComments);
    },
    summary: summary(job.input, document),
    named: false,
  }));
}

/** @param inputs The description's files. */
export function checkOutputs(
  outputs: readonly Planned[],
  inputs: readonly (string | undefined)[],
  settings: readonly string[],
): void {
  const read = new Set(inputs.flatMap((file) => (file === undefined ? [] : [identity(file)])));
  const written = new Map<string, string>();
  for (const { name, file, named } of outputs) {
    const fail = (problem: string): never => {
      throw new SieveError('write-failed', `The document "${name}" ${problem}`, { file: shown(file) });
    };
    const id = identity(file);
    refuseToReplace(file, settings);
    if (written.has(id)) fail(`would share this file with "${written.get(id)}". Give each its own output.`);
    if (!named && read.has(id)) fail('would overwrite an input. Write to another folder.');
    if (!named && lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink())
      fail('would be written through a link. Remove the link.');
    written.set(id, name);
  }
}

/** @param settings The rules and config files. */
export function refuseToReplace(file: string, settings: readonly string[]): void {
  if (isAmong(file, settings))
    throw new SieveError(
      'write-failed',
      'The output would overwrite this rules, overlay, config or lock file. Name another.',
      {
        file: shown(file),
      },
    );
}

export function isAmong(file: string, others: readonly string[]): boolean {
  const idOf = (path: string): string | undefined =>
    existsSync(path) && statSync(path).isFile() ? realpathSync.native(path) : undefined;
  return idOf(file) !== undefined && others.some((other) => idOf(other) === idOf(file));
}

function identity(file: string): string {
  const real = (path: string): string =>
    existsSync(path) || dirname(path) === path ? realpathSync(path) : join(real(dirname(path)), basename(path));
  return real(resolve(file)).toLowerCase();
}

export function printOutputs(outputs: readonly Planned[]): void {
  for (const { name, file, summary: kept } of outputs) say(`${name}: ${kept} -> ${shown(file)}`);
}
