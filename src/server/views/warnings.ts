// What the handler does with the warnings of a view: with `strict` it refuses the view, and otherwise it tells the host.
import type { Warning } from '../../errors.js';
import { failOnWarnings } from '../../pipeline/check/strict.js';
import type { View } from '../../pipeline/run.js';
import { runInTurns } from './turns.js';

/** Called once for each distinct warning of each document that the handler is given. */
export type WarningHook = (warning: Warning) => unknown;

/** An empty view, one user's odd role, or a stale row in their `allow` list is no fault of the document. */
function isAboutReader({ code, message }: Warning): boolean {
  return (
    code === 'no-operations' ||
    code === 'misspelled-name' ||
    (code === 'unmatched-selector' && message.startsWith('allow '))
  );
}

export function failOnFaults(warnings: readonly Warning[]): void {
  failOnWarnings(warnings.filter((warning) => !isAboutReader(warning)));
}

function print({ code, pointer, message }: Warning): void {
  console.warn(`openapi-sieve: ${code}${pointer && ` at ${pointer}`}: ${message}`);
}

/** A view that waits for its check holds memory. Beyond this many, the check is put off (views.ts). */
const MAX_WAITING = 64;

/** Checks the views of one document, one after the other and after their replies, and tells each warning once. */
export class WarningReporter {
  private readonly told = new Set<string>();
  private queue: Promise<void> = Promise.resolve();
  private waiting = 0;

  /** @param pause What to wait for before each step of a check. */
  constructor(
    private readonly pause: () => Promise<void>,
    private readonly onWarning: WarningHook = print,
  ) {}

  get isIdle(): boolean {
    return this.waiting === 0;
  }

  get isFull(): boolean {
    return this.waiting >= MAX_WAITING;
  }

  checkLater(views: readonly View[]): void {
    if (views.length === 0) return;
    this.waiting++;
    this.queue = this.queue
      .then(() => this.check(views))
      .catch(console.error)
      .finally(() => this.waiting--);
  }

  private async check(views: readonly View[]): Promise<void> {
    for (const view of views) {
      for (const warning of await runInTurns(view.warningsInSteps(), this.pause)) this.tell(warning);
    }
  }

  private tell(warning: Warning): void {
    const key = `${warning.code} ${warning.pointer} ${warning.message}`;
    if (isAboutReader(warning) || this.told.has(key)) return;
    this.told.add(key);
    // A hook that throws, or never ends, must not hold up the other warnings.
    Promise.resolve(warning).then(this.onWarning).catch(console.error);
  }
}
