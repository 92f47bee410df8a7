// Long work is done in pieces, so that the host's other requests are answered in between.
import type { Steps } from '../../pipeline/steps.js';

/** Lets the event loop run its timers, and read from and write to its sockets. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** @param pause What to wait for before each step. */
export async function runInTurns<Result>(steps: Steps<Result>, pause = nextTurn): Promise<Result> {
  for (;;) {
    await pause();
    const step = steps.next();
    if (step.done) return step.value;
  }
}
