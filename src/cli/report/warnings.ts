// Prints warnings as a compiler does. Those about one name make a group, of which the first few places are shown.
import { SieveError, type Warning } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { append } from '../../openapi/json.js';
import type { Job } from '../input/job.js';
import { withPositions } from './positions.js';
import { count, grouped, printError, printHints, printWarning, say } from './terminal.js';

const PLACES_PER_GROUP = 3;

export interface WarningGroup {
  /** With their positions. */
  readonly shown: readonly Warning[];
  /** Says how many are not shown, if any. */
  readonly rest: string | undefined;
  /** Says how to accept them all. */
  readonly advice: string;
}

export async function groupWarnings(job: Job, warnings: readonly Warning[], all = false): Promise<WarningGroup[]> {
  const byName = new Map<string, Warning[]>();
  for (const warning of warnings) append(byName, warning.name ?? `${warning.code} ${warning.pointer}`, warning);
  const groups = [...byName.values()].map((whole) => ({
    whole,
    first: all ? whole : whole.slice(0, PLACES_PER_GROUP),
  }));
  const located = await withPositions(
    job,
    groups.flatMap(({ first }) => first),
  );
  let start = 0;
  return groups.map(({ whole, first }) => {
    const more = whole.length - first.length;
    const about = `about "${whole[0]?.name}", ${grouped(whole.length)} in all`;
    return {
      shown: located.slice(start, (start += first.length)),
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

export function positionOf({ file, line, column }: Warning): string {
  return line === undefined ? '' : `${file ?? '<input>'}:${line}:${column}`;
}

export function textOfWarning({ code, message }: Warning): string {
  return `${message} [${code}]`;
}

/** @param document The name of the document that they are about, where there are several. */
export async function printWarnings(job: Job, warnings: readonly Warning[], document = ''): Promise<void> {
  for (const { shown, rest, advice } of await groupWarnings(job, warnings)) {
    for (const warning of shown)
      printWarning(positionOf(warning), `${document && `${document}: `}${textOfWarning(warning)}`);
    if (rest) say(`  ${rest}`);
    printHints([advice]);
  }
}

/** A strict job has warnings. They are printed like any others, before the error. */
export class StrictFailure extends SieveError {
  constructor(
    private readonly job: Job,
    warnings: readonly Warning[],
    private readonly document: string,
  ) {
    super(
      'strict',
      `"strict" is set, and there ${warnings.length === 1 ? 'is' : 'are'} ${count(warnings.length, 'warning')}.`,
      { warnings },
    );
  }

  async print(): Promise<void> {
    await printWarnings(this.job, this.warnings, this.document);
    printError(this.message);
  }
}
