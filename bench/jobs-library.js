// `filter` beside the peers' libraries. Each tool has its own process, so that none runs on another's heap.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { assertSame, ms, race, row } from './lib/measure.js';

const PEERS = ['openapi-filter', 'openapi-format', 'Redocly'];
const JOBS = [
  ['filter: GitHub, tag issues', 'issues', 20],
  ['filter: Kubernetes, tag apps_v1', 'apps_v1', 20],
  ['filter: Microsoft Graph, tag users.user', 'users.user', 20],
  ['filter: GitHub, a tenth hidden', 'tenth', 5],
];

async function enter(job, tool) {
  const child = fork(new URL('lib/contestant.js', import.meta.url), [job, tool], { execArgv: ['--expose-gc'] });
  child.on('exit', (code) => code && process.exit(code));
  await once(child, 'message');
  const contestant = {
    tool,
    child,
    async run() {
      child.send('run');
      const [result] = await once(child, 'message');
      return Object.assign(contestant, result).ms;
    },
  };
  return contestant;
}

export async function* libraryRows() {
  for (const [title, job, bar] of JOBS) {
    const [ours, ...peers] = await Promise.all(['openapi-sieve', ...PEERS].map((tool) => enter(job, tool)));
    // A heat of three runs; a peer that takes over twice as long as the best cannot win, and sits out the rest.
    const heat = await race(
      peers.map(({ run }) => run),
      { warmUps: 2, runs: 1 },
    );
    const finalists = peers.filter((_, i) => heat[i] < 2 * Math.min(...heat));
    const [own, ...times] = await race([ours, ...finalists].map(({ run }) => run));
    assertSame(title, Object.fromEntries([ours, ...peers].map(({ tool, operations }) => [tool, operations])));
    for (const { child } of [ours, ...peers]) child.disconnect();
    const best = Math.min(...times);
    yield row(title, ms(own), finalists[times.indexOf(best)].tool, ms(best), best / own, ['≥', bar]);
  }
}
