import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = `${ROOT}dist/cli.js`;

const plainEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(FORCE_COLOR|npm_)/.test(name)),
);

export function run(command, args, { env, ...options } = {}) {
  return spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...plainEnvironment, ...env },
    ...options,
  });
}

/** Runs the built command line. */
export const cli = (args, options) => run(process.execPath, [CLI, ...args], options);

/** Starts a Node program that prints its URL, and stops it after the test. */
export function start(args, { env, ...options } = {}) {
  const child = spawn(process.execPath, args, { env: { ...plainEnvironment, ...env }, ...options });
  onTestFinished(() => void child.kill());
  return new Promise((resolve, reject) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const url = /http:\/\/\S+(?=\s)/.exec((output += chunk));
        if (url) resolve(url[0]);
      });
    }
    child.on('exit', () => reject(new Error(output)));
  });
}
