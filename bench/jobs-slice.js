// One tag out of a large description, beside the peers' libraries.
import { firstCall, firstCalls, OURS, warmCalls } from './lib/contest.js';
import { SLICES } from './lib/inputs.js';
import { assertSame, ms, row } from './lib/measure.js';
import { slice } from './lib/peers.js';

/** The peers that can win. One whose first call takes over three times as long as the best sits out the rest. */
async function heat(name, job) {
  const tools = Object.keys(slice);
  const results = {};
  for (const tool of tools) results[tool] = await firstCall(job, tool);
  assertSame(name, Object.fromEntries(tools.map((tool) => [tool, results[tool].operations])));
  const peers = tools.filter((tool) => tool !== OURS);
  const best = Math.min(...peers.map((tool) => results[tool].ms));
  return peers.filter((tool) => results[tool].ms < 3 * best);
}

function beside(name, own, peers, results) {
  const times = results.map((result) => result.ms);
  const best = Math.min(...times);
  assertSame(name, { theirs: results[0].operations, ours: own.operations });
  return row(name, ms(own.ms), peers[times.indexOf(best)], ms(best), best / own.ms);
}

export async function* sliceRows() {
  for (const [name, job] of Object.entries(SLICES)) {
    const peers = await heat(name, job);
    const entries = (...tools) => [...tools, ...peers].map((tool) => [job, tool]);
    const [first, ...firsts] = await firstCalls(entries(OURS));
    yield beside(`first call: ${name}, tag ${job.tag}`, first, peers, firsts);
    const [prepared, fresh, ...warm] = await warmCalls(entries('prepared', OURS));
    yield beside(`prepared: ${name}`, prepared, peers, warm);
    yield beside(`warm, a fresh input: ${name}`, fresh, peers, warm);
  }
}
