import { getHeapStatistics } from 'node:v8';
import { SieveError } from '../../errors.js';

/** What the parser holds for one key and its value, measured on real descriptions. */
const BYTES_PER_ENTRY = 300;

/** Running out of heap would end the process with no word of the cause. */
export function checkHeap(text: string, file: string | undefined): void {
  const { heap_size_limit: limit } = getHeapStatistics();
  if ((text.length / 3) * BYTES_PER_ENTRY < limit) return;
  let entries = 0;
  for (const indicators = /:\s|^ *- /gm; indicators.test(text);) entries++;
  const needed = entries * BYTES_PER_ENTRY + 3 * text.length;
  if (needed < limit) return;
  const [wanted, given] = [needed, limit].map((bytes) => Math.ceil(bytes / 2 ** 20)) as [number, number];
  const advice = `Run Node with --max-old-space-size=${2 * wanted} (NODE_OPTIONS takes it too), or convert it to JSON.`;
  throw new SieveError(
    'limit-exceeded',
    `Reading this YAML takes about ${wanted} MB, and Node's heap has ${given}. ${advice}`,
    { file },
  );
}
