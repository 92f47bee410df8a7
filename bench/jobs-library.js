// `filter` beside the peers' libraries.
import { GITHUB, GRAPH, KUBERNETES, operationsOf, read, withTenthHidden } from './lib/inputs.js';
import { assertSame, ms, race, row } from './lib/measure.js';
import { hide, slice } from './lib/peers.js';

export async function* libraryRows() {
  const jobs = [
    ['filter: GitHub, tag issues', () => read(GITHUB), await slice('issues'), 20],
    ['filter: Kubernetes, tag apps_v1', () => read(KUBERNETES), await slice('apps_v1'), 20],
    ['filter: Microsoft Graph, tag users.user', () => read(GRAPH), await slice('users.user'), 20],
    ['filter: GitHub, a tenth hidden', () => withTenthHidden(read(GITHUB)), await hide(), 5],
  ];
  for (const [job, load, tools, bar] of jobs) {
    const text = load();
    const results = await race(
      Object.fromEntries(Object.entries(tools).map(([name, run]) => [name, { text, run, summarize: operationsOf }])),
    );
    assertSame(job, Object.fromEntries(Object.entries(results).map(([name, { summary }]) => [name, summary])));
    const { 'openapi-sieve': ours, ...peers } = results;
    const [peer, theirs] = Object.entries(peers).sort(([, a], [, b]) => a.ms - b.ms)[0];
    yield row(job, ms(ours.ms), peer, ms(theirs.ms), theirs.ms / ours.ms, ['≥', bar]);
  }
}
