import { resolve } from 'node:path';
import type { FilePosition, Warning } from '../errors.js';
import { pathOf } from '../files/disk/load.js';
import { loadConfig, takeConfig, type Config } from '../files/settings/read.js';
import type { Description } from '../files/text.js';
import type { Removal } from '../pipeline/check/removals.js';
import { validate } from '../rules/validate.js';
import type { Hint } from '../views/hints/hint.js';
import { findingsOn, toAnswer, type Answer } from '../views/why/why.js';
import { build } from './build.js';
import { Catalogue, heed, hintsOnConfig, notesOn, type Made, type Notes } from './documents.js';
import { checkLock, writeLock } from './lock.js';
import { toLockCheck, type LockCheck } from './lock-report.js';
import type { BuiltDocument } from './outputs.js';
import { positionsIn } from './positions.js';
import { findConfig, readSetup } from './setup.js';

/** One document of a project, with the account of it. */
export interface ProjectExplanation<T> {
  /** As {@link Project.document} gives it. */
  document: T;
  /** Each part of the input that is not in it, with the reason, and with its file and line. */
  removed: (Removal & FilePosition)[];
  /** With their files and lines. */
  warnings: Warning[];
  /** Advice that fails nothing. */
  hints: Hint[];
}

/** The options of {@link Project.build}. */
export interface BuildOptions {
  /** Write nothing, and fail if an output is missing or out of date. */
  check?: boolean | undefined;
}

/** A config with its files as they were when it was opened. Open it again to see an edit. */
export interface Project {
  /** The config's documents, and then those of its `split`. */
  readonly names: readonly string[];
  /** The absolute path of every file that was read, for a watcher. */
  readonly files: readonly string[];
  /** Just what `build` writes. It throws for an unknown name, and on any warning under `strict`. */
  document<T extends object = Description>(name: string): T;
  /** The same, with what was removed, the warnings and the hints. It throws as {@link document} does. */
  explain<T extends object = Description>(name: string): ProjectExplanation<T>;
  /** Why each part of some name is in a document, or is not. */
  why(name: string, part: string): Answer[];
  /** Writes all documents, or none. It rejects under `strict`, and if a document shows more than its lock. */
  build(options?: BuildOptions): Promise<BuiltDocument[]>;
  /** Writes the lock, and tells how the documents differed from the one before. */
  lock(): Promise<LockCheck>;
  /** Tells how the documents differ from their lock. It rejects if there is none. */
  checkLock(): Promise<LockCheck>;
}

/**
 * Reads a config with its inputs and overlays, as the command line does.
 *
 * @param config A file, or what such a file holds. Then its paths, and the lock, start from the working folder.
 * Default: `openapi-sieve.config.yaml`, `.yml` or `.json` in the working folder.
 * @throws {@link SieveError} if a file cannot be read, or the config is invalid.
 * @example
 * const project = await openProject();
 * await project.build();
 */
export async function openProject(
  config: string | URL | (Omit<Config, 'input'> & Partial<Config>) = findConfig(),
): Promise<Project> {
  const isFile = typeof config === 'string' || config instanceof URL;
  const setup = await readSetup(isFile ? await loadConfig(resolve(pathOf(config))) : { config: takeConfig(config) });
  const catalogue = new Catalogue(setup);
  const checkedNotesOn = (made: Made): Notes => {
    const notes = notesOn(made);
    heed(made.job, notes);
    return notes;
  };
  return {
    get names() {
      return catalogue.names;
    },
    files: [...setup.settingsFiles, ...setup.inputFiles],
    document<T>(name: string) {
      const made = catalogue.get(name);
      if (made.job.rules.strict) checkedNotesOn(made);
      return made.view.document as T;
    },
    explain<T>(name: string) {
      const made = catalogue.get(name);
      const notes = checkedNotesOn(made);
      const removed = made.view.removed();
      const positions = positionsIn(
        made.job,
        removed.map(({ pointer }) => pointer),
      );
      return {
        document: made.view.document as T,
        removed: removed.map((one, i) => ({ ...one, ...positions[i] })),
        warnings: notes.warnings,
        hints: [...notes.hints, ...hintsOnConfig(setup)],
      };
    },
    why: (name, part) => findingsOn(catalogue.get(name).view, part).map(toAnswer),
    async build(options = {}) {
      validate(
        options,
        { type: 'object', properties: { check: { type: 'boolean' } }, additionalProperties: false },
        'options',
      );
      return build(setup, options);
    },
    lock: async () => toLockCheck((await writeLock(setup)).drift),
    checkLock: async () => toLockCheck(checkLock(setup).drift),
  };
}
