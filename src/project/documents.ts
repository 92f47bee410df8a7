// Runs the filter on a job, and heeds `strict`.
import { SieveError, type Warning } from '../errors.js';
import { withPosition } from '../files/syntax/parse.js';
import { strictFailure } from '../pipeline/check/strict.js';
import type { View } from '../pipeline/run.js';
import { unaccepted } from '../rules/accept.js';
import { suggest } from '../rules/suggest.js';
import type { DocumentOptions, SplitOptions } from '../rules/types.js';
import { overridesOf } from '../views/documents.js';
import { hints, type Hint } from '../views/hints/hint.js';
import { hintsFor } from '../views/hints/hints.js';
import { audiencesWithoutDocument } from '../views/hints/names.js';
import { splitIndex } from '../views/split.js';
import { viewOf } from '../views/view.js';
import type { Job } from './job.js';
import { withPositions } from './positions.js';
import type { Setup } from './setup.js';

/** A document that has been filtered. */
export interface Made {
  /** Empty if it is the only one. */
  readonly name: string;
  readonly job: Job;
  readonly view: View;
}

/** The warnings with their positions, and the hints. */
export interface Notes {
  readonly warnings: Warning[];
  readonly hints: Hint[];
}

/** Gives a fault of the document its file and line. */
function onInput<T>({ input }: Job, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SieveError) || error.code === 'invalid-rules' || !error.pointer) throw error;
    throw withPosition(input, error);
  }
}

export function makeDocument(job: Job, name = '', options: DocumentOptions = {}): Made {
  return {
    name,
    job,
    view: onInput(job, () => viewOf(job.input.index, job.rules, { overrides: overridesOf(options) })),
  };
}

export function notesOn({ job, view }: Made): Notes {
  return toNotes(
    job,
    onInput(job, () => view.warnings()),
    [view],
  );
}

function toNotes(job: Job, found: readonly Warning[], views: readonly View[]): Notes {
  const warnings = [...unaccepted(job.warnings, job.rules), ...found];
  const advice = [...job.hints, ...hintsFor(job.input.index, job.rules, warnings, views)];
  return { warnings: withPositions(job, warnings), hints: advice };
}

/** Tells the listener of some notes. A strict job fails on their warnings. */
export function heed(job: Job, notes: Notes, name = ''): void {
  job.listener?.report(notes.warnings, notes.hints, name);
  if (job.rules.strict && notes.warnings.length > 0) throw strictFailure(notes.warnings);
}

/**
 * The documents of a config, and those of its `split`.
 *
 * @param warn Look for warnings even where the rules are not strict.
 */
export function makeAll(setup: Setup, warn: boolean): { named: Made[]; split: Made[] } {
  const { shared, documents, config } = setup;
  const named = documents.map(({ name, options, job }, index) => {
    job.listener?.progress(`[${index + 1}/${documents.length}] Filtering ${name}`);
    try {
      const made = makeDocument(job, name, options);
      if (warn || job.rules.strict) heed(job, notesOn(made), name);
      return made;
    } catch (error) {
      if (error instanceof SieveError) error.message = `In the document "${name}": ${error.message}`;
      throw error;
    }
  });
  if (warn) shared.listener?.report([], hintsOnConfig(setup));
  return { named, split: makeSplit(shared, config.split, warn || !!shared.rules.strict) };
}

/** Hints that are about all documents together. */
export function hintsOnConfig({ shared, documents, config }: Setup): Hint[] {
  if (config.split?.by === 'audience') return [];
  return hints(
    'unknown-name',
    audiencesWithoutDocument(
      shared.input.index,
      documents.map(({ job }) => job.rules),
    ),
  );
}

/** @param warn Look for warnings, and heed them. */
export function makeSplit(job: Job, options: SplitOptions | undefined, warn: boolean): Made[] {
  if (!options) return [];
  const onDocument = (name: string, index: number, total: number): void =>
    job.listener?.progress(`[${index + 1}/${total}] Filtering ${name}`);
  const { by, ungrouped } = options;
  const { documents, warnings } = onInput(job, () =>
    splitIndex(job.input.index, { by, ungrouped }, job.rules, { warn, onDocument }),
  );
  if (warn)
    heed(
      job,
      toNotes(
        job,
        warnings,
        documents.map(({ view }) => view),
      ),
    );
  return documents.map(({ name, view }) => ({ name, job, view }));
}

/** Makes the documents of a setup one by one, when they are asked for, and looks for no warnings. */
export class Catalogue {
  private ofSplit: Made[] | undefined = undefined;

  constructor(private readonly setup: Setup) {}

  get names(): string[] {
    return [...new Set([...this.setup.documents, ...this.split].map(({ name }) => name))];
  }

  get(name: string): Made {
    const own = this.setup.documents.find((one) => one.name === name);
    const made = own ? makeDocument(own.job, name, own.options) : this.split.find((one) => one.name === name);
    if (made) return made;
    const advice = suggest(String(name), this.names);
    const known = advice.startsWith('Did') ? ` The documents are: ${this.names.join(', ')}.` : '';
    throw new SieveError('invalid-config', `There is no document "${name}". ${advice}${known}`, {
      file: this.setup.file,
    });
  }

  /** The one of this name, or else all. Without any, that is the input by the shared rules. */
  pick(name: string | undefined): Made[] {
    if (name !== undefined) return [this.get(name)];
    const all = [...this.setup.documents.map((one) => this.get(one.name)), ...this.split];
    return all.length > 0 ? all : [makeDocument(this.setup.shared)];
  }

  private get split(): Made[] {
    return (this.ofSplit ??= makeSplit(this.setup.shared, this.setup.config.split, false));
  }
}
