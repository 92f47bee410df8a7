// `filter` beside the peers' libraries. Each tool has its own process, so that none runs on another's heap.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { SLICES } from './lib/inputs.js';
import { assertSame, ms, race, row } from './lib/measure.js';
import { hide, slice } from './lib/peers.js';

const OURS = 'openapi-sieve';

async function enter(job, tool) {
  const child = fork(new URL('lib/contestant.js', import.meta.url), [job, tool], { execArgv: ['--expose-gc'] });
  child.on('exit', (code) => code && process.exit(code));
  await once(child, 'message');
  const contestant = {
    leave: () => child.disconnect(),
    async run() {
      child.send('run');
      const [result] = await once(child, 'message');
      return Object.assign(contestant, result).ms;
    },
  };
  return contestant;
}

async function firstCall(job, tool) {
  const contestant = await enter(job, tool);
  await contestant.run();
  contestant.leave();
  return contestant;
}

/** The peers that can win. One whose first call takes over three times as long as the best sits out the rest. */
async function heat(job, tools) {
  const results = {};
  for (const tool of tools) results[tool] = await firstCall(job, tool);
  assertSame(job, Object.fromEntries(tools.map((tool) => [tool, results[tool].operations])));
  const peers = tools.filter((tool) => tool !== OURS);
  const best = Math.min(...peers.map((tool) => results[tool].ms));
  return peers.filter((tool) => results[tool].ms < 3 * best);
}

async function warm(job, tools) {
  const contestants = await Promise.all(tools.map((tool) => enter(job, tool)));
  const times = await race(contestants.map(({ run }) => run));
  assertSame(job, Object.fromEntries(tools.map((tool, i) => [tool, contestants[i].operations])));
  for (const { leave } of contestants) leave();
  return times;
}

function beside(job, own, peers, times, bar) {
  const best = Math.min(...times);
  return row(job, ms(own), peers[times.indexOf(best)], ms(best), best / own, bar && ['≥', bar]);
}

export async function* libraryRows() {
  for (const [job, { tag }] of Object.entries(SLICES)) {
    const peers = await heat(job, Object.keys(slice));
    const firstCalls = [OURS, ...peers].map((tool) => async () => (await firstCall(job, tool)).ms);
    const [first, ...firsts] = await race(firstCalls, { warmUps: 0, runs: 7 });
    yield beside(`first call: ${job}, tag ${tag}`, first, peers, firsts, 6);
    const [prepared, fresh, ...times] = await warm(job, ['prepared', OURS, ...peers]);
    yield beside(`prepared: ${job}`, prepared, peers, times, 60);
    yield beside(`warm, a fresh input: ${job}`, fresh, peers, times);
  }
  const peers = await heat('tenth', Object.keys(hide));
  const [own, ...times] = await warm('tenth', [OURS, ...peers]);
  yield beside('warm, a fresh input: GitHub, a tenth hidden', own, peers, times);
}
