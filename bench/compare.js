// Builds a commit, and runs it beside the working tree over the corpus and over generated documents and rules.
// `node compare.js <commit> [part of a file name | generated]`
import { isMainThread } from 'node:worker_threads';
import fc from 'fast-check';
import * as ours from '../dist/index.js';
import { documents, marks, rules } from '../test/support/arbitraries.js';
import { operationsOf } from '../test/support/oracle.js';
import { build } from './lib/builds.js';
import { differences } from './lib/differences.js';
import { descriptions, inWorkers, work } from './lib/directory.js';
import { DIRECTORY, read } from './lib/inputs.js';
import { plant, RULES } from './lib/plant.js';

const SEEDS = 40;
const RUNS_PER_SEED = 100;
const SHOWN_PER_KIND = Number(process.env.SHOW ?? 3);

function* runsOnFile(file) {
  const input = JSON.parse(read(`${DIRECTORY}/${file}`));
  const tag = operationsOf(input).find(([, { tags }]) => typeof tags?.[0] === 'string')?.[1].tags[0];
  yield ['one tag', input, tag ? { include: [{ tag }] } : {}];
  plant(input);
  yield ['planted', input, RULES];
}

/** The first release refuses a rule that it does not know. */
function knownTo(library, given) {
  try {
    library.filter({ openapi: '3.1.0' }, { inherited: 'own' });
    return given;
  } catch {
    return Object.fromEntries(Object.entries(given).filter(([key]) => key !== 'inherited'));
  }
}

function* runsOnSeed(seed, theirs) {
  const arbitrary = fc.tuple(documents(), rules, marks);
  for (const [i, [input, given, mark]] of fc.sample(arbitrary, { seed, numRuns: RUNS_PER_SEED }).entries())
    yield [`run ${i}`, input, { ...knownTo(theirs, given), mark }];
}

async function compare(task, library) {
  const theirs = await import(library);
  const found = [];
  let runs = 0;
  for (const [name, input, given] of typeof task === 'number' ? runsOnSeed(task, theirs) : runsOnFile(task)) {
    runs++;
    for (const one of differences(theirs.explain(input, given), ours.explain(input, given)))
      found.push({ ...one, where: `${task}, ${name}` });
  }
  return { runs, found };
}

if (isMainThread) {
  const [commit, part] = process.argv.slice(2);
  if (!commit) throw new Error('Name the commit to compare with: npm run compare -- 7619e91');
  const seeds = part === undefined || part === 'generated' ? Array.from({ length: SEEDS }, (_, i) => i + 1) : [];
  const tasks = [...seeds, ...(part === 'generated' ? [] : descriptions(part))];
  const results = await inWorkers(import.meta.url, tasks, build(commit));
  const found = results.flatMap(
    ({ task, found, faults }) => found ?? { kind: 'threw', where: task, detail: faults[0] },
  );
  for (const kind of [...new Set(found.map((one) => one.kind))].sort()) {
    const ofKind = found.filter((one) => one.kind === kind);
    const byRun = [...new Map(ofKind.map((one) => [one.where, one])).values()];
    console.log(`${kind}: ${ofKind.length} in ${byRun.length} runs`);
    for (const { where, detail } of byRun.slice(0, SHOWN_PER_KIND))
      console.log(`    ${where}: ${detail.slice(0, 300)}`);
  }
  const runs = results.reduce((sum, result) => sum + (result.runs ?? 0), 0);
  console.log(`${new Set(found.map(({ where }) => where)).size} of ${runs} runs differ from ${commit}.`);
  process.exitCode = found.length === 0 && runs > 0 ? 0 : 1;
} else {
  await work(compare);
}
