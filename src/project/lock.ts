// Holds a config's documents to their lock, and writes the lock.
import { dirname, join } from 'node:path';
import { SieveError } from '../errors.js';
import { replaceFiles } from '../files/disk/replace-files.js';
import {
  LOCK_FORMAT,
  LOCK_NAME,
  readLock,
  salvageLock,
  stringifyLock,
  type Lock,
  type LockedLines,
} from '../files/lock.js';
import { Source } from '../openapi/source.js';
import { quoted } from '../views/surface/labels.js';
import { linesOf, Surfaces } from '../views/surface/surface.js';
import type { SurfaceFormat } from '../views/surface/writer.js';
import { makeAll, type Made } from './documents.js';
import { shown } from './file-labels.js';
import { ADVICE, driftOf, toText, type Drift } from './lock-report.js';
import type { Setup } from './setup.js';

type AllMade = ReturnType<typeof makeAll>;

export const lockFileOf = ({ file = '.' }: Setup): string => join(dirname(file), LOCK_NAME);

/** Fails if there is a lock, and a document shows more than that lists. */
export function holdToLock(setup: Setup, made: AllMade): void {
  const file = lockFileOf(setup);
  const lock = readLock(file);
  if (!lock) return;
  adviseUpgrade(setup, lock);
  const drift = driftOf(surfacesOf(made, lock.format), lock.lines, false);
  if (drift.length === 0) return;
  const head = `Build stopped: the documents have changes that ${shown(file)} does not list.`;
  throw new SieveError('lock-exceeded', [head, ...toText(drift), ...ADVICE].join('\n'));
}

export function checkLock(setup: Setup): { drift: Drift[]; documents: number } {
  refuseEmpty(setup);
  const file = lockFileOf(setup);
  const lock = readLock(file);
  if (!lock)
    throw new SieveError('invalid-lock', 'There is no lock yet. Run "openapi-sieve lock" and commit it.', { file });
  // The search for leftovers is most of a run, and has no bearing on the surface. Only `strict` makes it part of the check.
  const surfaces = surfacesOf(makeAll(setup, false), lock.format);
  adviseUpgrade(setup, lock);
  return { drift: driftOf(surfaces, lock.lines, true), documents: surfaces.size };
}

export async function writeLock(setup: Setup): Promise<{ drift: Drift[]; documents: number; isUpgraded: boolean }> {
  refuseEmpty(setup);
  const lock = readToReplace(setup);
  const made = makeAll(setup, true);
  const surfaces = surfacesOf(made, LOCK_FORMAT);
  // A lock is compared by the lines of its own format, so that an upgrade changes nothing.
  const isUpgraded = lock !== undefined && lock.format < LOCK_FORMAT;
  const drift = lock ? driftOf(isUpgraded ? surfacesOf(made, lock.format) : surfaces, lock.lines, true) : [];
  await replaceFiles([{ file: lockFileOf(setup), text: () => stringifyLock(surfaces) }]);
  return { drift, documents: surfaces.size, isUpgraded };
}

/** The lines of each document, by its heading in the lock. */
function surfacesOf({ named, split }: AllMade, format: SurfaceFormat): LockedLines {
  const surfaces = new Surfaces(format);
  const under = (kind: string, list: readonly Made[]): [string, Set<string>][] =>
    list.map(({ name, view }) => [`${kind} ${quoted(name)}`, linesOf(surfaces.sectionsOf(new Source(view.document)))]);
  return new Map([...under('document', named), ...under('split', split)]);
}

function refuseEmpty({ config, file }: Setup): void {
  if (!config.documents && !config.split)
    throw new SieveError('invalid-config', 'There is nothing to lock. Add "documents" or "split".', { file });
}

function adviseUpgrade({ shared }: Setup, { format }: Lock): void {
  const message =
    'The lock is of format 1, which does not see access, hosts and some names. Run "openapi-sieve lock" to move it to format 2.';
  if (format < LOCK_FORMAT) shared.listener?.report([], [{ code: 'lock', message }]);
}

/** Writing it anew is how a damaged lock is mended. One of a later format is not ours to replace. */
function readToReplace(setup: Setup): Lock | undefined {
  const file = lockFileOf(setup);
  try {
    return readLock(file);
  } catch (error) {
    if (!(error instanceof SieveError) || !['invalid-lock', 'unsupported-encoding'].includes(error.code)) throw error;
    const lock: Lock = error.code === 'invalid-lock' ? salvageLock(file) : { format: LOCK_FORMAT, lines: new Map() };
    const message = `${shown(file)} was damaged or had conflict marks. It has been written again. Review the lines that were added.`;
    setup.shared.listener?.report([], [{ code: 'lock', message }]);
    return lock;
  }
}
