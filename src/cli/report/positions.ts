// Finds the file, the line and the column of each warning, in the file that one must edit.
import type { Warning } from '../../errors.js';
import { load, readContent } from '../../files/disk/load.js';
import type { Written } from '../../files/read.js';
import { isModule } from '../../files/settings/module.js';
import { decode } from '../../files/syntax/decode.js';
import type { Parsed } from '../../files/syntax/parse.js';
import { positionAt, positionsAt } from '../../files/syntax/position.js';
import { append, isCollection, valueAt, valueText } from '../../openapi/json.js';
import { fromPointer } from '../../openapi/pointer.js';
import type { Job } from '../input/job.js';
import { shown } from './file-labels.js';

/** A warning about a flag on the command line, or about the whole result, stays without a position. */
export async function withPositions(job: Job, warnings: readonly Warning[]): Promise<Warning[]> {
  const located = warnings.map((warning) => ({ ...warning }));
  const open = located.filter(({ line }) => line === undefined);
  const settings = open.some(isAboutSettings) ? await readSettings(job.settings) : [];
  const byFile = new Map<Parsed, { warning: Warning; keys: readonly string[] }[]>();
  for (const warning of open) {
    const written = isAboutSettings(warning)
      ? inSettings(settings, warning)
      : job.input.originOf(fromPointer(warning.pointer));
    if (written) append(byFile, written.file, { warning, keys: written.keys });
    else Object.assign(warning, inModules(job.settings, warning));
  }
  for (const [{ text, syntax, file }, entries] of byFile) {
    const offsets = syntax.locate(
      text,
      entries.map(({ keys }) => keys),
    );
    const positions = positionsAt(text, offsets);
    entries.forEach(({ warning }, index) => Object.assign(warning, { file }, positions.get(offsets[index] ?? 0)));
  }
  return located.map((warning) => (warning.file ? { ...warning, file: shown(warning.file) } : warning));
}

function isAboutSettings({ code, pointer }: Warning): boolean {
  return pointer === '' || code === 'undecidable-flag';
}

/** They were read before, so only a pipe can fail here. */
async function readSettings(files: readonly string[]): Promise<Parsed[]> {
  const results = await Promise.allSettled(
    files.filter((file) => !isModule(file)).map((file) => load(file, { settings: true })),
  );
  return results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

/** The entry that has the warning's name. The first word of a message about a rule is that rule. */
function inSettings(settings: readonly Parsed[], { code, pointer, name, message }: Warning): Written | undefined {
  if (code === 'undecidable-flag') {
    const keys = fromPointer(pointer);
    const file = settings.findLast(({ value }) => valueAt(value, keys) !== undefined);
    return file && { file, keys };
  }
  if (name === undefined) return undefined;
  const [word = ''] = message.split(' ');
  const rule = RULE_KEYS[word] ?? /^/;
  const index = /actions\[(\d+)\]/.exec(message)?.[1];
  const found = settings.flatMap((file) => keysOf(name, file.value, []).map((keys) => ({ file, keys })));
  return found.find(({ keys }) => keys.some((key) => rule.test(key)) && (word !== 'overlay' || keys[1] === index));
}

const RULE_KEYS: Partial<Record<string, RegExp>> = {
  include: /^(include|VisibleItems)$/i,
  exclude: /^(exclude|HiddenItems)$/i,
  allow: /^allow$/,
  keep: /^keep$/,
  mark: /^mark$/,
  strip: /^strip$/,
  stripTags: /^stripTags$/,
  overlay: /^target$/,
};

function keysOf(name: string, value: unknown, keys: readonly string[]): (readonly string[])[] {
  if (valueText(value) === name) return [keys];
  if (!isCollection(value) || keys.at(-1) === 'accept' || keys.at(-1) === 'update') return [];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(name, inner, [...keys, key]));
}

/** A module has no tree that we could follow, but its masks stand in quotes. */
function inModules(files: readonly string[], { name }: Warning): Partial<Warning> {
  for (const file of name === undefined ? [] : files.filter(isModule)) {
    const text = decode(readContent(file), file);
    const offset = Math.max(...['"', "'", '`'].map((quote) => text.indexOf(quote + name + quote)));
    if (offset >= 0) return { file, ...positionAt(text, offset) };
  }
  return {};
}
