import { SieveError, type Warning } from '../../errors.js';

export function failOnWarnings(warnings: readonly Warning[]): void {
  const [first] = warnings;
  if (!first) return;
  const lines = warnings
    .slice(0, 20)
    .map(({ code, pointer, message }) => `\n  ${code}${pointer && ` at ${pointer}`}: ${message}`);
  const more = warnings.length > lines.length ? `\n  and ${warnings.length - lines.length} more` : '';
  const count = warnings.length === 1 ? 'is 1 warning' : `are ${warnings.length} warnings`;
  throw new SieveError('strict', `"strict" is set, and there ${count}:${lines.join('')}${more}`, {
    pointer: first.pointer,
    warnings,
  });
}
