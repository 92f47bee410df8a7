import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SieveError } from '../../../errors.js';
import { readConfig, type Config } from '../../../files/settings/read.js';
import { toNodeHandler } from '../../../server/adapters/node.js';
import { toHandler } from '../../../server/exchange.js';
import { vendorFolder } from '../../../server/page/vendor.js';
import { findConfig, openProject, overlaysOf } from '../../input/project.js';
import { makeDocument } from '../../output/views.js';
import { printWarnings } from '../../report/warnings.js';
import { Preview } from './preview.js';
import { settingsOf, type RuleFlags } from '../../input/rule-flags.js';
import { printError, say } from '../../report/terminal.js';

type ServeFlags = RuleFlags & { config?: string; port: number };

export async function runServe(file: string | undefined, flags: ServeFlags): Promise<void> {
  const configFile = file === undefined || flags.config ? findConfig(flags.config) : undefined;
  try {
    vendorFolder({});
  } catch (error) {
    printError((error as Error).message.replace(/ \(.*/, ''), [
      'Until then, only the documents are served, at /docs/openapi.json.',
    ]);
  }
  const watched = new Set<string>();
  let revision = 0;

  async function open(): Promise<Preview> {
    const config: Partial<Config> = configFile ? await readConfig(configFile) : {};
    const path = file ?? config.input!;
    for (const one of [configFile ?? [], settingsOf(flags), overlaysOf(config), path].flat()) watched.add(one);
    const project = await openProject(config, configFile, flags, path);
    for (const part of project.shared.input.parts) watched.add(part);
    await printWarnings(project.shared, makeDocument(project.shared, true).warnings);
    return new Preview(project, revision++);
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
