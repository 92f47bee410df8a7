// Rules files and config files.
import { basename, dirname, resolve } from 'node:path';
import { SieveError, type Warning } from '../../errors.js';
import { isObject, orderedKeys } from '../../openapi/json.js';
import { toPointer } from '../../openapi/pointer.js';
import { checkRequireRoles, layRules, mergeRules } from '../../views/documents.js';
import { checkEntries } from '../../rules/rulebook.js';
import { CONFIG_MODULE_SCHEMA, CONFIG_SCHEMA, RULES_FILE_SCHEMA, RULES_MODULE_SCHEMA } from '../../rules/schema.js';
import type { DocumentOptions, Rules, SplitOptions } from '../../rules/types.js';
import { invalid, validate, type JsonSchema } from '../../rules/validate.js';
import type { Hint } from '../../views/hints/hint.js';
import { isAppSettings } from './appsettings.js';
import { rulesOfEnvironment } from './environments.js';
import { fromModule, isModule } from './module.js';
import { emitWarning } from '../faults.js';
import { isUrl, load, pathOf } from '../disk/load.js';
import { located, type Parsed } from '../syntax/parse.js';
import type { Format } from '../syntax/format.js';

/** The options of `readRules`. */
export interface ReadRulesOptions {
  /** Told of each feature flag that a settings file cannot decide. Default: `process.emitWarning`. */
  onWarning?: ((warning: Warning) => void) | undefined;
  /** Told where several settings files hide more here than in .NET. */
  onHint?: ((hint: Hint) => void) | undefined;
}

/** An overlay in a config, where its path alone does not say enough. */
export interface OverlayFile {
  /** The path of the overlay. */
  file: string;
  /** False applies it exactly as its specification says, without following up what it removes. */
  mend?: boolean;
}

/** What `openapi-sieve.config.yaml` holds. {@link readConfig} makes its paths absolute. */
export interface Config {
  /** The description: a file or a URL. A file whose documents all have their own may leave it out, and gets the first. */
  input: string;
  /** The folder that references may not leave. Default: the input's folder. */
  root?: string;
  /** Keep the YAML layout and comments of the parts that stay. */
  keepComments?: boolean;
  /** Write JSON without white space. */
  minify?: boolean;
  /** Overlays for all documents, applied in order before the rules. */
  overlays?: (string | OverlayFile)[];
  /** The rules that all documents share. */
  rules?: Rules;
  /** The documents by name, each with the file that `build` writes it to. It may have its own input and overlays. */
  documents?: Record<
    string,
    DocumentOptions & { input?: string; output?: string; overlays?: (string | OverlayFile)[] }
  >;
  /** One more document for each group, version, tag or audience, with the folder and the format to write them in. */
  split?: SplitOptions & { outDir?: string; format?: Format };
}

/**
 * Reads and checks a rules file in JSON, YAML or JavaScript, or takes the rules from an ASP.NET `appsettings.json`.
 * Of several files, each is laid over those before it, as on the command line.
 *
 * @throws {@link SieveError} if the file cannot be read or parsed, or a rule is invalid.
 * @example
 * const partner = filter(document, await readRules('partner.rules.yaml'));
 */
export async function readRules(
  file: string | URL | readonly (string | URL)[],
  options: ReadRulesOptions = {},
): Promise<Rules> {
  const { rules, warnings, hints } = await loadRules((Array.isArray(file) ? file : [file]).map(pathOf));
  warnings.forEach((warning) => (options.onWarning ?? emitWarning)(warning));
  hints.forEach((hint) => options.onHint?.(hint));
  return rules;
}

/** A rules, config or overlay file that has been read. */
export interface SettingsFile {
  readonly file: string;
  /** A module has none. */
  readonly parsed?: Parsed | undefined;
}

interface LoadedRules {
  readonly rules: Rules;
  readonly warnings: Warning[];
  readonly hints: Hint[];
}

/** Each file is laid over those before it. ASP.NET settings files that follow one another are read together. */
export async function loadRules(files: readonly string[]): Promise<LoadedRules & { settings: SettingsFile[] }> {
  const settings: SettingsFile[] = [];
  const layers: (Rules | Parsed[])[] = [];
  for (const file of files) {
    const parsed = isModule(file) ? undefined : await load(file, { settings: true });
    const last = layers.at(-1);
    settings.push({ file, parsed });
    if (!parsed) layers.push(await fromModule(file, 'rules', (value) => checkRules(value, RULES_MODULE_SCHEMA)));
    else if (
      Array.isArray(last) &&
      (isAppSettings(parsed.value) || (isNamedAppSettings(file) && isObject(parsed.value)))
    )
      last.push(parsed);
    else layers.push(isAppSettings(parsed.value) ? [parsed] : located(parsed, () => rulesIn(parsed.value, file)));
  }
  const loaded = layers.map((layer): LoadedRules =>
    Array.isArray(layer) ? rulesOfEnvironment(layer) : { rules: layer, warnings: [], hints: [] },
  );
  return {
    rules: loaded.map(({ rules }) => rules).reduce(layRules, {}),
    warnings: loaded.flatMap(({ warnings }) => warnings),
    hints: loaded.flatMap(({ hints }) => hints),
    settings,
  };
}

const isNamedAppSettings = (file: string): boolean => /^appsettings\b/i.test(basename(file));

/** An environment's file may have none of our sections. The first must, or it would hide nothing without a word. */
function rulesIn(value: unknown, file: string): Rules {
  if (!isNamedAppSettings(file)) return checkRules(value, RULES_FILE_SCHEMA);
  const problem = 'These settings have no ApiConfiguration, FeatureManagement or feature_management section.';
  throw new SieveError('invalid-rules', `${problem} Such a file may only follow one that has.`);
}

function checkRules(value: unknown, schema: JsonSchema): Rules {
  validate(value, schema, 'rules');
  const rules = withoutSchema(value as Rules);
  checkEntries(rules);
  return rules;
}

/**
 * Reads and checks a config file. Its paths, which are relative to the file, come back absolute.
 *
 * @throws {@link SieveError} if the file cannot be read or parsed, or a key is invalid.
 * @example
 * const { input, rules, documents } = await readConfig('openapi-sieve.config.yaml');
 */
export async function readConfig(file: string | URL): Promise<Config> {
  return (await loadConfig(pathOf(file))).config;
}

export async function loadConfig(file: string): Promise<SettingsFile & { config: Config }> {
  const parsed = isModule(file) ? undefined : await load(file, { settings: true });
  const config = parsed
    ? located(parsed, () => checkConfig(parsed.value, CONFIG_SCHEMA))
    : await fromModule(file, 'config', (value) => checkConfig(value, CONFIG_MODULE_SCHEMA));
  return { file, parsed, config: withAbsolutePaths(config, dirname(file)) };
}

/** A config that a program gives. Its paths are relative to the working folder. */
export function takeConfig(value: unknown): Config {
  return withAbsolutePaths(checkConfig(value, CONFIG_MODULE_SCHEMA), '.');
}

function withAbsolutePaths(config: Config, folder: string): Config {
  const beside = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(beside);
    if (isObject(value)) return { ...value, file: beside(value.file) };
    return isUrl(String(value)) ? value : resolve(folder, String(value));
  };
  const absolute = <T extends object>(holder: T, ...keys: (keyof T)[]): T => ({
    ...holder,
    ...Object.fromEntries(keys.flatMap((key) => (holder[key] ? [[key, beside(holder[key])]] : []))),
  });
  const { documents, split } = config;
  return {
    ...absolute(config, 'input', 'root', 'overlays'),
    ...(documents && {
      documents: Object.fromEntries(
        orderedKeys(documents).map((name) => [name, absolute(documents[name]!, 'input', 'output', 'overlays')]),
      ),
    }),
    ...(split && { split: absolute(split, 'outDir') }),
  };
}

function checkConfig(value: unknown, schema: JsonSchema): Config {
  validate(value, schema, 'config');
  const config = withoutSchema(value as Config);
  const checkMarks = (keys: string[], rules: Rules | undefined): void => {
    checkEntries({ ...mergeRules(config.rules, rules), mark: rules?.mark, keep: rules?.keep }, toPointer(keys));
  };
  checkRequireRoles(config.documents, 'config');
  checkMarks(['rules'], config.rules);
  for (const [name, { rules }] of Object.entries(config.documents ?? {}))
    checkMarks(['documents', name, 'rules'], rules);
  const inputs = Object.values(config.documents ?? {}).map(({ input }) => input);
  const input = config.input ?? (config.split || inputs.includes(undefined) ? undefined : inputs[0]);
  if (input === undefined) throw invalid('config', '', '"input" is missing.');
  return { ...config, input };
}

function withoutSchema<T extends object>(settings: T): T {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => key !== '$schema')) as T;
}
