// The library as an earlier commit had it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Gives the URL of that commit's library. It is built with the tools that are installed now. */
export function build(commit) {
  const hash = String(execFileSync('git', ['rev-parse', `${commit}^{commit}`], { cwd: ROOT })).trim();
  const cwd = `${ROOT}bench/.builds/${hash}`;
  if (!existsSync(`${cwd}/dist/index.js`)) {
    mkdirSync(cwd, { recursive: true });
    const archive = `${cwd}/source.tar`;
    execFileSync('git', ['archive', '-o', archive, hash, 'src', 'package.json', 'tsconfig.json'], { cwd: ROOT });
    execFileSync('tar', ['-xf', archive], { cwd });
    const flags = ['--no-config', '--silent', '--format', 'esm', '--target', 'node20'];
    execFileSync(`${ROOT}node_modules/.bin/tsup`, ['src/index.ts', ...flags], { cwd });
  }
  return pathToFileURL(`${cwd}/dist/index.js`).href;
}
