import { append } from '../openapi/json.js';
import { fromPointer } from '../openapi/pointer.js';
import type { Removal } from '../pipeline/check/removals.js';
import { failOnWarnings } from '../pipeline/check/strict.js';
import type { Explanation } from '../views/prepare.js';
import { readJob, summary, viewOfJob } from './job.js';
import type { RuleFlags } from './rule-flags.js';
import { count, endProgress, painter, printable, warningText } from './terminal.js';

const SHOWN_PER_REASON = 40;

export async function runExplain(file: string, flags: RuleFlags & { json?: boolean; all?: boolean }): Promise<void> {
  const job = await readJob(file, flags);
  // The report is what tells why a strict run fails, so it is printed first.
  const { view, warnings } = viewOfJob({ ...job, rules: { ...job.rules, strict: false } });
  const removed = view.removed();
  endProgress();
  const ending = `Kept ${summary(job.input, view.document)}`;
  const lines = flags.json
    ? [JSON.stringify({ removed, warnings }, null, 2)]
    : [...reportLines({ removed, warnings }, flags.all), ending];
  process.stdout.write(`${lines.join('\n')}\n`);
  if (job.rules.strict) failOnWarnings(warnings);
}

function reportLines({ removed, warnings }: Omit<Explanation<unknown>, 'document'>, all = false): string[] {
  const paint = painter(process.stdout);
  const groups = new Map<string, Removal[]>();
  for (const removal of removed) append(groups, removal.reason, removal);
  const width = removed.reduce((widest, { kind }) => Math.max(widest, kind.length), 0);
  const lines: string[] = removed.length === 0 ? ['Nothing is removed.', ''] : [];
  for (const [reason, removals] of [...groups].sort(
    ([a], [b]) => Number(a === 'unreachable') - Number(b === 'unreachable'),
  )) {
    lines.push(`${paint('bold', printable(reason))} ${paint('dim', `(${count(removals.length, 'removal')})`)}`);
    // What the rule names itself comes before what followed from it.
    const sorted = removals.toSorted((a, b) => Number(!!a.cause) - Number(!!b.cause));
    const shown = all ? sorted : sorted.slice(0, SHOWN_PER_REASON);
    for (const { kind, pointer, cause } of shown) {
      lines.push(
        `  ${paint('cyan', kind.padEnd(width))}  ${readable(pointer)}${cause ? paint('dim', `  with ${readable(cause)}`) : ''}`,
      );
    }
    if (shown.length < removals.length)
      lines.push(paint('dim', `  and ${removals.length - shown.length} more (--all lists them)`));
    lines.push('');
  }
  if (warnings.length === 0) return lines;
  return [
    ...lines,
    paint('yellow', count(warnings.length, 'warning')),
    ...warnings.map((one) => `  ${printable(warningText(one))}`),
    '',
  ];
}

/** `/paths/~1users/get/parameters/0` as `GET /users parameters.0`. */
function readable(pointer: string): string {
  const [section, name = '', next, ...rest] = fromPointer(pointer);
  const isRoute = /^(x-(ms-)?)?(paths|webhooks)$/.test(section ?? '') && name !== '';
  if (!isRoute)
    return printable(
      fromPointer(pointer)
        .slice(section === 'components' && name ? 1 : 0)
        .join('.'),
    );
  const isMethod = next !== undefined && !/^(parameters|servers|additionalOperations|x-.*)$/.test(next);
  const parts = isMethod ? [next.toUpperCase(), name, rest.join('.')] : [name, [next ?? [], rest].flat().join('.')];
  return printable(parts.filter(Boolean).join(' '));
}
