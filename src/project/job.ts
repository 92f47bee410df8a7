// An input with its rules.
import type { Warning } from '../errors.js';
import { isUrl, load, pathOf } from '../files/disk/load.js';
import { tooLarge } from '../files/faults.js';
import { asInput, toInput, type Input } from '../files/read.js';
import type { Config, SettingsFile } from '../files/settings/read.js';
import { located, parse } from '../files/syntax/parse.js';
import { LIMITS } from '../limits.js';
import { DocumentIndex } from '../openapi/document-index.js';
import { allMarkerNames } from '../rules/marker-names.js';
import type { Rules } from '../rules/types.js';
import type { Hint } from '../views/hints/hint.js';

export interface IndexedInput extends Input {
  readonly index: DocumentIndex;
}

export interface Job {
  readonly input: IndexedInput;
  readonly rules: Rules;
  /** From reading the rules and applying the overlays, also those that `accept` covers. */
  readonly warnings: readonly Warning[];
  readonly hints: readonly Hint[];
  /** The rules, config and overlay files, in which a warning about one of their entries is looked up. */
  readonly settings: readonly SettingsFile[];
  readonly listener: Listener | undefined;
}

/** Is told what happens while documents are made. */
export interface Listener {
  progress(text: string): void;
  /** @param name That of the document, where there are several. */
  report(warnings: readonly Warning[], hints: readonly Hint[], name?: string): void;
}

/** How descriptions and overlays are read. */
export interface ReadingOptions {
  readonly root?: string | undefined;
  readonly headers?: Record<string, string> | undefined;
  /** False applies all overlays without following up what they remove. */
  readonly mend?: boolean | undefined;
  readonly listener?: Listener | undefined;
}

export async function withOverlays(job: Job, entries: Config['overlays'] = [], { mend }: ReadingOptions): Promise<Job> {
  if (entries.length === 0) return job;
  const overlays = entries.map((entry) => ({
    ...(typeof entry === 'string' ? { file: entry } : entry),
    ...(mend === false && { mend }),
  }));
  const { input, warnings, settings } = await (await import('./overlays.js')).overlaid(job.input, overlays, job.rules);
  return {
    ...job,
    input: { ...input, index: new DocumentIndex(input.document) },
    warnings: [...job.warnings, ...warnings],
    settings: [...job.settings, ...settings],
  };
}

/**
 * @param file A path, a URL, or `-` for standard input.
 * @param allRules Those that it will be filtered by.
 */
export async function readInput(
  file: string,
  { root, headers, listener }: ReadingOptions,
  allRules: readonly Rules[],
): Promise<IndexedInput> {
  const numbers = { verbatim: true, markers: allMarkerNames(allRules) };
  let input: Input;
  if (isUrl(file)) {
    const { fetchBytes, parseFetched, toAddress } = await import('../files/fetch.js');
    const url = toAddress(file);
    listener?.progress(`Fetching from ${url.host}`);
    // What comes from the network must not get to name local files, so it is not bundled.
    input = asInput(await parseFetched(url, await fetchBytes(url, { headers }), numbers));
  } else {
    if (file !== '-') listener?.progress(`Reading ${file}`);
    const parsed = await (file === '-'
      ? parse(await readStandardInput(), '<stdin>', numbers)
      : load(pathOf(file), numbers));
    input = await toInput(parsed, numbers, root);
  }
  return { ...input, index: located(input, () => new DocumentIndex(input.document)) };
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge('<stdin>');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
