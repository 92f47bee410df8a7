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

/** A server's first readers meet code that is not warm yet. The early ones are the 6th to the 12th. */
const FIRST_READERS = 5;

/** Gives a function that times the next reader's view. Each has rules of its own, so only the index is carried over. */
async function nextViews() {
  const api = (await import(job.library ?? WORKING_TREE)).prepare(JSON.parse(text));
  const rulesFor = (serial) => ({
    features: [`flag${serial}`],
    ...(job.tag
      ? { include: [job.tag], viewer: { roles: [`role${serial}`] } }
      : { audiences: [`reader${serial % READERS}`] }),
  });
  let serial = 0;
  return (count) => {
    let output;
    const start = performance.now();
    for (let i = 0; i < count; i++) output = api.filter(rulesFor(serial++));
    return { ms: (performance.now() - start) / count, output };
  };
}

async function prepared() {
  const next = await nextViews();
  return () => next(CALLS_PER_RUN);
}

async function early() {
  const next = await nextViews();
  next(FIRST_READERS);
  return () => next(READERS - FIRST_READERS);
}

async function fresh() {
  const load = job.tag ? slice[tool] : hide[tool];
  const run = await (job.rules ? ours(JSON.parse(read(job.rules)), job.library) : load(job.tag, job.library));
  return () => timed(text, run);
}

const measure = await ({ prepared, early }[tool] ?? fresh)();
process.on('message', async () => {
  const { ms, output } = await measure();
  process.send({ ms, operations: operationsOf(output) });
});
process.send('ready');
