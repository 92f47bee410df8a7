import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SieveError } from '../../../errors.js';
import { toNodeHandler } from '../../../server/adapters/node.js';
import { toHandler } from '../../../server/exchange.js';
import { vendorFolder } from '../../../server/page/vendor.js';
import { setUp, type SetupFlags } from '../../input/setup.js';
import { printError, say } from '../../report/terminal.js';
import { Preview } from './preview.js';

export async function runServe(file: string | undefined, flags: SetupFlags & { port: number }): Promise<void> {
  try {
    vendorFolder({});
  } catch (error) {
    printError((error as Error).message.replace(/ \(.*/, ''), [
      'Until then, only the documents are served, at /docs/openapi.json.',
    ]);
  }
  const watched = new Set<string>();
  let revision = 0;
  /** The switches, as the page last had them. */
  let chosen = new URLSearchParams();

  async function open(): Promise<Preview> {
    const setup = await setUp(file, flags);
    for (const one of [...setup.settingsFiles, ...setup.inputFiles]) watched.add(one);
    const opened = new Preview(setup, revision++);
    opened.report(chosen);
    return opened;
  }

  // Files are looked at when a request comes, and the page asks twice a second. That works wherever watchers do not.
  const stamp = (): string =>
    [...watched]
      .map((path) => statSync(path, { throwIfNoEntry: false }))
      .map((stats) => `${stats?.mtimeMs} ${stats?.size}`)
      .join();
  let preview = await open();
  let seen = stamp();
  let reloading: Promise<void> | undefined;

  async function reload(): Promise<void> {
    try {
      preview = await open();
      say('Reloaded.');
    } catch (error) {
      if (!(error instanceof SieveError)) throw error;
      if (error.file) watched.add(error.file);
      if (preview.error !== error.message) printError(error.message);
      preview.error = error.message;
    }
  }

  const handler = toHandler(
    async (incoming) => {
      if (incoming.path === '/docs/report.json') chosen = new URLSearchParams(incoming.query);
      const now = stamp();
      // After a failure, the fix may be a file that is not watched yet.
      if (!reloading && (now !== seen || preview.error)) {
        seen = now;
        reloading = reload().finally(() => (reloading = undefined));
      }
      await reloading;
      return preview.serve(incoming);
    },
    () => undefined,
  );
  const server = createServer(toNodeHandler(handler)).listen(flags.port, '127.0.0.1');
  await once(server, 'listening').catch((cause: NodeJS.ErrnoException) => {
    const problem = cause.code === 'EADDRINUSE' ? 'it is in use' : cause.message;
    throw new SieveError(
      'invalid-options',
      `Cannot listen on port ${flags.port}: ${problem}. Choose another with --port.`,
      { cause },
    );
  });
  say(`Preview at http://127.0.0.1:${(server.address() as AddressInfo).port}/docs/ (Ctrl+C stops it)`);
}
