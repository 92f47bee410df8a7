import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, watch } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI } from '../support/command.js';
import { api, op } from '../support/documents.js';
import { folder } from '../support/folder.js';

const keyed = (length, entry) => Object.fromEntries(Array.from({ length }, (_, i) => entry(i)));

test.each(['SIGINT', 'SIGTERM'])('%s ends a build, and leaves the output folder as it was', async (signal) => {
  const at = folder({
    'api.json': api(keyed(300, (i) => [`/p${i}`, { get: op(`p${i}`) }])),
    'openapi-sieve.config.json': {
      input: 'api.json',
      documents: keyed(150, (i) => [`d${i}`, { output: `out/d${i}.json` }]),
    },
    'out/d0.json': 'as it was',
  });
  const child = spawn(process.execPath, [CLI, 'build'], { cwd: at(), stdio: 'ignore' });
  const watcher = watch(at('out'), () => {
    watcher.close();
    child.kill(signal);
  });
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(readdirSync(at('out'))).toEqual(['d0.json']);
});
