// Lets `npm pack` work in a fresh clone: the build that follows needs the development dependencies.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/tsup')) {
  // Standard output is left to `npm pack`, which prints the name of the tarball there. Its own flags would be inherited.
  execSync('npm ci --include=dev --ignore-scripts --dry-run=false --json=false', { stdio: ['ignore', 2, 2] });
}
