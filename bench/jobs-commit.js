// The working tree beside an earlier commit, which `BESIDE` names. Above 1, the working tree is faster.
import { build } from './lib/builds.js';
import { firstCalls, OURS, warmCalls } from './lib/contest.js';
import { SLICES } from './lib/inputs.js';
import { hidingJobs } from './lib/marking.js';
import { assertSame, ms, row } from './lib/measure.js';

const PROCESSES = Number(process.env.PROCESSES ?? 21);
const PAIRS = 5;

export async function* commitRows() {
  const commit = process.env.BESIDE;
  if (!commit) throw new Error('Name the commit: BESIDE=8e577fe npm run bench -- commit');
  const library = build(commit);
  const both = (job, tool) => [
    [job, tool],
    [{ ...job, library }, tool],
  ];
  const beside = (name, [ours, theirs]) => {
    assertSame(name, { [commit]: theirs.operations, ours: ours.operations });
    return row(name, ms(ours.ms), commit, ms(theirs.ms), theirs.ms / ours.ms);
  };
  const first = async (name, job) => beside(`first call: ${name}`, await firstCalls(both(job, OURS), PROCESSES));
  // One process can be a tenth faster than the next for all its life, so the median pair of several counts.
  const further = async (name, job) => {
    const rows = [];
    for (let pair = 0; pair < PAIRS; pair++)
      rows.push(beside(`prepared: ${name}`, await warmCalls(both(job, 'prepared'), { warmUps: 2, runs: 3 })));
    return rows.sort((a, b) => a.ratio - b.ratio)[PAIRS >> 1];
  };

  for (const { name, internal, byMark, byAudience } of hidingJobs()) {
    yield await first(name, internal);
    yield await first(`${name} by mark`, byMark);
    yield await further(name, byAudience);
  }
  for (const [description, job] of Object.entries(SLICES)) {
    const name = `${description}, tag ${job.tag}`;
    if (!name.includes(process.env.ONLY ?? '')) continue;
    yield await first(name, job);
    yield await further(name, job);
  }
}
