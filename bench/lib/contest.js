// Starts contestants. Each tool has its own process, so that none runs on another's heap.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { race } from './measure.js';

export const OURS = 'openapi-sieve';

async function enter(job, tool) {
  const child = fork(new URL('contestant.js', import.meta.url), [JSON.stringify(job), tool], {
    execArgv: ['--expose-gc'],
  });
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

/** The time of one call in a new process, and the operations that it kept. */
export async function firstCall(job, tool) {
  const contestant = await enter(job, tool);
  await contestant.run();
  contestant.leave();
  return contestant;
}

/** For each `[job, tool]`, the median of the first calls of some new processes, and the operations that it kept. */
export async function firstCalls(entries, runs = 7) {
  const last = [];
  const runners = entries.map((entry, i) => async () => (last[i] = await firstCall(...entry)).ms);
  const times = await race(runners, { warmUps: 0, runs });
  return times.map((ms, i) => ({ ms, operations: last[i].operations }));
}

/** The same for calls in processes that have been warmed up. */
export async function warmCalls(entries, rounds) {
  const contestants = await Promise.all(entries.map((entry) => enter(...entry)));
  const times = await race(
    contestants.map(({ run }) => run),
    rounds,
  );
  for (const { leave } of contestants) leave();
  return times.map((ms, i) => ({ ms, operations: contestants[i].operations }));
}
