import { getHeapStatistics } from 'node:v8';
import { SieveError } from '../../errors.js';

/** The heap that a task takes for each key and its value, measured on real descriptions. Filtering fits into each. */
const TASKS = {
  read: { bytesPerEntry: 375, words: 'Reading this YAML' },
  lenient: { bytesPerEntry: 1800, words: 'Reading this YAML, whose indentation only the slower reader takes,' },
  layout: { bytesPerEntry: 850, words: 'Keeping the layout and the comments of this YAML' },
};
/** The limit that V8 states includes the space for new objects, where nothing stays for long. */
const NEW_SPACE = 48 * 2 ** 20;

/** Running out of heap would end the process with no word of the cause. */
export function checkHeap(text: string, file: string | undefined, task: keyof typeof TASKS): void {
  const { bytesPerEntry, words } = TASKS[task];
  const limit = getHeapStatistics().heap_size_limit - NEW_SPACE;
  // No entry is shorter than three characters, so most files need no count.
  if ((text.length / 3) * bytesPerEntry < limit) return;
  let entries = 0;
  for (const indicators = /:\s|^ *- /gm; indicators.test(text);) entries++;
  const needed = entries * bytesPerEntry + 3 * text.length;
  if (needed < limit) return;
  const [wanted, given] = [needed, limit].map((bytes) => Math.ceil(bytes / 2 ** 20)) as [number, number];
  const advice = `Run Node with --max-old-space-size=${2 * wanted} (NODE_OPTIONS takes it too), or convert it to JSON.`;
  const message = `${words} takes about ${wanted} MB, and Node's heap has ${given}. ${advice}`;
  throw new SieveError('limit-exceeded', message, { file });
}
