// Several ASP.NET settings files: `appsettings.json`, and then an environment's.
//
// .NET merges the files key by key, and lists by index, before it reads a flag. We do so too. But a reader must not get
// more than each file says when it is read by itself and laid over those before it, as any other rules file is.
import { SieveError, type Warning } from '../../errors.js';
import type { JsonObject } from '../../openapi/json.js';
import { flagsOn } from '../../rules/reader.js';
import type { Rules } from '../../rules/types.js';
import { layRules } from '../../views/documents.js';
import { hints, type Hint } from '../../views/hints/hint.js';
import { located, type Parsed } from '../syntax/parse.js';
import { rulesFromAppSettings } from './appsettings.js';

export function rulesOfEnvironment(files: readonly Parsed[]): { rules: Rules; warnings: Warning[]; hints: Hint[] } {
  const values = files.map(({ value }) => value as JsonObject);
  let warnings: Warning[] = [];
  let merged: Rules = {};
  // File by file, so that a fault is placed in the one that brings it.
  for (const [index, file] of files.entries()) {
    warnings = [];
    merged = located(file, () => rulesFromAppSettings(values.slice(0, index + 1), (warning) => warnings.push(warning)));
  }
  const laid = laidOneByOne(values) ?? merged;

  const [inDotNet, here] = [flagsOn(merged.features), flagsOn(laid.features)];
  const names = Object.keys({ ...merged.features });
  const features = Object.fromEntries(
    names.map((name) => [name, inDotNet.has(name.toLowerCase()) && here.has(name.toLowerCase())]),
  );
  const lacking = (all: Rules['include'] = [], some: Rules['include'] = []): string[] =>
    all.filter((mask) => !some.includes(mask)).map(String);
  const advice = [
    ...[...inDotNet]
      .filter((name) => !here.has(name))
      .map(
        (name) =>
          `.NET would turn the flag "${name}" on, and it stays off here. To turn it on, set it in the last file in the same form as in the first.`,
      ),
    ...lacking(merged.include, laid.include).map(
      (mask) =>
        `.NET merges VisibleItems by index, and would also show "${mask}". To show it here, list it in the last file.`,
    ),
    ...lacking(laid.exclude, merged.exclude).map(
      (mask) =>
        `.NET merges HiddenItems by index, and would show "${mask}", which stays hidden here. To show it, take it out of the earlier file.`,
    ),
  ];
  return {
    rules: { ...laid, ...(names.length > 0 && { features }) },
    warnings,
    hints: hints('layered-settings', advice),
  };
}

/** Nothing if a file makes sense only together with those before it. */
function laidOneByOne(values: readonly JsonObject[]): Rules | undefined {
  try {
    return values.map((value) => rulesFromAppSettings([value], () => undefined)).reduce(layRules);
  } catch (error) {
    if (error instanceof SieveError) return undefined;
    throw error;
  }
}
