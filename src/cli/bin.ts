#!/usr/bin/env node
import { main } from './program.js';

// A reader that has had enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) process.stderr.write(`error: Cannot write the output: ${error.message}\n`);
    process.exit(1);
  });
}

// Setting the code, rather than calling exit, lets a large output drain into its pipe.
void main(process.argv).then((code) => (process.exitCode = code));
