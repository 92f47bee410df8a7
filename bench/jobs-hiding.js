// The main job: a whole description with some parts hidden, beside openapi-filter, the fastest peer at it.
import { firstCalls, OURS, warmCalls } from './lib/contest.js';
import { hidingJobs } from './lib/marking.js';
import { assertSame, ms, row } from './lib/measure.js';

const PEER = 'openapi-filter';
/** On a shared machine, a first call can take half as long again as the one before. */
const PROCESSES = Number(process.env.PROCESSES ?? 5);
const PROCESSES_PER_PICK = 3;

const beside = (job, own, peer) => row(job, ms(own.ms), PEER, ms(peer.ms), peer.ms / own.ms);

async function firstCallBeside(name, ours, theirs, processes) {
  const contestants = [
    [ours, OURS],
    [theirs, PEER],
  ];
  const [own, peer] = await firstCalls(contestants, processes);
  assertSame(name, { [PEER]: peer.operations, ours: own.operations });
  return beside(`first call: ${name}`, own, peer);
}

/** The worst pick is timed again, since it may be the worst only by chance. */
async function* pickRows({ name, shifts, shifted }) {
  const timePick = async (shift, which, processes) => {
    const job = shifted(shift);
    return firstCallBeside(`${name}, ${which} pick`, job, job, processes);
  };
  const picks = [];
  for (const shift of shifts) picks.push({ shift, row: await timePick(shift, 'median', PROCESSES_PER_PICK) });
  picks.sort((a, b) => a.row.ratio - b.row.ratio);
  yield picks[(picks.length - 1) >> 1].row;
  yield await timePick(picks[0].shift, 'worst', PROCESSES);
}

export async function* hidingRows() {
  for (const job of hidingJobs()) {
    const { name, internal, byMark, byAudience } = job;
    yield* pickRows(job);
    yield await firstCallBeside(`${name} by mark`, byMark, internal, PROCESSES);

    const [early] = await firstCalls([[byAudience, 'early']], PROCESSES_PER_PICK);
    const entries = [
      [byAudience, 'prepared'],
      [internal, PEER],
    ];
    const [warm, warmPeer] = await warmCalls(entries, { warmUps: 3, runs: 5 });
    yield beside(`prepared, readers 6 to 12: ${name}`, early, warmPeer);
    yield beside(`prepared, warm: ${name}`, warm, warmPeer);
  }
}
