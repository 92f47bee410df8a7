// Prints one table of ratios, each measured side by side.
// `node bench.js [hiding|command|slice|size|views|scaling|server|commit]...`
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';

const PARTS = ['hiding', 'command', 'slice', 'size', 'views', 'scaling', 'server'];

if (process.send) {
  const part = process.argv[2];
  const rows = (await import(`./jobs-${part}.js`))[`${part}Rows`];
  for await (const row of rows()) await new Promise((resolve) => process.send(row, resolve));
  process.disconnect();
} else {
  const rows = [];
  // Each part has a process of its own, so that none runs on another's heap.
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : PARTS) {
    const child = fork(new URL(import.meta.url), [part], { execArgv: ['--expose-gc'] });
    child.on('message', (row) => console.error(`measured: ${rows[rows.push(row) - 1].job.trim()}`));
    const [code] = await once(child, 'close');
    if (code !== 0) process.exit(1);
  }
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  const widths = lines[0].map((_, i) => Math.max(...lines.map((cells) => cells[i].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  for (const cells of lines) console.log(`| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`);
  console.log(`\nNode ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
}
