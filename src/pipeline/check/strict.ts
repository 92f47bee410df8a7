import { positionOf, SieveError, type Warning } from '../../errors.js';

/** The error stands where the first warning with a position does. */
export function strictFailure(warnings: readonly Warning[]): SieveError {
  const lines = warnings.slice(0, 20).map((one) => {
    const position = positionOf(one);
    return `\n  ${position && `${position}: `}${one.code}${one.pointer && ` at ${one.pointer}`}: ${one.message}`;
  });
  const more = warnings.length > lines.length ? `\n  and ${warnings.length - lines.length} more` : '';
  const count = warnings.length === 1 ? 'is 1 warning' : `are ${warnings.length} warnings`;
  const { file, line, column, pointer = '' } = warnings.find((one) => one.line !== undefined) ?? warnings[0] ?? {};
  const message = `"strict" is set, and there ${count}:${lines.join('')}${more}`;
  // Each line names its own file, so the message needs no position before it.
  return Object.assign(new SieveError('strict', message, { pointer, warnings }), { file, line, column });
}

export function failOnWarnings(warnings: readonly Warning[]): void {
  if (warnings.length > 0) throw strictFailure(warnings);
}
