// Faults that JSON and YAML files share, so that they are worded alike.
import { SieveError, type ErrorDetails, type Warning } from '../errors.js';
import { LIMITS } from '../limits.js';

export function tooDeep(details: ErrorDetails): SieveError {
  return new SieveError('limit-exceeded', `This nests deeper than the limit of ${LIMITS.depth} levels.`, details);
}

export function tooLarge(file: string | undefined): SieveError {
  const message = `The input is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB. Split it into files joined by $ref.`;
  return new SieveError('limit-exceeded', message, { file });
}

export function tooExpansive(what: string, details: ErrorDetails): SieveError {
  const limit = `${LIMITS.expandedValues.toLocaleString('en')} values or ${LIMITS.fileBytes / 2 ** 20} MB`;
  return new SieveError(
    'limit-exceeded',
    `${what} expand to more than the limit of ${limit}. Refer to components instead.`,
    details,
  );
}

export function duplicateKey(key: string, details: ErrorDetails): SieveError {
  return new SieveError(
    'duplicate-key',
    `The key "${key}" is a duplicate. Remove one: the second could cancel a marker.`,
    details,
  );
}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is no folder',
  EEXIST: 'a part of its path is no folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

export function fileFault(verb: 'read' | 'write', file: string, cause: unknown): SieveError {
  if (cause instanceof SieveError) return cause;
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new SieveError(`${verb}-failed`, `Cannot ${verb} this file: ${REASONS[code] ?? message}.`, { file, cause });
}

export function emitWarning({ message, code }: Warning): void {
  process.emitWarning(message, { type: 'SieveWarning', code });
}
