// A document as text, and a summary of it.
import type { Warning } from '../errors.js';
import type { Format } from '../files/syntax/format.js';
import { render } from '../files/write.js';
import { isObject, type JsonObject } from '../openapi/json.js';
import { unaccepted } from '../rules/accept.js';
import { listOperations } from '../views/filter.js';
import { hints } from '../views/hints/hint.js';
import { count, grouped } from '../wording.js';
import { heed, type Made } from './documents.js';
import { withPositions } from './positions.js';

export interface TextOptions {
  /** Default: that of the input. */
  readonly format?: Format | undefined;
  readonly keepComments?: boolean | undefined;
}

export function formatOf({ job }: Made, { format }: TextOptions): Format {
  return format ?? job.input.syntax.format;
}

/** In the input's layout, if that is asked for. A kept comment can fail a strict job. */
export async function textOf(made: Made, options: TextOptions): Promise<string> {
  const { job, view } = made;
  const found: Warning[] = [];
  const layout = options.keepComments ? job.input : undefined;
  const text = await render(view.document, formatOf(made, options), layout, (warning) => found.push(warning));
  const lost = found.filter(({ code }) => code === 'layout-lost');
  const warnings = unaccepted(
    found.filter((warning) => !lost.includes(warning)),
    job.rules,
  );
  heed(job, {
    warnings: withPositions(job, warnings),
    hints: hints(
      'layout-lost',
      lost.map(({ message }) => message),
    ),
  });
  return text;
}

/** Words what a document kept of its input: `12 of 40 operations, 8 of 31 schemas`. Copies of a schema do not count. */
export function summary({ job: { input }, view: { document } }: Made): string {
  const total = input.index.operations.routes.reduce((sum, { operations }) => sum + operations.length, 0);
  const operations = `${grouped(listOperations(document).length)} of ${count(total, 'operation')}`;
  const written = new Set(schemaNames(input.document));
  const kept = schemaNames(document).filter((name) => written.has(name));
  return `${operations}, ${grouped(kept.length)} of ${count(written.size, 'schema')}`;
}

function schemaNames({ components, definitions }: JsonObject): string[] {
  const section = isObject(components) ? components.schemas : definitions;
  return isObject(section) ? Object.keys(section) : [];
}
