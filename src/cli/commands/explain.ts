import { SieveError, type Warning } from '../../errors.js';
import { readConfig } from '../../files/settings/read.js';
import type { View } from '../../pipeline/run.js';
import { unaccepted } from '../../rules/accept.js';
import { suggest } from '../../rules/suggest.js';
import type { DocumentOptions } from '../../rules/types.js';
import { readJob, type Job } from '../input/job.js';
import { findConfig, openProject, type ProjectFlags } from '../input/project.js';
import { makeDocument, makeSplit, summary } from '../output/views.js';
import { hintsFor } from '../report/hints.js';
import { withPositions } from '../report/positions.js';
import { Report } from '../report/removals.js';
import { count, endProgress, printable, printHints } from '../report/terminal.js';
import { groupWarnings, positionOf, textOfWarning } from '../report/warnings.js';

type ExplainFlags = ProjectFlags & { json?: boolean; all?: boolean; document?: string };

interface Explained {
  readonly name: string;
  readonly job: Job;
  readonly view: View;
  readonly warnings: readonly Warning[];
}

/** @param file Without it, the config's input. */
export async function runExplain(file: string | undefined, flags: ExplainFlags): Promise<void> {
  const isPlain = file !== undefined && (flags.config ?? flags.document) === undefined;
  const all = isPlain ? [explained('', await readJob(file, flags))] : await ofConfig(file, flags);
  endProgress();
  const lines = flags.json
    ? [await asJson(all, flags)]
    : (await Promise.all(all.map((one) => asText(one, flags)))).flat();
  process.stdout.write(`${lines.join('\n')}\n`);
  for (const { job, warnings, view, name } of all) printHints(hintsFor(job, warnings, [view]), name);
  const failing = all.flatMap(({ job, warnings }) => (job.rules.strict ? warnings : []));
  if (failing.length > 0)
    throw new SieveError('strict', `"strict" is set, and the report has ${count(failing.length, 'warning')}.`);
}

/** The report is what tells why a strict run fails, so it is made first. */
const lenient = (job: Job): Job => ({ ...job, rules: { ...job.rules, strict: false } });

function explained(name: string, job: Job, options?: DocumentOptions): Explained {
  return { ...makeDocument(lenient(job), true, '', options), name, job };
}

async function ofConfig(file: string | undefined, flags: ExplainFlags): Promise<Explained[]> {
  const configFile = findConfig(flags.config);
  const { shared, documents, split } = await openProject(await readConfig(configFile), configFile, flags, file);
  const isWanted = ({ name }: { name: string }): boolean => name === (flags.document ?? name);
  const parts = makeSplit(lenient(shared), split, false).documents;
  const all = [
    ...documents.filter(isWanted).map(({ name, job, options }) => explained(name, job, options)),
    ...parts.filter(isWanted).map(({ name, view }) => {
      return { name, job: shared, view, warnings: unaccepted([...shared.warnings, ...view.warnings()], shared.rules) };
    }),
  ];
  if (all.length > 0 || flags.document === undefined) return all.length > 0 ? all : [explained('', shared)];
  const advice = suggest(
    flags.document,
    [...documents, ...parts].map(({ name }) => name),
  );
  throw new SieveError('invalid-config', `There is no document "${flags.document}". ${advice}`, { file: configFile });
}

async function asJson(all: readonly Explained[], { document }: ExplainFlags): Promise<string> {
  const reports = [];
  for (const { name, job, view, warnings } of all)
    reports.push({ name, report: { removed: view.removed(), warnings: await withPositions(job, warnings) } });
  const [first] = reports;
  const isOne = first && (first.name === '' || document !== undefined);
  const value = isOne ? first.report : { documents: reports.map(({ name, report }) => ({ name, ...report })) };
  return JSON.stringify(value, null, 2).split('\n').map(printable).join('\n');
}

async function asText({ name, job, view, warnings }: Explained, { all }: ExplainFlags): Promise<string[]> {
  const lines = (await groupWarnings(job, warnings, all)).flatMap(({ shown, rest, advice }) => [
    ...shown.map((warning) => [positionOf(warning), textOfWarning(warning)].filter(Boolean).join(': ')),
    ...(rest ? [`  ${rest}`] : []),
    `  ${advice}`,
  ]);
  const heading = warnings.length > 0 ? [count(warnings.length, 'warning')] : [];
  const report = new Report(job.input.index.source, view, all).lines([...heading, ...lines]);
  const kept = `Kept ${summary(job.input, view.document)}`;
  return name === '' ? [...report, kept] : [printable(`Document ${name}`), '', ...report, kept, ''];
}
