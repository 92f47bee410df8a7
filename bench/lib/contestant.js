// One tool on one job, in a process of its own: it runs once for each message, and answers with the time.
import { GITHUB, operationsOf, read, SLICES, withTenthHidden } from './inputs.js';
import { timed } from './measure.js';
import { hide, slice } from './peers.js';

const [job, tool] = process.argv.slice(2);
const { file = GITHUB, tag } = SLICES[job] ?? {};
const text = tag ? read(file) : withTenthHidden(read(file));

/** One call is too short to time. */
const CALLS_PER_RUN = 20;

/** Each call has rules of its own, so that nothing but the index can be carried over. */
async function prepared() {
  const api = (await import('../../dist/index.js')).prepare(JSON.parse(text));
  let serial = 0;
  return async () => {
    let output;
    const start = performance.now();
    for (let i = 0; i < CALLS_PER_RUN; i++)
      output = api.filter({ include: [tag], viewer: { roles: [`role${serial++}`] }, features: [`flag${serial}`] });
    return { ms: (performance.now() - start) / CALLS_PER_RUN, output };
  };
}

const fresh = (run) => () => timed(text, run);
const measure = tool === 'prepared' ? await prepared() : fresh(await (tag ? slice : hide)[tool](tag));
process.on('message', async () => {
  const { ms, output } = await measure();
  process.send({ ms, operations: operationsOf(output) });
});
process.send('ready');
