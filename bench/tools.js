// Feeds real descriptions, before and after filtering, to openapi-typescript with tsc and to Redocly's linter. The output
// must have no compile error, invalid example or broken reference that the input lacks, and a discriminated union that
// narrowed must still do so. `node tools.js [part of a file name]`
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { filter } from '../dist/index.js';
import { eachObject } from '../test/support/oracle.js';
import { roughly } from '../test/support/sample-check.js';
import { descriptions, inWorkers, work } from './lib/directory.js';
import { DIRECTORY, read } from './lib/inputs.js';
import { hideRandomParts } from './lib/random-parts.js';
import { compile, discriminated } from './lib/typescript.js';

const COUNT = 50;
const MOST_BYTES = 600_000;
const RULES = [
  'no-unresolved-refs',
  'no-invalid-media-type-examples',
  'no-invalid-schema-examples',
  'no-invalid-parameter-examples',
];

/** One of each provider: first those with a discriminated `oneOf`, then those with a `oneOf` and examples. */
function choose(files) {
  const small = files.filter((file) => statSync(`${DIRECTORY}/${file}`).size < MOST_BYTES);
  const withUnions = small
    .map((file) => ({ file, text: read(`${DIRECTORY}/${file}`) }))
    .filter(({ text }) => text.includes('"oneOf"'));
  const ranked = ['"discriminator"', '"example'].flatMap((word) =>
    withUnions.filter(({ text }) => text.includes(word)),
  );
  const byProvider = new Map();
  for (const { file } of ranked) if (!byProvider.has(file.split('/')[0])) byProvider.set(file.split('/')[0], file);
  return [...byProvider.values()].slice(0, COUNT);
}

/** Both tools would fetch these. */
function dropRemoteParts(document) {
  eachObject(document, (object) => {
    delete object.externalValue;
    if (typeof object.$ref === 'string' && !object.$ref.startsWith('#')) delete object.$ref;
  });
}

async function lint(document) {
  const rules = Object.fromEntries(RULES.map((rule) => [rule, { severity: 'error', allowAdditionalProperties: true }]));
  const problems = await lintFromString({ source: JSON.stringify(document), config: await createConfig({ rules }) });
  // A problem counts for its whole example, since cutting a list shifts what is in it.
  const sampleAt = (pointer) => roughly(pointer).replace(/(\/(example|default|value))\/.*/, '$1');
  return problems.map(({ ruleId, location, message }) => ({
    place: `${ruleId} at ${sampleAt(location[0].pointer)}`,
    isUnjudged: message.includes('validation errored'),
  }));
}

/** Where the linter could not compile the input's schema, it has not judged the input's examples either. */
function isKnown({ place }, known) {
  const covers = (other) => other.isUnjudged && place.startsWith(other.place.replace(/schema$/, ''));
  return known.some((other) => other.place === place || covers(other));
}

async function check(file) {
  const input = JSON.parse(read(`${DIRECTORY}/${file}`));
  dropRemoteParts(input);
  const written = JSON.parse(JSON.stringify(input));
  hideRandomParts(input, file);
  const output = filter(input);
  const folder = mkdtempSync(join(tmpdir(), 'openapi-sieve-tools-'));
  try {
    const [before, after] = [
      await compile(written, join(folder, 'in.ts')),
      await compile(output, join(folder, 'out.ts')),
    ];
    const [known, problems] = [await lint(written), await lint(output)];
    const unions = discriminated(output)
      .map(([name]) => name)
      .filter((name) => before.narrowing.includes(name));
    const faults = [
      ...[...after.errors].filter((code) => !before.errors.has(code)),
      ...problems.filter((problem) => !isKnown(problem, known)).map(({ place }) => place),
      ...unions.filter((name) => !after.narrowing.includes(name)).map((name) => `${name} no longer narrows`),
    ];
    return { faults, unions: unions.length };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (isMainThread) {
  const results = await inWorkers(import.meta.url, choose(descriptions(process.argv[2])));
  for (const { task, faults } of results) for (const fault of faults) console.log(`${task}: ${fault}`);
  const clean = results.filter(({ faults }) => faults.length === 0).length;
  const unions = results.reduce((sum, result) => sum + (result.unions ?? 0), 0);
  console.log(`${clean} of ${results.length} descriptions gain no fault. ${unions} narrowing unions were checked.`);
  process.exitCode = clean === results.length && clean > 0 ? 0 : 1;
} else {
  await work(check);
}
