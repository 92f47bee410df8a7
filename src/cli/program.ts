// The commands and their flags. Each command's code is loaded when it runs.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { SieveError } from '../errors.js';
import { inputOf, mistakeIn, mistakeInInputs } from './input/argument-mistakes.js';
import { addInputFlags, addRuleFlags } from './input/rule-flags.js';
import { endProgress, printError } from './report/terminal.js';

const INPUT = 'an OpenAPI or Swagger file in JSON or YAML, a URL, or - for standard input (the default in a pipe)';
const INPUT_OR_CONFIG = 'an OpenAPI or Swagger file (default: the input of the config file)';
const CONFIG = 'the config file (default: openapi-sieve.config.yaml, .yml or .json)';
const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}\n`;

/** Runs the command line and gives its exit code: 0 done, 1 bad input or a failed check, 2 wrong usage. */
export async function main(argv: readonly string[]): Promise<number> {
  let code = 0;
  const program = new Command('openapi-sieve')
    .description('Show each reader only their part of an OpenAPI description.')
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('(openapi-sieve --help shows the usage)')
    .exitOverride();
  const format = (): Option =>
    new Option('--format <format>', 'json or yaml (default: as the input)').argParser(toFormat);
  const writing = (command: Command): Command =>
    command
      .addOption(format())
      .option('--minify', 'write JSON without white space')
      .option('--keep-comments', 'keep the YAML layout and comments of the parts that stay')
      .option('-q, --quiet', 'print no summary');

  addRuleFlags(
    writing(program.argument('[input]', INPUT).option('-o, --output <file>', 'write here, not to standard output')),
  )
    .usage('[options] <input>\n       openapi-sieve <command> [options]')
    .addHelpText(
      'after',
      examples(
        'openapi-sieve openapi.yaml -o public.yaml',
        "openapi-sieve openapi.yaml --include 'Orders.*' --exclude 'DELETE /**'",
        'openapi-sieve openapi.yaml --role admin --feature Beta --api-version v2',
        'cat swagger.json | openapi-sieve - --rules appsettings.json --format yaml',
      ),
    )
    .action(async (input: string | undefined, flags) => {
      const file = await inputOf(input, program);
      await (await import('./commands/filter.js')).runFilter(file, flags);
    });

  addRuleFlags(program.command('explain').argument('[input]', INPUT).option('--json', 'print the report as JSON'))
    .description('list what would be removed, and why')
    .option('--all', 'list every removal and every warning, not the first few of each kind')
    .option('-c, --config <file>', "explain this config's documents, with their rules and overlays")
    .option('--document <name>', 'explain only this document of the config')
    .addHelpText(
      'after',
      examples(
        'openapi-sieve explain openapi.yaml --audience partner',
        'openapi-sieve explain --config openapi-sieve.config.yaml --document public',
      ),
    )
    .action(async (input: string | undefined, flags, command: Command) => {
      const file = (flags.config ?? flags.document) ? input : await inputOf(input, command);
      await (await import('./commands/explain.js')).runExplain(file, flags);
    });

  const asking = program
    .command('why')
    .description('tell why the parts of some name are shown or hidden')
    .argument('<name>', "'GET /orders', an operationId, a tag, a component, Order.total, a parameter or an enum value")
    .argument('[input]', INPUT_OR_CONFIG)
    .option('--json', 'print the answer as JSON')
    .option('--all', 'list every part of this name, not the first few')
    .option('-c, --config <file>', "answer for this config's documents")
    .option('--document <name>', 'answer only for this document of the config');
  addRuleFlags(asking)
    .addHelpText('after', examples('openapi-sieve why Supplier openapi.yaml --audience partner'))
    .action(async (name: string, input: string | undefined, flags) =>
      (await import('./commands/why.js')).runWhy(name, input, flags),
    );

  const splitting = program
    .command('split')
    .description('write one document for each group, version, tag or audience')
    .argument('[input]', INPUT)
    .addOption(
      new Option('--by <kind>', 'what to split by')
        .choices(['group', 'version', 'tag', 'audience'])
        .makeOptionMandatory(),
    )
    .requiredOption('--out-dir <folder>', 'where the documents go')
    .addOption(
      new Option('--ungrouped <where>', 'where operations without a group go').choices(['default', 'all', 'none']),
    );
  addRuleFlags(writing(splitting))
    .addHelpText('after', examples('openapi-sieve split openapi.yaml --by version --out-dir dist'))
    .action(async (input: string | undefined, flags, command: Command) =>
      (await import('./commands/build.js')).runSplit(await inputOf(input, command), flags),
    );

  const building = program
    .command('build')
    .description('write the documents that a config file names')
    .option('-c, --config <file>', CONFIG)
    .option('--check', 'write nothing; fail if an output file is missing or out of date')
    .option('--strict', 'fail on any warning')
    .option('--minify', 'write the JSON outputs without white space')
    .option('--keep-comments', 'keep the YAML layout and comments of the parts that stay')
    .option('-q, --quiet', 'print no summary');
  addInputFlags(building)
    .addHelpText('after', examples('openapi-sieve build', 'openapi-sieve build --check   # in CI'))
    .action(async (flags) => (await import('./commands/build.js')).runBuild(flags));

  const locking = program
    .command('lock')
    .description("record what a config's documents show, so that nothing more becomes public by accident")
    .option('-c, --config <file>', CONFIG)
    .option('--check', 'write nothing; fail if anything is newly shown or gone')
    .addOption(new Option('--format <format>', 'of the report').choices(['text', 'json', 'markdown']).default('text'))
    .option('--json', 'short for --format json')
    .option('--strict', 'fail on any warning')
    .option('-q, --quiet', 'print no summary');
  addInputFlags(locking)
    .addHelpText('after', examples('openapi-sieve lock', 'openapi-sieve lock --check   # in CI'))
    .action(async (flags) => void (code = await (await import('./commands/lock.js')).runLock(flags)));

  const tabulating = program
    .command('matrix')
    .description('show who sees what')
    .argument('[input]', INPUT_OR_CONFIG)
    .option('-c, --config <file>', 'the config file, whose documents are the columns')
    .option('--fields', 'add the parameters, properties and values that differ between columns; HTML always has them')
    .addOption(
      new Option('--format <format>', 'default: by the ending of the output, or else text').choices([
        'text',
        'markdown',
        'csv',
        'html',
      ]),
    )
    .option('-o, --output <file>', 'write here, not to standard output');
  addRuleFlags(tabulating)
    .addHelpText('after', examples('openapi-sieve matrix openapi.yaml', 'openapi-sieve matrix --fields -o access.html'))
    .action(async (input: string | undefined, flags) =>
      (await import('./commands/matrix/run.js')).runMatrix(input, flags),
    );

  const serving = program
    .command('serve')
    .description('preview on this machine what each reader will see')
    .argument('[input]', INPUT_OR_CONFIG)
    .option('-c, --config <file>', 'the config file')
    .option('-p, --port <number>', 'the port; 0 takes any free one', toPort, 4010);
  addRuleFlags(serving)
    .addHelpText(
      'after',
      examples(
        'openapi-sieve serve openapi.yaml',
        'openapi-sieve serve --config openapi-sieve.config.yaml --port 8080',
      ),
    )
    .action(async (input: string | undefined, flags) =>
      (await import('./commands/serve/serve.js')).runServe(input, flags),
    );

  program.allowExcessArguments().hook('preAction', (_, command) => {
    const early = program.options.find((option) => program.getOptionValueSource(option.attributeName()) === 'cli');
    if (command !== program && early) program.error(`error: put ${early.long} after the command "${command.name()}".`);
    const mistake = command === program && mistakeInInputs(program);
    if (mistake) program.error(`error: ${mistake}`);
  });

  try {
    const mistake = mistakeIn(program, argv.slice(2));
    if (mistake) program.error(`error: ${mistake}`);
    await program.parseAsync(argv);
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    printFailure(error);
    return 1;
  } finally {
    endProgress();
  }
}

function printFailure(error: unknown): void {
  if (!(error instanceof SieveError))
    return printError('This is a bug in openapi-sieve. Please report it.', String((error as Error).stack).split('\n'));
  const [first = '', ...rest] = error.message.split('\n');
  // The warnings of a strict job have been printed already.
  if (error.code === 'strict') printError(first.replace(/:$/, '.'));
  else if (error.code === 'lock-exceeded') printError(first, rest);
  else if (error.code === 'stale-output') for (const line of [first, ...rest]) printError(line);
  else printError(error.message);
}

function toFormat(text: string): string {
  if (!/^(json|ya?ml)$/i.test(text)) throw new InvalidArgumentError('Allowed choices are json, yaml.');
  return text.toLowerCase() === 'json' ? 'json' : 'yaml';
}

function toPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}
