// Many documents from one.
import { split } from '../dist/index.js';
import { GRAPH, read } from './lib/inputs.js';
import { ms, race, row, timed } from './lib/measure.js';

export async function* viewsRows() {
  const text = read(GRAPH);
  let count;
  const splitting = async () => (await timed(text, (document) => (count = split(document, { by: 'tag' }).length))).ms;
  const parsing = async () => (await timed('0', () => JSON.parse(text))).ms;
  const [ours, parse] = await race([splitting, parsing], { warmUps: 0, runs: 5 });
  yield row(`split by tag: Microsoft Graph, ${count} documents`, ms(ours), 'JSON.parse', ms(parse), ours / parse);
}
