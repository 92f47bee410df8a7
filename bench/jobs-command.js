// The command line beside Redocly's, as whole processes that read GitHub's description and write a part of it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { load } from 'js-yaml';
import { parse } from 'yaml';
import { readDocument, writeDocument } from '../dist/files.js';
import { GITHUB, installed, operationsOf, read } from './lib/inputs.js';
import { withInternalParts } from './lib/marking.js';
import { assertSame, mb, median, ms, row } from './lib/measure.js';
import { sliceDecorators } from './lib/peers.js';

const RUNS = 7;
const OURS = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const REPORT_MEMORY =
  'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS * 1024)))';
const env = { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };

/** Each job, with our flags and Redocly's decorators. */
const JOBS = [
  {
    name: 'a hundredth hidden',
    text: () => withInternalParts(read(GITHUB), 100),
    flags: [],
    decorators: { 'remove-x-internal': 'on' },
  },
  {
    name: 'tag issues',
    text: () => read(GITHUB),
    flags: ['--include', 'issues'],
    decorators: sliceDecorators('issues'),
  },
];

export async function* commandRows() {
  const cwd = mkdtempSync(join(tmpdir(), 'openapi-sieve-bench-'));
  try {
    writeFileSync(join(cwd, 'memory.cjs'), REPORT_MEMORY);
    for (const job of JOBS) {
      if (!job.name.includes(process.env.ONLY ?? '')) continue;
      writeFileSync(join(cwd, 'redocly.yaml'), JSON.stringify({ telemetry: 'off', decorators: job.decorators }));
      writeFileSync(join(cwd, 'github.json'), job.text());
      await writeDocument(join(cwd, 'github.yaml'), await readDocument(join(cwd, 'github.json')));
      for (const format of ['json', 'yaml']) yield* besideRedocly(job, format, cwd);
    }
    if (process.env.ONLY) return;
    yield yamlReadersRow(read(join(cwd, 'github.yaml')));
    yield* lockRows(cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

async function* besideRedocly({ name, flags }, format, cwd) {
  const input = `github.${format}`;
  const commands = [
    [OURS, input, ...flags, '-o', `ours.${format}`],
    [installed('@redocly/cli/bin/cli.js'), 'bundle', input, '--remove-unused-components', '-o', `theirs.${format}`],
  ];
  const runs = Array.from({ length: RUNS }, () => commands.map((args) => time(args, cwd)));
  const [ours, theirs] = [0, 1].map((i) => ({
    ms: median(runs.map((run) => run[i].ms)),
    peak: median(runs.map((run) => run[i].peak)),
  }));
  const job = `command line: GitHub as ${format.toUpperCase()}, ${name}`;
  const kept = async (whose) => operationsOf(await readDocument(join(cwd, `${whose}.${format}`)));
  assertSame(job, { ours: await kept('ours'), Redocly: await kept('theirs') });
  yield row(job, ms(ours.ms), 'Redocly CLI', ms(theirs.ms), theirs.ms / ours.ms);
  if (format !== 'json') return;
  yield row(`${job}, peak memory`, mb(ours.peak), 'Redocly CLI', mb(theirs.peak), theirs.peak / ours.peak);
}

/** Why there are two YAML readers: the one that takes more is slower. */
function yamlReadersRow(text) {
  const msOf = (reader) => {
    const start = performance.now();
    reader(text);
    return performance.now() - start;
  };
  const runs = Array.from({ length: 3 }, () => [msOf(load), msOf(parse)]);
  const [first, second] = [0, 1].map((i) => median(runs.map((run) => run[i])));
  return row("parsing GitHub's YAML with js-yaml", ms(first), 'yaml', ms(second), second / first);
}

/** Ten documents: first ten tags, then ten that each lack a tag and so hold nearly all. One of them is filtered beside it. */
function* lockRows(cwd) {
  const tags = ['issues', 'repos', 'actions', 'orgs', 'pulls', 'users', 'teams', 'apps', 'activity', 'codespaces'];
  for (const [rule, job] of [
    ['include', 'of a tag each'],
    ['exclude', 'of nearly all'],
  ]) {
    const documents = Object.fromEntries(tags.map((tag) => [tag, { rules: { [rule]: [tag] } }]));
    writeFileSync(join(cwd, 'openapi-sieve.config.json'), JSON.stringify({ input: GITHUB, documents }));
    time([OURS, 'lock'], cwd);
    const commands = [
      [OURS, 'lock', '--check'],
      [OURS, GITHUB, `--${rule}`, tags[0], '-o', 'ours.json'],
    ];
    const runs = Array.from({ length: RUNS }, () => commands.map((args) => time(args, cwd).ms));
    const [check, one] = [0, 1].map((i) => median(runs.map((run) => run[i])));
    yield row(`lock --check: ten GitHub documents ${job}`, ms(check), 'filtering one', ms(one), check / one);
  }
}

function time(args, cwd) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--require', './memory.cjs', ...args], {
    cwd,
    env,
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(String(stderr));
  return { ms: performance.now() - start, peak: Number(read(join(cwd, 'peak'))) };
}
