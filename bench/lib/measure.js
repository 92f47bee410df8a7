import { GCProfiler, getHeapStatistics } from 'node:v8';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of what each runner measures. They take turns, so that a slow minute hits all alike. */
export async function race(runners, { warmUps = 10, runs = 11 } = {}) {
  const times = runners.map(() => []);
  for (let round = 0; round < warmUps + runs; round++) {
    for (const [i, run] of runners.entries()) times[i].push(await run());
  }
  return times.map((own) => median(own.slice(warmUps)));
}

/** Times one run on a freshly parsed input. Parsing, and collecting the last run's garbage, are not timed. */
export async function timed(text, run) {
  const document = JSON.parse(text);
  globalThis.gc();
  const start = performance.now();
  const output = await run(document);
  return { ms: performance.now() - start, output };
}

/** The bytes that some work allocates, whether or not they are collected before it ends. */
export function allocatedBy(work) {
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const after = getHeapStatistics().used_heap_size;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return after - before + freed.reduce((sum, bytes) => sum + bytes, 0);
}

/** One line of the table. `bar` is `['≥', 20]` or `['≤', 12]`; without one, the figure is only reported. */
export function row(job, ours, beside, theirs, ratio, [sign, bar] = []) {
  const met = sign === '≥' ? ratio >= bar : ratio <= bar;
  return {
    job,
    ours,
    beside,
    theirs,
    ratio: ratio.toFixed(ratio < 3 ? 2 : 1),
    bar: sign ? `${sign} ${bar}` : '',
    met: !sign ? '' : met ? 'yes' : 'NO',
  };
}

export const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const kb = (bytes) => `${(bytes / 1000).toFixed(bytes < 1e4 ? 1 : 0)} KB`;
export const mb = (bytes) => `${(bytes / 2 ** 20).toFixed(bytes < 1e8 ? 1 : 0)} MB`;

export function assertSame(job, lists) {
  const [[, first], ...others] = Object.entries(lists);
  for (const [name, list] of others) {
    if (first.length === 0 || String(list.toSorted()) !== String(first.toSorted()))
      throw new Error(`${job}: ${name} kept other operations (${list.length}, not ${first.length}).`);
  }
}
