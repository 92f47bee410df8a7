// A document as text, and a summary of it.
import { statSync } from 'node:fs';
import type { Warning } from '../errors.js';
import type { Format } from '../files/syntax/format.js';
import { render } from '../files/write.js';
import { isObject, type JsonObject } from '../openapi/json.js';
import { unaccepted } from '../rules/accept.js';
import { listOperations } from '../views/filter.js';
import { hints } from '../views/hints/hint.js';
import { stringifyJson } from '../views/stringify.js';
import { count, grouped } from '../wording.js';
import { heed, type Made } from './documents.js';
import { withPositions } from './positions.js';

export interface TextOptions {
  /** Default: that of the input, or JSON with `minify`. */
  readonly format?: Format | undefined;
  /** It has no effect on YAML. */
  readonly minify?: boolean | undefined;
  readonly keepComments?: boolean | undefined;
}

export function formatOf({ job }: Made, { format, minify }: TextOptions): Format {
  return format ?? (minify ? 'json' : job.input.syntax.format);
}

/** In the input's layout, if that is asked for. A kept comment can fail a strict job. */
export async function textOf(made: Made, options: TextOptions): Promise<string> {
  const { job, view } = made;
  if (options.minify && formatOf(made, options) === 'json') return `${stringifyJson(view.document)}\n`;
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

/**
 * Words what a document kept of its input: `12 of 40 operations, 8 of 31 schemas`. Copies of a schema do not count.
 * Where the size is the point of a run, it gives that too.
 *
 * @param bytes The size of what was written. Default: that of the document as JSON without white space.
 */
export function summary({ job: { input, rules }, view }: Made, { minify }: TextOptions = {}, bytes?: number): string {
  const { document } = view;
  const total = input.index.operations.routes.reduce((sum, { operations }) => sum + operations.length, 0);
  const written = new Set(schemaNames(input.document));
  const kept = schemaNames(document).filter((name) => written.has(name));
  const counts = `${grouped(listOperations(document).length)} of ${count(total, 'operation')}, ${grouped(kept.length)} of ${count(written.size, 'schema')}`;
  if (!(minify || rules.depth || rules.opaque || rules.drop)) return counts;
  const stubs = view.losses().filter(({ kind }) => kind === 'stub').length;
  const before =
    input.parts.length > 0
      ? input.parts.reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0)
      : Buffer.byteLength(input.text);
  const after = bytes ?? Buffer.byteLength(stringifyJson(document));
  return `${counts}${stubs > 0 ? ` (${count(stubs, 'stub')})` : ''}, ${grouped(after)} of ${count(before, 'byte')}`;
}

function schemaNames({ components, definitions }: JsonObject): string[] {
  const section = isObject(components) ? components.schemas : definitions;
  return isObject(section) ? Object.keys(section) : [];
}
