// Ten times the input beside the input, on generated documents. Each job grows one thing and holds the others still.
import * as sieve from '../dist/index.js';
import { allocatedBy, mb, ms, race, row, timed } from './lib/measure.js';
import { SHAPES } from './lib/shapes.js';

export async function* scalingRows() {
  for (const [name, { size, make, call = 'filter' }] of Object.entries(SHAPES)) {
    if (!name.includes(process.env.ONLY ?? '')) continue;
    const [small, large] = [size, 10 * size].map(make).map(([document, ...rest]) => ({
      text: JSON.stringify(document),
      run: (input) => sieve[call](input, ...rest),
    }));
    const runners = [small, large].map(
      ({ text, run }) =>
        async () =>
          (await timed(text, run)).ms,
    );
    const [short, long] = await race(runners, { warmUps: 2, runs: 5 });
    const [few, many] = [small, large].map(({ text, run }) => {
      const document = JSON.parse(text);
      return allocatedBy(() => run(document));
    });
    const job = `${call}, ten times the ${name} (${(10 * size).toLocaleString('en')})`;
    const [ours, theirs] = [`${ms(long)}, ${mb(many)}`, `${ms(short)}, ${mb(few)}`];
    yield row(job, ours, 'a tenth of it', theirs, Math.max(long / short, many / few), ['≤', 12]);
  }
}
