// Cleans up when the process ends in the middle of some work, as on Ctrl-C.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const waiting = new Set<() => void>();

function cleanUp(): void {
  for (const task of waiting) task();
}

/** A program that listens for the signal itself decides when it ends. Any other ends by that signal, as it would have. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  cleanUp();
  listen('off');
  process.kill(process.pid, signal);
}

function listen(method: 'prependListener' | 'off'): void {
  for (const signal of SIGNALS) process[method](signal, onSignal);
  process[method]('exit', cleanUp);
}

/** Gives the function to call when the work is done. */
export function beforeProcessEnds(task: () => void): () => void {
  if (waiting.size === 0) listen('prependListener');
  waiting.add(task);
  return () => {
    waiting.delete(task);
    if (waiting.size === 0) listen('off');
  };
}
