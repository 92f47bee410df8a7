// The main job: a whole description with some parts hidden, beside openapi-filter, the fastest peer at it.
import { firstCalls, OURS, warmCalls } from './lib/contest.js';
import { hidingJobs } from './lib/marking.js';
import { assertSame, ms, row } from './lib/measure.js';

const PEER = 'openapi-filter';
/** On a shared machine, a first call can take half as long again as the one before. */
const PROCESSES = Number(process.env.PROCESSES ?? 21);

const beside = (job, own, peer) => row(job, ms(own.ms), PEER, ms(peer.ms), peer.ms / own.ms);

export async function* hidingRows() {
  for (const { name, internal, byMark, byAudience } of hidingJobs()) {
    const contestants = [
      [internal, OURS],
      [byMark, OURS],
      [internal, PEER],
    ];
    const [first, marked, peer] = await firstCalls(contestants, PROCESSES);
    assertSame(name, { [PEER]: peer.operations, markers: first.operations, mark: marked.operations });
    yield beside(`first call: ${name}`, first, peer);
    yield beside(`first call: ${name} by mark`, marked, peer);

    const entries = [
      [byAudience, 'prepared'],
      [internal, PEER],
    ];
    const [prepared, warmPeer] = await warmCalls(entries, { warmUps: 3, runs: 7 });
    yield beside(`prepared: ${name}`, prepared, warmPeer);
  }
}
