// Runs the filter on a job, and reports on it.
import { SieveError, type Warning } from '../../errors.js';
import type { Format } from '../../files/syntax/format.js';
import { withPosition } from '../../files/syntax/parse.js';
import { render } from '../../files/write.js';
import { isObject, type JsonObject } from '../../openapi/json.js';
import type { View } from '../../pipeline/run.js';
import { unaccepted } from '../../rules/accept.js';
import type { DocumentOptions, SplitOptions } from '../../rules/types.js';
import { overridesOf } from '../../views/documents.js';
import { listOperations } from '../../views/filter.js';
import { splitIndex, type SplitDocument } from '../../views/split.js';
import { viewOf } from '../../views/view.js';
import type { IndexedInput, Job } from '../input/job.js';
import type { Project } from '../input/project.js';
import { hintsFor } from '../report/hints.js';
import { count, grouped, printHints, progress } from '../report/terminal.js';
import { printWarnings, StrictFailure } from '../report/warnings.js';

/** A document that has been filtered. */
export interface Made {
  readonly name: string;
  readonly job: Job;
  readonly view: View;
  readonly document: JsonObject;
  readonly warnings: readonly Warning[];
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

function failIfStrict(job: Job, warnings: readonly Warning[], name = ''): void {
  if (job.rules.strict && warnings.length > 0) throw new StrictFailure(job, warnings, name);
}

/**
 * The job's view and its warnings, on which a strict job fails.
 *
 * @param warn Look for warnings even if the job is not strict.
 */
export function makeDocument(job: Job, warn: boolean, name = '', info: DocumentOptions = {}): Made {
  const view = onInput(job, () => viewOf(job.input.index, job.rules, { overrides: overridesOf(info) }));
  const warnings = [...job.warnings, ...(warn || job.rules.strict ? onInput(job, () => view.warnings()) : [])];
  failIfStrict(job, warnings, name);
  return {
    name,
    job,
    view,
    warnings,
    document: view.document,
  };
}

export function makeDocuments({ documents }: Project, warn: boolean): Made[] {
  return documents.map(({ name, options, job }, index) => {
    progress(`[${index + 1}/${documents.length}] Filtering ${name}`);
    try {
      return makeDocument(job, warn, name, options);
    } catch (error) {
      if (error instanceof SieveError) error.message = `In the document "${name}": ${error.message}`;
      throw error;
    }
  });
}

export interface Split {
  readonly job: Job;
  readonly documents: readonly (SplitDocument<JsonObject> & { readonly view: View })[];
  readonly warnings: readonly Warning[];
}

export function makeSplit(job: Job, options: SplitOptions | undefined, warn: boolean): Split {
  if (!options) return { job, documents: [], warnings: [] };
  const { input, rules } = job;
  const onDocument = (name: string, index: number, total: number): void =>
    progress(`[${index + 1}/${total}] Filtering ${name}`);
  const { by, ungrouped } = options;
  const result = onInput(job, () =>
    splitIndex(input.index, { by, ungrouped }, rules, { warn: warn || !!rules.strict, onDocument }),
  );
  const warnings = [...job.warnings, ...result.warnings];
  failIfStrict(job, warnings);
  return { job, documents: result.documents, warnings };
}

/** Prints the warnings and the hints of some documents, and of a split. */
export async function report(made: readonly Made[], split?: Split): Promise<void> {
  for (const { job, warnings, view, name } of made) {
    await printWarnings(job, warnings, name);
    printHints(hintsFor(job, warnings, [view]), name);
  }
  if (!split || split.documents.length + split.warnings.length === 0) return;
  await printWarnings(split.job, split.warnings);
  printHints(
    hintsFor(
      split.job,
      split.warnings,
      split.documents.map(({ view }) => view),
    ),
  );
}

/** The output as text, in the input's layout if that is asked for. A kept comment can fail a strict job. */
export async function textOf(job: Job, document: object, format: Format, keepComments = false): Promise<string> {
  const found: Warning[] = [];
  const text = await render(document, format, keepComments ? job.input : undefined, (warning) => {
    if (warning.code === 'layout-lost') printHints([warning.message]);
    else found.push(warning);
  });
  const warnings = unaccepted(found, job.rules);
  failIfStrict(job, warnings);
  await printWarnings(job, warnings);
  return text;
}

/** Words what an output kept of its input: `12 of 40 operations, 8 of 31 schemas`. Copies of a schema do not count. */
export function summary({ index, document }: IndexedInput, output: JsonObject): string {
  const total = index.operations.routes.reduce((sum, { operations }) => sum + operations.length, 0);
  const operations = `${grouped(listOperations(output).length)} of ${count(total, 'operation')}`;
  const written = new Set(schemaNames(document));
  const kept = schemaNames(output).filter((name) => written.has(name));
  return `${operations}, ${grouped(kept.length)} of ${count(written.size, 'schema')}`;
}

function schemaNames({ components, definitions }: JsonObject): string[] {
  const section = isObject(components) ? components.schemas : definitions;
  return isObject(section) ? Object.keys(section) : [];
}
