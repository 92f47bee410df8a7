// Finds the file, the line and the column of each warning, in the file that one must edit.
import type { FilePosition, Warning } from '../errors.js';
import { readContent } from '../files/disk/load.js';
import { positionsOf, type Written } from '../files/locate.js';
import { decode } from '../files/syntax/decode.js';
import type { Parsed } from '../files/syntax/parse.js';
import { positionAt } from '../files/syntax/position.js';
import { isCollection, valueAt, valueText } from '../openapi/json.js';
import { fromPointer } from '../openapi/pointer.js';
import { shown } from './file-labels.js';
import type { Job } from './job.js';

/** A warning about a flag on the command line, or about the whole result, stays without a position. */
export function withPositions(job: Job, warnings: readonly Warning[]): Warning[] {
  const settings = job.settings.flatMap(({ parsed }) => parsed ?? []);
  const modules = job.settings.flatMap(({ file, parsed }) => (parsed ? [] : file));
  const written = warnings.map((warning) => {
    if (warning.line !== undefined) return undefined;
    return isAboutSettings(warning) ? inSettings(settings, warning) : job.input.originOf(fromPointer(warning.pointer));
  });
  const positions = positionsOf(written);
  return warnings.map((warning, index) => {
    const isOpen = !written[index] && warning.line === undefined;
    const placed = { ...warning, ...(isOpen ? inModules(modules, warning) : positions[index]) };
    return placed.file ? { ...placed, file: shown(placed.file) } : placed;
  });
}

/** The same for any parts, such as those that were removed. */
export function positionsIn({ input }: Job, pointers: readonly string[]): FilePosition[] {
  const positions = positionsOf(pointers.map((pointer) => input.originOf(fromPointer(pointer))));
  return positions.map((position) => ({ ...position, file: position.file && shown(position.file) }));
}

function isAboutSettings({ code, pointer }: Warning): boolean {
  return pointer === '' || code === 'undecidable-flag';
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
  opaque: /^opaque$/,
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
  for (const file of name === undefined ? [] : files) {
    const text = decode(readContent(file), file);
    const offset = Math.max(...['"', "'", '`'].map((quote) => text.indexOf(quote + name + quote)));
    if (offset >= 0) return { file, ...positionAt(text, offset) };
  }
  return {};
}
