// The main job: a whole description with some parts hidden, beside openapi-filter, the fastest peer at it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { firstCalls, OURS, warmCalls } from './lib/contest.js';
import { read, WHOLE } from './lib/inputs.js';
import { markRules, withAudiences, withInternalParts } from './lib/marking.js';
import { assertSame, ms, row } from './lib/measure.js';

const PEER = 'openapi-filter';
/** On a shared machine, a first call can take half as long again as the one before. */
const PROCESSES = 21;
const SHARES = [
  { share: 'a hundredth', nth: 100, firstBar: 2, preparedBar: 15 },
  { share: 'a tenth', nth: 10, firstBar: 1.5, preparedBar: 8 },
];

const beside = (job, own, peer, bar) => row(job, ms(own.ms), PEER, ms(peer.ms), peer.ms / own.ms, bar && ['≥', bar]);

export async function* hidingRows() {
  const folder = mkdtempSync(join(tmpdir(), 'openapi-sieve-bench-'));
  const saved = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  try {
    for (const { share, nth, firstBar, preparedBar } of SHARES) {
      for (const [name, file] of Object.entries(WHOLE)) {
        const job = `${name}, ${share} hidden`;
        if (!job.includes(process.env.ONLY ?? '')) continue;
        const text = read(file);
        const internal = { file: saved('internal.json', withInternalParts(text, nth)) };
        const byAudience = { file: saved('audiences.json', withAudiences(text, nth)) };
        const byMark = { file, rules: saved('rules.json', JSON.stringify(markRules(text, nth))) };

        const contestants = [
          [internal, OURS],
          [byMark, OURS],
          [internal, PEER],
        ];
        const [first, marked, peer] = await firstCalls(contestants, PROCESSES);
        assertSame(job, { [PEER]: peer.operations, markers: first.operations, mark: marked.operations });
        yield beside(`first call: ${job}`, first, peer, firstBar);
        yield beside(`first call: ${job} by mark`, marked, peer);

        const entries = [
          [byAudience, 'prepared'],
          [internal, PEER],
        ];
        const [prepared, warmPeer] = await warmCalls(entries, { warmUps: 3, runs: 7 });
        yield beside(`prepared: ${job}`, prepared, warmPeer, preparedBar);
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
