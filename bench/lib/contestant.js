// One tool on one job, in a process of its own: it runs once for each message, and answers with the time.
import { operationsOf, read } from './inputs.js';
import { READERS } from './marking.js';
import { timed } from './measure.js';
import { hide, ours, slice, WORKING_TREE } from './peers.js';

/** A job has a `file`, and either a `tag` to keep or, for `mark`, a file of `rules`. `library` is a build of ours. */
const job = JSON.parse(process.argv[2]);
const tool = process.argv[3];
const text = read(job.file);

/** One call is too short to time. */
const CALLS_PER_RUN = 2 * READERS;

/** Each call has rules of its own, so that nothing but the index can be carried over. */
async function prepared() {
  const api = (await import(job.library ?? WORKING_TREE)).prepare(JSON.parse(text));
  const rulesFor = (serial) => ({
    features: [`flag${serial}`],
    ...(job.tag
      ? { include: [job.tag], viewer: { roles: [`role${serial}`] } }
      : { audiences: [`reader${serial % READERS}`] }),
  });
  let serial = 0;
  return async () => {
    let output;
    const start = performance.now();
    for (let i = 0; i < CALLS_PER_RUN; i++) output = api.filter(rulesFor(serial++));
    return { ms: (performance.now() - start) / CALLS_PER_RUN, output };
  };
}

async function fresh() {
  const load = job.tag ? slice[tool] : hide[tool];
  const run = await (job.rules ? ours(JSON.parse(read(job.rules)), job.library) : load(job.tag, job.library));
  return () => timed(text, run);
}

const measure = await (tool === 'prepared' ? prepared() : fresh());
process.on('message', async () => {
  const { ms, output } = await measure();
  process.send({ ms, operations: operationsOf(output) });
});
process.send('ready');
