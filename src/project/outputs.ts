// The files that `split` and `build` make, and the checks before any is written.
import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { SieveError } from '../errors.js';
import { replaceFiles, type Output } from '../files/disk/replace-files.js';
import type { Made } from './documents.js';
import { shown } from './file-labels.js';
import { fileNames } from './file-names.js';
import { lockFileOf } from './lock.js';
import type { Setup } from './setup.js';
import { formatOf, summary, textOf, type TextOptions } from './text.js';

/** A file that `build` has written, or found up to date. */
export interface BuiltDocument {
  /** The name of its document. */
  name: string;
  /** Its path. */
  file: string;
  /** What it has kept of the input, in words. */
  summary: string;
}

export interface Target extends Output {
  readonly name: string;
  /** The user gave this very path, so it may be the input. */
  readonly named: boolean;
}

export interface Planned extends Target {
  /** Ask once its text has been made. */
  built(): BuiltDocument;
}

export function plan(made: Made, file: string, options: TextOptions, named: boolean): Planned {
  const { name, job } = made;
  let bytes: number | undefined;
  const text = async (): Promise<string> => {
    job.listener?.progress(`Writing ${name}`);
    const written = await textOf(made, options);
    bytes = Buffer.byteLength(written);
    return written;
  };
  return { name, file, named, text, built: () => ({ name, file, summary: summary(made, options, bytes) }) };
}

export function planSplit(documents: readonly Made[], outDir: string, options: TextOptions): Planned[] {
  const stems = fileNames(documents.map(({ name }) => name));
  return documents.map((made, i) => plan(made, join(outDir, `${stems[i]}.${formatOf(made, options)}`), options, false));
}

export async function writeOutputs(outputs: readonly Target[], setup: Setup): Promise<void> {
  checkOutputs(outputs, setup);
  await replaceFiles(outputs);
}

export function checkOutputs(outputs: readonly Target[], setup: Setup): void {
  const read = new Set(setup.inputFiles.map(identity));
  const written = new Map<string, string>();
  for (const { name, file, named } of outputs) {
    const fail = (problem: string): never => {
      throw new SieveError('write-failed', `The document "${name}" ${problem}`, { file: shown(file) });
    };
    const id = identity(file);
    refuseToReplace(file, setup);
    if (written.has(id)) fail(`would share this file with "${written.get(id)}". Give each its own output.`);
    if (!named && read.has(id)) fail('would overwrite an input. Write to another folder.');
    if (!named && lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink())
      fail('would be written through a link. Remove the link.');
    written.set(id, name);
  }
}

export function refuseToReplace(file: string, setup: Setup): void {
  if (!isAmong(file, [...setup.settingsFiles, ...(setup.config.input ? [lockFileOf(setup)] : [])])) return;
  const message = 'The output would overwrite this rules, overlay, config or lock file. Name another.';
  throw new SieveError('write-failed', message, { file: shown(file) });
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
