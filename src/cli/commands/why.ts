import { positionOf, SieveError } from '../../errors.js';
import { Catalogue, type Made } from '../../project/documents.js';
import { positionsIn } from '../../project/positions.js';
import { findingsOn, toAnswer, type Finding } from '../../views/why/why.js';
import { inWords } from '../../views/why/words.js';
import { grouped } from '../../wording.js';
import { setUp, type SetupFlags } from '../input/setup.js';
import { jsonLines, printLines } from '../report/terminal.js';

const MOST_PARTS = 20;

export async function runWhy(
  part: string,
  input: string | undefined,
  flags: SetupFlags & { json?: boolean; all?: boolean },
): Promise<void> {
  const faults: SieveError[] = [];
  // Documents may have inputs of their own, and it is enough that one of those has the name.
  const all = new Catalogue(await setUp(input, flags)).pick(flags.document).flatMap((made) => {
    try {
      return { ...made, findings: findingsOn(made.view, part) };
    } catch (error) {
      if (!(error instanceof SieveError)) throw error;
      faults.push(error);
      return [];
    }
  });
  const [first] = all;
  if (!first) throw faults[0];
  if (!flags.json) return printLines(all.flatMap((one) => asText(one, flags.all ? Infinity : MOST_PARTS)));
  const documents = all.map(({ name, job, findings }) => {
    const positions = positionsIn(
      job,
      findings.map(({ place }) => place.pointer),
    );
    return { name, parts: findings.map((finding, i) => ({ ...toAnswer(finding), ...positions[i] })) };
  });
  printLines(jsonLines(first.name === '' || flags.document !== undefined ? documents[0]?.parts : { documents }));
}

function asText({ name, job, view, findings }: Made & { findings: Finding[] }, most: number): string[] {
  const listed = findings.slice(0, most);
  const positions = positionsIn(
    job,
    listed.flatMap(({ chain }) => chain.map(({ pointer }) => pointer)),
  ).map(positionOf);
  const width = positions.reduce((widest, { length }) => Math.max(widest, length), 0);
  let next = 0;
  const lines = listed.flatMap((finding) => {
    const { verdict, steps } = inWords(view, finding);
    return [
      `${name && `${name}: `}${verdict}`,
      ...steps.map((step) => `  ${positions[next++]?.padEnd(width)}  ${step}`),
    ];
  });
  const rest = findings.length - listed.length;
  return rest > 0 ? [...lines, `and ${grouped(rest)} more of this name (--all lists them)`] : lines;
}
