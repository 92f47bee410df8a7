import { GCProfiler, getHeapStatistics } from 'node:v8';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const WARM_UPS = 6;
const RUNS = 9;

/**
 * The median time of each job, in milliseconds. The jobs take turns, so that a slow minute hits all alike. Every run
 * gets a freshly parsed input and a collected heap; neither is timed.
 *
 * @param jobs `{ name: { text, run(document) } }`
 */
export async function race(jobs) {
  const results = Object.fromEntries(Object.keys(jobs).map((name) => [name, { times: [] }]));
  for (let round = 0; round < WARM_UPS + RUNS; round++) {
    for (const [name, { text, run, summarize }] of Object.entries(jobs)) {
      const document = JSON.parse(text);
      await settle();
      const start = performance.now();
      const output = await run(document);
      results[name].times.push(performance.now() - start);
      results[name].summary = summarize?.(output);
    }
  }
  return Object.fromEntries(
    Object.entries(results).map(([name, { times, summary }]) => [name, { ms: median(times.slice(WARM_UPS)), summary }]),
  );
}

/** Collects, and lets the collector's background threads finish, so that no job pays for another's garbage. */
async function settle() {
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve, 100));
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

/** One line of the table. `bar` is `['≥', 20]` or `['≤', 12]`. */
export function row(job, ours, beside, theirs, ratio, [sign, bar]) {
  const met = sign === '≥' ? ratio >= bar : ratio <= bar;
  return {
    job,
    ours,
    beside,
    theirs,
    ratio: ratio.toFixed(ratio < 3 ? 2 : 1),
    bar: `${sign} ${bar}`,
    met: met ? 'yes' : 'NO',
  };
}

export const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const mb = (bytes) => `${(bytes / 2 ** 20).toFixed(bytes < 1e8 ? 1 : 0)} MB`;

export function assertSame(job, lists) {
  const [[, first], ...others] = Object.entries(lists);
  for (const [name, list] of others) {
    if (first.length === 0 || String(list.toSorted()) !== String(first.toSorted()))
      throw new Error(`${job}: ${name} kept other operations (${list.length}, not ${first.length}).`);
  }
}
