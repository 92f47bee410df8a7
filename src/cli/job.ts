// From a command's flags to an input and its rules.
import { SieveError, type Warning } from '../errors.js';
import { tooLarge } from '../files/faults.js';
import { load, pathOf } from '../files/load.js';
import { parse, withPosition } from '../files/parse.js';
import { toInput, type Input } from '../files/read.js';
import { readRules } from '../files/settings.js';
import { LIMITS } from '../limits.js';
import { isObject, type JsonObject } from '../openapi/json.js';
import { listOperations } from '../pipeline/filter.js';
import { failOnWarnings } from '../pipeline/sieve.js';
import { RULES_SCHEMA } from '../rules/schema.js';
import type { Rules } from '../rules/types.js';
import { validate } from '../rules/validate.js';
import { layRules, rulesOfFlags, type RuleFlags } from './rule-flags.js';
import { count, progress } from './terminal.js';

export interface Job {
  readonly input: Input;
  readonly rules: Rules;
  /** From reading the rules. */
  readonly warnings: readonly Warning[];
}

export async function prepare(file: string, flags: RuleFlags, shared: Rules = {}): Promise<Job> {
  const warnings: Warning[] = [];
  let rules = shared;
  for (const rulesFile of flags.rules ?? []) {
    rules = layRules(rules, await readRules(rulesFile, { onWarning: (warning) => warnings.push(warning) }));
  }
  rules = layRules(rules, rulesOfFlags(flags));
  validate(rules, RULES_SCHEMA, 'rules');
  return { input: await readInput(file, flags.root), rules, warnings };
}

export async function readInput(file: string, root: string | undefined): Promise<Input> {
  const numbers = { verbatim: true };
  if (file === '-') return toInput(await parse(await readStandardInput(), '<stdin>', numbers), numbers, root);
  progress(`Reading ${file}`);
  return toInput(await load(pathOf(file), numbers), numbers, root);
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge('<stdin>');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Runs the filter on a job, so that a fault of the document gets its file and line. */
export function onInput<T>({ input, rules, warnings }: Job, work: () => T): T {
  if (rules.strict) failOnWarnings([...warnings]);
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SieveError) || error.code === 'invalid-rules' || !error.pointer) throw error;
    throw withPosition(input, error);
  }
}

/** Words what an output kept of this input: `12 of 40 operations, 8 of 31 schemas`. The input is counted once. */
export function summarizer(input: JsonObject): (output: JsonObject) => string {
  let total: number | undefined;
  return (output) => {
    total ??= listOperations(input).length;
    const operations = `${listOperations(output).length.toLocaleString('en')} of ${count(total, 'operation')}`;
    return `${operations}, ${schemaCount(output).toLocaleString('en')} of ${count(schemaCount(input), 'schema')}`;
  };
}

function schemaCount({ components, definitions }: JsonObject): number {
  const section = isObject(components) ? components.schemas : definitions;
  return isObject(section) ? Object.keys(section).length : 0;
}
