// The lock file. It has no count and no hash, and its lines are sorted, so that two branches' changes merge.
import { existsSync } from 'node:fs';
import { SieveError } from '../errors.js';
import { decode } from './syntax/decode.js';
import { readContent } from './disk/load.js';

export const LOCK_NAME = 'openapi-sieve.lock';
const FORMAT = 1;
const HEAD = /^openapi-sieve lock, format (\d+)$/;
const HEADING = /^(document|split) \S/;
const END = 'end';

/** The lines of each surface, by its heading: `document public`, `split v1`. */
export type Lock = ReadonlyMap<string, ReadonlySet<string>>;

export function stringifyLock(lock: Lock): string {
  const surfaces = [...lock.keys()].sort().map((heading) => [heading, ...[...lock.get(heading)!].sort()].join('\n  '));
  const head = `openapi-sieve lock, format ${FORMAT}\n# What each document may show. Review a change here as you would a change of access.`;
  return `${[head, ...surfaces, END].join('\n\n')}\n`;
}

/** Nothing when there is no such file. */
export function readLock(file: string): Lock | undefined {
  if (!existsSync(file)) return undefined;
  const lines = decode(readContent(file), file)
    .replace(/^\ufeff+/, '')
    .split('\n');
  const lock = new Map<string, Set<string>>();
  let surface: Set<string> | undefined;
  let ended = false;
  const fail = (index: number, problem: string): never => {
    const advice = 'Restore it from version control, or run "openapi-sieve lock" and review the difference.';
    throw new SieveError('invalid-lock', `${problem} ${advice}`, { file, line: index + 1 });
  };
  lines.forEach((written, index) => {
    const line = written.trimEnd();
    if (surface && line.startsWith('  ')) surface.add(line.slice(2));
    else if (/^([<=>|])\1{6}/.test(line)) fail(index, 'The lock has conflict marks.');
    else if (index === 0) checkHead(line, file, () => fail(0, 'This is no lock file, or its first line is damaged.'));
    else if (line === '' || line.startsWith('#')) return;
    else if (!ended && line === END) [surface, ended] = [undefined, true];
    else if (!ended && HEADING.test(line) && !lock.has(line)) lock.set(line, (surface = new Set()));
    else fail(index, 'The lock is damaged: this line does not belong here.');
  });
  if (!ended) fail(lines.length - 1, 'The lock is damaged: it has been cut short.');
  return lock;
}

function checkHead(line: string, file: string, fail: () => never): void {
  const format = Number(HEAD.exec(line)?.[1]) || fail();
  if (format <= FORMAT) return;
  const message = `The lock is of format ${format}, and this release reads format ${FORMAT}. Upgrade openapi-sieve.`;
  throw new SieveError('unsupported-version', message, { file, line: 1 });
}
