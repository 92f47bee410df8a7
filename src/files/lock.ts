// The lock file. It has no count and no hash, and its lines are sorted, so that two branches' changes merge.
import { existsSync } from 'node:fs';
import { SieveError } from '../errors.js';
import { remember } from '../openapi/json.js';
import type { SurfaceFormat } from '../views/surface/writer.js';
import { readContent } from './disk/load.js';
import { decode } from './syntax/decode.js';

export const LOCK_NAME = 'openapi-sieve.lock';
export const LOCK_FORMAT = 2;
const HEAD = /^openapi-sieve lock, format (\d+)$/;
const HEADING = /^(document|split) \S/;
const CONFLICT = /^([<=>|])\1{6}/;
const END = 'end';

/** The lines of each surface, by its heading: `document public`, `split v1`. */
export type LockedLines = ReadonlyMap<string, ReadonlySet<string>>;

export interface Lock {
  readonly format: SurfaceFormat;
  readonly lines: LockedLines;
}

export function stringifyLock(lines: LockedLines): string {
  const headings = [...lines.keys()].sort();
  const surfaces = headings.map((heading) => [heading, ...[...(lines.get(heading) ?? [])].sort()].join('\n  '));
  const head = `openapi-sieve lock, format ${LOCK_FORMAT}\n# What each document may show. Review a change here as you would a change of access.`;
  return `${[head, ...surfaces, END].join('\n\n')}\n`;
}

function linesIn(file: string): string[] {
  const text = decode(readContent(file), file).replace(/^\ufeff+/, '');
  return text.split('\n').map((line) => line.trimEnd());
}

/** Nothing when there is no such file. */
export function readLock(file: string): Lock | undefined {
  if (!existsSync(file)) return undefined;
  const written = linesIn(file);
  const fail = (index: number, problem: string): never => {
    const advice = 'Restore it from version control, or run "openapi-sieve lock" and review what it lists.';
    throw new SieveError('invalid-lock', `${problem} ${advice}`, { file, line: index + 1 });
  };
  const conflict = written.findIndex((line) => CONFLICT.test(line));
  const format = formatOf(written[0], file);
  if (conflict >= 0) fail(conflict, 'The lock has conflict marks.');
  if (!format) return fail(0, 'This is no lock file, or its first line is damaged.');

  const lines = new Map<string, Set<string>>();
  let surface: Set<string> | undefined;
  let ended = false;
  for (const [index, line] of written.entries()) {
    if (surface && line.startsWith('  ')) surface.add(line.slice(2));
    else if (index === 0 || line === '' || line.startsWith('#')) continue;
    else if (!ended && line === END) [surface, ended] = [undefined, true];
    else if (!ended && HEADING.test(line) && !lines.has(line)) lines.set(line, (surface = new Set()));
    else fail(index, 'The lock is damaged: this line does not belong here.');
  }
  if (!ended) fail(written.length - 1, 'The lock is damaged: it has been cut short.');
  return { format, lines };
}

/** All that can still be read of a damaged lock. Of a conflict, that is what either side has. */
export function salvageLock(file: string): Lock {
  const lines = new Map<string, Set<string>>();
  const formats: SurfaceFormat[] = [];
  let surface: Set<string> | undefined;
  let beforeConflict: Set<string> | undefined;
  let isCommonAncestor = false;
  for (const line of linesIn(file)) {
    const mark = CONFLICT.exec(line)?.[1];
    if (mark === '<') beforeConflict = surface;
    if (mark === '=') surface = beforeConflict;
    if (mark) isCommonAncestor = mark === '|';
    if (mark || isCommonAncestor) continue;
    const format = formatOf(line, file);
    if (format) formats.push(format);
    if (HEADING.test(line)) surface = remember(lines, line, () => new Set<string>());
    if (line.startsWith('  ')) surface?.add(line.slice(2));
  }
  return { format: formats.length > 0 && !formats.includes(LOCK_FORMAT) ? 1 : LOCK_FORMAT, lines };
}

function formatOf(line: string | undefined, file: string): SurfaceFormat | undefined {
  const format = Number(HEAD.exec(line ?? '')?.[1]);
  if (!(format > LOCK_FORMAT)) return format === 1 || format === LOCK_FORMAT ? format : undefined;
  const message = `The lock is of format ${format}, and this release reads formats up to ${LOCK_FORMAT}. Upgrade openapi-sieve.`;
  throw new SieveError('unsupported-version', message, { file, line: 1 });
}
