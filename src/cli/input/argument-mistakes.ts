// Mistakes on the command line that would otherwise pass in silence, or be answered with a riddle.
import { existsSync, fstatSync } from 'node:fs';
import type { Command } from 'commander';
import { suggest } from '../../rules/suggest.js';

/** Flags that other tools have, or that people guess. */
const MEANT: Record<string, string> = {
  '--tag': '--include or --exclude',
  '--tags': '--include or --exclude',
  '--path': '--include or --exclude',
  '--out': '-o, or --out-dir with split',
  '--outfile': '-o',
};

/** What is wrong with the arguments, where commander would not say. */
export function mistakeIn(program: Command, given: readonly string[]): string | undefined {
  const args = given.includes('--') ? given.slice(0, given.indexOf('--')) : given;
  const options = [program, ...program.commands].flatMap((command) => command.options);
  const optionOf = (arg = ''): (typeof options)[number] | undefined =>
    options.find(({ long, short }) => arg === long || arg === short);
  for (const [i, arg] of args.entries()) {
    const [flag = '', next] = [arg.split('=')[0], args[i + 1]];
    if ((flag === '--version' || flag === '-V') && args.some((other) => !other.startsWith('-') || other.includes('=')))
      return `${flag} prints the version of openapi-sieve. For the version of the API, write --api-version.`;
    if (Object.hasOwn(MEANT, flag)) return `unknown option '${flag}'. Use ${MEANT[flag]}.`;
    if (optionOf(arg)?.required && next !== undefined && (next.startsWith('--') || optionOf(next)))
      return `${arg} needs a value, but ${next} follows. If that is the value, write ${arg}=${next}.`;
  }
  return undefined;
}

/** What is wrong with the inputs of the main command. */
export function mistakeInInputs(program: Command): string | undefined {
  const [first = '', second] = program.args;
  const advice =
    /^[a-z]+$/.test(first) && !existsSync(first)
      ? suggest(
          first,
          program.commands.map((one) => one.name()),
        )
      : undefined;
  if (second === undefined)
    return advice?.startsWith('Did') ? `"${first}" is neither a file nor a command. ${advice}` : undefined;
  const otherwise = /\.(json|ya?ml)$/i.test(second)
    ? `To write to a file, put -o before it: -o ${second}`
    : 'Put masks in quotes, and repeat a flag for each.';
  return `expected one input, but got "${first}" and "${second}". ${advice ? `"${first}" is no command. ${advice}` : otherwise}`;
}

/** The input that was given, or else standard input if something is piped into it. */
export async function inputOf(given: string | undefined, command: Command): Promise<string> {
  if (given !== undefined) return given;
  const stats = fstatSync(0);
  if (stats.isFIFO() || stats.isSocket() || stats.isFile()) {
    await new Promise((resolve) => process.stdin.once('readable', resolve).once('end', resolve));
    if (process.stdin.readableLength > 0) return '-';
  }
  return command.help({ error: true });
}
