// Prints warnings as a compiler does. Those about one name make a group, of which the first few places are shown.
import { positionOf, type Warning } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { append } from '../../openapi/json.js';
import type { Hint } from '../../views/hints/hint.js';
import { grouped } from '../../wording.js';
import { printHints, printWarning, say } from './terminal.js';

const PLACES_PER_GROUP = 3;

export interface WarningGroup {
  readonly shown: readonly Warning[];
  /** Says how many are not shown, if any. */
  readonly rest: string | undefined;
  /** Says how to accept them all. */
  readonly advice: string;
}

export function groupWarnings(warnings: readonly Warning[], all = false): WarningGroup[] {
  const byName = new Map<string, Warning[]>();
  for (const warning of warnings) append(byName, warning.name ?? `${warning.code} ${warning.pointer}`, warning);
  return [...byName.values()].map((whole) => {
    const shown = all ? whole : whole.slice(0, PLACES_PER_GROUP);
    const more = whole.length - shown.length;
    const about = `about "${whole[0]?.name}", ${grouped(whole.length)} in all`;
    return {
      shown,
      rest: more > 0 ? `and ${grouped(more)} more ${about} (explain --all lists them)` : undefined,
      advice: `If ${whole.length > 1 ? 'these are' : 'this is'} harmless, add to the rule "accept": ${acceptEntry(whole)}`,
    };
  });
}

/** The narrowest entry that covers a group. It can be pasted into YAML, JSON or JavaScript. */
function acceptEntry(group: readonly Warning[]): string {
  const [{ code, name, pointer } = {}] = group;
  const mask =
    name !== undefined && name.length > LIMITS.maskLength ? `${name.slice(0, LIMITS.maskLength - 1)}*` : name;
  const entry = {
    code: group.every((other) => other.code === code) ? code : undefined,
    name: mask || undefined,
    pointer: mask ? undefined : pointer || undefined,
  };
  const fields = Object.entries(entry).filter(([, value]) => value !== undefined);
  return `{ ${fields.map((pair) => pair.map((text) => JSON.stringify(text)).join(': ')).join(', ')} }`;
}

export function textOfWarning({ code, message }: Warning): string {
  return `${message} [${code}]`;
}

/** @param document The name of the document that they are about, where there are several. */
export function report(warnings: readonly Warning[], hints: readonly Hint[], document = ''): void {
  for (const { shown, rest, advice } of groupWarnings(warnings)) {
    for (const warning of shown)
      printWarning(positionOf(warning), `${document && `${document}: `}${textOfWarning(warning)}`);
    if (rest) say(`  ${rest}`);
    printHints([advice]);
  }
  printHints([...hints.map(({ message }) => message), ...commaHint(warnings)], document);
}

export function commaHint(warnings: readonly Warning[]): string[] {
  const hasComma = warnings.some(({ code, message }) => code === 'unmatched-selector' && /^\w+ "[^"]*,/.test(message));
  return hasComma ? ['A comma is part of a mask. Repeat the flag for each: --include A --include B'] : [];
}
