import type { Warning } from '../errors.js';
import { Mask } from './masks.js';
import type { Rules } from './types.js';

/** The warnings that the `accept` rule does not cover. */
export function unaccepted(warnings: readonly Warning[], { accept = [] }: Rules): Warning[] {
  const tests = accept.map(({ code, name, pointer }) => {
    const mask = name === undefined ? undefined : new Mask(name);
    const place = pointer?.replace(/\/$/, '');
    return (warning: Warning): boolean =>
      (code === undefined || code === warning.code) &&
      (!mask || (warning.name !== undefined && mask.matches(warning.name))) &&
      (place === undefined || `${warning.pointer}/`.startsWith(`${place}/`));
  });
  return warnings.filter((warning) => !tests.some((covers) => covers(warning)));
}
