import { positionOf, SieveError } from '../../errors.js';
import { Catalogue, hintsOnConfig, notesOn, type Made, type Notes } from '../../project/documents.js';
import { summary } from '../../project/text.js';
import { count } from '../../wording.js';
import { setUp, type SetupFlags } from '../input/setup.js';
import { Report } from '../report/removals.js';
import { jsonLines, print, printable, printHints, printLines } from '../report/terminal.js';
import { commaHint, groupWarnings, textOfWarning } from '../report/warnings.js';

type Explained = Made & Notes;

/** The report is what tells why a strict run fails, so it is printed first. */
export async function runExplain(
  input: string | undefined,
  flags: SetupFlags & { json?: boolean; all?: boolean },
): Promise<void> {
  const setup = await setUp(input, flags);
  const all = new Catalogue(setup).pick(flags.document).map((made) => ({ ...made, ...notesOn(made) }));
  if (flags.json) printLines(jsonLines(asJson(all, flags.document !== undefined)));
  else print(`${all.flatMap((one) => asText(one, flags.all)).join('\n')}\n`);
  for (const { name, warnings, hints } of all)
    printHints([...hints.map(({ message }) => message), ...commaHint(warnings)], name);
  printHints(hintsOnConfig(setup).map(({ message }) => message));
  const failing = all.flatMap(({ job, warnings }) => (job.rules.strict ? warnings : []));
  if (failing.length > 0)
    throw new SieveError('strict', `"strict" is set, and the report has ${count(failing.length, 'warning')}.`);
}

function asJson(all: readonly Explained[], isOne: boolean): object {
  const reportOn = ({ view, warnings }: Explained): object => ({ removed: view.removed(), warnings });
  const [first] = all;
  if (first && (isOne || first.name === '')) return reportOn(first);
  return { documents: all.map((one) => ({ name: one.name, ...reportOn(one) })) };
}

function asText(explained: Explained, all = false): string[] {
  const { name, view, warnings } = explained;
  const lines = groupWarnings(warnings, all).flatMap(({ shown, rest, advice }) => [
    ...shown.map((warning) => [positionOf(warning), textOfWarning(warning)].filter(Boolean).join(': ')),
    ...(rest ? [`  ${rest}`] : []),
    `  ${advice}`,
  ]);
  const heading = warnings.length > 0 ? [count(warnings.length, 'warning')] : [];
  const report = new Report(view.subject.index.source, view, all).lines([...heading, ...lines]);
  const kept = `Kept ${summary(explained)}`;
  return name === '' ? [...report, kept] : [printable(`Document ${name}`), '', ...report, kept, ''];
}
