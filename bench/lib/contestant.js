// One tool on one job, in a process of its own: it runs once for each message, and answers with the time.
import { GITHUB, GRAPH, KUBERNETES, operationsOf, read, withTenthHidden } from './inputs.js';
import { timed } from './measure.js';
import { hide, slice } from './peers.js';

const JOBS = {
  issues: () => [read(GITHUB), slice('issues')],
  apps_v1: () => [read(KUBERNETES), slice('apps_v1')],
  'users.user': () => [read(GRAPH), slice('users.user')],
  tenth: () => [withTenthHidden(read(GITHUB)), hide()],
};

const [job, tool] = process.argv.slice(2);
const [text, tools] = JOBS[job]();
const run = (await tools)[tool];
process.on('message', async () => {
  const { ms, output } = await timed(text, run);
  process.send({ ms, operations: operationsOf(output) });
});
process.send('ready');
